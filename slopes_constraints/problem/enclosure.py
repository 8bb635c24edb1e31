"""A bounded problem as linear *forms* that each have a range, which is how the lattice search reads it.

An inequality bounds its left side at one end only. The other end comes from interval arithmetic or, failing
that, from one linear program: no slack can exceed the greatest sum of all the slacks.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

from ..geometry import Interval, Polyhedron, identity
from ..runs import Tick
from .conditions import Terms
from .lattice_form import shifted_lattice
from .problem import Problem
from .ranges import Ranges


class Unbounded(Exception):
    """The linear constraints have real solutions, and those are not bounded."""


@dataclass(frozen=True, slots=True)
class Enclosure:
    """`ranges` has an entry for each variable, None if it has no bounds, and then for each of the `sums`.

    The congruences are not among those. An objective, if there is one, is the last.
    """

    problem: Problem
    sums: list[Terms]
    ranges: list[Interval | None]

    def with_objective_in(self, low: int, high: int) -> Enclosure:
        return replace(self, ranges=[*self.ranges[:-1], (low, high)])


def enclose(problem: Problem, implied: Ranges, objective: Terms, tick: Tick) -> Enclosure | None:
    """Return None where that shows there to be no solution. It ignores the side conditions."""
    if implied.is_empty:
        return None
    ranges = implied.copy()
    places: dict[Terms, int] = {}
    for c in problem.constraints:
        tick()
        if c.modulus:
            continue
        if not c.terms:
            if c.holds(()):
                continue
            return None
        sign = 1 if c.terms[0][1] > 0 else -1
        terms = c.terms if sign > 0 else tuple((j, -a) for j, a in c.terms)
        if terms not in places:
            places[terms] = ranges.append(*implied.range_of(terms))
        low, high = (None if c.relation == other else c.rhs for other in ("<=", ">="))
        ranges.narrow(places[terms], sign, low, high)
    sums = list(places)
    if objective:
        sums.append(objective)
        ranges.append(*implied.range_of(objective))
    if ranges.is_empty or not (implied.is_box or _close(problem, sums, ranges, bool(objective), tick)):
        return None
    ends = zip(ranges.lower, ranges.upper, strict=True)
    return Enclosure(
        problem, sums, [None if low is None or high is None else (low, high) for low, high in ends]
    )


def is_plainly_unbounded(problem: Problem, tick: Tick) -> bool:
    """A quick test, which is never True unless the real solutions exist and are unbounded.

    It asks whether the variables that lack a bound can meet the rows whatever their right sides.
    """
    rows = [c for c in problem.constraints if not c.modulus]
    columns = [[0] * len(rows) for _ in problem.variables]
    for i, c in enumerate(rows):
        for j, a in c.terms:
            columns[j][i] = -a if c.relation == ">=" else a
    # How the rows, each read as <=, change along each direction in which a variable is unbounded.
    moves = [
        [sign * entry for entry in column]
        for variable, column in zip(problem.variables, columns, strict=True)
        for sign, end in ((1, variable.upper), (-1, variable.lower))
        if end is None
    ]
    if not moves or not rows:
        return bool(moves)
    if all(c.relation != "=" for c in rows):
        harmless = [move for move in moves if max(move) <= 0]
        if harmless and all(map(any, zip(*harmless, strict=True))):
            return True
    # By Farkas' lemma, vectors reach everywhere just if no nonzero form is nonnegative on them all. That
    # program has a coordinate for each row, so it is cheaper than `enclose` only where the rows are few.
    if len(rows) >= len(problem.variables):
        return False
    slacks = [unit for unit, c in zip(identity(len(rows)), rows, strict=True) if c.relation != "="]
    inequalities = [[*vector, 0] for vector in moves + slacks]
    forms = Polyhedron(inequalities, [list(map(sum, zip(*inequalities, strict=True)))], len(rows), tick)
    return not forms.holds_a_line and forms.integer_range(0) == (0, 0)


def _close(problem: Problem, sums: list[Terms], ranges: Ranges, has_objective: bool, tick: Tick) -> bool:
    """Give the other end to each range that has one. Return False if there is no solution."""
    if (lattice := shifted_lattice(problem, tick)) is None:
        return False
    rows = []
    # Only these have slacks in the total. The objective's range says nothing of how far its values spread.
    constrained = [*(((j, 1),) for j in range(len(problem.variables))), *sums[: len(sums) - has_objective]]
    for j, terms in enumerate(constrained):
        tick()
        *form, constant = lattice.form_of(terms)
        if (low := ranges.lower[j]) is not None:
            rows.append([*form, constant - low])
        if (high := ranges.upper[j]) is not None:
            rows.append([*(-entry for entry in form), high - constant])
    dimension = len(lattice.basis)
    total = [sum(row[k] for row in rows) for k in range(dimension + 1)]
    polyhedron = Polyhedron(
        rows, [total, lattice.form_of(sums[-1] if has_objective else ())], dimension, tick
    )
    if polyhedron.is_empty:
        return False
    if polyhedron.holds_a_line or (most := polyhedron.integer_range(0)[1]) is None:
        raise Unbounded
    if has_objective:
        ranges.narrow(-1, 1, *polyhedron.integer_range(1))
    for j in range(len(constrained)):
        low, high = ranges.lower[j], ranges.upper[j]
        ranges.narrow(j, 1, None if high is None else high - most, None if low is None else low + most)
    return not ranges.is_empty
