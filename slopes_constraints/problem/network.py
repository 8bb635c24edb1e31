"""A bounded problem as propagation needs it: rows, groups that must differ, and opaque constraints.

Congruences, alternatives, and sums in an all-different get *helper* variables. The problem's own variables
determine each of those, so helpers never repeat a solution.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from ..geometry import Interval, value_range
from ..runs import Tick
from .conditions import AllDifferent, AnyOf, Condition, Enforced, Literals, Opaque, Terms
from .constraints import LinearConstraint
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
    opaque: list[Opaque] = field(default_factory=list)
    _truths: dict[LinearConstraint, int] = field(default_factory=dict)

    def add_row(
        self, terms: Terms, intervals: Iterable[tuple[int | None, int | None]], guards: Literals
    ) -> None:
        """An end of None is open. Values that the box puts out of reach are dropped."""
        least, most = value_range(terms, self.box)
        allowed = []
        for low, high in intervals:
            low, high = (
                least if low is None or low < least else low,
                most if high is None or high > most else high,
            )
            if low <= high:
                allowed.append((low, high))
        if allowed == [(least, most)]:
            return
        if not allowed:
            self.rows.append(Row((), [(1, 1)], guards))
        elif terms and all(c < 0 for _, c in terms):
            negated = [(-high, -low) for low, high in reversed(allowed)]
            self.rows.append(Row(tuple((j, -c) for j, c in terms), negated, guards))
        else:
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

    def add_any_of(self, condition: AnyOf, tick: Tick) -> None:
        keys = None if condition.when else condition.keys
        if keys is None:
            truths = [self._truth_of_all(alternative, tick) for alternative in condition.alternatives]
            self.add_row(tuple((truth, 1) for truth in dict.fromkeys(truths)), [(1, None)], condition.when)
            return
        # Exactly one alternative holds, and a value is taken just if one that has it does.
        chosen = [self._helper(0, 1) for _ in keys]
        self.add_row(tuple((helper, 1) for helper in chosen), [(1, 1)], ())
        for j in keys[0] if keys else ():
            owners: dict[int, list[tuple[int, int]]] = {}
            for helper, key in zip(chosen, keys, strict=True):
                owners.setdefault(key[j], []).append((helper, 1))
            self.add_row(((j, 1),), [(value, value) for value in sorted(owners)], ())
            for value, terms in owners.items():
                tick()
                truth = self._truth_of(LinearConstraint(((j, 1),), "=", value))
                self.add_row((*terms, (truth, -1)), [(0, 0)], ())
        for helper, key, alternative in zip(chosen, keys, condition.alternatives, strict=True):
            tick()
            for c in alternative:
                if len(c.terms) != 1 or c.terms[0][0] not in key or not c.holds(key):  # type: ignore[arg-type]
                    self.add_enforced(Enforced(c, ((helper, 1),)))

    def _truth_of(self, constraint: LinearConstraint) -> int:
        """Return a helper that is 1 just if the constraint holds."""
        if constraint not in self._truths:
            truth = self._truths[constraint] = self._helper(0, 1)
            self.add_enforced(Enforced(constraint, ((truth, 1),)))
            if constraint.relation == "=":
                self.add_enforced(Enforced(constraint, ((truth, 0),), True))
            else:
                outside = (
                    (constraint.rhs + 1, None) if constraint.relation == "<=" else (None, constraint.rhs - 1)
                )
                self.add_row(constraint.terms, [outside], ((truth, 0),))
        return self._truths[constraint]

    def _truth_of_all(self, constraints: Iterable[LinearConstraint], tick: Tick) -> int:
        tick()
        terms = tuple((truth, 1) for truth in dict.fromkeys(map(self._truth_of, constraints)))
        if len(terms) == 1:
            return terms[0][0]
        truth = self._helper(0, 1)
        self.add_row(terms, [(len(terms), None)], ((truth, 1),))
        self.add_row(terms, [(None, len(terms) - 1)], ((truth, 0),))
        return truth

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
        elif isinstance(condition, AnyOf):
            network.add_any_of(condition, tick)
        elif isinstance(condition, Opaque):
            network.opaque.append(condition)
        else:
            network.add_all_different(condition)
    if objective:
        network.rows.append(Row(objective, [value_range(objective, box)], ()))
    return network
