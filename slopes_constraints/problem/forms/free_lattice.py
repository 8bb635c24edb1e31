"""The lattice of free directions, and small representatives modulo it."""

from __future__ import annotations

from functools import cached_property

from ...geometry import (
    Vector,
    as_array,
    cast_to_hold,
    coordinate_map,
    exact_product,
    exact_sum,
    first_nonzero,
    lll_reduced,
    magnitude,
    positive_at,
    sorted_rows,
)
from ...matrices import Matrix
from ...runs import Tick
from ..tuning import tuning


class FreeLattice:
    def __init__(self, lines: list[Vector], width: int, tick: Tick) -> None:
        signed = [positive_at(line, first_nonzero(line)) for line in lll_reduced(lines, tick)]
        self.basis = sorted_rows(as_array(signed, width))

    @cached_property
    def _projection(self) -> tuple[Matrix, int]:
        """The matrix and denominator that give the lattice coordinates of a row's orthogonal projection."""
        rows, denominator = coordinate_map(self.basis.tolist())
        return as_array(rows, self.basis.shape[1]).T, denominator

    def representatives(self, rows: Matrix) -> Matrix:
        """Subtract from each row a lattice point near it (Babai's rounding)."""
        rank, width = self.basis.shape
        words = 1 + magnitude(self.basis).bit_length() // 64
        if rank and rows.any() and rank**2 * width * words < tuning.projection_work:
            numerators, denominator = self._projection
            scaled = exact_product(rows, numerators)
            scaled = cast_to_hold(scaled, 2 * (magnitude(scaled) + denominator))
            nearest = (2 * scaled + denominator) // (2 * denominator)
            rows = exact_sum(rows, exact_product(-nearest, self.basis))
        return rows
