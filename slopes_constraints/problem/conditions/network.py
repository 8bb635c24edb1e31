"""A bounded problem as propagation needs it: linear rows with gaps, and the propagators of conditions.

Congruences, alternatives and sums get *helper* variables. The problem's own variables determine each of
those, so helpers never repeat a solution.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from ...geometry import Ends, Interval, Terms, intervals_within, value_range
from ...runs import Tick
from ..constraints import LinearConstraint, Literals, allowed_values


class GuardedRow(NamedTuple):
    """The sum lies in one of the rising intervals, whenever the guards hold."""

    terms: Terms
    intervals: list[Interval]
    guards: Literals


class Propagator(NamedTuple):
    """The one that native/propagation registers as `kind`, on `members`: each a variable and an offset.

    `numbers` are its own parameters, and `condition` is the side condition that says the same.
    """

    kind: str
    members: Terms
    numbers: Sequence[int]
    guards: Literals
    condition: Any


def keep_hull(box: list[Interval], member: tuple[int, int], values: Sequence[int]) -> bool:
    """Narrow a member's range to that of some values. Return False if nothing is left."""
    j, offset = member
    box[j] = max(box[j][0], min(values) - offset), min(box[j][1], max(values) - offset)
    return box[j][0] <= box[j][1]


class Network:
    """The `box` starts with the problem's variables. It must hold every solution, and not be empty."""

    def __init__(self, box: Iterable[Interval], tick: Tick) -> None:
        self.box = list(box)
        self.rows: list[GuardedRow] = []
        self.clauses: list[list[int]] = []  # rows that are better off as `Clauses`, for `post_all`
        self.propagators: list[Propagator] = []
        self._truths: dict[LinearConstraint, int] = {}
        self._sums: dict[Terms, int] = {}
        self._tick = tick

    def integer(self, low: int, high: int) -> int:
        self.box.append((low, high))
        return len(self.box) - 1

    def boolean(self) -> int:
        return self.integer(0, 1)

    def add_row(self, terms: Terms, intervals: Iterable[Ends], when: Literals) -> None:
        self._tick()
        least, most = value_range(terms, self.box)
        allowed = intervals_within(intervals, least, most)
        if allowed == [(least, most)]:
            return
        if not allowed:
            self.rows.append(GuardedRow((), [(1, 1)], when))
        elif clause := self._clause_for(terms, allowed, (least, most), when):
            self.clauses.append(clause)
        else:
            self.rows.append(GuardedRow(terms, allowed, when))

    def add_constraint(self, constraint: LinearConstraint, when: Literals, is_negated: bool = False) -> None:
        if modulus := constraint.modulus:
            # The residues nearest zero keep the quotient's range small.
            residues = ((j, (c + modulus // 2) % modulus - modulus // 2) for j, c in constraint.terms)
            terms = tuple(term for term in residues if term[1])
            least, most = value_range(terms, self.box)
            terms += ((self.integer(least // modulus, most // modulus), -modulus),)
            if when or is_negated:
                self.add_row(terms, [(0, modulus - 1)], ())
            constraint = LinearConstraint(terms, "=", constraint.rhs % modulus)
        self.add_row(constraint.terms, allowed_values(constraint, is_negated), when)

    def truth_of_all(self, constraints: Iterable[LinearConstraint]) -> int:
        """Return a helper that is 1 just if they all hold."""
        terms = tuple((truth, 1) for truth in dict.fromkeys(map(self._truth_of, constraints)))
        if len(terms) == 1:
            return terms[0][0]
        truth = self.boolean()
        self.add_row(terms, [(len(terms), None)], ((truth, 1),))
        self.add_row(terms, [(None, len(terms) - 1)], ((truth, 0),))
        return truth

    def variable_for(self, terms: Terms) -> int:
        """Return a variable that equals the sum."""
        if len(terms) == 1 and terms[0][1] == 1:
            return terms[0][0]
        if terms not in self._sums:
            helper = self._sums[terms] = self.integer(*value_range(terms, self.box))
            self.add_row((*terms, (helper, -1)), [(0, 0)], ())
        return self._sums[terms]

    def _clause_for(
        self, terms: Terms, allowed: list[Interval], values: Interval, when: Literals
    ) -> list[int]:
        """Return the literals of a row on Booleans that fails only where its sum is least, or greatest.

        One that only asks for some variable to be 1 stays a row, since the search branches on those.
        """
        least, most = values
        sign = 1 if allowed == [(least + 1, most)] else -1 if allowed == [(least, most - 1)] else 0
        if not sign or any(self.box[j] != (0, 1) for j, _ in (*terms, *when)):
            return []
        clause = [j if sign * c > 0 else ~j for j, c in terms] + [~j if value else j for j, value in when]
        return clause if len(clause) > 2 and min(clause) < 0 else []

    def _truth_of(self, constraint: LinearConstraint) -> int:
        if constraint not in self._truths:
            truth = self._truths[constraint] = self.boolean()
            self.add_constraint(constraint, ((truth, 1),))
            self.add_constraint(constraint, ((truth, 0),), is_negated=True)
        return self._truths[constraint]
