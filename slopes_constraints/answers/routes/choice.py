"""Chooses the route to the generators of one independent part. Every route gives the same answer.

`running.py` runs what is chosen here. Within the standard form, `engine/choice.py` then chooses a method.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ...engine import (
    TriangulationPlan,
    has_many_facets,
    patience,
    plan_on_rays,
    plan_triangulation,
    plan_without_deadline,
    rays_from_generators,
)
from ...problem import INFEASIBLE, Infeasible, Problem
from ...problem.bounds import Bounded, Unbounded, as_bounded, implied_ranges, is_plainly_unbounded
from ...problem.forms import homogeneous_forms, lattice_cone
from ...runs import Options, Tick
from ..tuning import tuning

# Inclusive upper bounds that cut the list of generators short, and do not constrain their sums. Each is on a
# variable with only a lower bound. A point is compared as it is, a direction as if added to the lower bounds.
PruningBounds = Sequence[int | None]


class ByListing(NamedTuple):
    """The problem is bounded, so its points are its only generators."""

    problem: Problem
    bounded: Bounded | Infeasible


class ByTriangulation(NamedTuple):
    """Its cone is triangulated as it is stated. Without a plan, no integers solve its equations."""

    problem: Problem
    plan: TriangulationPlan | None


class ByStandardForm(NamedTuple):
    """It becomes AX = 0 for the engine. This takes every linear problem."""

    problem: Problem
    pruning_bounds: PruningBounds | None


Route = ByListing | ByTriangulation | ByStandardForm


def choose_route(problem: Problem, options: Options, pruning_bounds: PruningBounds | None = None) -> Route:
    tick = options.budget.tick
    # No basis can describe the holes that side conditions leave. The caller has seen that it is bounded.
    if problem.conditions:
        return ByListing(problem, as_bounded(problem, tick))
    if options.method == "auto" and (listing := _listing_if_bounded(problem, tick)):
        # Each bound would cost the engine a column, and it costs a search nothing.
        if not pruning_bounds:
            return listing
        pruned = problem.with_bounds([None] * len(pruning_bounds), pruning_bounds)
        return ByListing(pruned, as_bounded(pruned, tick))
    # Inequalities and free variables cost a triangulation no columns. It cannot use pruning bounds.
    route = None if pruning_bounds else _triangulation_if_best(problem, options)
    return route or ByStandardForm(problem, pruning_bounds)


def route_from_generators(problem: Problem, options: Options) -> ByTriangulation | None:
    """Triangulate a cone on the generators that it was given by, if it has many facets.

    Finding its rays from those facets can take far longer than all the rest.
    """
    tick, is_cone = options.budget.tick, problem.is_cone
    if not problem.generators or problem.conditions or (is_cone and any(problem.corner)):
        return None
    is_best = has_many_facets(len(problem.inequalities()), _dimension(problem))
    if options.method != "triangulation" and not (options.method == "auto" and is_best):
        return None
    if not is_cone and implied_ranges(problem, tick).is_box:
        return None
    options.budget.meter.begin("geometry")
    generators = list(problem.generators)
    if not is_cone:  # The constants get a coordinate, and the apex is 1 there.
        generators = [*([*ray, 0] for ray in generators), [0] * len(problem.variables) + [1]]
    rays = rays_from_generators(homogeneous_forms(problem, tick), generators, tick)
    if rays is None or (not is_cone and rays and all(ray[-1] for ray in rays)):  # A polytope is listed.
        return None
    cone = lattice_cone(problem, tick)
    if cone is INFEASIBLE or not (is_cone or any(ray[-1] for ray in rays)):
        return ByTriangulation(problem, None)
    plan = plan_on_rays(cone, rays, tick)
    return ByTriangulation(problem, plan) if plan.simplices or not rays else None


def _triangulation_if_best(problem: Problem, options: Options) -> ByTriangulation | None:
    """Plan a triangulation where that is asked for or may be best, and keep it if it promises to be quick."""
    budget = options.budget
    seconds = _planning_seconds(problem) if options.method == "auto" else 0
    is_asked_for = options.method == "triangulation" and _dimension(problem) <= tuning.planned_dimension
    if not seconds and not (is_asked_for and _needs_extra_columns(problem)):
        return None
    cone = lattice_cone(problem, budget.tick)
    if cone is INFEASIBLE:
        return ByTriangulation(problem, None)
    budget.meter.begin("geometry")
    if not seconds:
        return ByTriangulation(problem, plan_without_deadline(cone, budget))
    # Each inequality is a column for the other methods to lift, and hundreds leave them little hope.
    crowding = min(
        max(1, len(cone.forms) / (tuning.crowded_facets * len(cone.basis) or 1)) ** 2, tuning.most_crowding
    )
    plan = plan_triangulation(cone, budget.tick, crowding * seconds)
    if plan is None or patience(plan) * plan.seconds > crowding * tuning.shortest_trial:
        return None
    return ByTriangulation(problem, plan)


def _listing_if_bounded(problem: Problem, tick: Tick) -> ByListing | None:
    """Ask interval arithmetic, and then a linear program if the problem is small enough."""
    if problem.is_cone:  # The engine's presolve is faster on a cone.
        return None
    implied = implied_ranges(problem, tick)
    if not implied.is_box and not _may_be_bounded(problem, tick):
        return None
    try:
        return ByListing(problem, as_bounded(problem, tick, implied=implied))
    except Unbounded:
        return None


def _may_be_bounded(problem: Problem, tick: Tick) -> bool:
    """Interval arithmetic settles one constraint. And a polytope has more facets than dimensions."""
    rows, width = len(problem.constraints), len(problem.variables)
    if rows < 2 or (width + rows) * width > tuning.program_entries:
        return False
    return len(problem.inequalities()) > _dimension(problem) and not is_plainly_unbounded(problem, tick)


def _dimension(problem: Problem) -> int:
    """The dimension of the solutions, if the equations are independent."""
    return len(problem.variables) - sum(c.relation == "=" and not c.modulus for c in problem.constraints)


def _needs_extra_columns(problem: Problem) -> bool:
    """Whether the standard form needs columns that are not the problem's variables."""
    return any(c.relation != "=" or c.modulus for c in problem.constraints) or _has_free_variable(problem)


def _has_free_variable(problem: Problem) -> bool:
    return any(v.lower is None and v.upper is None for v in problem.variables)


def _planning_seconds(problem: Problem) -> float:
    """Return how long a triangulation may be planned for, or 0 where it is unlikely to be best."""
    dimension = _dimension(problem)
    inequalities = sum(c.relation != "=" for c in problem.constraints)
    # Many equations are better left to the engine's sparse presolve.
    if (
        dimension > tuning.planned_dimension
        or len(problem.variables) > 3 * tuning.planned_dimension
        or inequalities < 2
    ):
        return 0
    bounds = sum((v.lower is not None) + (v.upper is not None) for v in problem.variables)
    if has_many_facets(inequalities + bounds, dimension):
        return tuning.many_facets_seconds
    return tuning.free_seconds if _has_free_variable(problem) else 0
