"""How many solutions a problem has: presolve, then count each independent part by a race of the routes."""

from __future__ import annotations

from collections.abc import Generator
from contextlib import closing
from math import inf, prod

from ...counting import Counting, by_generating_functions, by_partial_sums
from ...errors import LimitExceeded
from ...problem import INFEASIBLE, Cases, Problem, cases_of
from ...problem.bounds import Bounded, Unbounded, as_bounded
from ...problem.presolve import independent_parts, presolve_problem
from ...runs import LOG, Budget, Contender, Ending, Options, Race, Step, restated, result_of
from ...search import bounding_work, listing_search
from ..tuning import tuning
from .finiteness import Infinite, boxed

# An int, or infinity.
Count = int | float
_Counting = Generator[Step, None, Count]


def count_of(problem: Problem, options: Options) -> Count:
    options.budget.meter.begin("counting")
    try:
        return result_of(_whole(problem, options), options.budget)
    except MemoryError as error:
        raise restated(error) from None


def quick_count(problem: Problem, seconds: float) -> Count | None:
    """Return None if it takes longer than this."""
    try:
        return count_of(problem, Options(Budget(seconds), "native", threads=1))
    except LimitExceeded:
        return None


def _whole(problem: Problem, options: Options) -> _Counting:
    tick = options.budget.tick
    if (presolved := presolve_problem(problem, tick)) is INFEASIBLE:
        return 0
    counts: list[Count] = []
    for part in sorted(independent_parts(presolved.problem, tick), key=lambda part: len(part.columns)):
        tick()
        counts.append((yield from _part(part.problem, options)))
        if not counts[-1]:
            return 0
    if inf in counts:
        return inf
    while len(counts) > 1:  # Factors of like size multiply fastest.
        tick()
        counts = [prod(counts[k : k + 2]) for k in range(0, len(counts), 2)]
    return prod(counts)


def _part(problem: Problem, options: Options) -> _Counting:
    if not problem.constraints and not problem.conditions:
        (variable,) = problem.variables
        return (
            inf if variable.lower is None or variable.upper is None else variable.upper - variable.lower + 1
        )
    try:
        bounded = as_bounded(problem, options.budget.tick)
    except Unbounded:
        return (yield from _unbounded_part(problem, options))
    if bounded is INFEASIBLE:
        return 0
    race = Race(_contenders(bounded, options))
    with closing(Ending(race.steps())) as steps:
        for step in steps:
            yield Step(step.work)
    LOG.info("counted by %s", race.latest and race.latest.name)
    return steps.result


def _contenders(bounded: Bounded, options: Options) -> list[Contender[Count]]:
    problem = bounded.problem
    search: Contender[Count] = Contender("the search", by_search(bounded, options))
    if problem.conditions:
        name = "the cases of the side conditions"
        share = tuning.share_of_cases
        return [search, Contender(name, by_cases(problem, options), tuning.search_delay, share)]
    search.clock = tuning.search_delay
    contenders = [Contender("generating functions", by_generating_functions(problem, options)), search]
    if bounded.implied.is_box:
        table = by_partial_sums(problem, bounded.implied.box, options.budget)
        contenders.insert(0, Contender("a table of partial sums", table))
    return contenders


def by_search(bounded: Bounded, options: Options) -> Counting:
    total = 0
    with closing(listing_search(bounded, None, options)) as search:
        for step in search:
            total += 0 if step.points is None else len(step.points)
            options.budget.show(total)
            yield Step(step.work, left=step.left)
    return total


def by_cases(problem: Problem, options: Options) -> _Counting:
    """Split a bounded problem on its side conditions, which leaves disjoint linear problems."""
    total: Count = 0
    cases = Cases(problem)
    for case in cases:
        yield Step(8 * bounding_work(case))
        # Counting a case on the way costs little more than asking whether it is empty.
        count = yield from _whole(case.relaxation, options)
        if not case.conditions:
            total += count
        elif count:
            cases.add(cases_of(case, 0, options.budget.tick))
    return total


def _unbounded_part(problem: Problem, options: Options) -> _Counting:
    try:
        finite = boxed(problem, options)
    except Infinite:
        return inf
    finally:
        options.budget.meter.begin("counting")
    return 0 if finite is INFEASIBLE else (yield from _whole(finite, options))
