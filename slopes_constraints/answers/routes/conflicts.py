"""Demands that cannot all be met, of which none can be spared, by Junker's QuickXplain.

For k of n demands it asks about 2k log(n/k) times for a first point. Each point that is found also answers
every later question about demands that it meets.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ...problem import CannotSplit, LinearConstraint, Problem
from ...problem.conditions import SideCondition
from ...runs import Options, without_partial
from .best import first_point


class Demand(NamedTuple):
    """Rows and conditions that are kept or dropped together."""

    constraints: Sequence[LinearConstraint]
    conditions: Sequence[SideCondition]


def minimal_conflict(base: Problem, demands: Sequence[Demand], options: Options) -> list[int] | None:
    """Return their rising indices, or None if all can be met. `base` always holds, and has a solution."""
    search = _Search(base, demands, options)
    # Bounds go first, so they are dropped last, and most questions are about bounded problems.
    order = sorted(range(len(demands)), key=lambda k: not _is_bound(demands[k]))
    with without_partial():
        if search.can_hold(order):
            return None
        return sorted(search.without_spares(search.needed([], order)))


class _Search:
    def __init__(self, base: Problem, demands: Sequence[Demand], options: Options) -> None:
        self._base = base
        self._demands = demands
        self._options = options
        self._met: list[set[int]] = []

    def can_hold(self, chosen: list[int]) -> bool:
        self._options.budget.tick()
        if any(met.issuperset(chosen) for met in self._met):
            return True
        rows = (row for k in chosen for row in self._demands[k].constraints)
        conditions = (condition for k in chosen for condition in self._demands[k].conditions)
        problem = Problem(self._base.variables, tuple(rows), (*self._base.conditions, *conditions))
        point = first_point(problem, self._options)
        if point is None:
            return False
        self._met.append({k for k, demand in enumerate(self._demands) if _is_met(demand, point)})
        return True

    def needed(self, kept: list[int], candidates: list[int]) -> list[int]:
        """Return some candidates that fail with the kept ones. All of them do, and the kept alone do not."""
        if len(candidates) < 2:
            return candidates
        half = len(candidates) // 2
        first, second = candidates[:half], candidates[half:]
        if self._is_refuted(kept + first):
            return self.needed(kept, first)
        of_second = self.needed(kept + first, second)
        if self._is_refuted(kept + of_second):
            return of_second
        return self.needed(kept + of_second, first) + of_second

    def without_spares(self, conflict: list[int]) -> list[int]:
        """Show a point for all but each one. It asks again only where a question was left undecided."""
        for k in list(conflict):
            rest = [other for other in conflict if other != k]
            try:
                if not self.can_hold(rest):
                    conflict = rest
            except CannotSplit as error:
                raise CannotSplit(
                    "there is no solution, but which constraints can be spared is not known: without one, "
                    f"{error} where they are declared, as in 'integer x in {{0..9}}'"
                ) from None
        return conflict

    def _is_refuted(self, chosen: list[int]) -> bool:
        try:
            return not self.can_hold(chosen)
        except CannotSplit:  # Without its bounds, a product may be past deciding.
            return False


def _is_bound(demand: Demand) -> bool:
    return bool(demand.constraints) and all(len(row.terms) == 1 for row in demand.constraints)


def _is_met(demand: Demand, point: Sequence[int]) -> bool:
    return all(row.holds(point) for row in demand.constraints) and all(
        c.holds(point) for c in demand.conditions
    )
