"""A problem that is known to have finitely many solutions, with the ranges that show it."""

from __future__ import annotations

from dataclasses import dataclass

from ..geometry import Interval
from ..runs import Tick
from .box import closed_ranges
from .conditions import Terms
from .enclosure import Enclosure, enclose
from .problem import Problem
from .ranges import Ranges, implied_ranges


@dataclass(slots=True)
class Bounded:
    """Each search needs either the box or the enclosure, so they are worked out when asked for. It may still
    have no solution, even for a row without variables.

    Either is None where it shows that there is no solution.
    """

    problem: Problem
    objective: Terms
    implied: Ranges
    _enclosure: Enclosure | None = None

    def box(self, tick: Tick) -> list[Interval] | None:
        ranges = closed_ranges(self.problem, self.implied.copy(), tick)
        return None if ranges is None else ranges.box

    def enclosure(self, tick: Tick) -> Enclosure | None:
        return self._enclosure or enclose(self.problem, self.implied, self.objective, tick)


def as_bounded(
    problem: Problem, tick: Tick, objective: Terms = (), implied: Ranges | None = None
) -> Bounded | None:
    """Return None where it turns out that there is no solution. Raise `Unbounded` if it is not bounded."""
    implied = implied or implied_ranges(problem, tick)
    if implied.is_box:
        return None if implied.is_empty else Bounded(problem, objective, implied)
    enclosure = enclose(problem, implied, objective, tick)
    return None if enclosure is None else Bounded(problem, objective, implied, enclosure)
