"""What every search is: a contender that ends when it has covered its whole problem.

Its work is estimated and not timed, so the same question gives the same points in the same order.
"""

from __future__ import annotations

from collections.abc import Generator, Sequence
from contextlib import closing
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeVar

from ..geometry import Terms, value_at
from ..matrices import Matrix
from ..problem import LinearConstraint
from ..runs import Ending, Step

Point = tuple[int, ...]
_Result = TypeVar("_Result")


Search = Generator[Step, None, None]
# A search that returns the name of the route that covered its problem.
Proof = Generator[Step, None, str]


@dataclass(slots=True)
class Target:
    """An objective to minimise, and the greatest value of it that is still wanted, if there is one yet.

    Whoever takes a search's points lowers `cap`, and the search reads it again after each step. It may still
    give points above it. Without terms, the first solution is a best one.
    """

    terms: Terms = ()
    cap: int | None = None

    def value_at(self, point: Sequence[int]) -> int:
        return value_at(self.terms, point)

    def take(self, points: Matrix | None) -> list[int] | None:
        """Return the best of the points if it is wanted, and want only better ones from now on."""
        best = None
        for point in () if points is None else points.tolist():
            value = self.value_at(point)
            if self.cap is None or value <= self.cap:
                best = point
                self.cap = value - 1
        return best

    def as_constraints(self) -> list[LinearConstraint]:
        return [] if self.cap is None else [LinearConstraint(self.terms, "<=", self.cap)]


class Wanted(NamedTuple):
    """Every solution; or one for each value of the `shown` variables; or ever better ones for a `target`."""

    shown: Sequence[int] | None = None
    target: Target | None = None

    @property
    def objective(self) -> Terms:
        return self.target.terms if self.target else ()


def limited(
    search: Generator[Step, None, _Result], work: float
) -> Generator[Step, None, _Result | Literal[False]]:
    """Run a search for about so much work. Return its result, or False if it has not ended."""
    with closing(Ending(search)) as steps:
        for step in steps:
            yield Step(step.work, step.points)
            work -= step.work
            if work < 0:
                return False
    return steps.result
