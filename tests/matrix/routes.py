"""Forces each route alone. In a race only the winner's answer would be seen."""

import math
from contextlib import ExitStack, closing, contextmanager
from typing import NamedTuple
from unittest.mock import patch

from slopes_constraints.answers.tuning import tuning as answers_tuning
from slopes_constraints.native import core
from slopes_constraints.runs import Ending, GaveUp, Race, run_tuning
from slopes_constraints.runs.progress import Meter
from slopes_constraints.search import fitting, lattice
from slopes_constraints.search.plain_lattice import PlainPolytope
from slopes_constraints.search.tuning import tuning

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


def in_short_turns(stack, seen):
    """A small search is cut up as a long one is: into many turns, cursors and tasks."""
    for name in "first_turn", "longest_turn":
        stack.enter_context(patch.object(run_tuning, name, 2e-6))
    for name in "shortest_task", "longest_task":
        stack.enter_context(patch.object(tuning, name, 2e-6))
    stack.enter_context(patch.object(run_tuning, "local_work", -1))


def with_both_walks(stack, seen):
    """No walk counts as short, so the ball walk has a rival, and first tries walks that may miss points."""
    in_step(stack, seen, lead=400)
    stack.enter_context(patch.object(tuning, "short_walk", 1e-9))
    stack.enter_context(patch.object(tuning, "later_blocks", [6, 8]))
    stack.enter_context(patch.object(tuning, "share_of_reduction", math.inf))


def with_linear_walk(stack, seen):
    in_short_turns(stack, seen)
    walking(math.inf)(stack, seen)


def in_thin_slabs(stack, seen):
    """Fitting seems to cost nothing, so a slab is given up at its first point."""
    in_short_turns(stack, seen)
    fitted = lattice.fitted

    def free_of_cost(*arguments):
        seen.add("slab")
        return fitted(*arguments)._replace(work=0)

    stack.enter_context(patch.object(lattice, "fitted", free_of_cost))


def in_step(stack, seen, lead=0):
    """The rivals of a race take turns one by one, whatever their work. The last may `lead` by some."""
    in_short_turns(stack, seen)
    steps = Race.steps

    def one_by_one(race):
        for contender in race.contenders:
            contender.clock, contender.share = 0, math.inf
        race.contenders[-1].clock = -lead
        with closing(Ending(steps(race))) as turns:
            for step in turns:
                race.latest.clock += 1
                if step.points is not None and len(step.points):
                    seen.add(race.latest.name)
                yield step
        return turns.result

    stack.enter_context(patch.object(Race, "steps", one_by_one))


def decided_after(points):
    """A listing is left to the first rival that has given so many."""

    def setting(stack, seen):
        in_step(stack, seen)
        stack.enter_context(patch.object(tuning, "decisive_points", points))

    return setting


def never_listed(stack, seen):
    """Minimal solutions come from the cases, however few the solutions are."""
    stack.enter_context(patch.object(answers_tuning, "listing_for_minimal", -1))


PLAIN_LATTICE = overflowing((fitting, "_as_stated"), (PlainPolytope, "as_native"))
SEARCHES = {
    "propagation": Route(("propagation", "linear programs"), "propagation"),
    "plain propagation": Route(
        ("propagation", "linear programs"), "plain", overflowing((core, "PropagationTree"))
    ),
    "linear walk": Route(LATTICE, "linear walk", walking(math.inf)),
    "ball walk": Route(LATTICE, "ball walk", walking(0), size="large"),
    "plain lattice": Route(LATTICE, "plain", PLAIN_LATTICE),
    "plain fitting": Route(LATTICE, "plain", overflowing((fitting, "_as_stated"))),
}
FINDING = {
    "auto": Route(),
    **SEARCHES,
    "cases": Route(("cases", "linear programs"), "cases", with_sides=True),
    "growing boxes": Route(("growing boxes",), "growing boxes"),
    "CP-SAT": Route(("cp_sat", "linear programs"), "cp_sat", method="cp_sat"),
}
BRANCHING = ("branching", "cases", "linear programs")
OPTIMISING = {
    **FINDING,
    "thin slabs": Route(LATTICE, "slab", in_thin_slabs),
    "branching": Route(BRANCHING, "branching"),
    "branching in pieces": Route(BRANCHING, "branching", in_short_turns),
}
LISTING = {
    "auto": Route(),
    **SEARCHES,
    "lattices of cases": Route(("the lattices of cases",), "the lattices of cases", with_sides=True),
    "CP-SAT's listing": Route(("cp_sat",), "cp_sat"),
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
    "CP-SAT's listing": Route(("the search", "cp_sat"), "cp_sat"),
    "cases": Route((CASES,), CASES, with_sides=True),
}
# These are for models that are too large for the oracles, but not for a table of sums.
LONG = {
    "ball walk": Route((*LATTICE, "the ball walk"), "the ball walk", with_both_walks),
    "linear rival": Route((*LATTICE, "the linear walk"), "the linear walk", with_both_walks),
    "both walks": Route(LATTICE, None, with_both_walks),
    "lattice": Route(LATTICE, None, in_short_turns),
    "linear walk": Route(LATTICE, "linear walk", with_linear_walk),
    "branching": Route(("branching",), "branching", in_short_turns),
    "in step": Route(setting=in_step),
    "propagation": Route(("propagation",), "propagation", in_short_turns),
}
MINIMAL = {"auto": Route(size="small"), "never listed": Route(setting=never_listed, size="small")}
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
