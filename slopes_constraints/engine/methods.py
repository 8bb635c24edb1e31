"""The methods by name, and `auto`.

A *block* is an independent part of a presolved system. A method takes a block, a budget and a number of
threads, and returns the block's whole Hilbert basis, or true rows of it together with what stopped it.
"""

from __future__ import annotations

from collections.abc import Callable

from ..errors import InputError
from ..runs import LOG, Budget
from .assemble import BasisPart
from .choice import choose
from .completion.run import solve_by_completion
from .handover import parts_or_plan
from .presolve import Block
from .race import Search, race
from .slopes.run import solve_by_slopes
from .subset_sum import solve_by_subset_sum
from .triangulation.plan import TriangulationPlan
from .triangulation.run import as_basis_part, native_points, planned_basis, solve_by_triangulation

_SOLVERS: dict[str, Callable[[Block, Budget, int], list[BasisPart]]] = {
    "slopes": solve_by_slopes,
    "subset-sum": solve_by_subset_sum,
    "completion": solve_by_completion,
    "triangulation": solve_by_triangulation,
}
METHODS = ("auto", *_SOLVERS)

# Only Slopes is sure to solve a plane in time that grows with the digits of its coefficients.
_PLANE_SIZE = 1000


def check_method(method: object) -> None:
    if not isinstance(method, str) or method not in METHODS:
        raise InputError(f"method is {method!r:.60}; choose from {', '.join(METHODS)}")


def solve_block(block: Block, method: str, budget: Budget, threads: int) -> list[BasisPart]:
    found = solve_or_plan(block, method, budget, threads)
    if not isinstance(found, TriangulationPlan):
        return found
    budget.begin("triangulation")
    try:
        points = (
            native_points(found.simplices, budget, threads)
            if found.simplices
            else planned_basis(found, budget, threads)
        )
    except OverflowError:  # On Python integers it would be far slower than predicted.
        return _race(block, budget, threads)
    return [as_basis_part(found, points, block.columns, budget)]


def solve_or_plan(
    block: Block, method: str, budget: Budget, threads: int
) -> list[BasisPart] | TriangulationPlan:
    """As `solve_block`, but where `auto` hands over to a triangulation, return its plan."""
    if method != "auto":
        huge_plane = block.dimension <= 2 and any(max(map(abs, row)) > _PLANE_SIZE for row in block.form.rows)
        if huge_plane and method != "slopes":
            LOG.info("slopes instead of %s: a plane with large coefficients", method)
        return _SOLVERS["slopes" if huge_plane else method](block, budget, threads)
    found = parts_or_plan(block, lambda: _race(block, budget, threads), budget)
    if isinstance(found, TriangulationPlan):
        LOG.info("triangulation takes over: %.0f points, in about %.2g s", found.points, found.seconds)
    return found


def _race(block: Block, budget: Budget, threads: int) -> list[BasisPart]:
    def search(name: str, variant: int = 0) -> Search:
        if name == "completion":
            return lambda own: solve_by_completion(block, own, threads, variant)
        return lambda own: _SOLVERS[name](block, own, threads)

    choice, rivals = choose(block)
    LOG.info("%s", choice)
    others = [(search(name, variant), share) for name, variant, share in rivals]
    parts, winner = race(search(choice.method), others, budget)
    if winner is not None:
        name, variant, _ = rivals[winner]
        LOG.info(
            "%s%s took turns with it and finished first", name, " in another column order" * bool(variant)
        )
    return parts
