"""From a model to AX = 0 over the naturals, and back.

A variable with a bound is measured from it, an inequality gains a slack, and constants go to a column
bounded by 1. An upper bound over a lower one gains a slack too: only pruning by it would give x <= 2 the
generator x = 1, whose multiples break the bound.

Unbounded integers are eliminated. Splitting one into two naturals would add redundant generators.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..engine.matrix import check_size
from ..geometry.arrays import Matrix, as_array, product, total
from ..geometry.lattice import Tick, Vector, added, no_tick, reduced, split_on_column
from ..numerals import to_text
from .constraints import Declaration, LinearConstraint, sum_text

# Elimination lets entries grow exponentially unless the remaining columns are reduced now and then.
_REDUCE_ABOVE = 2**32


@dataclass(frozen=True, slots=True, eq=False)
class StandardForm:
    """The system `matrix @ X == 0` over the naturals, with `X[j] <= upper[j]` where that is not None.

    `columns` names the entries of X. The last is "1" if the system has constant terms.
    """

    matrix: Matrix
    columns: tuple[str, ...]
    upper: tuple[int | None, ...]


@dataclass(slots=True)
class _Column:
    """A natural unknown. `entries` has its coefficient in each row, then its share in each free variable."""

    name: str
    entries: Vector
    upper: int | None = None


@dataclass(frozen=True, slots=True, eq=False)
class Standardised:
    """A standard form with the map back to the model's variables."""

    rows: list[Vector]
    names: list[str]
    upper: list[int | None]
    homogeneous: bool  # otherwise the last column holds the constants
    measured: list[int]  # the variable behind each of the first columns
    signs: list[int]  # -1 for those measured down from an upper bound
    eliminated: list[int]  # the variables with no bound
    shares: list[Vector]  # what a unit of each column adds to those
    origin: Vector  # the variables where all columns but the constant one are zero
    lines: list[Vector]  # a basis of the directions that change no column

    def form(self) -> StandardForm:
        return StandardForm(as_array(self.rows, len(self.names)), tuple(self.names), tuple(self.upper))

    def directions(self, solutions: Matrix) -> Matrix:
        """Map solutions of the standard form to the model's variables, leaving out the origin."""
        measured = solutions[:, : len(self.measured)] * np.array(self.signs, dtype=solutions.dtype)
        shares = as_array(self.shares, len(self.eliminated))
        both = np.hstack([measured, product(solutions[:, : len(shares)], shares)])
        return both[:, np.argsort(np.array(self.measured + self.eliminated, dtype=np.intp))]

    def points(self, solutions: Matrix) -> Matrix:
        return total(self.directions(solutions), as_array([self.origin], len(self.origin)))


def standardised(
    variables: Sequence[Declaration], constraints: Sequence[LinearConstraint], tick: Tick = no_tick
) -> Standardised:
    eliminated = [j for j, v in enumerate(variables) if v.lower is None and v.upper is None]
    measured = [j for j, v in enumerate(variables) if v.lower is not None or v.upper is not None]
    signs = [-1 if variables[j].lower is None else 1 for j in measured]
    origin = [v.lower if v.lower is not None else v.upper or 0 for v in variables]

    # Each row is a constraint, the name of its extra column and that column's bound.
    rows: list[tuple[LinearConstraint, str, int | None]] = [
        (constraint, f"slack {number}", None) for number, constraint in enumerate(constraints, 1)
    ]
    for j, v in enumerate(variables):
        if v.lower is not None and v.upper is not None:
            rows.append((LinearConstraint(((j, 1),), "<=", v.upper), f"slack {v.name}", _span(v)))
    # A free variable that an equation determines costs no quotient column in a later row.
    rows.sort(key=lambda row: (row[0].modulus is not None, row[0].relation != "="))
    height = len(rows)
    check_size(height + len(eliminated), len(variables) + sum(row[0].relation != "=" for row in rows))

    def column_with(position: int = 0, entry: int = 0) -> Vector:
        tick()
        entries = [0] * (height + len(eliminated))
        if entry:
            entries[position] = entry
        return entries

    by_variable = [column_with() for _ in variables]
    for k, j in enumerate(eliminated):
        by_variable[j][height + k] = 1
    free = [by_variable[j] for j in eliminated]
    constant, slacks = _Column("1", column_with(), 1), []
    for i, (constraint, name, bound) in enumerate(rows):
        tick()
        for j, coefficient in constraint.terms:
            by_variable[j][i] = coefficient
        constant.entries[i] = sum(c * origin[j] for j, c in constraint.terms) - constraint.rhs
        if constraint.modulus:
            free.append(column_with(i, constraint.modulus))
        elif constraint.relation != "=":
            slacks.append(_Column(name, column_with(i, 1 if constraint.relation == "<=" else -1), bound))
    columns = [_measured_column(variables[j], by_variable[j]) for j in measured] + slacks

    free = _eliminate(free, columns, constant, height, tick)

    for j, share in zip(eliminated, constant.entries[height:], strict=True):
        origin[j] = share
    lines = [[0] * len(variables) for _ in free]
    for line, entries in zip(lines, free, strict=True):
        tick()
        for j, share in zip(eliminated, entries[height:], strict=True):
            line[j] = share
    shares = [column.entries[height:] for column in columns]
    homogeneous = not any(constant.entries[:height])
    if not homogeneous:
        columns.append(constant)
    matrix = []
    for i in range(height):
        tick()
        matrix.append([column.entries[i] for column in columns])
    return Standardised(
        rows=[row for row in matrix if any(row)],
        names=[column.name for column in columns],
        upper=[column.upper for column in columns],
        homogeneous=homogeneous,
        measured=measured,
        signs=signs,
        eliminated=eliminated,
        shares=shares,
        origin=origin,
        lines=lines,
    )


def _span(variable: Declaration) -> int | None:
    if variable.lower is None or variable.upper is None:
        return None
    return max(0, variable.upper - variable.lower)


def _measured_column(variable: Declaration, entries: Vector) -> _Column:
    if variable.lower is None:
        name = f"{to_text(variable.upper or 0)} - {variable.name}"
        return _Column(name, [-entry for entry in entries])
    return _Column(sum_text([(variable.name, 1)], -variable.lower), entries, _span(variable))


def _eliminate(
    free: list[Vector], columns: list[_Column], constant: _Column, height: int, tick: Tick
) -> list[Vector]:
    """Clear the free columns from every row by unimodular steps, and return those left over.

    Where one keeps the entry d in a row, that row is a congruence modulo d. With its other entries reduced
    to 0..d-1, the quotient is natural and grows with the other columns, so it changes no minimal solution.
    """
    quotients = 0
    for i in range(height):
        tick()
        if not any(entries[i] for entries in free):
            continue
        pivot, free = split_on_column(free, i, tick)
        assert pivot is not None
        for column in (*columns, constant):
            if times := column.entries[i] // pivot[i]:
                tick()
                column.entries = added(column.entries, -times, pivot)
        if any(column.entries[i] for column in (*columns, constant)):
            quotients += 1
            columns.append(_Column(f"quotient {quotients}", [-entry for entry in pivot]))
        if any(max(entries) > _REDUCE_ABOVE or min(entries) < -_REDUCE_ABOVE for entries in free):
            free = reduced(free, tick)
    return free
