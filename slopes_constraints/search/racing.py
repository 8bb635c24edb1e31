"""Races searches of one problem. The first to end has covered it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from contextlib import closing

from ..errors import failed_check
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


def race_to_list(
    contenders: Sequence[Contender[str | None]], reserve: Contender[str | None] | None = None
) -> Search:
    """For searches that each give every point once. So does the race.

    A `reserve` is put off again by each new point of another, and the race is never left to it.
    """
    race = Race([*contenders, reserve] if reserve else list(contenders), tuning.least_share_of_listing)
    wait = reserve.clock if reserve else 0
    given = SeenRows()
    counts = Counter[object]()
    with closing(race.steps()) as steps:
        for step in steps:
            if step.points is None:
                yield step
                continue
            giver = race.latest
            assert giver
            # Only a point that a rival has given, and this one has not, can be a repeat.
            may_repeat = given.count > counts[giver]
            counts[giver] += len(step.points)
            new = given.new_rows(step.points, may_repeat, len(race.contenders) > 1)
            yield step._replace(points=new)
            if giver is reserve:
                continue
            if reserve and len(new):
                reserve.clock = max(reserve.clock, wait + tuning.patience_with_points * giver.clock)
            if counts[giver] > min(tuning.decisive_points, tuning.decisive_entries // new.shape[1]):
                race.drop_all_but(giver)
    if reserve and race.latest is reserve and counts[reserve] < given.count:
        raise failed_check(f"{reserve.name} ended a listing without a point that another search gave")
