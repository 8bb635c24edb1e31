"""The Hilbert basis of AX = 0: presolve, solve each block, assemble.

Each step keeps the monoid of solutions the same up to isomorphism, so minimal solutions map to minimal ones.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from ..errors import LimitExceeded
from ..geometry import Rows, Terms, as_array, dense_row, terms_of
from ..matrices import Matrix, Upper, read_matrix, read_upper
from ..native import core
from ..old_paths import old_names
from ..runs import (
    LOG,
    Budget,
    Incomplete,
    LookAhead,
    Options,
    no_tick,
    restated,
)
from .assemble import BasisPart, assemble_basis
from .choice import Choice, choose
from .methods import check_method, solve_block
from .presolve import Presolved, presolve_system
from .salvage import drop_excess, keep_parts
from .triangulation.cone import LatticeCone
from .triangulation.plan import TriangulationPlan
from .triangulation.run import as_basis_part, planned_basis
from .tuning import tuning

# Given what is being solved, it returns a look for `LookAhead`. That takes counting, which is above us.
SizeCheck = Callable[[Presolved | LatticeCone, Budget], Callable[[float], bool]]

__getattr__ = old_names(__name__)


def explain(A: Any, upper: Any = None) -> list[Choice]:
    """Say which method `auto` starts with on each independent block, and why, without solving.

    Args:
        A: The matrix of AX = 0, in any form that `hilbert_basis` takes.
        upper: Inclusive bounds: one number, or a number or None for each column.

    Returns:
        A record for each block, which prints as its method, its columns and the reason.

    Raises:
        InputError: The matrix or the bounds cannot be read.

    >>> print(*explain([[2, 3, -5, -7]]))
    subset-sum on columns 0, 1, 2, 3: one equation with coefficients up to 7
    """
    rows, width = read_matrix(A)
    blocks = presolve_system(map(terms_of, rows), width, read_upper(upper, width), no_tick).blocks
    return [choose(block)[0] for block in blocks]


def solve_system(
    rows: Rows, width: int, upper: Upper, options: Options, check: SizeCheck | None = None
) -> Matrix:
    """Return the sorted Hilbert basis within `upper`. After a limit, `partial` is an `Incomplete`."""
    check_method(options.method)
    basis = _small_equation(rows[0], upper, options) if len(rows) == 1 else None
    return _solve_in_blocks(map(terms_of, rows), width, upper, options, check) if basis is None else basis


def solve_sparse(rows: list[Terms], width: int, upper: Upper, options: Options, check: SizeCheck) -> Matrix:
    """As `solve_system`, for sparse rows."""
    if len(rows) == 1:
        return solve_system([dense_row(rows[0], range(width))], width, upper, options, check)
    return _solve_in_blocks(rows, width, upper, options, check)


def solve_planned(plan: TriangulationPlan, options: Options, check: SizeCheck) -> Matrix:
    """Return the Hilbert basis of a cone by the triangulation method, in any order."""
    budget, width = options.budget, plan.cone.width
    parts: list[BasisPart] = []
    try:
        with budget.watched_by(LookAhead(budget.limits, check(plan.cone, budget))):
            if options.executor is None:
                found = planned_basis(plan, budget, options.local_threads)
                keep_parts([as_basis_part(plan, found, list(range(width)), budget)], budget, parts)
            else:
                from .spread.run import triangulate_spread

                triangulate_spread(plan, options, parts)
        return parts[0].rows
    except (LimitExceeded, MemoryError) as error:
        stop = restated(error)
    drop_excess(parts, width, stop.limit)
    rows = parts[0].rows if parts else as_array([], width)
    raise restated(stop, lambda: Incomplete(rows[: budget.limits.max_solutions]))


def _solve_in_blocks(
    rows: Iterable[Terms], width: int, upper: Upper, options: Options, check: SizeCheck | None
) -> Matrix:
    budget, threads = options.budget, options.local_threads
    presolved = Presolved(width, set())
    parts: list[BasisPart] = []
    try:
        budget.meter.begin("presolve")
        presolved = presolve_system(rows, width, upper, budget.tick)
        budget.settle(len(presolved.unconstrained))
        with budget.watched_by(LookAhead(budget.limits, check and check(presolved, budget))):
            if options.executor is None:
                for block in presolved.blocks:
                    keep_parts(solve_block(block, options.method, budget, threads), budget, parts)
            else:
                from .spread.run import solve_spread

                solve_spread(presolved.blocks, options, parts)
        return assemble_basis(parts, presolved, budget, threads)
    except (LimitExceeded, MemoryError) as error:
        stop = restated(error)
    drop_excess(parts, width, stop.limit)
    raise restated(
        stop, lambda: Incomplete(assemble_basis(parts, presolved, Budget())[: budget.limits.max_solutions])
    )


def _small_equation(row: Sequence[int], upper: Upper, options: Options) -> Matrix | None:
    """Return the basis from one native call, or None where the equation is not small enough for that."""
    budget, method, _, executor = options
    is_plain_call = method == "auto" and budget.limits.max_solutions is None and executor is None
    if not is_plain_call or not 0 < len(row) <= tuning.small_width:
        return None
    budget.tick()
    basis = (
        core.small_equation(row, upper, tuning.small_work)
        if max(map(abs, row)) <= tuning.small_size
        else None
    )
    if basis is not None:
        LOG.info("subset-sum on all columns: one small equation")
    return basis
