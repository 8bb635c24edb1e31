"""How many solutions a problem has: presolve, then count each independent part by a race of the routes."""

from __future__ import annotations

from collections.abc import Generator, Iterator
from contextlib import closing
from itertools import chain
from math import inf, prod

from ..counting import Counting, Turn, by_generating_functions, by_partial_sums
from ..errors import LimitExceeded
from ..problem import (
    AnyOf,
    Bounded,
    Declaration,
    Disjunction,
    Enforced,
    LinearConstraint,
    Problem,
    Unbounded,
    as_bounded,
    independent_parts,
    presolve_problem,
)
from ..runs import LOG, Budget, Options, restated
from ..search import Contender, GaveUp, Search, Step, bounding_work, listing_search, race_to_find
from .best import first_point

# An int, or infinity.
Count = int | float
_Counting = Generator[Turn, None, Count]

# The other routes often end before a search could start.
_SEARCH_DELAY = 0.002
_SHARE_OF_CASES, _MOST_CASES = 0.5, 10_000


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
        if all(c.case_count <= _MOST_CASES for c in problem.conditions if isinstance(c, AnyOf)):
            yield (
                "the cases of the side conditions",
                by_cases(problem, options),
                _SEARCH_DELAY,
                _SHARE_OF_CASES,
            )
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
    """Split on the side conditions, which leaves disjoint linear problems."""
    problem = _with_quotients(problem)
    disjunctions = chain.from_iterable(condition.disjunctions() for condition in problem.conditions)
    splits: list[Disjunction] = []
    # Each entry is a case, and how many of the splits it has been through.
    pending, total = [(problem.relaxation, 0)], 0
    while pending:
        case, decided = pending.pop()
        yield Turn(8 * bounding_work(case))
        if decided == len(splits) and (split := next(disjunctions, None)) is not None:
            splits.append(split)
        # Counting a case on the way costs little more than asking whether it is empty.
        count = yield from _whole(case, options)
        if count and decided < len(splits):
            pending += [(case.with_constraints(more), decided + 1) for more in splits[decided]]
        elif count == inf:
            return inf
        else:
            total += int(count)
    return total


def _with_quotients(problem: Problem) -> Problem:
    """Give each negated congruence a variable for its quotient, which saves a case for each remainder."""
    variables, constraints, conditions = list(problem.variables), list(problem.constraints), []
    for condition in problem.conditions:
        if isinstance(condition, Enforced) and condition.is_negated and condition.constraint.modulus:
            rhs, modulus = condition.constraint.rhs, condition.constraint.modulus
            terms = (*condition.constraint.terms, (len(variables), -modulus))
            variables.append(Declaration("quotient", "integer", None, None))
            constraints += (
                LinearConstraint(terms, ">=", rhs),
                LinearConstraint(terms, "<=", rhs + modulus - 1),
            )
            condition = Enforced(LinearConstraint(terms, ">=", rhs + 1), condition.when)
        conditions.append(condition)
    return Problem(tuple(variables), tuple(constraints), tuple(conditions))


def _unbounded_part(problem: Problem, options: Options) -> _Counting:
    """A direction without end makes endless solutions of any one, if it keeps the side conditions."""
    point = first_point(problem, options)
    options.budget.begin("counting")
    if point is None or not problem.conditions:
        return 0 if point is None else inf
    conditioned = {j for condition in problem.conditions for j in condition.positions}
    held = [x if j in conditioned else None for j, x in enumerate(point)]
    try:
        as_bounded(problem.relaxation.with_bounds(held, held), options.budget.tick)
    except Unbounded:
        return inf
    return (yield from by_cases(problem, options))
