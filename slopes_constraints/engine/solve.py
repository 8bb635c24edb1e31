"""The Hilbert basis of AX = 0: presolve, solve each block, assemble."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from ..errors import LimitExceeded
from ..geometry.arrays import as_array
from ..geometry.lattice import Rows, no_tick
from ..geometry.sparse import SparseRow, dense_row, sparse_row
from ..native import core
from .assemble import Part, assemble
from .choice import Choice, choose
from .limits import OUT_OF_MEMORY, Budget, Incomplete, Progress, available_threads, count_argument
from .matrix import Array, Upper, read_matrix, read_upper
from .methods import LOG, check_method, solve_block
from .presolve import Presolved, presolve
from .triangulation.plan import Plan
from .triangulation.run import as_part, basis_of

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

    `method` is "auto", "slopes", "subset-sum", "completion" or "triangulation".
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
    blocks = presolve(map(sparse_row, rows), width, read_upper(upper, width), no_tick).blocks
    return [choose(block)[0] for block in blocks]


def check_options(method: str, threads: int | None, executor: Any) -> int | None:
    check_method(method)
    if executor is not None:
        from .spread.pool import check_executor  # Loading what executors need would slow every start.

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
    basis = _small_equation(rows[0], upper, budget, method, executor) if len(rows) == 1 else None
    if basis is not None:
        return basis
    return _solve_in_blocks(map(sparse_row, rows), width, upper, budget, method, threads, executor)


def solve_sparse(
    rows: list[SparseRow],
    width: int,
    upper: Upper,
    budget: Budget,
    method: str,
    threads: int | None,
    executor: Any,
) -> Array:
    """As `solve_system`, with checked options. The rows are used up."""
    if len(rows) == 1:
        return solve_system(
            [dense_row(rows[0], range(width))], width, upper, budget, method, threads, executor
        )
    return _solve_in_blocks(rows, width, upper, budget, method, threads, executor)


def solve_planned(plan: Plan, budget: Budget, threads: int | None, executor: Any) -> Array:
    """Return the Hilbert basis of a cone by the triangulation method, in any order."""
    parts: list[Part] = []
    try:
        if executor is None:
            found = basis_of(plan, budget, threads or min(available_threads(), _MAX_THREADS))
            _take([as_part(plan, found, list(range(plan.cone.width)), budget)], budget, parts)
        else:
            from .spread.run import triangulate_spread

            triangulate_spread(plan, budget, threads, executor, parts)
        return parts[0].rows
    except LimitExceeded as error:
        limit, message = error.limit, str(error)
    except MemoryError:
        limit, message = OUT_OF_MEMORY
    _drop_excess(parts, plan.cone.width, limit)
    rows = parts[0].rows if parts else as_array([], plan.cone.width)
    raise LimitExceeded(limit, message, lambda: Incomplete(rows[: budget.max_solutions]))


def _solve_in_blocks(
    rows: Iterable[SparseRow],
    width: int,
    upper: Upper,
    budget: Budget,
    method: str,
    threads: int | None,
    executor: Any,
) -> Array:
    own_threads = threads or min(available_threads(), _MAX_THREADS)
    presolved = Presolved(width, set())
    parts: list[Part] = []
    try:
        budget.begin("presolve")
        presolved = presolve(rows, width, upper, budget.tick)
        budget.settle(len(presolved.unconstrained))
        if executor is None:
            for block in presolved.blocks:
                _take(solve_block(block, method, budget, own_threads), budget, parts)
        else:
            from .spread.run import solve_spread

            solve_spread(presolved.blocks, method, budget, threads, executor, parts)
        return assemble(parts, presolved, budget, own_threads)
    except LimitExceeded as error:
        limit, message = error.limit, str(error)
    except MemoryError:
        limit, message = OUT_OF_MEMORY
    _drop_excess(parts, width, limit)

    def collect() -> Incomplete:
        return Incomplete(assemble(parts, presolved, Budget())[: budget.max_solutions])

    raise LimitExceeded(limit, message, collect)


def _take(found: list[Part], budget: Budget, parts: list[Part]) -> None:
    """Move a block's parts to `parts`, and raise what stopped them."""
    parts += [Part(part.rows, part.columns) for part in found]
    # Taken out of the parts, since its traceback would tie them into a cycle.
    stops = [part.stop for part in found if part.stop]
    count = sum(len(part.rows) for part in found)
    found.clear()
    if stops:
        raise stops.pop()
    budget.settle(count)


def _drop_excess(parts: list[Part], width: int, limit: str) -> None:
    """The error may be kept for long. It must not hold the memory that ran out."""
    kept = _SALVAGED_ENTRIES // (1 + width) // max(1, len(parts)) + 1 if limit == "memory_limit" else None
    parts[:] = [Part(part.rows[:kept].copy() if kept else part.rows, part.columns) for part in parts]


def _small_equation(
    row: Sequence[int], upper: Upper, budget: Budget, method: str, executor: Any
) -> Array | None:
    if (
        method != "auto"
        or budget.max_solutions is not None
        or executor is not None
        or not 0 < len(row) <= _SMALL_WIDTH
    ):
        return None
    budget.tick()
    basis = core.small_equation(row, upper, _SMALL_WORK) if max(map(abs, row)) <= _SMALL_SIZE else None
    if basis is not None:
        LOG.info("subset-sum on all columns: one small equation")
    return basis
