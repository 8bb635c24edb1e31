"""From a model to AX = 0 over the naturals, and back.

A variable with a bound is measured from it, an inequality gains a slack, and constants go to a column
bounded by 1. An upper bound over a lower one gains a slack too: only pruning by it would give x <= 2 the
generator x = 1, whose multiples break the bound.

Unbounded integers are eliminated. Splitting one into two naturals would add redundant generators.
"""

from __future__ import annotations

from dataclasses import dataclass

from ...geometry import AffineMap, Definition, Terms, Vector, as_array, dense_row, terms_of
from ...matrices import Matrix, check_size
from ...numerals import to_text
from ...runs import Tick, no_tick
from ..constraints import Declaration, LinearConstraint, sum_text
from ..problem import Problem
from .elimination import eliminate


@dataclass(frozen=True, slots=True, eq=False)
class StandardForm:
    """The system `matrix @ X == 0` over the naturals, with `X[j] <= upper[j]` where that is not None.

    `columns` names the entries of X. The last is "1" if the system has constant terms.
    """

    matrix: Matrix
    columns: tuple[str, ...]
    upper: tuple[int | None, ...]


@dataclass(frozen=True, slots=True, eq=False)
class StandardSystem:
    """A standard form with the map back to the model's variables."""

    rows: list[Terms]
    names: list[str]
    upper: list[int | None]
    homogeneous: bool  # otherwise the last column holds the constants
    measured: list[int]  # the variable behind each of the first columns
    back: AffineMap  # gives the variables by the columns, and reads nothing from that of the constants
    lines: list[Vector]  # a basis of the directions that change no column

    def dense_rows(self) -> list[Vector]:
        check_size(len(self.rows), len(self.names))
        return [dense_row(row, range(len(self.names))) for row in self.rows]

    def form(self) -> StandardForm:
        return StandardForm(
            as_array(self.dense_rows(), len(self.names)), tuple(self.names), tuple(self.upper)
        )


def standardise(problem: Problem, tick: Tick = no_tick) -> StandardSystem:
    variables, corner, count = problem.variables, problem.corner, len(problem.variables)
    measured = [j for j, v in enumerate(variables) if v.lower is not None or v.upper is not None]
    signs = [-1 if v.lower is None and v.upper is not None else 1 for v in variables]
    names, upper = [_measured_name(variables[j]) for j in measured], [_span(variables[j]) for j in measured]

    # Each entry is a constraint, the name of its slack and that slack's bound.
    stated: list[tuple[LinearConstraint, str, int | None]] = [
        (constraint, f"slack {number}", None) for number, constraint in enumerate(problem.constraints, 1)
    ]
    for j, span in zip(measured, upper, strict=True):
        if span is not None:
            stated.append(
                (
                    LinearConstraint(((j, 1),), "<=", variables[j].upper or 0),
                    f"slack {variables[j].name}",
                    span,
                )
            )
    # A free variable that an equation determines costs no quotient column in a later row.
    stated.sort(key=lambda entry: (entry[0].modulus is not None, entry[0].relation != "="))

    # Until they are eliminated, the free unknowns are columns too, with negative numbers.
    columns = [-1 - j for j in range(count)]
    for column, j in enumerate(measured):
        columns[j] = column
    rows: list[Terms] = []
    constants = []
    is_shifted = any(corner)
    for constraint, name, bound in stated:
        tick()
        row = [(columns[j], signs[j] * coefficient) for j, coefficient in constraint.terms]
        constants.append((constraint.left_side(corner) if is_shifted else 0) - constraint.rhs)
        if constraint.modulus:
            row.append((-1 - count - len(rows), constraint.modulus))
        elif constraint.relation != "=":
            row.append((len(names), -constraint.signs[0]))
            names.append(name)
            upper.append(bound)
        rows.append(tuple(row))

    definitions: list[Definition] = [(j, [(count + column, signs[j])]) for column, j in enumerate(measured)]
    lines: list[Vector] = []
    if len(measured) < count or any(c.modulus for c in problem.constraints):
        free = [j for j in range(count) if columns[j] < 0]
        rows, shares, constants, quotients, lines_by_share = eliminate(
            rows, constants, [columns[j] for j in free], len(names), tick
        )
        names += [f"quotient {number + 1}" for number in range(quotients)]
        upper += [None] * quotients
        for j, share, constant in zip(free, shares, constants[len(rows) :], strict=True):
            corner[j] = constant
            definitions.append((j, [(count + column, weight) for column, weight in share]))
        check_size(len(lines_by_share), count)
        lines = [dense_row([(free[k], entry) for k, entry in line], range(count)) for line in lines_by_share]

    shifted = terms_of(constants[: len(rows)])
    for i, constant in shifted:
        rows[i] += ((len(names), constant),)
    if shifted:
        names.append("1")
        upper.append(1)
    back = AffineMap(count, range(count, count + len(names)), corner + [0] * len(names), definitions)
    return StandardSystem(list(filter(None, rows)), names, upper, not shifted, measured, back, lines)


def _span(variable: Declaration) -> int | None:
    if variable.lower is None or variable.upper is None:
        return None
    return max(0, variable.upper - variable.lower)


def _measured_name(variable: Declaration) -> str:
    if variable.lower is None:
        return f"{to_text(variable.upper or 0)} - {variable.name}"
    return sum_text([(variable.name, 1)], -variable.lower) if variable.lower else variable.name
