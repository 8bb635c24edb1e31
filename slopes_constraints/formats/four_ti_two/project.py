"""What a 4ti2 project says, as a problem, and that problem's solutions in the project's own columns.

A nonpositive column is negated. One of either sign becomes its positive and its negative part: minimal
solutions in the parts are minimal in their orthant, apart from those that are 1 in both parts of a column.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...geometry import Vector, dot, lattice_basis, sorted_rows
from ...matrices import Matrix
from ...problem import Declaration, Problem, Relation, integer_constraint

# 4ti2's signs, beside 1 for nonnegative and -1 for nonpositive.
FREE, EITHER = 0, 2


class Column(NamedTuple):
    """The bounds are None where there is none. They cut the listed vectors, and not their sums."""

    sign: int
    lower: int | None
    upper: int | None


@dataclass(frozen=True, slots=True)
class Project:
    """`rows` generate a lattice if `is_lattice`, and are otherwise the left sides of `relations`."""

    columns: list[Column]
    rows: list[Vector]
    is_lattice: bool
    relations: list[Relation]
    sides: list[int]
    notes: list[str]  # how an entry was read, where that may surprise

    @property
    def is_plain_graver(self) -> bool:
        """Whether it asks for the whole Graver basis of a lattice, and nothing else."""
        is_lattice = set(self.relations) <= {"="} and not any(self.sides)
        return is_lattice and set(self.columns) == {Column(EITHER, None, None)}

    @property
    def parts(self) -> list[tuple[int, int]]:
        """The column and the sign of each of the problem's variables. A lattice adds more after these."""
        return [
            (j, sign)
            for j, column in enumerate(self.columns)
            for sign in ((1, -1) if column.sign == EITHER else (column.sign or 1,))
        ]

    @property
    def variables(self) -> tuple[Declaration, ...]:
        return tuple(
            Declaration(f"x{k}", "natural", 0, None)
            if self.columns[j].sign
            else Declaration(f"x{k}", "integer", None, None)
            for k, (j, _) in enumerate(self.parts, 1)
        )

    @property
    def problem(self) -> Problem:
        parts = self.parts
        variables = self.variables
        if not self.is_lattice:
            constraints = (
                integer_constraint({k: sign * row[j] for k, (j, sign) in enumerate(parts)}, relation, rhs)
                for row, relation, rhs in zip(self.rows, self.relations, self.sides, strict=True)
            )
            return Problem(variables, tuple(constraints))
        # With independent vectors, a point has unique coordinates.
        basis = lattice_basis(self.rows)
        equations = [{k: b[j] for k, b in enumerate(basis, len(parts))} for j in range(len(self.columns))]
        for k, (j, sign) in enumerate(parts):
            equations[j][k] = -sign
        variables += tuple(Declaration(f"t{k}", "integer", None, None) for k in range(len(basis)))
        return Problem(variables, tuple(integer_constraint(terms, "=", 0) for terms in equations))

    def pruning_bounds(self, problem: Problem) -> list[int | None]:
        bounds = [self.columns[j].upper if sign > 0 else self.columns[j].lower for j, sign in self.parts]
        return [bound and abs(bound) for bound in bounds] + [None] * (len(problem.variables) - len(bounds))

    def in_own_columns(self, rows: Matrix) -> Matrix:
        """Turn rows of the problem's solutions into the project's."""
        parts = self.parts
        rows = rows[:, : len(parts)]
        if all(sign > 0 for _, sign in parts):
            return rows
        own = np.zeros((len(rows), len(self.columns)), dtype=rows.dtype)
        is_wanted = np.ones(len(rows), dtype=bool)
        for k, (j, sign) in enumerate(parts):
            is_wanted &= (own[:, j] == 0) | (rows[:, k] == 0)
            own[:, j] += sign * rows[:, k]
        return sorted_rows(own[is_wanted])

    def one_of_each_pair(self, directions: Matrix) -> Matrix:
        """Where v and -v are both listed, keep the one that starts positive in the columns of either sign."""
        inequalities = [
            row for row, relation in zip(self.rows, self.relations, strict=False) if relation != "="
        ]

        def is_repeat(v: Vector) -> bool:
            signed = [(entry, c) for entry, c in zip(v, self.columns, strict=True) if entry and c.sign]
            return (
                all(
                    (c.lower is None or c.lower <= -x) and (c.upper is None or -x <= c.upper)
                    for x, c in signed
                )
                and not any(dot(row, v) for row in inequalities)
                and signed[0][0] < 0
            )

        return directions[[i for i, v in enumerate(directions.tolist()) if not is_repeat(v)]]
