"""The solutions of a *mixed* problem: explicit domains, linear rows, and constraints only a host can judge.

The search has three layers. The host's solver assigns the linear variables whose domains are mostly holes,
the lattice gives the other linear variables, and the host's solver finishes the rest. Where a lattice would
not pay, the first layer takes every variable. Each variable belongs to one layer, so no solution comes twice.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from math import gcd
from typing import Any, Protocol

from ..geometry import Vector
from ..problem import Declaration, LinearConstraint, Problem, integer_constraint
from ..runs import Tick
from .enumeration import points_of, solution_segments
from .steps import Point

Assignment = dict[Any, Any]

# A domain that fills less than this share of its range is cheaper to go through than to filter by.
_SPARSE_ONE_IN = 8
# A lattice settles its variables late, so past this rank opaque constraints prune too little.
_FILTERED_RANK = 12
_LISTED_RANK = 40


class OpaqueConstraints(Protocol):
    """A host's constraints that are not linear, with its solver. It is false if there are none."""

    def __bool__(self) -> bool: ...

    def involve(self, name: Hashable) -> bool: ...

    def allow(self, assignment: Assignment, names: tuple[Hashable, ...]) -> bool:
        """Say whether the constraints on any of these variables can hold with the partial assignment."""

    def assignments(
        self, names: Iterable[Hashable], fixed: Assignment, rows: Sequence[LinearConstraint] = ()
    ) -> Iterator[Assignment]:
        """Yield the values of these variables that, beside `fixed`, break no constraint and no row."""


class MixedSearch:
    """`integers` names the variables with sorted integer domains, and the `rows` count positions in it."""

    def __init__(
        self,
        domains: Mapping[Hashable, Sequence[Any]],
        integers: Sequence[Hashable],
        rows: Sequence[LinearConstraint],
        opaque: OpaqueConstraints,
        tick: Tick,
    ) -> None:
        self.domains, self.integers, self.rows, self.opaque, self._tick = (
            domains,
            integers,
            rows,
            opaque,
            tick,
        )
        self.has_empty_domain = not domains or not all(domains.values())
        self.strides = [_stride(domains[name]) for name in integers]

    def solutions(self) -> Iterator[Assignment]:
        if self.has_empty_domain or not all(row.terms or row.holds([]) for row in self.rows):
            return
        used = sorted({j for row in self.rows for j, _ in row.terms})
        sparse = [j for j in used if self._is_sparse(j)]
        equations = [row for row in self.rows if row.relation == "="]
        rank = len(used) - len(sparse) - sum(not row.modulus for row in equations)
        if rank > _LISTED_RANK or (self.opaque and (rank > _FILTERED_RANK or not equations)):
            for assignment in self.opaque.assignments(self.domains, {}, self.rows):
                yield {name: assignment[name] for name in self.domains}
            return
        linear = {self.integers[j] for j in used}
        rest = [name for name in self.domains if name not in linear]
        if next(self.opaque.assignments(rest, {}), None) is None:  # Every lattice point would find that out.
            return
        dense = [j for j in used if j not in sparse]
        for fixed in self.opaque.assignments([self.integers[j] for j in sparse], {}, self.rows):
            for assignment in self._lattice_assignments(fixed, dense):
                yield from self._completions(assignment)

    def solutions_at(self, point: Point) -> Iterator[Assignment]:
        """Yield the solutions in which the integer variables have these values."""
        values = list(map(self._domain_member, self.integers, point))
        assignment = dict(zip(self.integers, values, strict=True))
        if None not in values and self.opaque.allow(assignment, tuple(self.domains)):
            yield from self._completions(assignment)

    def linear_problem(self, positions: Sequence[int], fixed: Assignment) -> Problem:
        """Return the rows on these integer variables, with the others `fixed`. Strides become congruences."""
        domains = [self.domains[self.integers[j]] for j in positions]
        places = {j: place for place, j in enumerate(positions)}
        variables = [
            Declaration(f"x{j}", "integer", int(domain[0]), int(domain[-1]))
            for j, domain in zip(positions, domains, strict=True)
        ]
        rows = [
            replace(
                row,
                terms=tuple((places[j], c) for j, c in row.terms if j in places),
                rhs=row.rhs - sum(c * int(fixed[self.integers[j]]) for j, c in row.terms if j not in places),
            )
            for row in self.rows
        ]
        rows += [
            integer_constraint({place: 1}, "=", int(domains[place][0]), self.strides[j])
            for j, place in places.items()
            if self.strides[j] > 1
        ]
        return Problem(tuple(variables), tuple(rows))

    def _is_sparse(self, j: int) -> bool:
        domain = self.domains[self.integers[j]]
        return len(domain) * _SPARSE_ONE_IN * self.strides[j] < int(domain[-1]) - int(domain[0])

    def _lattice_assignments(self, fixed: Assignment, positions: list[int]) -> Iterator[Assignment]:
        names = tuple(self.integers[j] for j in positions)
        values: list[Any] = [None] * len(names)

        def keeps(point: Vector, newly_final: list[int], final: set[int]) -> bool:
            for k in newly_final:
                values[k] = self._domain_member(names[k], point[k])
                if values[k] is None:
                    return False
            assignment = fixed | {names[k]: values[k] for k in final}
            return self.opaque.allow(assignment, tuple(names[k] for k in newly_final))

        prunes = any(map(self.opaque.involve, names))
        segments = solution_segments(
            self.linear_problem(positions, fixed), self._tick, keeps if prunes else None
        )
        for point in points_of(segments, self._tick):
            members = list(map(self._domain_member, names, point))
            if None not in members:
                assignment = fixed | dict(zip(names, members, strict=True))
                if not prunes or self.opaque.allow(assignment, names):
                    yield assignment

    def _domain_member(self, name: Hashable, value: int) -> Any:
        """Return the domain's own object for this value, or None where it has a hole."""
        domain = self.domains[name]
        place = bisect_left(domain, value)
        return domain[place] if place < len(domain) and domain[place] == value else None

    def _completions(self, assignment: Assignment) -> Iterator[Assignment]:
        for more in self.opaque.assignments(
            [name for name in self.domains if name not in assignment], assignment
        ):
            self._tick()
            yield {name: more[name] if name in more else assignment[name] for name in self.domains}


def _stride(domain: Sequence[int]) -> int:
    """Return the largest step that leads from the first value to all the others."""
    if len(domain) < 2 or int(domain[-1]) - int(domain[0]) == len(domain) - 1:
        return 1
    return gcd(*(int(value) - int(domain[0]) for value in domain))
