"""The classical bounds on an entry of a minimal solution. They see only the matrix as it is written."""

from __future__ import annotations

from itertools import combinations
from math import comb, isqrt, prod

from ..geometry import Rows, Vector, dot, echelon
from ..runs import Tick

_MINOR_WORK = 2_000_000


def classical_bounds(rows: Rows, width: int, tick: Tick) -> dict[str, tuple[int, ...]]:
    """For n columns and rank r: Pottier's (1 + largest row sum)^r, Domenjoud's (n - r) times the largest
    minor, and for one equation Huet's largest coefficient of the other sign."""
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
    """Where there are too many to try, return Hadamard's bound on them."""
    from flint import fmpz_mat

    columns = [list(column) for column in zip(*rows, strict=True)]
    if comb(width, len(rows)) * (len(rows) + 4) ** 2 > _MINOR_WORK:
        longest = sorted((dot(column, column) for column in columns), reverse=True)[: len(rows)]
        return isqrt(min(prod(longest), prod(dot(row, row) for row in rows)))
    largest = 1
    for chosen in combinations(columns, len(rows)) if rows else ():
        tick()
        largest = max(largest, abs(int(fmpz_mat(list(chosen)).det())))
    return largest
