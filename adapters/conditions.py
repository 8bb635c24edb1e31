"""Conditions that are linear only piece by piece: holes in a domain, and enforced constraints."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from slopes_constraints.engine.dominance import minimal_rows
from slopes_constraints.engine.limits import Budget
from slopes_constraints.model import Declaration, LinearConstraint
from slopes_constraints.model.arrays import Matrix, in_order
from slopes_constraints.model.enumeration import Point
from slopes_constraints.model.minimal import minimal_solutions
from slopes_constraints.model.system import Relation, normalised

Interval = tuple[int, int]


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

    def hull(self, variables: Sequence[Declaration]) -> list[LinearConstraint]:
        """Return linear constraints that follow from it when it applies, less those that the bounds imply."""
        if not self.intervals:
            return [LinearConstraint((), "=", 1)]
        low, high = self.intervals[0][0], self.intervals[-1][1]
        if low == high:
            return [self._compared("=", low)]
        ends = [
            [c * (end or 0) for end in (variables[j].lower, variables[j].upper)]
            for j, c in self.terms.items()
        ]
        hull = [self._compared(">=", low)] if low > sum(map(min, ends)) else []
        hull += [self._compared("<=", high)] if high < sum(map(max, ends)) else []
        return hull + ([normalised(self.terms, "=", low, stride)] if (stride := self.stride) else [])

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

    def _place(self, point: Sequence[int]) -> tuple[int, int]:
        value = sum(c * point[j] for j, c in self.terms.items())
        return value, bisect_right(self.intervals, value, key=lambda interval: interval[0])

    def _compared(self, relation: Relation, bound: int) -> LinearConstraint:
        return normalised(self.terms, relation, bound)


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
    return in_order(found)
