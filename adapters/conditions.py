"""Conditions that are linear only piece by piece: holes in a domain, and enforced constraints."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from slopes_constraints.engine import minimal_rows
from slopes_constraints.geometry import sorted_rows
from slopes_constraints.matrices import Matrix
from slopes_constraints.model import minimal_solutions
from slopes_constraints.problem import Declaration, LinearConstraint, Relation, integer_constraint
from slopes_constraints.runs import Budget, Tick
from slopes_constraints.search import Point, bounding_box, points_of, solution_segments

Interval = tuple[int, int]

_SPARSE_ONE_IN = 4


@dataclass(frozen=True, slots=True)
class Condition:
    """The sum of `terms` lies in one of the rising `intervals`, if the Booleans have the values `when`."""

    terms: dict[int, int]
    intervals: Sequence[Interval]
    when: tuple[tuple[int, int], ...] = ()

    @property
    def stride(self) -> int | None:
        """The distance between the values, if they are single and evenly spaced."""
        gaps = {after[0] - before[0] for before, after in pairwise(self.intervals)}
        return gaps.pop() if len(gaps) == 1 and all(low == high for low, high in self.intervals) else None

    @property
    def is_linear(self) -> bool:
        return not self.when and (len(self.intervals) < 2 or self.stride is not None)

    @property
    def is_sparse(self) -> bool:
        """Whether the holes take up most of its range."""
        span = self.intervals[-1][1] - self.intervals[0][0]
        return _SPARSE_ONE_IN * sum(high - low + 1 for low, high in self.intervals) < span

    def clipped(self, variables: Sequence[Declaration]) -> Condition:
        least, most = self._reach(variables)
        kept = [
            (max(low, least), min(high, most))
            for low, high in self.intervals
            if low <= most and high >= least
        ]
        return replace(self, intervals=kept)

    def hull(self, variables: Sequence[Declaration]) -> list[LinearConstraint]:
        """Return linear constraints that follow from it when it applies, less those that the bounds imply."""
        if not self.intervals:
            return [LinearConstraint((), "=", 1)]
        low, high = self.intervals[0][0], self.intervals[-1][1]
        if low == high:
            return [self._compared("=", low)]
        least, most = self._reach(variables)
        hull = [self._compared(">=", low)] if low > least else []
        hull += [self._compared("<=", high)] if high < most else []
        return hull + ([integer_constraint(self.terms, "=", low, stride)] if (stride := self.stride) else [])

    def holds(self, point: Sequence[int]) -> bool:
        if any(point[j] != value for j, value in self.when):
            return True
        value, place = self._place(point)
        return place > 0 and value <= self.intervals[place - 1][1]

    def cases(self, point: Sequence[int]) -> list[list[LinearConstraint]]:
        """Return disjoint cases that cover its solutions, and leave out this point, which breaks it."""
        met = [LinearConstraint(((j, 1),), "=", value) for j, value in self.when]
        cases = [[*met[:k], LinearConstraint(((j, 1),), "=", 1 - v)] for k, (j, v) in enumerate(self.when)]
        _, place = self._place(point)
        if place > 0:
            cases.append([*met, self._compared("<=", self.intervals[place - 1][1])])
        if place < len(self.intervals):
            cases.append([*met, self._compared(">=", self.intervals[place][0])])
        return cases

    def _reach(self, variables: Sequence[Declaration]) -> Interval:
        ends = [(c * (variables[j].lower or 0), c * (variables[j].upper or 0)) for j, c in self.terms.items()]
        return sum(map(min, ends)), sum(map(max, ends))

    def _place(self, point: Sequence[int]) -> tuple[int, int]:
        value = sum(c * point[j] for j, c in self.terms.items())
        return value, bisect_right(self.intervals, value, key=lambda interval: interval[0])

    def _compared(self, relation: Relation, bound: int) -> LinearConstraint:
        return integer_constraint(self.terms, relation, bound)


def points_under(
    variables: Sequence[Declaration],
    constraints: Sequence[LinearConstraint],
    holes: Sequence[Condition],
    tick: Tick,
) -> Iterator[Point]:
    """Split on the intervals of each condition that is mostly holes, and let the others prune the listing."""
    sparse = [condition for condition in holes if condition.is_sparse]
    watching: dict[int, list[Condition]] = {}
    for condition in holes:
        for j in condition.terms:
            watching.setdefault(j, []).append(condition)
    pending = [(list(constraints), 0)]
    while pending:
        case, done = pending.pop()
        if done < len(sparse):
            for interval in reversed(sparse[done].intervals) if bounding_box(variables, case, tick) else ():
                pending.append((case + replace(sparse[done], intervals=[interval]).hull(variables), done + 1))
            continue
        # Positions first become final in the order of the levels, so a later one never comes before.
        turn: dict[int, int] = {}

        def viable(point: list[int], settled: list[int], turn: dict[int, int] = turn) -> bool:
            for j in settled:
                turn.setdefault(j, len(turn))
            due = (
                c
                for j in settled
                for c in watching.get(j, ())
                if all(turn.get(k, len(turn)) <= turn[j] for k in c.terms)
            )
            return all(condition.holds(point) for condition in due)

        points = points_of(solution_segments(variables, case, tick, viable), tick)
        yield from (point for point in points if all(condition.holds(point) for condition in holes))


def minimal_under(
    variables: Sequence[Declaration],
    constraints: Sequence[LinearConstraint],
    conditions: Sequence[Condition],
    budget: Budget,
    accept: Callable[[Point], bool] | None = None,
) -> Matrix:
    """Solve without the conditions, and split into cases wherever a minimal solution breaks one."""
    found = np.zeros((0, len(variables)), dtype=np.int64)
    pending = [list(constraints)]
    while pending:
        case = pending.pop()
        rows = minimal_solutions(variables, case, budget, accept)
        for row in rows if conditions else ():
            budget.tick()
            point = row.tolist()
            broken = next((condition for condition in conditions if not condition.holds(point)), None)
            if broken and not (found <= row).all(axis=1).any():
                pending += [case + more for more in reversed(broken.cases(point))]
                break
        else:
            # A row that breaks a condition lies above one found before, and so is dropped here.
            found = minimal_rows(np.vstack([found, rows]), budget.tick) if len(found) else rows
    return sorted_rows(found)
