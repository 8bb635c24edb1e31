"""The solutions of a Problem, through the lattice of its linear constraints.

The search has three layers. The library's solver assigns the linear variables whose domains are mostly
holes, the lattice gives the other linear variables, and the library's solver finishes the rest. Where a
lattice would not pay, the first layer takes every variable.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import count, islice, pairwise
from math import gcd
from typing import Any

import constraint as host

from slopes_constraints.engine import minimal_rows
from slopes_constraints.geometry import as_array, sorted_rows
from slopes_constraints.problem import LinearConstraint, integer_constraint
from slopes_constraints.runs import Budget, Tick
from slopes_constraints.search import Point, points_of, solution_segments

from ..conditions import Condition, minimal_under
from .reading import Check, Parts, watchers
from .system_constraint import consistent

Solution = dict[Any, Any]

_Solver = getattr(host, "OptimizedBacktrackingSolver", host.BacktrackingSolver)
# A domain that fills less than this share of its range is cheaper to go through than to filter by.
_SPARSE_ONE_IN = 8
# A lattice settles its variables late, so past this rank other constraints prune too little.
_FILTERED_RANK = 12
_LISTED_RANK = 40
_NARROW_DOMAIN = 32
_SPLIT_INTERVALS, _CLIMB_STEPS, _FEW_SOLUTIONS = 8, 20_000, 2000


def solutions(problem: Any, *, time_limit: float | None = None) -> Iterator[Solution]:
    """Yield each solution once, lazily, as a dictionary like the library's own."""
    return _Search(Parts(problem), Budget(time_limit).tick).solutions()


def minimal_solutions(problem: Any, *, time_limit: float | None = None) -> list[Solution]:
    """Return the solutions whose integer variables are componentwise minimal and not all zero."""
    budget = Budget(time_limit)
    search = _Search(Parts(problem), budget.tick)
    return [solution for point in search.minimal_points(budget) for solution in search.completed_point(point)]


class _TooManySteps(Exception):
    """Ends a climb that the other constraints make too long."""


