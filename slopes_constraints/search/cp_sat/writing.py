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
        self.box: list[Interval] = []
        self.variables: list[Any] = []
        if sum(max(abs(low), abs(high)) for low, high in box) > _LARGEST:
            raise TooLarge
        for low, high in box:
            self.integer(low, max(low, high))
        if any(low > high for low, high in box):
            self.cp.add_bool_or([])

    def integer(self, low: int, high: int) -> int:
        if max(-low, high) >= self._largest:
            raise TooLarge
        self.box.append((low, high))
        self.variables.append(self.cp.new_int_var(low, high, ""))
        return len(self.box) - 1

    def boolean(self) -> int:
        return self.integer(0, 1)

    def add_constraint(self, constraint: LinearConstraint, when: Literals, is_negated: bool = False) -> None:
        if modulus := constraint.modulus:
            least, most = value_range(constraint.terms, self.box)
            quotient = self.integer(least // modulus, most // modulus)
            remainder = self.integer(0, modulus - 1)
            self.add_row((*constraint.terms, (quotient, -modulus), (remainder, -1)), [(0, 0)], ())
            constraint = LinearConstraint(((remainder, 1),), "=", constraint.rhs % modulus)
        self.add_row(constraint.terms, allowed_values(constraint, is_negated), when)

    def add_row(self, terms: Terms, intervals: Iterable[Ends], when: Literals) -> None:
        total = self.sum(terms)
        allowed = intervals_within(intervals, *value_range(terms, self.box))
        if not allowed:  # CP-SAT would take an empty domain for no constraint.
            self.cp.add_bool_or([]).only_enforce_if(self._literals(when))
            return
        domain = cp_model.Domain.from_intervals(list(map(list, allowed)))
        self.cp.add_linear_expression_in_domain(total, domain).only_enforce_if(self._literals(when))

    def add_all_different(self, sums: Sequence[Sum], when: Literals) -> None:
        if not when:
            self.cp.add_all_different(list(map(self.variable_for, sums)))
            return
        literals = self._literals(when)
        for one, other in combinations([self.sum(*each) for each in sums], 2):
            self._tick()
            self.cp.add(one != other).only_enforce_if(literals)

    def sum(self, terms: Terms, constant: int = 0) -> Any:
        self._tick()
        sizes = (abs(a) * max(-self.box[j][0], self.box[j][1], 1) for j, a in terms)
        if sum(sizes) + abs(constant) >= self._largest:
            raise TooLarge
        variables = [self.variables[j] for j, _ in terms]
        total = cp_model.LinearExpr.weighted_sum(variables, [a for _, a in terms])
        return total + constant if constant else total

    def variable_for(self, each: Sum) -> Any:
        terms, constant = each
        if len(terms) == 1 and terms[0][1] == 1 and not constant:
            return self.variables[terms[0][0]]
        return self.stand_ins([each], (), [value_range(terms, self.box)[0] + constant])[0]

    def stand_ins(self, sums: Sequence[Sum], when: Literals, otherwise: Sequence[int]) -> list[Any]:
        variables = []
        for (terms, constant), value in zip(sums, otherwise, strict=True):
            low, high = value_range(terms, self.box)
            j = self.integer(min(low + constant, value), max(high + constant, value))
            self.add_row((*terms, (j, -1)), [(-constant, -constant)], when)
            self.pin(j, value, when)
            variables.append(self.variables[j])
        return variables

    def pin(self, position: int, value: int, when: Literals) -> None:
        for j, wanted in when:
            self.add_row(((position, 1),), [(value, value)], ((j, 1 - wanted),))

    def _literals(self, when: Literals) -> list[Any]:
        literals = []
        for j, value in when:
            literal = self.variables[j]
            if self.box[j][0] < 0 or self.box[j][1] > 1:  # A box may be wider than a Boolean's own bounds.
                literal = self.variables[self.boolean()]
                self.cp.add(self.variables[j] == literal)
            literals.append(literal if value else ~literal)
        return literals
