"""Side conditions, which are linear only piece by piece: holes in a domain, and enforced constraints.

A search handles one by its *hull*, the linear constraints that it implies, and by splitting into cases.
"""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from ..geometry import Interval, value_range
from .constraints import Declaration, LinearConstraint, Relation, integer_constraint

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
        """Drop the values that the variables' bounds put out of reach."""
        least, most = self._range(variables)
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
        least, most = self._range(variables)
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

    def _range(self, variables: Sequence[Declaration]) -> Interval:
        """The values that the sum can take. Its variables must have both bounds."""
        box = [(variables[j].lower or 0, variables[j].upper or 0) for j in self.terms]
        return value_range(enumerate(self.terms.values()), box)

    def _place(self, point: Sequence[int]) -> tuple[int, int]:
        """Return the sum at the point, and how many intervals start at or below it."""
        value = sum(c * point[j] for j, c in self.terms.items())
        return value, bisect_right(self.intervals, value, key=lambda interval: interval[0])

    def _compared(self, relation: Relation, bound: int) -> LinearConstraint:
        return integer_constraint(self.terms, relation, bound)
