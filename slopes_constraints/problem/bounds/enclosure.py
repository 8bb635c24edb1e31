"""A bounded problem as linear *forms* that each have a range, which is how the lattice search reads it.

An inequality bounds its left side at one end only. The other end comes from interval arithmetic or, failing
that, from one linear program: no slack can exceed the greatest sum of all the slacks.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

from ...geometry import Ends, Interval, Polyhedron, Terms, identity, signed
from ...runs import Tick
from ..constraints import LinearConstraint, allowed_values
from ..outcomes import INFEASIBLE, Infeasible
from ..problem import Problem
from .programs import feasible_program
from .ranges import Ranges
from .reasons import check_ranges


class Unbounded(Exception):
    """The linear constraints have real solutions, and those are not bounded."""


@dataclass(frozen=True, slots=True)
class Enclosure:
    """`ranges` has an entry for each variable, None if it has no bounds, and then for each of the `sums`.

    The congruences are not among those. An `objective` without terms stands for none.
    """

    problem: Problem
    sums: list[Terms]
    ranges: list[Interval | None]
    objective: Terms
    objective_range: Interval

    def with_objective_in(self, low: int, high: int) -> Enclosure:
        return replace(self, objective_range=(low, high))


def enclose(problem: Problem, implied: Ranges, objective: Terms, tick: Tick) -> Enclosure | Infeasible:
    """It ignores the side conditions."""
    if implied.is_empty or not all(c.holds(()) for c in problem.constraints if not c.terms):
        return INFEASIBLE
    forms = _Forms(problem, implied, objective, tick)
    if forms.ranges.is_empty or not (implied.is_box or forms.close(tick)):
        return INFEASIBLE
    ends = zip(forms.ranges.lower, forms.ranges.upper, strict=True)
    ranges = [None if low is None or high is None else (low, high) for low, high in ends]
    (objective_range,) = forms.objective_range.box
    return Enclosure(problem, list(forms.places), ranges, objective, objective_range)


class _Forms:
    """The `ranges` of the variables and of the rows' left sides. Rows that differ only in sign share one."""

    def __init__(self, problem: Problem, implied: Ranges, objective: Terms, tick: Tick) -> None:
        self._problem = problem
        self._objective = objective
        self.objective_range = Ranges(())
        self.objective_range.append(*implied.range_of(objective))
        self.ranges = implied.copy()
        self.places: dict[Terms, int] = {}
        # Each row, with the place of its form and the sign that makes its left side of that.
        self._rows: list[tuple[LinearConstraint, int, int]] = []
        for c in problem.constraints:
            tick()
            if c.modulus or not c.terms:
                continue
            sign = 1 if c.terms[0][1] > 0 else -1
            terms = signed(c.terms, sign)
            if terms not in self.places:
                self.places[terms] = self.ranges.append(*implied.range_of(terms))
            self.ranges.narrow(self.places[terms], sign, *allowed_values(c)[0])
            self._rows.append((c, self.places[terms], sign))

    def close(self, tick: Tick) -> bool:
        """Give each inequality its other end, and the objective both. False means there is no solution."""
        problem = self._problem
        if (program := feasible_program(problem, [self._objective], tick)) is INFEASIBLE:
            return False
        if (most := program.greatest_slack()) is None:
            raise Unbounded
        known = self._all_ends()
        if self._objective:
            self.objective_range.narrow(0, 1, *program.range_of(0))
        bounds = [(c, c.terms[0][0], 1) for c in problem.bound_constraints()]
        for c, place, sign in (*bounds, *self._rows):
            self.ranges.narrow(place, sign, c.rhs - most, c.rhs + most)
        forms = [*(((j, 1),) for j in range(len(problem.variables))), *self.places, self._objective]
        check_ranges(problem, zip(forms, known, self._all_ends(), strict=True), program.reasons)
        return not self.ranges.is_empty and not self.objective_range.is_empty

    def _all_ends(self) -> list[Ends]:
        return [*zip(self.ranges.lower, self.ranges.upper, strict=True), self.objective_range.ends(0)]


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
