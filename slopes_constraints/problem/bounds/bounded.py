"""A problem that is known to have finitely many solutions, with the ranges that show it."""

from __future__ import annotations

from dataclasses import dataclass

from ...geometry import Interval, Terms
from ...runs import Tick
from ..outcomes import INFEASIBLE, Infeasible
from ..problem import Problem
from .box import closed_ranges
from .enclosure import Enclosure, enclose
from .ranges import Ranges, implied_ranges


@dataclass(slots=True)
class Bounded:
    """Each search needs either the box or the enclosure, so they are worked out when asked for.

    It may still have no solution, even for a row without variables.
    """

    problem: Problem
    objective: Terms
    implied: Ranges
    _enclosure: Enclosure | None = None

    def box(self, tick: Tick) -> list[Interval] | Infeasible:
        ranges = closed_ranges(self.problem, self.implied.copy(), tick)
        return INFEASIBLE if ranges is INFEASIBLE else ranges.box

    def enclosure(self, tick: Tick) -> Enclosure | Infeasible:
        return self._enclosure or enclose(self.problem, self.implied, self.objective, tick)


def as_bounded(
    problem: Problem, tick: Tick, objective: Terms = (), implied: Ranges | None = None
) -> Bounded | Infeasible:
    """Raise `Unbounded` if its linear rows do not bound it."""
    implied = implied or implied_ranges(problem, tick)
    if implied.is_box:
        return INFEASIBLE if implied.is_empty else Bounded(problem, objective, implied)
    enclosure = enclose(problem, implied, objective, tick)
    return INFEASIBLE if enclosure is INFEASIBLE else Bounded(problem, objective, implied, enclosure)
