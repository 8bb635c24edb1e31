"""Simplifies the side conditions by the variables' ranges, and the ranges by them. No variable goes."""

from __future__ import annotations

from dataclasses import replace

from ...runs import Tick
from ..bounds import Ranges, implied_ranges
from ..conditions import Box, SideCondition
from ..constraints import LinearConstraint
from ..problem import Problem


def with_settled_conditions(problem: Problem, tick: Tick) -> Problem:
    """Return a problem with the same solutions: without the guards that are fixed, and with more bounds."""
    while any(c.when for c in problem.conditions) or (
        problem.conditions and not Ranges(problem.variables).is_box
    ):
        ranges = implied_ranges(problem, tick)
        if ranges.is_empty:
            break
        box = list(zip(ranges.lower, ranges.upper, strict=True))
        settled = _without_fixed_guards(problem, box, tick) or _with_more_bounds(problem, box, tick)
        if settled is None:
            break
        problem = settled
    return problem


def _without_fixed_guards(problem: Problem, box: Box, tick: Tick) -> Problem | None:
    """Return None if no guard is fixed."""
    if all(box[j][0] != box[j][1] for condition in problem.conditions for j, _ in condition.when):
        return None
    rows: list[LinearConstraint] = []
    kept: list[SideCondition] = []
    for condition in problem.conditions:
        tick()
        when = tuple((j, value) for j, value in condition.when if box[j] != (value, value))
        if any(box[j][0] == box[j][1] for j, _ in when):
            continue
        rest: SideCondition | None = condition
        if when != condition.when:
            hull, rest = replace(condition, when=when).within(box)
            rows += hull
        if rest:
            kept.append(rest)
    return Problem(problem.variables, (*problem.constraints, *rows), tuple(kept))


def _with_more_bounds(problem: Problem, box: Box, tick: Tick) -> Problem | None:
    """Return None if the conditions give no bound that the rows do not, as z = x * y does for z."""
    hull: list[LinearConstraint] = []
    for condition in problem.conditions:
        tick()
        if any(None in box[j] for j in condition.own_positions()):
            hull += condition.within(box)[0]
    if not hull:
        return None
    ranges = implied_ranges(problem.with_constraints(hull), tick)
    lower = [new if old is None else None for (old, _), new in zip(box, ranges.lower, strict=True)]
    upper = [new if old is None else None for (_, old), new in zip(box, ranges.upper, strict=True)]
    return None if all(end is None for end in lower + upper) else problem.with_bounds(lower, upper)
