"""The triangulation method on one cone, in the narrowest arithmetic that holds its numbers.

Every lattice point of a simplex is a point of its parallelepiped plus a sum of its rays. So those points and
the rays generate the cone's monoid, and the irreducible ones among them are its Hilbert basis.
"""

from __future__ import annotations

from contextlib import suppress

from ...errors import LimitExceeded
from ...geometry import as_array
from ...matrices import Matrix
from ...native import core
from ...runs import Budget, no_tick
from ..assemble import BasisPart
from ..presolve import Block
from .cone import LatticeCone, cone_of_block
from .plain import plain_basis
from .plan import Simplices, TriangulationPlan, plan_triangulation

# Points in the cone's coordinates, and what ended the search early, if anything did.
ConePoints = tuple[Matrix, BaseException | None]


def solve_by_triangulation(block: Block, budget: Budget, threads: int) -> list[BasisPart]:
    plan = plan_without_deadline(cone_of_block(block, budget.tick), budget)
    return [as_basis_part(plan, planned_basis(plan, budget, threads), block.columns, budget)]


def plan_without_deadline(cone: LatticeCone, budget: Budget) -> TriangulationPlan:
    budget.meter.begin("geometry")
    plan = plan_triangulation(cone, budget.tick)
    assert plan is not None
    return plan


def planned_basis(plan: TriangulationPlan, budget: Budget, threads: int) -> ConePoints:
    budget.meter.begin("triangulation")
    if plan.simplices:
        with suppress(OverflowError):
            return native_points(plan.simplices, budget, threads)
    rows, stop = [], None
    try:
        budget.report(len(plan.wanted_rays))
        rows = plain_basis(plan.cone, plan.rays, budget.tick) if plan.rays else []
    except LimitExceeded as error:
        stop = error
    return as_array(rows, len(plan.cone.basis)), stop


def native_points(
    simplices: Simplices, budget: Budget, threads: int, share: int = 0, shares: int = 1
) -> ConePoints:
    """Return the basis; or, for one of several shares, candidates. Raises OverflowError past 64 bits."""
    instructions = core.best_instructions()
    with suppress(OverflowError):
        return core.parallelepiped_points(simplices, share, shares, 32, instructions, budget, threads)
    return core.parallelepiped_points(simplices, share, shares, 64, instructions, budget, threads)


def as_basis_part(
    plan: TriangulationPlan, found: ConePoints, columns: list[int], budget: Budget
) -> BasisPart:
    """Map the points out of the cone's coordinates. A stopped run is sure of the rays, if of nothing more."""
    rows, stop = found
    if not stop:
        budget.limits.reserve(16 * len(rows) * len(columns))
    elif len(rows) < len(rays := plan.wanted_rays):
        rows = rays
    return BasisPart(plan.cone.points(rows, no_tick if stop else budget.tick), columns, stop)
