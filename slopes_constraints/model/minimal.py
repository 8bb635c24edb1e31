"""Componentwise-minimal nonzero solutions."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from heapq import heapify, heappop, heappush
from operator import add, le

import numpy as np

from ..errors import LimitExceeded
from ..geometry import as_array, sorted_rows
from ..matrices import Matrix
from ..problem import Declaration, LinearConstraint, implied_bounds
from ..runs import Budget, Tick
from ..search import Point
from .by_name import within
from .generators import meeting, minimal_points, require_floor
from .solving import solution_set


def minimal_solutions(
    variables: Sequence[Declaration],
    constraints: Sequence[LinearConstraint],
    budget: Budget,
    accept: Callable[[Point], bool] | None = None,
) -> Matrix:
    """Return the least nonzero solutions, among those that `accept` takes if it is given.

    Whatever lies below a solution meets every upper bound, and every <= with positive coefficients. Those
    can only rule candidates out, so they need no column: they prune the search and filter its result.
    """
    variables, constraints = _with_floors(variables, constraints, budget.tick)
    # An upper bound may be all that holds up another variable that has no floor.
    floored = all(v.lower is not None for v in variables)
    ceilings = [c for c in constraints if floored and _is_ceiling(c)]
    caps = [v.upper if floored else None for v in variables]
    for ceiling in ceilings:
        room = ceiling.slack([v.lower or 0 for v in variables])
        for j, c in ceiling.terms:
            cap, known = (variables[j].lower or 0) + room // abs(c), caps[j]
            caps[j] = cap if known is None else min(cap, known)
    relaxed = tuple(replace(v, upper=None) if floored else v for v in variables)
    dropped = set(ceilings)
    ceilings += [LinearConstraint(((j, 1),), "<=", cap) for j, cap in enumerate(caps) if cap is not None]
    try:
        found = solution_set(relaxed, tuple(c for c in constraints if c not in dropped), budget, caps=caps)
    except LimitExceeded as error:  # Its rows belong to the relaxed model.
        raise LimitExceeded(error.limit, str(error)) from None
    require_floor(found)
    if accept is None:
        return meeting(minimal_points(found, budget.tick), ceilings)
    starts, steps = meeting(found.particular, ceilings).tolist(), found.basis.tolist()
    return sorted_rows(as_array(_climb(starts, steps, ceilings, accept, budget.tick), len(variables)))


def _with_floors(
    variables: Sequence[Declaration], constraints: Sequence[LinearConstraint], tick: Tick
) -> tuple[Sequence[Declaration], list[LinearConstraint]]:
    """Turn constraints on one variable into bounds, and fill in missing lower bounds where some follow."""
    single = [c for c in constraints if len(c.terms) == 1 and c.relation != "="]
    variables = within(variables, *implied_bounds(variables, single, tick))
    floors = implied_bounds(variables, constraints, tick)[0]
    missing = [floor if v.lower is None else None for v, floor in zip(variables, floors, strict=True)]
    return within(variables, missing, None), [
        c for c in constraints if len(c.terms) != 1 or c.relation == "="
    ]


def _is_ceiling(constraint: LinearConstraint) -> bool:
    return constraint.relation != "=" and all(c * constraint.signs[0] < 0 for _, c in constraint.terms)


def _climb(
    starts: list[list[int]],
    steps: list[list[int]],
    ceilings: list[LinearConstraint],
    accept: Callable[[Point], bool],
    tick: Tick,
) -> list[Point]:
    """Go up from the refused points by rising sum. Above an accepted point nothing is minimal."""
    heap = [(sum(start), tuple(start)) for start in starts]
    heapify(heap)
    found: list[Point] = []
    table = np.zeros((0, len(starts[0]) if starts else 0), dtype=np.int64)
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
