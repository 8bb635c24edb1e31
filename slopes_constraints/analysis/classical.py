"""The classical bounds on an entry of a minimal solution, to compare with those from the cone's rays.

They see only the matrix as it is written.
"""

from __future__ import annotations

from itertools import combinations
from math import comb, isqrt, prod

from ..geometry import Rows, Vector, dot, echelon
from ..runs import Tick
from .tuning import tuning


def classical_bounds(rows: Rows, width: int, tick: Tick) -> dict[str, tuple[int, ...]]:
    """Return a bound for each column, by the name of its author.

    For n columns of rank r, Pottier's is (1 + the largest absolute row sum)^r, and Domenjoud's is n - r times
    the largest minor. For rank 1, Huet's is the largest size of a coefficient of the other sign.
    """
    independent = [list(rows[i]) for i in echelon(list(zip(*rows, strict=True)), tick).pivots]
    rank = len(independent)
    bounds = {
        "Pottier": ((1 + max((sum(map(abs, row)) for row in independent), default=0)) ** rank,) * width,
        "Domenjoud": ((width - rank) * _largest_minor(independent, width, tick),) * width,
    }
    if rank == 1:
        row = independent[0]
        most, least = max(0, *row), min(0, *row)
        bounds["Huet"] = tuple(-least if entry > 0 else most if entry else 1 for entry in row)
    return bounds


def _largest_minor(rows: list[Vector], width: int, tick: Tick) -> int:
    """Return the largest absolute minor of full order or, where there are too many, Hadamard's bound."""
    from flint import fmpz_mat

    columns = [list(column) for column in zip(*rows, strict=True)]
    if comb(width, len(rows)) * (len(rows) + 4) ** 2 > tuning.minor_work:
        longest = sorted((dot(column, column) for column in columns), reverse=True)[: len(rows)]
        return isqrt(min(prod(longest), prod(dot(row, row) for row in rows)))
    largest = 1
    for chosen in combinations(columns, len(rows)) if rows else ():
        tick()
        largest = max(largest, abs(int(fmpz_mat(list(chosen)).det())))
    return largest
