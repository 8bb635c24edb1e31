"""The system solved for all but some free unknowns (section 4.1)."""

from __future__ import annotations

from dataclasses import dataclass
from math import lcm

from ...geometry import Rows, Vector, echelon


@dataclass(frozen=True, slots=True)
class SolvedForm:
    """denominator * X = the sum of columns[k] * X[free[k]], with the least such denominator.

    Each of `columns` has an entry for every unknown, the free ones included.
    """

    free: list[int]
    denominator: int
    columns: list[Vector]


def solved_form(basis: Rows, free: list[int]) -> SolvedForm:
    """Solve the space spanned by `basis` in terms of the unknowns `free`, which must determine it.

    Where `free` starts with the private columns of a simplicial face, and the rest are zero on that
    face, the first columns of the result are nonnegative (Corollary 1.1).
    """
    size = len(free)
    rows = echelon([[*(vector[j] for j in free), *vector] for vector in basis]).rows
    denominator = lcm(*(row[k] for k, row in enumerate(rows)))
    columns = [[entry * (denominator // row[k]) for entry in row[size:]] for k, row in enumerate(rows)]
    return SolvedForm(free, denominator, columns)
