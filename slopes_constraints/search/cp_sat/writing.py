"""Writes rows and conditions as CP-SAT's own constraints."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import combinations
from typing import Any

from ortools.sat.python import cp_model

from ...errors import InputError
from ...geometry import Ends, Interval, Terms, intervals_within, value_range
from ...problem import LinearConstraint, Literals, allowed_values
from ...problem.conditions import Sum
from ...runs import Tick

# CP-SAT's limit on a sum's extreme value, and on all the domains together, is about 2^62.
_LARGEST = 2**60


class TooLarge(InputError):
    def __init__(self) -> None:
        super().__init__("the numbers are too large for CP-SAT's 64-bit integers")


class CpModelWriter:
    """The first variables of `cp` are those of the box. It raises `TooLarge` for a sum past `largest`."""

    def __init__(self, box: Sequence[Interval], tick: Tick, largest: int = _LARGEST) -> None:
        self.cp: Any = cp_model.CpModel()
        self._tick = tick
        self._largest = largest
        self._box: list[Interval] = []
        self._variables: list[Any] = []
        if sum(max(abs(low), abs(high)) for low, high in box) > _LARGEST:
            raise TooLarge
        for low, high in box:
            self._variable(low, max(low, high))
        if any(low > high for low, high in box):
            self.cp.add_bool_or([])

    @property
    def width(self) -> int:
        return len(self._box)

    def boolean(self) -> int:
        return self._variable(0, 1)

    def add_constraint(self, constraint: LinearConstraint, when: Literals, is_negated: bool = False) -> None:
        if modulus := constraint.modulus:
            least, most = value_range(constraint.terms, self._box)
            quotient = self._variable(least // modulus, most // modulus)
            remainder = self._variable(0, modulus - 1)
            self.add_row((*constraint.terms, (quotient, -modulus), (remainder, -1)), [(0, 0)], ())
            constraint = LinearConstraint(((remainder, 1),), "=", constraint.rhs % modulus)
        self.add_row(constraint.terms, allowed_values(constraint, is_negated), when)

    def add_row(self, terms: Terms, intervals: Iterable[Ends], when: Literals) -> None:
        total = self.sum(terms)
        allowed = intervals_within(intervals, *value_range(terms, self._box))
        if not allowed:  # CP-SAT would take an empty domain for no constraint.
            self.cp.add_bool_or([]).only_enforce_if(self._literals(when))
            return
        domain = cp_model.Domain.from_intervals(list(map(list, allowed)))
        self.cp.add_linear_expression_in_domain(total, domain).only_enforce_if(self._literals(when))

    def add_all_different(self, sums: Sequence[Sum], when: Literals) -> None:
        values = [self.sum(*each) for each in sums]
        if not when and all(len(terms) < 2 for terms, _ in sums):
            self.cp.add_all_different(values)
            return
        literals = self._literals(when)
        for one, other in combinations(values, 2):
            self._tick()
            self.cp.add(one != other).only_enforce_if(literals)

    def sum(self, terms: Terms, constant: int = 0) -> Any:
        self._tick()
        sizes = (abs(a) * max(-self._box[j][0], self._box[j][1], 1) for j, a in terms)
        if sum(sizes) + abs(constant) >= self._largest:
            raise TooLarge
        variables = [self._variables[j] for j, _ in terms]
        total = cp_model.LinearExpr.weighted_sum(variables, [a for _, a in terms])
        return total + constant if constant else total

    def _variable(self, low: int, high: int) -> int:
        if max(-low, high) >= self._largest:
            raise TooLarge
        self._box.append((low, high))
        self._variables.append(self.cp.new_int_var(low, high, ""))
        return len(self._box) - 1

    def _literals(self, when: Literals) -> list[Any]:
        literals = []
        for j, value in when:
            literal = self._variables[j]
            if self._box[j][0] < 0 or self._box[j][1] > 1:  # A box may be wider than a Boolean's own bounds.
                literal = self._variables[self.boolean()]
                self.cp.add(self._variables[j] == literal)
            literals.append(literal if value else ~literal)
        return literals
