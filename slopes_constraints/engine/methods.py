"""The methods by name, and `auto`.

A *block* is an independent part of a presolved system. A method takes a block, a budget and a number of
threads, and returns the block's whole Hilbert basis, or true rows of it together with what stopped it.
"""

from __future__ import annotations

from collections.abc import Callable

from ..errors import InputError
from ..geometry import largest_entry
from ..runs import LOG, Budget, Contender, Race
from .assemble import BasisPart
from .choice import choose, planning_share
from .completion.run import solve_by_completion
from .presolve import Block
from .rivals import planner, rival_method
from .slopes.run import solve_by_slopes
from .subset_sum import solve_by_subset_sum
from .triangulation.plan import TriangulationPlan
from .triangulation.run import as_basis_part, native_points, planned_basis, solve_by_triangulation
from .tuning import tuning

_SOLVERS: dict[str, Callable[[Block, Budget, int], list[BasisPart]]] = {
    "slopes": solve_by_slopes,
    "subset-sum": solve_by_subset_sum,
    "completion": solve_by_completion,
    "triangulation": solve_by_triangulation,
}
METHODS = ("auto", *_SOLVERS)

_Found = list[BasisPart] | TriangulationPlan


def check_method(method: object, choices: tuple[str, ...] = METHODS) -> None:
    if not isinstance(method, str) or method not in choices:
        raise InputError(f"method is {method!r:.60}; choose from {', '.join(choices)}")


def solve_block(block: Block, method: str, budget: Budget, threads: int) -> list[BasisPart]:
    found = solve_or_plan(block, method, budget, threads)
    if not isinstance(found, TriangulationPlan):
        return found
    budget.meter.begin("triangulation")
    try:
        points = (
            native_points(found.simplices, budget, threads)
            if found.simplices
            else planned_basis(found, budget, threads)
        )
    except OverflowError:  # On Python integers it would be far slower than predicted.
        parts = _race(block, budget, threads, 0)
        assert isinstance(parts, list)
        return parts
    return [as_basis_part(found, points, block.columns, budget)]


def solve_or_plan(block: Block, method: str, budget: Budget, threads: int) -> _Found:
    """As `solve_block`, but where `auto` hands over to a triangulation, return its plan."""
    if method != "auto":
        huge_plane = block.dimension <= 2 and largest_entry(block.form.rows) > tuning.plane_size
        if huge_plane and method != "slopes":
            LOG.info("slopes instead of %s: a plane with large coefficients", method)
        return _SOLVERS["slopes" if huge_plane else method](block, budget, threads)
    return _race(block, budget, threads, planning_share(block))


def _race(block: Block, budget: Budget, threads: int, share_of_planning: float) -> _Found:
    def solver(name: str, variant: int = 0) -> Callable[[Budget], list[BasisPart]]:
        if name == "completion":
            return lambda own: solve_by_completion(block, own, threads, variant)
        return lambda own: _SOLVERS[name](block, own, threads)

    choice, rivals = choose(block)
    LOG.info("%s", choice)
    all_shares = sum(share for _, _, share in rivals)
    contenders: list[Contender[_Found]] = (
        [planner(block, share_of_planning, budget)] if share_of_planning else []
    )
    for name, variant, share in rivals:
        title = f"{name} in another column order" if variant else name
        contenders.append(rival_method(title, solver(name, variant), share, all_shares, budget))
    race = Race(contenders)
    found = race.beside(lambda: solver(choice.method)(budget), budget)
    if isinstance(found, TriangulationPlan):
        LOG.info("triangulation takes over: %.0f points, in about %.2g s", found.points, found.seconds)
    elif race.latest:
        LOG.info("%s took turns with it and finished first", race.latest.name)
    return found
