"""The Hilbert basis of AX = 0: presolve, solve each block, assemble."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from ..errors import LimitExceeded
from ..geometry.lattice import Rows, no_tick
from ..native import core
from .assemble import Part, assemble
from .choice import Choice, choose
from .limits import OUT_OF_MEMORY, Budget, Incomplete, Progress, available_threads, count_argument
from .matrix import Array, Upper, read_matrix, read_upper
from .methods import LOG, check_method, solve_block
from .presolve import Block, Presolved, presolve
from .spread.pool import check_executor
from .spread.run import solve_spread

# A small equation costs less to walk than to presolve. The walk gives up after this much work.
_SMALL_WORK = 20_000
_SMALL_SIZE, _SMALL_WIDTH = 40, 24
_MAX_THREADS = 256
_SALVAGED_ENTRIES = 2**18


def hilbert_basis(
    A: Any,
    method: str = "auto",
    upper: Any = None,
    threads: int | None = None,
    time_limit: float | None = None,
    *,
    max_solutions: int | None = None,
    memory_limit: int | None = None,
    progress: Callable[[Progress], object] | None = None,
    executor: Any = None,
) -> Array:
    """Return the minimal nonzero solutions of AX = 0 over the naturals, one in each row.

    The rows are sorted lexicographically. Their type is int64, or object when an entry does not fit.

    `method` is "auto", "slopes", "subset-sum" or "completion".
    `upper` keeps only the rows within these inclusive bounds, and prunes the search by them: one
    number, or a number or None for each column. `threads` defaults to the cores available, and does
    not change the result.

    The call raises `LimitExceeded` after `time_limit` seconds, on finding more than `max_solutions` rows, or
    once the process has grown by `memory_limit` bytes. `progress` is given a `Progress` ten times a second.
    `executor`, a `concurrent.futures.Executor` or a Dask `Client`, gets the work as tasks.

    >>> hilbert_basis([[1, 1, -2]]).tolist()
    [[0, 2, 1], [1, 1, 1], [2, 0, 1]]
    """
    budget = Budget(time_limit, max_solutions, memory_limit, progress)
    rows, width = read_matrix(A)
    return solve_system(rows, width, read_upper(upper, width), budget, method, threads, executor)


def explain(A: Any, upper: Any = None) -> list[Choice]:
    """Return the method that `auto` starts with on each independent block, and why, without solving.

    >>> print(*explain([[2, 3, -5, -7]]))
    subset-sum on columns 0, 1, 2, 3: one equation with coefficients up to 7
    """
    rows, width = read_matrix(A)
    return [choose(block)[0] for block in presolve(rows, width, read_upper(upper, width), no_tick).blocks]


def check_options(method: str, threads: int | None, executor: Any) -> int | None:
    check_method(method)
    if executor is not None:
        check_executor(executor)
    return None if threads is None else min(count_argument(threads, "threads", 1), _MAX_THREADS)


def solve_system(
    rows: Rows,
    width: int,
    upper: Upper,
    budget: Budget,
    method: str = "auto",
    threads: int | None = None,
    executor: Any = None,
) -> Array:
    threads = check_options(method, threads, executor)
    is_plain = method == "auto" and budget.max_solutions is None and executor is None
    if is_plain and len(rows) == 1 and 0 < width <= _SMALL_WIDTH:
        budget.tick()
        basis = _small_equation(rows[0], upper)
        if basis is not None:
            return basis
    own_threads = threads or min(available_threads(), _MAX_THREADS)
    presolved = Presolved(width, set())
    parts: list[Part] = []
    try:
        budget.begin("presolve")
        presolved = presolve(rows, width, upper, budget.tick)
        budget.settle(len(presolved.unconstrained))
        if executor is None:
            _solve_here(presolved.blocks, method, budget, own_threads, parts)
        else:
            solve_spread(presolved.blocks, method, budget, threads, executor, parts)
        return assemble(parts, presolved, budget, own_threads)
    except LimitExceeded as error:
        limit, message = error.limit, str(error)
    except MemoryError:
        limit, message = OUT_OF_MEMORY
    # The error may be kept for long. It must not hold the memory that ran out.
    kept = _SALVAGED_ENTRIES // (1 + width) // max(1, len(parts)) + 1 if limit == "memory_limit" else None
    parts[:] = [Part(part.rows[:kept].copy() if kept else part.rows, part.columns) for part in parts]

    def collect() -> Incomplete:
        return Incomplete(assemble(parts, presolved, Budget())[: budget.max_solutions])

    raise LimitExceeded(limit, message, collect)


def _solve_here(blocks: list[Block], method: str, budget: Budget, threads: int, parts: list[Part]) -> None:
    for block in blocks:
        found = solve_block(block, method, budget, threads)
        parts += [Part(part.rows, part.columns) for part in found]
        # Taken out of the parts, since its traceback would tie them into a cycle.
        stops = [part.stop for part in found if part.stop]
        count = sum(len(part.rows) for part in found)
        del found
        if stops:
            raise stops.pop()
        budget.settle(count)


def _small_equation(row: Sequence[int], upper: Upper) -> Array | None:
    basis = core.small_equation(row, upper, _SMALL_WORK) if max(map(abs, row)) <= _SMALL_SIZE else None
    if basis is not None:
        LOG.info("subset-sum on all columns: one small equation")
    return basis
