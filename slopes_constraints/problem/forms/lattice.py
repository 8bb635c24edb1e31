"""The integer solutions of a model's equations and congruences, as a point plus a lattice."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ...geometry import (
    Terms,
    Vector,
    as_array,
    echelon,
    exact_product,
    integer_kernel,
    split_on_column,
    value_at,
)
from ...matrices import check_size
from ...runs import Tick
from ..constraints import LinearConstraint
from ..outcomes import INFEASIBLE, Infeasible
from ..problem import Problem
from ..tuning import tuning


def nonnegative_forms(constraint: LinearConstraint, width: int) -> list[Vector]:
    """Return the forms that it makes nonnegative, each ending in its constant. An equation has two."""
    row = [*constraint.dense(width), -constraint.rhs]
    return [row if sign > 0 else [-entry for entry in row] for sign in constraint.signs]


@dataclass(frozen=True, slots=True)
class ShiftedLattice:
    """Each point is `origin` plus exactly one integer combination of `basis`."""

    origin: Vector
    basis: list[Vector]

    def form_of(self, terms: Terms) -> Vector:
        """Return a sum of terms in the lattice's coordinates, with the constant last."""
        return [value_at(terms, vector) for vector in (*self.basis, self.origin)]

    def row_of(self, inequality: LinearConstraint) -> Vector:
        """Return the inequality's slack in the lattice's coordinates, with the constant last."""
        (sign,) = inequality.signs
        return [
            *(sign * inequality.left_side(vector) for vector in self.basis),
            inequality.slack(self.origin),
        ]

    def rows_of(self, inequalities: Sequence[LinearConstraint], tick: Tick) -> list[Vector]:
        """Return `row_of` each. Many of them go faster as a product of matrices."""
        width = len(self.origin)
        rows = []
        if len(inequalities) <= tuning.rows_at_once:
            for inequality in inequalities:
                tick()
                rows.append(self.row_of(inequality))
            return rows
        points = as_array([*([*vector, 0] for vector in self.basis), [*self.origin, 1]], width + 1).T
        step = max(1, min(tuning.rows_at_once, tuning.products_at_once // points.size))
        for start in range(0, len(inequalities), step):
            tick()
            chunk = inequalities[start : start + step]
            forms = [form for c in chunk for form in nonnegative_forms(c, width)]
            rows += exact_product(as_array(forms, width + 1), points).tolist()
        return rows


def shifted_lattice(problem: Problem, tick: Tick) -> ShiftedLattice | Infeasible:
    """A fixed variable counts as an equation."""
    variables = problem.variables
    equations = [c for c in problem.constraints if c.relation == "="]
    for j, variable in enumerate(variables):
        if variable.lower is not None and variable.lower == variable.upper:
            equations.append(LinearConstraint(((j, 1),), "=", variable.lower))
    count = len(variables)
    width = count + sum(bool(equation.modulus) for equation in equations) + 1
    check_size(max(width, len(equations)), width)
    rows = []
    quotient = count
    for equation in equations:
        tick()
        rows.append([*equation.dense(width - 1), -equation.rhs])
        if equation.modulus:
            rows[-1][quotient] = equation.modulus
            quotient += 1
    origin, basis = split_on_column(integer_kernel(echelon(rows, tick), width, tick), width - 1, tick)
    if origin is None or origin[-1] != 1:
        return INFEASIBLE
    return ShiftedLattice(origin[:count], [vector[:count] for vector in basis])
