"""Takes variables out of a problem by substitution, in time that grows with its nonzero coefficients.

Every step is a bijection between the integer solutions before and after, and is affine. So minimal generators
map to minimal generators. The steps are:

- a constraint on one variable becomes its bounds, and a variable with one value becomes that value;
- an equation on two variables gives one by the other, which takes over its bounds;
- a variable that only one equation uses, with the coefficient 1, is given by it if it then keeps its bounds.

A variable of a side condition is never taken out.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from heapq import heapify, heappop, heappush
from math import gcd

from ...geometry import AffineMap, Definition, SparseMatrix, negated
from ...runs import Tick
from ..bounds import Ranges
from ..constraints import Declaration, LinearConstraint, is_equation
from ..outcomes import INFEASIBLE, Infeasible
from ..problem import Problem
from .conditions import with_settled_conditions


@dataclass(frozen=True, slots=True)
class PresolvedProblem:
    """A smaller problem, and the map from its solutions to those of the one that was given."""

    problem: Problem
    back: AffineMap


class _Contradiction(Exception):
    """Ends the presolve."""


def without_presolve(problem: Problem) -> PresolvedProblem:
    width = len(problem.variables)
    return PresolvedProblem(problem, AffineMap(width, range(width), [0] * width, []))


def presolve_problem(problem: Problem, tick: Tick) -> PresolvedProblem | Infeasible:
    problem = with_settled_conditions(problem, tick)
    if not all(c.positions or c.holds(()) for c in problem.conditions):
        return INFEASIBLE
    problem = replace(problem, conditions=tuple(c for c in problem.conditions if c.positions))
    has_short_row = any(len(c.terms) < 2 or is_equation(c) for c in problem.constraints)
    if not has_short_row and all(
        v.lower is None or v.upper is None or v.lower < v.upper for v in problem.variables
    ):
        return without_presolve(problem)
    try:
        return _Presolver(problem, tick).run()
    except _Contradiction:
        return INFEASIBLE


class _Presolver:
    def __init__(self, problem: Problem, tick: Tick) -> None:
        self._problem, self._tick = problem, tick
        self._matrix = SparseMatrix((c.terms for c in problem.constraints), tick)
        self._rhs = [c.rhs for c in problem.constraints]
        self._ranges = Ranges(problem.variables)
        self._lower, self._upper = self._ranges.lower, self._ranges.upper
        self._constants = [0] * len(problem.variables)
        self._definitions: list[Definition] = []
        self._dropped: set[int] = set()
        self._kept = {j for condition in problem.conditions for j in condition.positions}
        self._short = [i for i, row in enumerate(self._matrix.rows) if len(row) <= 2]

    def run(self) -> PresolvedProblem:
        for j in range(len(self._lower)):
            self._fix_if_tight(j)
        while self._short:
            self._tick()
            if (i := self._short.pop()) not in self._dropped:
                self._use_short_row(i)
        self._drop_defining_rows()
        return self._result()

    def _is_equation(self, i: int) -> bool:
        return is_equation(self._problem.constraints[i])

    def _use_short_row(self, i: int) -> None:
        constraint, row, rhs = self._problem.constraints[i], self._matrix.rows[i], self._rhs[i]
        if not row:
            if not replace(constraint, terms=(), rhs=rhs).holds(()):
                raise _Contradiction
            self._dropped.add(i)
        elif len(row) == 1 and not constraint.modulus:
            ((j, weight),) = self._drop(i)
            low = None if constraint.relation == "<=" else rhs
            self._ranges.narrow(j, weight, low, None if constraint.relation == ">=" else rhs)
            self._fix_if_tight(j)
        elif len(row) == 2 and self._is_equation(i) and self._kept.isdisjoint(row):
            self._use_pair(i)

    def _use_pair(self, i: int) -> None:
        """Solve ax + by = c for x. The variable that fewer rows use goes, so no row is rewritten often."""
        (x, a), (y, b) = self._drop(i)
        divisor = gcd(a, b)
        users = self._matrix.users
        if self._rhs[i] % divisor:
            raise _Contradiction
        a, b, c = a // divisor, b // divisor, self._rhs[i] // divisor
        if (abs(b) > 1, len(users[y])) < (abs(a) > 1, len(users[x])):
            x, a, y, b = y, b, x, a
        if abs(a) == 1:
            self._replace_by(y, [(x, -a * b, a * c)])
            return
        # Only every a-th value of y gives a whole x, so a new variable counts those.
        step = abs(a)
        first = c * pow(b, -1, abs(a)) % abs(a)
        self._ranges.append(None, None)
        self._constants.append(0)
        self._replace_by(len(self._lower) - 1, [(y, step, first), (x, -b * step // a, (c - b * first) // a)])

    def _replace_by(self, source: int, images: list[tuple[int, int, int]]) -> None:
        """Define each (variable, weight, constant) as weight * source + constant, and pass its bounds on."""
        for j, weight, constant in images:
            self._define(j, [(source, weight)], constant)
            low, high = self._lower[j], self._upper[j]
            self._ranges.narrow(
                source,
                weight,
                None if low is None else low - constant,
                None if high is None else high - constant,
            )
        self._fix_if_tight(source)

    def _fix_if_tight(self, j: int) -> None:
        low, high = self._lower[j], self._upper[j]
        if low is not None and high is not None and low >= high:
            if low > high:
                raise _Contradiction
            if j not in self._kept:
                self._define(j, [], low)

    def _define(self, j: int, terms: list[tuple[int, int]], constant: int) -> None:
        self._definitions.append((j, terms))
        self._constants[j] = constant
        for i, entry in self._matrix.take_column(j):
            self._matrix.add_multiple(i, entry, terms)
            self._rhs[i] -= entry * constant
            if len(self._matrix.rows[i]) <= 2:
                self._short.append(i)

    def _drop(self, i: int) -> list[tuple[int, int]]:
        self._dropped.add(i)
        return list(self._matrix.take_row(i))

    def _drop_defining_rows(self) -> None:
        """Such a row, like a total of all costs, often joins parts that are otherwise independent."""
        rows, users = self._matrix.rows, self._matrix.users
        waiting = {next(iter(used)) for used in users.values() if len(used) == 1}
        # Short rows go first, so that a long one is not read again after each of them.
        heap = [(len(rows[i]), i) for i in waiting]
        heapify(heap)
        while heap:
            self._tick()
            waiting.remove(i := heappop(heap)[1])
            if not self._is_equation(i) or (j := self._defined_variable(i)) is None:
                continue
            sign = rows[i][j]
            terms = [(k, -sign * entry) for k, entry in self._drop(i) if k != j]
            self._define(j, terms, sign * self._rhs[i])
            for other in {next(iter(users[k])) for k, _ in terms if len(users[k]) == 1} - waiting:
                waiting.add(other)
                heappush(heap, (len(rows[other]), other))

    def _defined_variable(self, i: int) -> int | None:
        """Return a variable of this equation alone whose bounds follow from those of the others."""
        terms = tuple(self._matrix.rows[i].items())
        users = self._matrix.users
        places = [k for k, (j, entry) in enumerate(terms) if abs(entry) == 1 and len(users[j]) == 1]
        places = [k for k in places if terms[k][0] not in self._kept]
        flipped = negated(terms) if places else ()
        for side, opposite, least in (terms, flipped, self._rhs[i]), (flipped, terms, -self._rhs[i]):
            if not places:
                return None
            # A term's own bound is the opposite term's greatest value, negated.
            needed, own = self._ranges.needed_values(side, least), self._ranges.greatest_values(opposite)
            places = [
                k
                for k in places
                if (bound := own[k]) is None or ((value := needed[k]) is not None and value >= -bound)
            ]
        return terms[places[0]][0] if places else None

    def _result(self) -> PresolvedProblem:
        if not self._definitions and not self._dropped:
            return without_presolve(self._problem)
        given = self._problem.variables
        defined = {j for j, _ in self._definitions}
        kept = [j for j in range(len(self._lower)) if j not in defined]
        places = {j: place for place, j in enumerate(kept)}
        variables = tuple(
            Declaration(
                given[j].name if j < len(given) else f"counter {j}", "integer", self._lower[j], self._upper[j]
            )
            for j in kept
        )
        constraints = []
        for i, old in enumerate(self._problem.constraints):
            if i not in self._dropped:
                self._tick()
                terms = tuple(sorted([(places[j], entry) for j, entry in self._matrix.rows[i].items()]))
                constraints.append(LinearConstraint(terms, old.relation, self._rhs[i], old.modulus))
        back = AffineMap(len(given), kept, self._constants, self._definitions[::-1])
        conditions = tuple(condition.renumbered(places) for condition in self._problem.conditions)
        return PresolvedProblem(Problem(variables, tuple(constraints), conditions), back)
