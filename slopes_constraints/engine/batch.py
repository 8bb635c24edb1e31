"""Many systems in one call."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial
from itertools import count, takewhile
from typing import Any

from ..errors import InputError, LimitExceeded
from ..geometry import Rows
from ..matrices import Matrix, Upper, read_matrix, read_upper
from ..runs import Budget, Incomplete, Options, Progress, checked_options, restated, without_partial
from .methods import check_method
from .solve import solve_system


def hilbert_bases(
    matrices: Iterable[Any],
    method: str = "auto",
    upper: Any = None,
    threads: int | None = None,
    time_limit: float | None = None,
    *,
    max_solutions: int | None = None,
    memory_limit: int | None = None,
    progress: Callable[[Progress], object] | None = None,
    executor: Any = None,
) -> list[Matrix]:
    """Return `hilbert_basis` of each matrix, in order. With an `executor`, each is one task.

    `upper` and `max_solutions` hold for each system, and `time_limit` for all together. After a limit,
    `partial.rows` lists the whole bases of the first systems, as far as they were finished.

    >>> [len(basis) for basis in hilbert_bases([[[1, -1]], [[1, 1, -2]]])]
    [1, 3]
    """
    budget = Budget(time_limit, max_solutions, memory_limit, progress)
    threads = checked_options(budget, method, threads, executor).threads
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
                budget.next_system()
        else:
            from ..runs import Pool

            with Pool(executor, budget) as pool:
                budget.begin("tasks")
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
        return solve_system(rows, width, upper, Options(budget, method, threads))
