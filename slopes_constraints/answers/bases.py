"""The Hilbert basis of AX = 0, for one matrix or for many.

Small systems are too short to split, so an executor gains only by taking whole ones.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial
from itertools import count, takewhile
from typing import Any, Unpack

from ..counting import refusal_if_too_large
from ..engine import check_method, solve_system
from ..errors import InputError, LimitExceeded
from ..geometry import Rows
from ..matrices import Matrix, Upper, read_matrix, read_upper
from ..runs import Budget, Incomplete, Options, PoolOptions, restated, run_options, without_partial


def hilbert_basis(
    A: Any,
    method: str = "auto",
    upper: Any = None,
    threads: int | None = None,
    time_limit: float | None = None,
    *,
    max_solutions: int | None = None,
    **options: Unpack[PoolOptions],
) -> Matrix:
    """Return the minimal nonzero solutions of AX = 0 over the naturals, one in each row.

    Args:
        A: Rows of integers or fractions: lists, or a NumPy, SciPy, pandas or SymPy matrix.
        method: "auto", "slopes", "subset-sum", "completion" or "triangulation". All give the same rows.
        upper: Inclusive bounds: one number, or a number or None for each column. Only the rows within
            them are kept, and the search is pruned by them.
        threads: How many to use; by default the cores available. It does not change the result.
        time_limit: Stop after this many seconds.
        max_solutions: Stop on finding more rows than this.
        options: `memory_limit`, `progress` and `executor`.

    Returns:
        The rows, sorted lexicographically. Their type is int64, or object when an entry does not fit.

    Raises:
        InputError: An entry is no exact number, the rows differ in length, or an option is invalid.
        LimitExceeded: A limit stopped the run. Its `partial` is an `Incomplete`.

    >>> hilbert_basis([[1, 1, -2]]).tolist()
    [[0, 2, 1], [1, 1, 1], [2, 0, 1]]
    """
    checked = run_options(method, max_solutions, time_limit=time_limit, threads=threads, **options)
    rows, width = read_matrix(A)
    return solve_system(rows, width, read_upper(upper, width), checked, refusal_if_too_large)


def hilbert_bases(
    matrices: Iterable[Any],
    method: str = "auto",
    upper: Any = None,
    threads: int | None = None,
    time_limit: float | None = None,
    *,
    max_solutions: int | None = None,
    **options: Unpack[PoolOptions],
) -> list[Matrix]:
    """Return the Hilbert basis of each matrix, in order. With an `executor`, each is one task.

    Args:
        matrices: Matrices, each in any form that `hilbert_basis` takes.
        method: "auto", "slopes", "subset-sum", "completion" or "triangulation".
        upper: Inclusive bounds for each system: one number, or a number or None for each column.
        time_limit: Stop after this many seconds, for all the systems together.
        max_solutions: Stop when one system has more rows than this.
        threads: How many to use; by default the cores available.
        options: `memory_limit`, `progress` and `executor`.

    Returns:
        An array of sorted rows for each matrix.

    Raises:
        InputError: A matrix, which the message numbers, or an option is invalid.
        LimitExceeded: A limit stopped the run. `partial.rows` lists the whole bases of the first systems.

    >>> [len(basis) for basis in hilbert_bases([[[1, -1]], [[1, 1, -2]]])]
    [1, 3]
    """
    budget, _, threads, executor = run_options(
        method, max_solutions, time_limit=time_limit, threads=threads, **options
    )
    check_method(method)
    tasks = []
    if not isinstance(matrices, Iterable):
        raise InputError(f"matrices is {matrices!r:.60}; give a sequence of matrices")
    for i, matrix in enumerate(matrices):
        try:
            rows, width = read_matrix(matrix)
            own = threads if executor is None else threads or 1
            tasks.append(partial(solve_one, rows, width, read_upper(upper, width), method, own))
        except InputError as error:
            raise InputError(f"system {i}: {error}") from None
    bases: dict[int, Matrix] = {}
    try:
        if executor is None:
            for i, task in enumerate(tasks):
                bases[i] = task(budget)
                budget.meter.next_system()
        else:
            from ..runs import Pool

            with Pool(executor, budget) as pool:
                budget.meter.begin("tasks")
                for i, task in enumerate(tasks):
                    pool.submit(task, i)
                while pool:
                    bases.update(pool.finished())
                    budget.show(sum(map(len, bases.values())), len(bases) / len(tasks))
    except LimitExceeded as error:
        finished = Incomplete([bases[i] for i in takewhile(bases.__contains__, count())])
        raise restated(error, lambda: finished) from None
    return [bases[i] for i in range(len(tasks))]


def solve_one(
    rows: Rows, width: int, upper: Upper, method: str, threads: int | None, budget: Budget
) -> Matrix:
    """One task. The batch keeps whole bases only, so the rows of a stopped one need not travel."""
    with without_partial():
        return solve_system(rows, width, upper, Options(budget, method, threads), refusal_if_too_large)