class _Search:
    def __init__(self, parts: Parts, tick: Tick) -> None:
        self.parts, self.tick, self.domains = parts, tick, parts.domains
        self.is_empty = not self.domains or not all(self.domains.values())
        self.rows = list(parts.rows)
        self.strides = [_stride(self.domains[name]) for name in parts.integers]
        self.watching = watchers(parts.checks, list(self.domains))

    def congruences(self, positions: Iterable[int]) -> list[LinearConstraint]:
        starts = {j: int(self.domains[self.parts.integers[j]][0]) for j in positions if self.strides[j] > 1}
        return [integer_constraint({j: 1}, "=", start, self.strides[j]) for j, start in starts.items()]

    def solutions(self) -> Iterator[Solution]:
        if self.is_empty or not all(row.terms or row.holds([]) for row in self.rows):
            return
        names = self.parts.integers
        used = sorted({j for row in self.rows for j, _ in row.terms})
        outer = [j for j in used if self.is_sparse(j)]
        equations = [row for row in self.rows if row.relation == "="]
        rank = len(used) - len(outer) - sum(not row.modulus for row in equations)
        if rank > _LISTED_RANK or (self.parts.checks and (rank > _FILTERED_RANK or not equations)):
            for assignment in self.outer_assignments(list(self.domains)):
                yield {name: assignment[name] for name in self.domains}
            return
        linear = {names[j] for j in used}
        rest = {name: host.Domain(domain) for name, domain in self.domains.items() if name not in linear}
        if next(self.backtrack(rest, {}, []), None) is None:  # Every lattice point would find that out again.
            return
        inner = [j for j in used if j not in outer]
        for fixed in self.outer_assignments([names[j] for j in outer]):
            for assignment in self.lattice_assignments(fixed, inner):
                yield from self.completed(assignment)

    def is_sparse(self, j: int) -> bool:
        domain = self.domains[self.parts.integers[j]]
        return len(domain) * _SPARSE_ONE_IN * self.strides[j] < int(domain[-1]) - int(domain[0])

    def outer_assignments(self, names: list[Hashable]) -> Iterator[Solution]:
        own = {name: host.Domain(self.domains[name]) for name in names}
        ends = {name: [self.domains[name][0], self.domains[name][-1]] for name in self.parts.integers} | own

        def check_of(row: LinearConstraint) -> Check:
            def check(_scope: Any, _domains: Any, assignments: Solution, forwardcheck: Any = False) -> bool:
                self.tick()
                return consistent([row], self.parts.integers, ends, assignments, own if forwardcheck else ())

            return check, [self.parts.integers[j] for j, _ in row.terms]

        return self.backtrack(own, {}, list(map(check_of, self.rows)))

    def lattice_assignments(self, fixed: Solution, positions: list[int]) -> Iterator[Solution]:
        integers, place = self.parts.integers, {j: k for k, j in enumerate(positions)}
        rows = [
            replace(
                row,
                terms=tuple((place[j], c) for j, c in row.terms if j in place),
                rhs=row.rhs - sum(c * int(fixed[integers[j]]) for j, c in row.terms if j not in place),
            )
            for row in self.rows + self.congruences(positions)
        ]
        names = [integers[j] for j in positions]
        assignment, settled_order = dict(fixed), list[int]()

        def viable(point: Sequence[int], settled: list[int]) -> bool:
            while settled and settled[0] in settled_order:
                del assignment[names[settled_order.pop()]]
            values = [self.member(names[k], point[k]) for k in settled]
            if None in values:
                return False
            settled_order.extend(settled)
            assignment.update(zip((names[k] for k in settled), values, strict=True))
            return self.passes(assignment, (check for k in settled for check in self.watching[names[k]]))

        variables = [self.parts.declaration(j) for j in positions]
        runs = solution_segments(
            variables, rows, self.tick, viable if any(map(self.watching.get, names)) else None
        )
        checks = [check for check in self.parts.checks if not set(check[1]).isdisjoint(names)]
        for point in points_of(runs, self.tick):
            values = list(map(self.member, names, point))
            if None not in values and self.passes(
                whole := fixed | dict(zip(names, values, strict=True)), checks
            ):
                yield whole

    def member(self, name: Hashable, value: int) -> Any:
        """Return the domain's own object for this value, or None where it has a hole."""
        domain = self.domains[name]
        place = bisect_left(domain, value)
        return domain[place] if place < len(domain) and domain[place] == value else None

    def passes(self, assignment: Solution, checks: Iterable[Check]) -> bool:
        return all(constraint(scope, self.domains, assignment, False) for constraint, scope in checks)

    def completed(self, assignment: Solution) -> Iterator[Solution]:
        rest = {name: host.Domain(domain) for name, domain in self.domains.items() if name not in assignment}
        for more in self.backtrack(rest, assignment, []):
            self.tick()
            yield {name: more[name] if name in rest else assignment[name] for name in self.domains}

    def backtrack(self, own: dict[Hashable, Any], fixed: Solution, extra: list[Check]) -> Iterator[Solution]:
        """Run the library's solver on `own`. The constraints also see the other variables."""
        if not own:
            return iter([{}])
        domains = self.domains | own

        def seeing_all(constraint: Any, scope: list[Hashable]) -> Check:
            # The solver restores only its own domains, so no other may be pruned.
            closed = all(name in own or name in fixed for name in scope)

            def check(_scope: Any, _domains: Any, assignments: Solution, forwardcheck: Any = False) -> Any:
                self.tick()
                return constraint(scope, domains, fixed | assignments, closed and forwardcheck)

            return check, scope

        checks = extra + [seeing_all(*check) for check in self.parts.checks]
        found: Iterator[Solution] = _Solver().getSolutionIter(own, checks, watchers(checks, list(own)))
        return found

    def completed_point(self, point: Point) -> Iterator[Solution]:
        values = list(map(self.member, self.parts.integers, point))
        assignment = dict(zip(self.parts.integers, values, strict=True))
        if None not in values and self.passes(assignment, self.parts.checks):
            yield from self.completed(assignment)

    def minimal_points(self, budget: Budget) -> list[Point]:
        if self.is_empty:
            return []
        names, steps = self.parts.integers, count()
        # Narrow domains under other constraints are soon listed, where a climb would meet mostly refusals.
        if self.parts.checks and all(len(self.domains[name]) <= _NARROW_DOMAIN for name in names):
            few = list(islice(self.solutions(), _FEW_SOLUTIONS))
            if len(few) < _FEW_SOLUTIONS:
                return self.least_of(few)
        variables = [self.parts.declaration(j) for j in range(len(names))]
        holes = [
            Condition({j: 1}, _intervals(self.domains[name], self.strides[j])) for j, name in enumerate(names)
        ]
        split = [condition for condition in holes if 1 < len(condition.intervals) <= _SPLIT_INTERVALS]
        is_linear = not self.parts.checks and all(len(c.intervals) <= _SPLIT_INTERVALS for c in holes)

        def accept(point: Point) -> bool:
            if next(steps) > _CLIMB_STEPS:
                raise _TooManySteps
            return (
                not all(c.holds(point) for c in split) or next(self.completed_point(point), None) is not None
            )

        rows = self.rows + self.congruences(range(len(names)))
        try:
            least = minimal_under(variables, rows, split, budget, None if is_linear else accept)
        except _TooManySteps:
            return self.least_of(self.solutions())
        return list(map(tuple, least.tolist()))

    def least_of(self, found: Iterable[Solution]) -> list[Point]:
        names = self.parts.integers
        points = filter(any, ([int(solution[name]) for name in names] for solution in found))
        return list(
            map(tuple, sorted_rows(minimal_rows(as_array(list(points), len(names)), self.tick)).tolist())
        )


def _stride(domain: Sequence[int]) -> int:
    """Return the largest step that leads from the first value to all the others."""
    if len(domain) < 2 or int(domain[-1]) - int(domain[0]) == len(domain) - 1:
        return 1
    return gcd(*(int(value) - int(domain[0]) for value in domain))


def _intervals(domain: Sequence[int], stride: int) -> list[tuple[int, int]]:
    first, last = int(domain[0]), int(domain[-1])
    if last - first == stride * (len(domain) - 1):
        return [(first, last)]
    gaps = [(before, after) for before, after in pairwise(map(int, domain)) if after - before > stride]
    return list(
        zip([first, *(after for _, after in gaps)], [*(before for before, _ in gaps), last], strict=True)
    )
