"""The nonzero solutions with no other nonzero solution at or below them in every variable.

A *ceiling* is an upper bound, or a <= with positive coefficients. Whatever lies below a solution meets every
ceiling that the solution does. So ceilings cannot make a point minimal, only rule it out: they need no slack
column, and merely prune the search and filter its result.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import closing
from dataclasses import replace
from heapq import heapify, heappop, heappush
from operator import add, le

import numpy as np

from ...engine import minimal_rows
from ...errors import InputError, failed_check
from ...geometry import Vector, as_array, signed, sorted_rows
from ...matrices import Matrix
from ...problem import Cases, LinearConstraint, Problem, cases_of, cases_without
from ...problem.bounds import Bounded, Ranges, implied_ranges
from ...problem.forms import rows_satisfying
from ...runs import Options, Tick, without_partial
from ...search import Point, listing_search
from ..tuning import tuning
from .best import first_point
from .choice import PruningBounds
from .generators import Generators
from .parts import all_generators

# Says whether a point meets further constraints, about which nothing else is known.
Accept = Callable[[Point], bool]


def minimal_points(problem: Problem, options: Options, accept: Accept | None = None) -> Matrix:
    """Return the least nonzero solutions as sorted rows, among those that `accept` takes if it is given.

    It solves without the side conditions, and splits into cases wherever a minimal solution breaks one.
    """
    budget = options.budget
    width = len(problem.variables)
    if problem.conditions and not accept and (points := _if_soon_listed(problem, options)) is not None:
        return sorted_rows(minimal_rows(points[(points != 0).any(axis=1)], budget.tick))
    found = as_array([], width)
    cases = Cases(problem)
    for case in cases:
        if implied_ranges(case, budget.tick).is_empty:  # Without its ceilings it might have very many rows.
            continue
        if (number := _defining_a_bounded_helper(case, width)) is not None:
            cases.add(cases_of(case, number, budget.tick))
            continue
        rows = _minimal_linear_points(case.relaxation, width, options, accept)
        for row in rows if case.conditions else ():
            budget.tick()
            point = row.tolist()
            is_solution = all(condition.holds(point) for condition in problem.conditions)
            if not is_solution and not (found <= row).all(axis=1).any():
                cases.add(cases_without(case, _with_helpers(point, case, options), budget.tick))
                break
        else:
            # A row that breaks a condition lies above one found before, and so is dropped here.
            found = minimal_rows(np.vstack([found, rows]), budget.tick) if len(found) else rows
    return sorted_rows(found)


def _if_soon_listed(problem: Problem, options: Options) -> Matrix | None:
    """Return all the solutions, if there is a box and they are few. The cases can be far more than they."""
    implied = implied_ranges(problem, options.budget.tick)
    if not problem.variables or not implied.is_box or implied.is_empty:
        return None
    blocks = [np.zeros((0, len(problem.variables)), dtype=np.int64)]
    work = 0.0
    alone = options._replace(method="native", executor=None)
    with closing(listing_search(Bounded(problem, (), implied), None, alone)) as search:
        for step in search:
            work += step.work
            if work > tuning.listing_for_minimal:
                return None
            if step.points is not None:
                blocks.append(step.points)
    return np.vstack(blocks)


def _defining_a_bounded_helper(case: Problem, width: int) -> int | None:
    """Return the number of such a condition. Without it, every value of the helper would be listed."""
    helpers = enumerate(case.variables[width:], width)
    bounded = {j for j, helper in helpers if helper.lower is not None and helper.upper is not None}
    return next((k for k, each in enumerate(case.conditions) if not bounded.isdisjoint(each.positions)), None)


def _with_helpers(point: Vector, case: Problem, options: Options) -> Vector:
    """Return a solution of the case's linear rows that starts with the point."""
    if not (free := [None] * (len(case.variables) - len(point))):
        return point
    ends = [*point, *free]
    whole = first_point(case.relaxation.with_bounds(ends, ends), options._replace(method="native"))
    if whole is None:
        raise failed_check("a minimal point does not lie in its own case")
    return whole


def least_nonzero_sums(found: Generators, problem: Problem, tick: Tick) -> Matrix:
    """Return the minimal solutions, given the generators of all.

    A nonzero solution lies above its particular point or, if that is zero, above a direction.
    """
    _require_lower_bounds(found, problem)
    nonzero = (found.points != 0).any(axis=1)
    candidates = found.points[nonzero]
    if not nonzero.all():
        candidates = np.vstack([candidates, found.directions])
    # The generators of equations over the naturals are componentwise minimal already.
    are_minimal = (
        candidates.shape[1] == len(problem.variables)
        and all(c.relation == "=" for c in problem.constraints)
        and all(v.lower == 0 and v.upper is None for v in problem.variables)
    )
    return sorted_rows(candidates if are_minimal else minimal_rows(candidates, tick))


