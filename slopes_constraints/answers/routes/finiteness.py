"""Whether a problem has finitely many solutions, where its linear rows alone do not bound them.

It may have none, or its side conditions may cut off every direction without end.
"""

from __future__ import annotations

from ...errors import failed_check
from ...geometry import Interval, Vector, first_nonzero
from ...problem import INFEASIBLE, Cases, Infeasible, Problem, cases_without
from ...problem.bounds import bounding_box, endless_direction, endless_variable, implied_ranges
from ...runs import Options
from .best import first_point


class Infinite(Exception):
    """Endlessly many solutions lie along the `direction`."""

    def __init__(self, direction: Vector) -> None:
        self.direction = direction


def boxed(problem: Problem, options: Options) -> Problem | Infeasible:
    """Return the problem with two bounds on each variable, and the same solutions.

    Raise `Infinite` if there are no such bounds.
    """
    tick = options.budget.tick
    width = len(problem.variables)
    hull: list[Interval] | None = None
    cases = Cases(problem)
    for case in cases:
        ranges = implied_ranges(case, tick)
        if ranges.is_empty:
            continue
        direction = None if ranges.is_box else endless_direction(case, tick)
        if direction is None:
            if (box := bounding_box(case, tick)) is not INFEASIBLE:
                hull = _hull_of(hull or box[:width], box[:width])
        elif (point := first_point(case, options)) is not None:
            if case.meets_conditions_far(point, direction):
                raise _checked_infinite(problem, point[:width], direction[:width])
            cases.add(cases_without(case, point, tick, direction))
    if hull is None:
        return INFEASIBLE
    return problem.with_bounds((low for low, _ in hull), (high for _, high in hull))


def required_box(problem: Problem, options: Options) -> Problem | Infeasible:
    """As `boxed`, but the error is an `InputError` that names a variable with endless values."""
    try:
        return boxed(problem, options)
    except Infinite as infinite:
        j = first_nonzero(infinite.direction)
        raise endless_variable(problem, problem.variables[j].name, infinite.direction[j] > 0) from None


def _checked_infinite(problem: Problem, point: Vector, direction: Vector) -> Infinite:
    if not any(direction) or not problem.is_solved_far(point, direction):
        raise failed_check("a direction without end leaves the solutions")
    return Infinite(direction)


def _hull_of(one: list[Interval], other: list[Interval]) -> list[Interval]:
    return [(min(a[0], b[0]), max(a[1], b[1])) for a, b in zip(one, other, strict=True)]
