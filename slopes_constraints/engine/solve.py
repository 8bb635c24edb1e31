"""The Hilbert basis of AX = 0: presolve, solve each block, assemble."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ..errors import LimitExceeded
from ..geometry.lattice import Rows, no_tick
from .assemble import Part, assemble
from .choice import Choice, choose
from .limits import Budget, Incomplete, available_threads, count_argument
from .matrix import Array, Upper, read_matrix, read_upper
from .methods import LOG, check_method, solve_block
from .native import core
from .presolve import Presolved, presolve

# A small equation costs less to walk than to presolve. The walk gives up after this much work.
_SMALL_WORK = 20_000
_SMALL_SIZE, _SMALL_WIDTH = 40, 24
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

    `method` is "auto", "slopes", "subset-sum" or "completion".
    `upper` keeps only the rows within these inclusive bounds, and prunes the search by them: one
    number, or a number or None for each column. `threads` defaults to the cores available, and does
    not change the result. Past `time_limit` seconds the call raises `LimitExceeded`.

    >>> hilbert_basis([[1, 1, -2]]).tolist()
    [[0, 2, 1], [1, 1, 1], [2, 0, 1]]
    """
    budget = Budget(time_limit)
    rows, width = read_matrix(A)
    return solve_system(rows, width, read_upper(upper, width), budget, method, threads)


def explain(A: Any, upper: Any = None) -> list[Choice]:
    """Return the method that `auto` starts with on each independent block, and why, without solving.

    >>> print(*explain([[2, 3, -5, -7]]))
    subset-sum on columns 0, 1, 2, 3: one equation with coefficients up to 7
    """
    rows, width = read_matrix(A)
    return [choose(block)[0] for block in presolve(rows, width, read_upper(upper, width), no_tick).blocks]


def check_options(method: str, threads: int | None) -> int | None:
    check_method(method)
    return None if threads is None else min(count_argument(threads, "threads", 1), _MAX_THREADS)


def solve_system(
    rows: Rows, width: int, upper: Upper, budget: Budget, method: str = "auto", threads: int | None = None
) -> Array:
    threads = check_options(method, threads)
    if method == "auto" and len(rows) == 1 and 0 < width <= _SMALL_WIDTH and budget.max_solutions is None:
        budget.tick()
        basis = _small_equation(rows[0], upper)
        if basis is not None:
            return basis
    threads = threads or min(available_threads(), _MAX_THREADS)
    presolved = Presolved(width, set())
    parts: list[Part] = []
    try:
        presolved = presolve(rows, width, upper, budget.tick)
        budget.settle(len(presolved.unconstrained))
        for block in presolved.blocks:
            found = solve_block(block, method, budget, threads)
            parts += found
            for part in found:
                if part.stop:
                    raise part.stop
            budget.settle(sum(len(part.rows) for part in found))
        return assemble(parts, presolved, budget, threads)
    except LimitExceeded as error:
        limit, message = error.limit, str(error)
    except MemoryError:
        limit, message = "memory_limit", "the machine ran out of memory"

    def collect() -> Incomplete:
        return Incomplete(assemble(parts, presolved, Budget())[: budget.max_solutions])

    raise LimitExceeded(limit, message, collect)


def _small_equation(row: Sequence[int], upper: Upper) -> Array | None:
    basis = core.small_equation(row, upper, _SMALL_WORK) if max(map(abs, row)) <= _SMALL_SIZE else None
    if basis is not None:
        LOG.info("subset-sum on all columns: one small equation")
    return basis
