"""A cone in the coordinates of its lattice. An inequality costs one form here, and no slack column."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from ...geometry import (
    Vector,
    as_array,
    combination,
    dot,
    echelon,
    exact_product,
    identity,
    integer_kernel,
    lll_reduced,
    row_blocks,
    split_on_column,
)
from ...matrices import Matrix
from ...runs import Tick
from ..presolve import Block


@dataclass(frozen=True, slots=True)
class LatticeCone:
    """The integer vectors t on which all the `forms` are nonnegative. t stands for the point t @ `basis`."""

    forms: list[Vector]
    bounds: list[Vector]  # one of the forms, and then the most that it may be in a point that is wanted
    basis: list[Vector]
    width: int
    lines: list[Vector] = field(
        default_factory=list
    )  # points that were split off since every form is zero there

    def points(self, rows: Matrix, tick: Tick) -> Matrix:
        """Return the points that these coordinates stand for."""
        if not len(rows):
            return as_array([], self.width)
        if len(self.basis) == self.width and self.basis == identity(self.width):
            return rows
        basis = as_array(self.basis, self.width)
        return np.vstack([exact_product(block, basis) for block in row_blocks(rows, tick)])

    def within_bounds(self, vectors: list[Vector]) -> list[Vector]:
        return [t for t in vectors if all(dot(bound[:-1], t) <= bound[-1] for bound in self.bounds)]

    def without_lines(self, tick: Tick) -> LatticeCone:
        """Return a pointed cone that, with its `lines`, gives the same points."""
        count = len(self.forms)
        rest = [
            [*(form[j] for form in self.forms), *unit] for j, unit in enumerate(identity(len(self.basis)))
        ]
        pointed = []
        for column in range(count):
            pivot, rest = split_on_column(rest, column, tick)
            pointed += [pivot] if pivot else []
        lines = [combination(vector[count:], self.basis) for vector in rest]
        return self._on([vector[count:] for vector in lll_reduced(pointed, tick)], self.lines + lines)

    def spanned_by(self, rays: list[Vector], tick: Tick) -> LatticeCone:
        """Return the cone in the lattice that its extreme rays span; itself, if that is the whole one."""
        inside = list(map(sum, zip(*rays, strict=True)))
        equations = [form for form in self.forms if not dot(form, inside) and any(form)]
        if not equations:
            return self
        return self._on(integer_kernel(echelon(equations, tick), len(self.basis), tick), self.lines)

    def _on(self, sublattice: list[Vector], lines: list[Vector]) -> LatticeCone:
        return LatticeCone(
            [[dot(form, vector) for vector in sublattice] for form in self.forms],
            [[*(dot(bound[:-1], vector) for vector in sublattice), bound[-1]] for bound in self.bounds],
            [combination(vector, self.basis) for vector in sublattice],
            self.width,
            lines,
        )


def cone_of_block(block: Block, tick: Tick) -> LatticeCone:
    """Each column of a block is a form on its kernel lattice."""
    if len(block.form.rows) == 1:
        # Euclid's algorithm gives short vectors too, and spares a short run the loading of FLINT.
        units = [
            [*unit, entry] for unit, entry in zip(identity(block.width), block.form.rows[0], strict=True)
        ]
        basis = [vector[:-1] for vector in split_on_column(units, block.width, tick)[1]]
    else:
        basis = integer_kernel(block.form, block.width, tick)
    forms = [[vector[j] for vector in basis] for j in range(block.width)]
    bounds = [[*form, bound] for form, bound in zip(forms, block.upper, strict=True) if bound is not None]
    return LatticeCone(forms, bounds, basis, block.width)
