"""The points of a bounded problem with side conditions.

A condition that is mostly holes is split into one case for each of its intervals. The others prune the
listing as soon as their variables are final, and every point is checked against all of them at the end.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from ..geometry import Vector
from ..problem import Condition, Problem, bounding_box
from ..runs import Tick
from .enumeration import Point, points_of, solution_segments


def points_under_conditions(problem: Problem, tick: Tick) -> Iterator[Point]:
    """Yield every solution once, lazily."""
    conditions = problem.conditions
    sparse = [condition for condition in conditions if condition.is_sparse]
    watching: dict[int, list[Condition]] = {}
    for condition in conditions:
        for j in condition.terms:
            watching.setdefault(j, []).append(condition)

    def keeps(point: Vector, newly_final: list[int], final: set[int]) -> bool:
        due = (c for j in newly_final for c in watching.get(j, ()) if final.issuperset(c.terms))
        return all(condition.holds(point) for condition in due)

    # Each entry is a case, and how many of the sparse conditions it has an interval for.
    pending = [(problem, 0)]
    while pending:
        case, decided = pending.pop()
        if decided == len(sparse):
            points = points_of(solution_segments(case, tick, keeps), tick)
            yield from (point for point in points if all(condition.holds(point) for condition in conditions))
        elif bounding_box(case, tick):
            for interval in reversed(sparse[decided].intervals):
                hull = replace(sparse[decided], intervals=[interval]).hull(problem.variables)
                pending.append((case.with_constraints(hull), decided + 1))
