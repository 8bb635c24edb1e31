"""The componentwise-minimal solutions of a mixed problem, whose opaque constraints only a host can judge.

It climbs from the minimal solutions of the linear rows, asking the host about each point. Where that is
likely to meet mostly refusals, it lists all the solutions and keeps the least.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from itertools import islice, pairwise

from ..engine import minimal_rows
from ..geometry import as_array, sorted_rows
from ..matrices import Matrix
from ..problem import Condition
from ..runs import Budget, Tick
from ..search import Assignment, MixedSearch, Point
from .minimal import minimal_points

# Domains of up to this many values are soon listed, if they have fewer solutions than this.
_NARROW_DOMAIN, _FEW_SOLUTIONS = 32, 2000
# A domain of up to this many intervals is split into cases. One with more is left to the host.
_SPLIT_INTERVALS = 8
_CLIMB_STEPS = 20_000


class _TooManySteps(Exception):
    """Ends a climb that the opaque constraints make too long."""


def minimal_assignments(search: MixedSearch, budget: Budget) -> list[Assignment]:
    """Return the solutions whose integer variables are componentwise minimal and not all zero."""
    points = [] if search.has_empty_domain else _minimal_points(search, budget).tolist()
    return [solution for point in points for solution in search.solutions_at(tuple(point))]


def _minimal_points(search: MixedSearch, budget: Budget) -> Matrix:
    domains, steps = [search.domains[name] for name in search.integers], 0
    if search.opaque and all(len(domain) <= _NARROW_DOMAIN for domain in domains):
        few = list(islice(search.solutions(), _FEW_SOLUTIONS))
        if len(few) < _FEW_SOLUTIONS:
            return _least_of(few, search.integers, budget.tick)
    holes = [Condition({j: 1}, _intervals(domain, search.strides[j])) for j, domain in enumerate(domains)]
    split = tuple(condition for condition in holes if 1 < len(condition.intervals) <= _SPLIT_INTERVALS)
    is_linear = not search.opaque and all(len(c.intervals) <= _SPLIT_INTERVALS for c in holes)

    def accept(point: Point) -> bool:
        nonlocal steps
        if steps > _CLIMB_STEPS:
            raise _TooManySteps
        steps += 1
        # A point in a hole of `split` must be let through, since that is what makes the search split there.
        return not all(c.holds(point) for c in split) or next(search.solutions_at(point), None) is not None

    problem = replace(search.linear_problem(range(len(domains)), {}), conditions=split)
    try:
        return minimal_points(problem, budget, None if is_linear else accept)
    except _TooManySteps:
        return _least_of(search.solutions(), search.integers, budget.tick)


def _least_of(solutions: Iterable[Assignment], names: Sequence[Hashable], tick: Tick) -> Matrix:
    points = filter(any, ([int(solution[name]) for name in names] for solution in solutions))
    return sorted_rows(minimal_rows(as_array(list(points), len(names)), tick))


def _intervals(domain: Sequence[int], stride: int) -> list[tuple[int, int]]:
    """Return the stretches of a sorted domain in which no multiple of the stride is missing."""
    first, last = int(domain[0]), int(domain[-1])
    if last - first == stride * (len(domain) - 1):
        return [(first, last)]
    gaps = [(before, after) for before, after in pairwise(map(int, domain)) if after - before > stride]
    return list(
        zip([first, *(after for _, after in gaps)], [*(before for before, _ in gaps), last], strict=True)
    )
