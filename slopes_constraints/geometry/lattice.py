"""Integer vectors, echelon forms and lattice bases."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from math import gcd, lcm
from operator import mul
from typing import Any

from ..runs import Tick, no_tick
from .tuning import tuning

Vector = list[int]
Rows = Sequence[Sequence[int]]


def dot(left: Sequence[int], right: Sequence[int]) -> int:
    return sum(map(mul, left, right))


def plus_multiple(vector: Sequence[int], times: int, step: Sequence[int]) -> Vector:
    return [v + times * s for v, s in zip(vector, step, strict=True)]


def ceil_div(numerator: int, denominator: int) -> int:
    return -(-numerator // denominator)


def primitive(vector: Vector) -> Vector:
    divisor = gcd(*vector)
    return [entry // divisor for entry in vector] if divisor > 1 else vector


def cancelled(vector: Sequence[int], by: Sequence[int], column: int) -> Vector:
    """Return their primitive combination that is zero in this column. `by[column]` weighs the first."""
    scale, times = by[column], vector[column]
    return primitive([scale * v - times * b for v, b in zip(vector, by, strict=True)])


def positive_at(vector: Sequence[int], column: int) -> Vector:
    """Return the vector or its negative."""
    return list(vector) if vector[column] > 0 else [-entry for entry in vector]


def on_columns(rows: Iterable[Sequence[int]], columns: Sequence[int]) -> list[Vector]:
    return [[row[j] for j in columns] for row in rows]


def largest_entry(rows: Rows) -> int:
    """Return its size."""
    return max([max(max(row), -min(row)) for row in rows], default=0)


def first_nonzero(vector: Sequence[int]) -> int:
    """Return its position."""
    return next(j for j, entry in enumerate(vector) if entry)


def identity(size: int) -> list[Vector]:
    return [[0] * i + [1] + [0] * (size - i - 1) for i in range(size)]


def set_bits(mask: int) -> Iterator[int]:
    """Yield the positions of the set bits, lowest first."""
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


def support(vector: Sequence[int]) -> int:
    """Return the nonzero positions as a bit mask."""
    return sum(1 << j for j, entry in enumerate(vector) if entry)


def _flint(rows: Rows) -> Any:
    from flint import fmpz_mat

    return fmpz_mat([list(row) for row in rows])


def _plain(matrix: Any) -> list[Vector]:
    return [list(map(int, row)) for row in matrix.tolist()]


def _words(rows: Rows) -> int:
    return 1 + largest_entry(rows).bit_length() // 16


@dataclass(frozen=True, slots=True)
class Echelon:
    """A reduced row echelon form. Each row is primitive, and positive at its pivot."""

    rows: list[Vector]
    pivots: list[int]

    def free_columns(self, width: int) -> list[int]:
        pivots = set(self.pivots)
        return [j for j in range(width) if j not in pivots]


def echelon(rows: Rows, tick: Tick = no_tick) -> Echelon:
    rows = [row for row in rows if any(row)]
    if len(rows) > 1 and _is_quick_for_flint(rows):
        form, _, rank = _flint(rows).rref()
        rows = _plain(form)[:rank]
    else:
        rows = _eliminate(rows, tick)
    pivots = list(map(first_nonzero, rows))
    return Echelon([primitive(row) for row in map(positive_at, rows, pivots)], pivots)


def _is_quick_for_flint(rows: Rows) -> bool:
    entries, words = len(rows) * len(rows[0]), _words(rows)
    if entries * len(rows) * words**2 > tuning.flint_echelon_work:
        return False
    # Hadamard's bound on the bits of an entry of the result.
    return (
        entries < 2000
        or entries * sum(dot(row, row).bit_length() // 2 for row in rows) < tuning.flint_echelon_bits
    )


def _eliminate(rows: Rows, tick: Tick) -> list[Vector]:
    def cancel(row: Vector, by: Vector, column: int) -> Vector:
        tick()
        return cancelled(row, by, column)

    done: dict[int, Vector] = {}
    for row in map(list, rows):
        for column, other in done.items():
            if row[column]:
                row = cancel(row, other, column)
        if any(row):
            pivot = first_nonzero(row)
            done = {j: cancel(other, row, pivot) if other[pivot] else other for j, other in done.items()}
            done[pivot] = row
    return [done[j] for j in sorted(done)]


def rank(rows: Rows, tick: Tick = no_tick) -> int:
    return len(echelon(rows, tick).rows)


def split_on_column(basis: Rows, column: int, tick: Tick = no_tick) -> tuple[Vector | None, list[Vector]]:
    """Change the basis so that only one vector, the first result, is nonzero (and positive) in `column`."""
    rest = [list(vector) for vector in basis if not vector[column]]
    active = [list(vector) for vector in basis if vector[column]]
    if len(active) == 2:
        # Euclid's steps in one go.
        (first, second), common = active, gcd(active[0][column], active[1][column])
        a, b = first[column] // common, second[column] // common
        s = pow(a, -1, abs(b))
        if 2 * s > abs(b):
            s -= abs(b)
        t = (1 - s * a) // b
        rest.append([b * x - a * y for x, y in zip(first, second, strict=True)])
        active = [[s * x + t * y for x, y in zip(first, second, strict=True)]]
    while len(active) > 1:
        tick()
        active.sort(key=lambda vector: abs(vector[column]))
        least, size = active[0], active[0][column]
        smaller = [plus_multiple(v, -((2 * v[column] + size) // (2 * size)), least) for v in active[1:]]
        rest += [vector for vector in smaller if not vector[column]]
        active = [least, *(vector for vector in smaller if vector[column])]
    if not active:
        return None, rest
    return positive_at(active[0], column), rest


def lll_reduced(basis: Rows, tick: Tick = no_tick) -> list[Vector]:
    """Return an LLL-reduced basis of the same lattice, or the same basis where that would take too long.

    Reduction only makes later work faster; no answer depends on it.
    """
    if len(basis) < 2 or not _is_quick_to_reduce(basis):
        return [list(vector) for vector in basis]
    tick()
    return _plain(_flint(basis).lll())


def lll_steps(basis: Rows, tick: Tick) -> list[Vector] | None:
    """Return the vectors of `lll_reduced` as combinations of the given ones, or None for no change."""
    if len(basis) < 2 or not _is_quick_to_reduce(basis):
        return None
    tick()
    return _plain(_flint(basis).lll(transform=True)[1])


def nearest_coordinates(basis: Rows, vector: Vector) -> Vector:
    """Return the coordinates of a lattice point near the vector, or zeros where that would take too long."""
    if not basis or not _is_quick_to_reduce(basis):
        return [0] * len(basis)
    rows, denominator = coordinate_map(basis)
    return [(2 * dot(row, vector) + denominator) // (2 * denominator) for row in rows]


def _is_quick_to_reduce(basis: Rows) -> bool:
    # Few vectors are reduced about as fast as Euclid's algorithm runs, however long their numbers are.
    words = _words(basis)
    return len(basis) ** 2 * len(basis[0]) * words * min(words, len(basis) ** 2) <= tuning.flint_lll_work


def coordinate_map(basis: Rows) -> tuple[list[Vector], int]:
    """Return rows that, over the denominator, give the coordinates of a vector's orthogonal projection."""
    matrix = _flint(basis)
    numerators, denominator = (matrix * matrix.transpose()).solve(matrix).numer_denom()
    return _plain(numerators), int(denominator)


