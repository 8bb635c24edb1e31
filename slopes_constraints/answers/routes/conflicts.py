"""Demands that cannot all be met, of which none can be spared, by Junker's QuickXplain.

For k of n demands it asks about 2k log(n/k) times for a first point. Each point that is found also answers
every later question about demands that it meets. Dropping a bound can leave a question that no search
decides. That demand is then kept, and if it is still in the conflict at the end, the result is an error.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import nullcontext
from time import monotonic
from typing import NamedTuple

from ...geometry import Vector
from ...problem import CannotSplit, LinearConstraint, Problem
from ...problem.bounds import implied_ranges
from ...problem.conditions import SideCondition
from ...runs import Options, Tick, without_partial
from ..tuning import tuning
from .best import first_point


class Demand(NamedTuple):
    """Rows and conditions that are kept or dropped together."""

    constraints: Sequence[LinearConstraint]
    conditions: Sequence[SideCondition]


class NotShownNeeded(Exception):
    """The `conflict` cannot be met, but it is not known whether that is so without its member `doubtful`."""

    def __init__(self, conflict: list[int], doubtful: int) -> None:
        self.conflict = conflict
        self.doubtful = doubtful


class _Undecided(Exception):
    """A question about unbounded variables has had its time."""


def minimal_conflict(base: Problem, demands: Sequence[Demand], options: Options) -> list[int] | None:
    """Return their rising indices, or None if all can be met. `base` always holds, and has a solution."""
    bounds = [k for k, demand in enumerate(demands) if _is_bound(demand)]
    others = [k for k, demand in enumerate(demands) if not _is_bound(demand)]
    with without_partial():
        start = monotonic()
        if first_point(_with_demands(base, demands), options) is not None:
            return None
        seconds = max(tuning.open_question_seconds, tuning.open_question_factor * (monotonic() - start))
        search = _Search(base, demands, options, seconds)
        # Bounds are dropped last, so that only a few small questions are without them.
        others = [] if search.can_hold(bounds) is False else search.needed(bounds, others)
        bounds = [] if search.can_hold(others) is False else search.needed(others, bounds)
        return search.without_spares(sorted(bounds + others))


class _Search:
    def __init__(self, base: Problem, demands: Sequence[Demand], options: Options, seconds: float) -> None:
        self._base = base
        self._demands = demands
        self._options = options
        self._seconds = seconds
        self._met: list[set[int]] = [set()]
        self._undecided: list[set[int]] = []

    def can_hold(self, chosen: list[int]) -> bool | None:
        """Return None if that is not known."""
        self._options.budget.tick()
        if any(met.issuperset(chosen) for met in self._met):
            return True
        if set(chosen) in self._undecided:
            return None
        try:
            point = self._point_of(_with_demands(self._base, [self._demands[k] for k in chosen]))
        except (CannotSplit, _Undecided):
            self._undecided.append(set(chosen))
            return None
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
        if self.can_hold(kept + first) is False:
            return self.needed(kept, first)
        of_second = self.needed(kept + first, second)
        if self.can_hold(kept + of_second) is False:
            return of_second
        return self.needed(kept + of_second, first) + of_second

    def without_spares(self, conflict: list[int]) -> list[int]:
        """Show a point for all but each one. It asks again only where a question was left undecided."""
        while True:
            known = {k: self.can_hold([other for other in conflict if other != k]) for k in conflict}
            spare = next((k for k in conflict if known[k] is False), None)
            if spare is None:
                break
            conflict = [k for k in conflict if k != spare]
        for k in conflict:
            if known[k] is None:
                raise NotShownNeeded(conflict, k)
        return conflict

    def _point_of(self, problem: Problem) -> Vector | None:
        budget = self._options.budget
        deadline = monotonic() + self._seconds

        def give_up() -> None:
            if monotonic() > deadline:
                raise _Undecided

        is_open = _has_open_conditions(problem, budget.tick)
        with budget.watched_by(give_up) if is_open else nullcontext():
            return first_point(problem, self._options)


def _with_demands(base: Problem, demands: Sequence[Demand]) -> Problem:
    rows = (row for demand in demands for row in demand.constraints)
    conditions = (condition for demand in demands for condition in demand.conditions)
    return Problem(base.variables, (*base.constraints, *rows), (*base.conditions, *conditions))


def _has_open_conditions(problem: Problem, tick: Tick) -> bool:
    if not problem.conditions:
        return False
    ranges = implied_ranges(problem, tick)
    positions = {j for condition in problem.conditions for j in condition.positions}
    return any(ranges.lower[j] is None or ranges.upper[j] is None for j in positions)


def _is_bound(demand: Demand) -> bool:
    return bool(demand.constraints) and all(len(row.terms) == 1 for row in demand.constraints)


def _is_met(demand: Demand, point: Sequence[int]) -> bool:
    return all(row.holds(point) for row in demand.constraints) and all(
        c.holds(point) for c in demand.conditions
    )
