"""Races searches of one problem. The first to end has covered it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from contextlib import closing

from ..runs import Contender, Race
from .seen import SeenRows
from .steps import Proof, Search
from .tuning import tuning


def race_to_find(contenders: Sequence[Contender[str | None]]) -> Proof:
    """For searches with one `Target`. It returns the winner's name, unless that returns one itself."""
    race = Race(list(contenders))
    route = yield from race.steps()
    assert race.latest
    return route or race.latest.name


def race_to_list(contenders: Sequence[Contender[str | None]]) -> Search:
    """For searches that each give every point once. So does the race."""
    race = Race(list(contenders), tuning.least_share_of_listing)
    given = SeenRows()
    counts = Counter[object]()
    with closing(race.steps()) as steps:
        for step in steps:
            if step.points is None:
                yield step
                continue
            # Only a point that a rival has given, and this one has not, can be a repeat.
            may_repeat = given.count > counts[race.latest]
            counts[race.latest] += len(step.points)
            yield step._replace(points=given.new_rows(step.points, may_repeat, len(race.contenders) > 1))
            if counts[race.latest] > min(
                tuning.decisive_points, tuning.decisive_entries // step.points.shape[1]
            ):
                race.drop_all_but(race.latest)
