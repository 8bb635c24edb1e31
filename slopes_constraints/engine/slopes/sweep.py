"""Slopes on Python integers: sweep the slices by rising height, and split on known solutions.

This answers when numbers outgrow the machine's, and the native sweep is tested against it.

A slice is swept column by column. `floor` holds each column's lowest value not yet swept, so what
remains of the slice lies above it. Once a known solution lies below the floor, nothing that remains
is minimal (Example 5). A solution that is smaller than another is always met first, so a candidate
that no known solution reduces is minimal for good.
"""

from __future__ import annotations

from collections.abc import Iterator

from ...geometry import Vector, ceil_div, dot, plus_multiple
from ...runs import Tick
from .basic import least_at_least
from .plan import Family, SweepPlan
from .plane import Plane
from .walk import walk


class Sweep:
    """One run. `found` starts as the known solutions, and ends as the basis."""

    def __init__(self, plan: SweepPlan, upper: Vector, found: list[Vector], tick: Tick) -> None:
        self._plan, self._upper, self._found, self._tick = plan, upper, found, tick
        self._guarded = plan.guarded

    def run(self, floor: Vector) -> None:
        # An explicit stack, as slices nest as deep as the cone has dimensions.
        stack = [self._explore(self._plan.root, [0] * len(floor), list(floor))]
        while stack:
            self._tick()
            inner = next(stack[-1], None)
            if inner is None:
                stack.pop()
            else:
                stack.append(self._explore(*inner))

    def _explore(
        self, family: Family, origin: Vector, floor: Vector
    ) -> Iterator[tuple[Family, Vector, Vector]]:
        """Solve the slice through `origin`, or yield the smaller slices that it splits into."""
        for j in self._guarded:
            if family.steps[j]:
                floor[j] = least_at_least(origin[j], family.steps[j], floor[j])
            elif origin[j] < floor[j]:
                return
            else:
                floor[j] = origin[j]
        if any(floor[j] > self._upper[j] for j in self._guarded):
            return
        varying = [j for j in self._guarded if family.steps[j]]
        if len(family.basis) == 1:
            self._line(family.basis[0], origin, floor, varying)
            return
        if family.plane and self._walk(family, family.plane, origin, floor, varying):
            return
        while (column := self._next_column(family, origin, floor, varying)) is not None:
            shift, child = self._plan.descend(family, column)
            yield (
                child,
                plus_multiple(origin, (floor[column] - origin[column]) // shift[column], shift),
                list(floor),
            )
            floor[column] += shift[column]

    def _next_column(self, family: Family, origin: Vector, floor: Vector, varying: list[int]) -> int | None:
        """Choose the cheapest way to finish: exhaust one column, or pass a known solution in all of them."""
        slices, column = self._shortest_column(family, origin, floor, varying)
        constant = [j for j in self._guarded if not family.steps[j]]
        for known in self._found:
            if all(known[j] <= floor[j] for j in constant):
                needs = [(max(0, ceil_div(known[j] - floor[j], family.steps[j])), j) for j in varying]
                if (total := sum(need for need, _ in needs)) < slices:
                    slices, column = total, max(needs)[1]
        return column if slices > 0 else None

    def _shortest_column(
        self, family: Family, origin: Vector, floor: Vector, varying: list[int]
    ) -> tuple[int, int]:
        room = {j: self._upper[j] - floor[j] for j in varying}
        for weights in family.invariants:
            slack = dot(weights, origin) - dot(weights, floor)
            room = {j: min(left, slack // weights[j]) if weights[j] else left for j, left in room.items()}
        return min((left // family.steps[j] + 1, j) for j, left in room.items())

    def _walk(self, family: Family, plane: Plane, origin: Vector, floor: Vector, varying: list[int]) -> bool:
        """Walk a slice of form (11). Give up where the bounds reject so much that lines are cheaper."""
        patience = self._shortest_column(family, origin, floor, varying)[0]
        if not any(floor):
            # Only the origin and multiples of a ray, which is known, have z = 0.
            floor = [int(j == plane.z_column) for j in range(len(floor))]
        above = plus_multiple(origin, -1, floor)
        y, z = above[plane.y_column], above[plane.z_column]
        offset = [plane.a * x - b * y - c * z for x, b, c in zip(above, plane.b, plane.c, strict=True)]
        for point in walk(plane, offset, varying):
            self._tick()
            candidate = plus_multiple(point, 1, floor)
            if any(candidate[j] > self._upper[j] for j in varying):
                patience -= 1
                if patience < 0:
                    return False
            elif self._reducer(candidate) is None:
                self._found.append(candidate)
        return True

    def _line(self, direction: Vector, origin: Vector, floor: Vector, varying: list[int]) -> None:
        if all(direction[j] < 0 for j in varying):
            direction = [-entry for entry in direction]
        ends = [
            (floor[j], self._upper[j]) if direction[j] > 0 else (self._upper[j], floor[j]) for j in varying
        ]
        first = max(ceil_div(end[0] - origin[j], direction[j]) for j, end in zip(varying, ends, strict=True))
        last = min((end[1] - origin[j]) // direction[j] for j, end in zip(varying, ends, strict=True))
        falling = [j for j in varying if direction[j] < 0]
        while first <= last:
            self._tick()
            point = plus_multiple(origin, first, direction)
            reducer = self._reducer(point)
            if reducer is None and any(point):
                self._found.append(point)
            if not falling:
                return
            # A reducer keeps reducing until a falling column drops below it.
            first += 1 + (min((point[j] - reducer[j]) // -direction[j] for j in falling) if reducer else 0)

    def _reducer(self, point: Vector) -> Vector | None:
        return next(
            (known for known in self._found if all(known[j] <= point[j] for j in self._guarded)), None
        )
