"""A bounded problem in the two kinds of constraint that propagation needs: rows, and groups that must differ.

Congruences, and sums in an all-different, get *helper* variables. The problem's own variables determine
each of those, so helpers never repeat a solution.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from ..geometry import Interval, value_range
from ..runs import Tick
from .conditions import AllDifferent, Condition, Enforced, Literals, Terms
from .problem import Problem


class Row(NamedTuple):
    """The sum lies in one of the rising intervals, whenever the guards hold."""

    terms: Terms
    intervals: list[Interval]
    guards: Literals


class Group(NamedTuple):
    """The members, each a variable and what is added to it, all differ whenever the guards hold."""

    members: Terms
    guards: Literals


@dataclass(slots=True)
class Network:
    """The first `width` variables of the `box` are the problem's. An objective is the last row."""

    box: list[Interval]
    width: int
    rows: list[Row] = field(default_factory=list)
    groups: list[Group] = field(default_factory=list)

    def add_row(
        self, terms: Terms, intervals: Iterable[tuple[int | None, int | None]], guards: Literals
    ) -> None:
        """An end of None is open. Values that the box puts out of reach are dropped."""
        least, most = value_range(terms, self.box)
        clipped = (
            (least if low is None else max(low, least), most if high is None else min(high, most))
            for low, high in intervals
        )
        allowed = [(low, high) for low, high in clipped if low <= high]
        if not allowed:
            self.rows.append(Row((), [(1, 1)], guards))
        elif terms and all(c < 0 for _, c in terms):
            negated = [(-high, -low) for low, high in reversed(allowed)]
            self.rows.append(Row(tuple((j, -c) for j, c in terms), negated, guards))
        elif allowed != [(least, most)]:
            self.rows.append(Row(terms, allowed, guards))

    def add_enforced(self, enforced: Enforced) -> None:
        constraint, guards = enforced.constraint, enforced.when
        terms, rhs = constraint.terms, constraint.rhs
        if modulus := constraint.modulus:
            # The residues nearest zero keep the quotient's range small.
            residues = ((j, (c + modulus // 2) % modulus - modulus // 2) for j, c in terms)
            terms, rhs = tuple(term for term in residues if term[1]), rhs % modulus
            least, most = value_range(terms, self.box)
            terms += ((self._helper(least // modulus, most // modulus), -modulus),)
            if guards or enforced.is_negated:
                self.add_row(terms, [(0, modulus - 1)], ())
        if enforced.is_negated:
            self.add_row(terms, [(None, rhs - 1), (rhs + 1, None)], guards)
        else:
            relation = constraint.relation
            self.add_row(
                terms, [(None if relation == "<=" else rhs, None if relation == ">=" else rhs)], guards
            )

    def add_all_different(self, condition: AllDifferent) -> None:
        if len(set(condition.sums)) < len(condition.sums):
            self.add_row((), [], condition.when)
            return
        members = tuple((self._variable_for(terms), constant) for terms, constant in condition.sums)
        if len(members) > 1:
            self.groups.append(Group(members, condition.when))

    def _variable_for(self, terms: Terms) -> int:
        if len(terms) == 1 and terms[0][1] == 1:
            return terms[0][0]
        helper = self._helper(*value_range(terms, self.box))
        self.add_row((*terms, (helper, -1)), [(0, 0)], ())
        return helper

    def _helper(self, low: int, high: int) -> int:
        self.box.append((low, high))
        return len(self.box) - 1


def network_of(problem: Problem, box: list[Interval], objective: Terms, tick: Tick) -> Network:
    """The box must hold every solution, lie within the variables' bounds, and not be empty."""
    network = Network(list(box), len(box))
    for condition in (*map(Enforced, problem.constraints), *problem.conditions):
        tick()
        if isinstance(condition, Condition):
            terms = tuple(term for term in condition.terms.items() if term[1])
            network.add_row(terms, condition.intervals, condition.when)
        elif isinstance(condition, Enforced):
            network.add_enforced(condition)
        else:
            network.add_all_different(condition)
    if objective:
        network.rows.append(Row(objective, [value_range(objective, box)], ()))
    return network