def _require_lower_bounds(found: Generators, problem: Problem) -> None:
    falling = (found.directions < 0).any(axis=0) | (found.lines != 0).any(axis=0)
    if falling.any():
        name = problem.variables[int(falling.argmax())].name
        raise InputError(
            f"{name} can fall without end in the linear rows; minimal solutions need a lower bound on it"
        )


def _minimal_linear_points(problem: Problem, width: int, options: Options, accept: Accept | None) -> Matrix:
    """The variables past `width` are helpers, which are neither compared nor returned."""
    budget = options.budget
    relaxed, ceilings, pruning_bounds = _without_ceilings(_with_lower_bounds(problem, budget.tick), width)
    with without_partial():  # Its rows belong to the relaxed problem.
        found = all_generators(relaxed, options, pruning_bounds)
    if width < len(problem.variables):
        directions = found.directions[:, :width]
        found = Generators(
            found.points[:, :width], directions[(directions != 0).any(axis=1)], found.lines[:, :width]
        )
    if accept is None:
        return rows_satisfying(least_nonzero_sums(found, relaxed, budget.tick), ceilings)
    _require_lower_bounds(found, relaxed)
    starts = rows_satisfying(found.points, ceilings).tolist()
    accepted = _climb(starts, found.directions.tolist(), ceilings, accept, budget.tick)
    return sorted_rows(as_array(accepted, width))


def _with_lower_bounds(problem: Problem, tick: Tick) -> Problem:
    """Turn inequalities on one variable into bounds, and fill in missing lower bounds where some follow."""
    single = tuple(c for c in problem.constraints if len(c.terms) == 1 and c.relation != "=")
    others = tuple(c for c in problem.constraints if len(c.terms) != 1 or c.relation == "=")
    stated = implied_ranges(Problem(problem.variables, single), tick)
    problem = problem.with_bounds(stated.lower, stated.upper)
    implied = implied_ranges(problem, tick).lower
    missing = [low if v.lower is None else None for v, low in zip(problem.variables, implied, strict=True)]
    return Problem(problem.variables, others).with_bounds(missing, [None] * len(missing))


def _without_ceilings(
    problem: Problem, width: int
) -> tuple[Problem, list[LinearConstraint], PruningBounds | None]:
    """Return the relaxed problem, the ceilings that were taken out, and the upper bounds that they imply."""
    variables = problem.variables
    if any(v.lower is None for v in variables):  # A ceiling may be all that holds such a variable up.
        return problem, [], None
    ceilings = [c for c in problem.constraints if _is_ceiling(c, width)]
    ranges = Ranges(variables[:width])
    for ceiling in ceilings:
        (sign,) = ceiling.signs
        ranges.propagate(signed(ceiling.terms, sign), sign * ceiling.rhs)
    ceilings += [
        LinearConstraint(((j, 1),), "<=", most) for j, most in enumerate(ranges.upper) if most is not None
    ]
    rest = tuple(c for c in problem.constraints if not _is_ceiling(c, width))
    helpers = variables[width:]
    relaxed = Problem((*(replace(v, upper=None) for v in variables[:width]), *helpers), rest)
    return relaxed, ceilings, ranges.upper + [None] * len(helpers)


def _is_ceiling(constraint: LinearConstraint, width: int) -> bool:
    sign = constraint.signs[0]
    return constraint.relation != "=" and all(j < width and c * sign < 0 for j, c in constraint.terms)


def _climb(
    starts: list[list[int]],
    steps: list[list[int]],
    ceilings: list[LinearConstraint],
    accept: Accept,
    tick: Tick,
) -> list[Point]:
    """Go up from the refused points by rising sum. Above an accepted point nothing is minimal."""
    heap = [(sum(start), tuple(start)) for start in starts]
    heapify(heap)
    found: list[Point] = []
    # Most of `found` again, for NumPy to compare with.
    table = as_array([], len(starts[0]) if starts else 0)
    previous = None
    while heap:
        tick()
        _, point = heappop(heap)
        if point == previous:
            continue
        previous = point
        if any(all(map(le, other, point)) for other in found[len(table) :]):
            continue
        if len(table) and (table <= as_array([point], len(point))).all(axis=1).any():
            continue
        if any(point) and accept(point):
            found.append(point)
            if len(found) > len(table) + 16:
                table = np.vstack([table, as_array(found[len(table) :], len(point))])
            continue
        for step in steps:
            tick()
            above = tuple(map(add, point, step))
            if all(ceiling.holds(above) for ceiling in ceilings):
                heappush(heap, (sum(above), above))
    return found
