"""The Hilbert basis of AX = 0: presolve, solve each block, assemble."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ..errors import InputError, LimitExceeded
from ..geometry.lattice import Rows
from .assemble import Part, assemble
from .limits import Budget, Incomplete, available_threads, count_argument
from .matrix import Array, Upper, read_matrix, read_upper
from .presolve import Block, Presolved, presolve
from .slopes.run import solve_by_slopes

_SOLVERS: dict[str, Callable[[Block, Budget, int], Part]] = {
    "auto": solve_by_slopes,
    "slopes": solve_by_slopes,
}
METHODS = tuple(_SOLVERS)

_MAX_THREADS = 256


def hilbert_basis(
    A: Any,
    method: str = "auto",
    upper: Any = None,
    threads: int | None = None,
    time_limit: float | None = None,
) -> Array:
    """Return the minimal nonzero solutions of AX = 0 over the naturals, one in each row.

    The rows are sorted lexicographically. Their type is int64, or object when an entry does not fit.

    `upper` keeps only the rows within these inclusive bounds, and prunes the search by them: one
    number, or a number or None for each column. `threads` defaults to the cores available, and does
    not change the result. Past `time_limit` seconds the call raises `LimitExceeded`.

    >>> hilbert_basis([[1, 1, -2]]).tolist()
    [[0, 2, 1], [1, 1, 1], [2, 0, 1]]
    """
    budget = Budget(time_limit)
    rows, width = read_matrix(A)
    return solve_system(rows, width, read_upper(upper, width), budget, method, threads)


def check_method(method: object) -> None:
    if not isinstance(method, str) or method not in METHODS:
        raise InputError(f"method is {method!r:.60}; choose from {', '.join(METHODS)}")


def solve_system(
    rows: Rows, width: int, upper: Upper, budget: Budget, method: str = "auto", threads: int | None = None
) -> Array:
    check_method(method)
    threads = available_threads() if threads is None else count_argument(threads, "threads", 1)
    presolved = Presolved(width, set())
    parts: list[Part] = []
    try:
        presolved = presolve(rows, width, upper, budget.tick)
        budget.settle(len(presolved.unconstrained))
        for block in presolved.blocks:
            part = _SOLVERS[method](block, budget, min(threads, _MAX_THREADS))
            parts.append(part)
            if part.stop:
                raise part.stop
            budget.settle(len(part.rows))
        return assemble(parts, presolved, budget)
    except LimitExceeded as error:
        limit, message = error.limit, str(error)
    except MemoryError:
        limit, message = "memory_limit", "the machine ran out of memory"

    def collect() -> Incomplete:
        return Incomplete(assemble(parts, presolved, Budget())[: budget.max_solutions])

    raise LimitExceeded(limit, message, collect)
