"""Forces each route alone. In a race only the winner's answer would be seen."""

import math
from contextlib import ExitStack, contextmanager
from typing import NamedTuple
from unittest.mock import patch

from slopes_constraints.native import core
from slopes_constraints.runs import GaveUp, Race
from slopes_constraints.runs.progress import Meter
from slopes_constraints.search import fitting, lattice
from slopes_constraints.search.plain_lattice import PlainPolytope

LATTICE = ("lattice", "the lattice", "linear programs")


class Route(NamedTuple):
    """A race is left to the first of its contenders that is among `names`.

    A run counts for the route if the `witness` did its work: a contender's name, or what `setting` reports.
    Some routes need models of a certain `size`, or `with_sides`, that is, with a side condition.
    """

    names: tuple = ()
    witness: str | None = None
    setting: object = None
    method: str | None = None
    size: str = "any"
    with_sides: bool = False


def overflowing(*owners_and_names):
    """The numbers outgrow the machine's, whatever they are."""

    def setting(stack, seen):
        def overflow(*_):
            seen.add("plain")
            raise OverflowError

        for owner, name in owners_and_names:
            stack.enter_context(patch.object(owner, name, overflow))

    return setting


def walking(ball_work):
    """The ball walk is expected to take so long, if there is one."""

    def setting(stack, seen):
        class Trees(lattice._Trees):
            def __init__(self, *arguments):
                super().__init__(*arguments)
                if self.ball_work < math.inf:
                    self.ball_work = ball_work

            def linear(self):
                seen.add("linear walk")
                return super().linear()

            def ball(self, slack):
                seen.add("ball walk")
                return super().ball(slack)

        stack.enter_context(patch.object(lattice, "_Trees", Trees))

    return setting


def noting_phases(stack, seen):
    """Each method of the engine begins a phase of its own name."""
    begin = Meter.begin

    def noted(meter, phase):
        seen.add(phase)
        begin(meter, phase)

    stack.enter_context(patch.object(Meter, "begin", noted))


PLAIN_LATTICE = overflowing((fitting, "_as_stated"), (PlainPolytope, "as_native"))
SEARCHES = {
    "propagation": Route(("propagation", "linear programs"), "propagation"),
    "plain propagation": Route(
        ("propagation", "linear programs"), "plain", overflowing((core, "PropagationTree"))
    ),
    "linear walk": Route(LATTICE, "linear walk", walking(math.inf)),
    "ball walk": Route(LATTICE, "ball walk", walking(0), size="large"),
    "plain lattice": Route(LATTICE, "plain", PLAIN_LATTICE),
}
FINDING = {
    "auto": Route(),
    **SEARCHES,
    "cases": Route(("cases", "linear programs"), "cases", with_sides=True),
    "growing boxes": Route(("growing boxes",), "growing boxes"),
    "CP-SAT": Route(("cp_sat", "linear programs"), "cp_sat", method="cp_sat"),
}
LISTING = {
    "auto": Route(),
    **SEARCHES,
    "lattices of cases": Route(("the lattices of cases",), "the lattices of cases", with_sides=True),
}
# The ball walk cannot hide a coordinate, so it projects only as a part of the whole lattice.
PROJECTING = {name: route for name, route in LISTING.items() if name != "ball walk"}
PROJECTING["whole lattice"] = Route(("the whole lattice",), "the whole lattice")
CASES = "the cases of the side conditions"
COUNTING = {
    "auto": Route(),
    "table": Route(("a table of partial sums", CASES), "a table of partial sums"),
    "generating functions": Route(("generating functions", CASES), "generating functions"),
    "plain generating functions": Route(
        ("generating functions", CASES), "plain", overflowing((core, "VertexWalk"))
    ),
    "search": Route(("the search",), "the search"),
    "cases": Route((CASES,), CASES, with_sides=True),
}
SOLVING = {
    "auto": Route(size="small"),
    **{
        method: Route((), method, noting_phases, method, "small")
        for method in ("slopes", "subset-sum", "completion", "triangulation")
    },
}


@contextmanager
def forced(route):
    """Give a set, which holds the route's witness afterwards if the route was taken."""
    seen = {None}
    steps = Race.steps

    def alone(race):
        contenders = race.contenders
        if chosen := [contender for contender in contenders if contender.name in route.names][:1]:
            name = chosen[0].name
            is_new = name not in seen
            seen.add(name)
            race.contenders = list(chosen)
            try:
                return (yield from steps(race))
            except GaveUp:
                race.contenders = [contender for contender in contenders if contender is not chosen[0]]
                if is_new:
                    seen.remove(name)
        return (yield from steps(race))

    with ExitStack() as stack:
        stack.enter_context(patch.object(Race, "steps", alone))
        if route.setting:
            route.setting(stack, seen)
        yield seen