def adjugate(rows: Rows) -> tuple[list[Vector], int]:
    """Return the inverse of a square matrix times the size of its determinant, and that size."""
    matrix = _flint(rows)
    size = abs(matrix.det())
    return _plain((matrix.inv() * size).numer_denom()[0]), int(size)


def combination(weights: Sequence[int], vectors: Rows) -> Vector:
    return [dot(weights, entries) for entries in zip(*vectors, strict=True)]


def rational_kernel(form: Echelon, width: int, tick: Tick = no_tick) -> list[Vector]:
    """Return, for each free column, the primitive solution that is positive there and zero on the others."""
    vectors = []
    for free in form.free_columns(width):
        tick()
        used = [(row, pivot) for row, pivot in zip(form.rows, form.pivots, strict=True) if row[free]]
        vector = [0] * width
        vector[free] = scale = lcm(*(row[pivot] // gcd(row[pivot], row[free]) for row, pivot in used))
        for row, pivot in used:
            vector[pivot] = -row[free] * scale // row[pivot]
        vectors.append(vector)
    return vectors


def integer_kernel(form: Echelon, width: int, tick: Tick = no_tick) -> list[Vector]:
    """Return a basis of all the integer solutions."""
    if all(row[pivot] == 1 for row, pivot in zip(form.rows, form.pivots, strict=True)):
        return rational_kernel(form, width, tick)
    pivots = set(form.pivots)
    basis = [vector for j, vector in enumerate(identity(width)) if j not in pivots]
    for row, pivot in zip(form.rows, form.pivots, strict=True):
        tick()
        # Solve for the pivot where it divides; the last entry holds the remainder, which must vanish.
        for vector in basis:
            quotient, remainder = divmod(dot(row, vector), row[pivot])
            vector[pivot] = -quotient
            vector.append(remainder)
        if any(vector[-1] for vector in basis):
            unit = [*(int(j == pivot) for j in range(width)), row[pivot]]
            basis = split_on_column([*basis, unit], width, tick)[1]
        basis = [vector[:-1] for vector in basis]
    return lll_reduced(basis, tick)


def is_last_column_spanned(rows: Rows, tick: Tick = no_tick) -> bool:
    """Say whether it is an integer combination of the other columns."""
    width = len(rows[0])
    if len(rows) ** 2 * width * _words(rows) ** 2 > tuning.flint_hermite_work:
        return gcd(*(vector[-1] for vector in integer_kernel(echelon(rows, tick), width, tick))) == 1
    marker = [*[0] * (width - 1), 1]
    return [*[0] * len(rows), 1] in _flint([*rows, marker]).transpose().hnf().tolist()


def hermite_form(basis: Rows) -> list[Vector]:
    """Return a basis of the same lattice in echelon form, with positive pivots."""
    return [row for row in _plain(_flint(basis).hnf()) if any(row)] if basis else []


def lattice_basis(generators: Rows, tick: Tick = no_tick) -> list[Vector]:
    """As `hermite_form`, for any number of vectors. They go to FLINT a few at a time, to allow a stop."""
    basis: list[Vector] = []
    for start in range(0, len(generators), tuning.generators_at_once):
        tick()
        basis = hermite_form([*basis, *generators[start : start + tuning.generators_at_once]])
    return basis
