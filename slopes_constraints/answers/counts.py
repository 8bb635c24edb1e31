"""How many solutions a problem has: presolve, then count each independent part by a race of the routes."""

from __future__ import annotations

from collections.abc import Generator, Iterator
from contextlib import closing
from math import inf, prod

from ..counting import Counting, Turn, by_generating_functions, by_partial_sums
from ..errors import LimitExceeded
from ..problem import (
    Bounded,
    Cases,
    Problem,
    Unbounded,
    as_bounded,
    cases_of,
    independent_parts,
    presolve_problem,
)
from ..runs import LOG, Budget, Options, restated
from ..search import Contender, GaveUp, Search, Step, bounding_work, listing_search, race_to_find
from .finiteness import Infinite, boxed

# An int, or infinity.
Count = int | float
_Counting = Generator[Turn, None, Count]

# The other routes often end before a search could start.
_SEARCH_DELAY = 0.002
_SHARE_OF_CASES = 0.5


def count_of(problem: Problem, options: Options) -> Count:
    options.budget.begin("counting")
    try:
        with closing(_whole(problem, options)) as counting:
            while True:
                options.budget.tick()
                next(counting)
    except StopIteration as end:
        total: Count = end.value
        return total
    except MemoryError as error:
        raise restated(error) from None


def quick_count(problem: Problem, seconds: float) -> Count | None:
    """Return None if it takes longer than this."""
    try:
        return count_of(problem, Options(Budget(seconds), threads=1))
    except LimitExceeded:
        return None


def _whole(problem: Problem, options: Options) -> _Counting:
    tick = options.budget.tick
    if (presolved := presolve_problem(problem, tick)) is None:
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
    if bounded is None:
        return 0
    found: list[Count] = []
    contenders = [
        Contender(name, _as_search(name, route, found), delay, share)
        for name, route, delay, share in _routes(bounded, options)
    ]
    with closing(race_to_find(contenders)) as race:
        for step in race:
            yield Turn(step.work)
    return found[0]


def _routes(bounded: Bounded, options: Options) -> Iterator[tuple[str, Counting | _Counting, float, float]]:
    """Yield each route that can take the problem, with its delay and its share of the work."""
    problem = bounded.problem
    if problem.conditions:
        yield "the search", by_search(bounded, options), 0, 1
        yield "the cases of the side conditions", by_cases(problem, options), _SEARCH_DELAY, _SHARE_OF_CASES
        return
    if bounded.implied.is_box:
        yield "a table of partial sums", by_partial_sums(problem, bounded.implied.box, options.budget), 0, 1
    yield "generating functions", by_generating_functions(problem, options), 0, 1
    yield "the search", by_search(bounded, options), _SEARCH_DELAY, 1


def _as_search(name: str, route: Counting | _Counting, found: list[Count]) -> Search:
    with closing(route):
        try:
            while True:
                work, left = next(route)
                yield Step(work, left=left)
        except StopIteration as end:
            if end.value is None:
                raise GaveUp from None
            LOG.info("counted by %s", name)
            found.append(end.value)


def by_search(bounded: Bounded, options: Options) -> Counting:
    total = 0
    with closing(listing_search(bounded, None, options)) as search:
        for step in search:
            total += 0 if step.points is None else len(step.points)
            options.budget.show(total, -1)
            yield Turn(step.work, step.left)
    return total


def by_cases(problem: Problem, options: Options) -> _Counting:
    """Split a bounded problem on its side conditions, which leaves disjoint linear problems."""
    total: Count = 0
    cases = Cases(problem)
    for case in cases:
        yield Turn(8 * bounding_work(case))
        # Counting a case on the way costs little more than asking whether it is empty.
        count = yield from _whole(case.relaxation, options)
        if not case.conditions:
            total += count
        elif count:
            cases.add(cases_of(case, 0))
    return total


def _unbounded_part(problem: Problem, options: Options) -> _Counting:
    try:
        finite = boxed(problem, options)
    except Infinite:
        return inf
    finally:
        options.budget.begin("counting")
    return 0 if finite is None else (yield from _whole(finite, options))
