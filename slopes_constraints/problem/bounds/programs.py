"""Linear programs on a problem's rows, which keep a reason for each answer.

They run in the coordinates of the equations' lattice, where only the inequalities get multipliers. What those
leave over is a combination of the equations, and that gives theirs.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from math import lcm

from ...geometry import Ends, Polyhedron, Terms, dense_row, echelon, identity, signed, terms_of
from ...runs import Tick
from ..constraints import is_equation
from ..forms import ShiftedLattice, shifted_lattice
from ..outcomes import INFEASIBLE, Infeasible
from ..problem import Problem
from .reasons import Reason, check_emptiness


class LinearProgram:
    """The real solutions of the linear rows, and the values of some `sums` there.

    Whoever narrows a range by an answer must pass it to `check_ranges`, with the `reasons`.
    """

    def __init__(self, problem: Problem, lattice: ShiftedLattice, sums: Sequence[Terms], tick: Tick) -> None:
        self.reasons: list[Reason] = []
        self._problem = problem
        self._sums = sums
        self._tick = tick
        self._rows = problem.all_rows()
        self._inequalities = [i for i, row in enumerate(self._rows) if row.relation != "="]
        slacks = lattice.rows_of([self._rows[i] for i in self._inequalities], tick)
        total = [sum(slack[k] for slack in slacks) for k in range(len(lattice.basis) + 1)]
        self._polyhedron = Polyhedron(slacks, [*map(lattice.form_of, sums), total], len(lattice.basis), tick)

    @property
    def emptiness(self) -> Reason | None:
        """Why there is no real solution, if there is none."""
        multipliers = self._polyhedron.emptiness
        return None if multipliers is None else self._reason(multipliers, (), 0)

    def range_of(self, place: int) -> Ends:
        """Return the least and the greatest value that one of the sums can have at an integer point."""
        ends: list[int | None] = []
        for sign in (-1, 1):
            ceiling = self._polyhedron.ceiling(place, sign)
            ends.append(None if ceiling is None else sign * ceiling.value)
            if ceiling is not None:
                terms = signed(self._sums[place], sign)
                self.reasons.append(self._reason(ceiling.multipliers, terms, ceiling.scale))
        return ends[0], ends[1]

    def greatest_slack(self) -> int | None:
        """Return the greatest sum of the inequalities' slacks, or None if the solutions are not bounded."""
        ceiling = None if self._polyhedron.holds_a_line else self._polyhedron.ceiling(len(self._sums), 1)
        if ceiling is None:
            return None
        own = dense_row(ceiling.multipliers, range(len(self._inequalities)))
        self.reasons.append(self._reason(terms_of([ceiling.scale + each for each in own]), (), 0))
        return ceiling.value

    def _reason(self, of_slacks: Terms, terms: Terms, scale: int) -> Reason:
        self._tick()
        multipliers = Counter[int]()
        for k, multiplier in of_slacks:
            number = self._inequalities[k]
            multipliers[number] = self._rows[number].signs[0] * multiplier
        if not self._equations:
            return Reason(tuple(multipliers.items()), terms, scale)
        left_over = Counter({j: scale * c for j, c in terms})
        for number, multiplier in multipliers.items():
            for j, c in self._rows[number].terms:
                left_over[j] += multiplier * c
        needed = [(c, *self._pivots[j]) for j, c in left_over.items() if c and j in self._pivots]
        common = lcm(*(entry for _, entry, _ in needed))
        of_equations = Counter[int]()
        for c, entry, combination in needed:
            for k, weight in combination:
                of_equations[k] -= c * (common // entry) * weight
        multipliers = Counter({number: common * multiplier for number, multiplier in multipliers.items()})
        for k, multiplier in of_equations.items():
            as_lower, as_upper = self._equations[k]
            if multiplier:
                multipliers[as_lower if multiplier > 0 else as_upper] += multiplier
        return Reason(tuple(multipliers.items()), terms, common * scale)

    @cached_property
    def _equations(self) -> list[tuple[int, int]]:
        """The rows that bound each equation's left side from below and above. A fixed variable has two."""
        bounds = self._rows[: len(self._rows) - len(self._problem.constraints)]
        lower = {(row.terms, row.rhs): i for i, row in enumerate(bounds) if row.relation == ">="}
        upper = {(row.terms, row.rhs): i for i, row in enumerate(bounds) if row.relation == "<="}
        fixed = [(i, upper[value]) for value, i in lower.items() if value in upper]
        return fixed + [(i, i) for i, row in enumerate(self._rows) if is_equation(row)]

    @cached_property
    def _pivots(self) -> dict[int, tuple[int, Terms]]:
        """For each pivot of the equations' echelon form: its entry, and its row as a sum of the equations."""
        width = len(self._problem.variables)
        marked = [
            self._rows[number].dense(width) + unit
            for (number, _), unit in zip(self._equations, identity(len(self._equations)), strict=True)
        ]
        form = echelon(marked, self._tick)
        pairs = zip(form.pivots, form.rows, strict=True)
        return {j: (row[j], terms_of(row[width:])) for j, row in pairs if j < width}


def feasible_program(problem: Problem, sums: Sequence[Terms], tick: Tick) -> LinearProgram | Infeasible:
    """It is infeasible if the equations have no integer solution, or all the linear rows no real one."""
    if (lattice := shifted_lattice(problem, tick)) is INFEASIBLE:
        return INFEASIBLE
    program = LinearProgram(problem, lattice, sums, tick)
    if (reason := program.emptiness) is None:
        return program
    check_emptiness(problem, reason)
    return INFEASIBLE
