"""Lets several searches of one problem take turns. The first to end has covered it.

No search wins everywhere, and which will is hard to foresee. So each has a clock, which its work advances,
and the one whose clock is behind goes next. The clock runs faster for one that expects to need much longer
than a rival, so a wrong guess costs only a bounded factor.
"""

from __future__ import annotations

from collections.abc import Generator
from contextlib import closing
from dataclasses import dataclass
from math import sqrt

from ..runs import LOG
from .distinct import Distinct
from .steps import GaveUp, Proof, Search, Step

# The guesses are about covering a whole tree, which says less about finding one good point.
_LEAST_SHARE_OF_LISTING, _LEAST_SHARE_OF_FINDING = 1 / 32, 1 / 6
# A listing is left to the first search that has given so much.
_DECISIVE_POINTS, _DECISIVE_ENTRIES = 2**15, 2**22


@dataclass(slots=True, eq=False)
class Contender:
    """A `clock` that starts above zero holds it back until the others have done that much work."""

    name: str
    search: Search | Proof
    clock: float = 0.0
    share: float = 1.0
    left: float | None = None
    points: int = 0


def race_to_find(contenders: list[Contender]) -> Proof:
    """For searches with one `Target`. It returns the winner's name, unless that returns one itself."""
    with closing(_turns(contenders, _LEAST_SHARE_OF_FINDING)) as turns:
        try:
            while True:
                yield next(turns)[1]
        except StopIteration as end:
            return str(end.value)


def race_to_list(contenders: list[Contender]) -> Search:
    """For searches that each give every point once. So does the race."""
    given = Distinct()
    with closing(_turns(contenders, _LEAST_SHARE_OF_LISTING)) as turns:
        for contender, step in turns:
            if step.points is None:
                yield step
                continue
            contender.points += len(step.points)
            # Only a point that a rival has given, and this one has not, can be a repeat.
            may_repeat = given.count > contender.points - len(step.points)
            yield step._replace(points=given.new_rows(step.points, may_repeat, len(contenders) > 1))
            if contender.points > min(_DECISIVE_POINTS, _DECISIVE_ENTRIES // step.points.shape[1]):
                for rival in [rival for rival in contenders if rival is not contender]:
                    rival.search.close()
                    contenders.remove(rival)


def _turns(contenders: list[Contender], least_share: float) -> Generator[tuple[Contender, Step], None, str]:
    """Raise `GaveUp` if all do."""
    try:
        while contenders:
            contender = min(contenders, key=lambda each: each.clock)
            try:
                step = next(contender.search)
            except StopIteration as end:
                LOG.debug("%s covered its problem", contender.name)
                return str(end.value or contender.name)
            except GaveUp:
                contenders.remove(contender)
                continue
            contender.left, share = step.left, contender.share
            least = min((each.left for each in contenders if each.left is not None), default=None)
            if least is not None and step.left is not None and step.left > least:
                share *= max(least_share, sqrt(least / step.left))
            contender.clock += step.work / share
            yield contender, Step(step.work, step.points, least, step.bound)
        raise GaveUp
    finally:
        for contender in contenders:
            contender.search.close()
