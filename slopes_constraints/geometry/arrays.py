"""Exact arithmetic on matrices of int64, or of Python integers where int64 could overflow."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from ..matrices import Matrix
from ..native import core
from ..runs import Tick, no_tick
from .lattice import Rows
from .tuning import tuning

_INT64_MAX = 2**63 - 1


def as_array(rows: Rows, width: int) -> Matrix:
    """Return an int64 array, or an array of Python integers when an entry does not fit."""
    try:
        return np.array(rows, dtype=np.int64).reshape(len(rows), width)
    except OverflowError:
        return np.array(rows, dtype=object).reshape(len(rows), width)


def magnitude(matrix: Matrix) -> int:
    return max(int(matrix.max()), -int(matrix.min())) if matrix.size else 0


def cast_to_hold(matrix: Matrix, bound: int) -> Matrix:
    """Convert to a type that holds every value up to `bound` in size, which must cover the entries."""
    return matrix.astype(np.int64 if bound <= _INT64_MAX else object, copy=False)


def exact_product(left: Matrix, right: Matrix) -> Matrix:
    bound = (magnitude(left) + 1) * (magnitude(right) + 1) * (len(right) + 1)
    return cast_to_hold(left, bound) @ cast_to_hold(right, bound)


def exact_sum(left: Matrix, right: Matrix) -> Matrix:
    bound = magnitude(left) + magnitude(right)
    result: Matrix = cast_to_hold(left, bound) + cast_to_hold(right, bound)
    return result


def supports(matrix: Matrix) -> list[int]:
    """Return the nonzero places of each row as a bit mask."""
    return [int.from_bytes(row.tobytes()) for row in np.packbits(matrix != 0, axis=1)]


def row_blocks(matrix: Matrix, tick: Tick) -> Iterator[Matrix]:
    """Yield the rows in runs that NumPy gets through between two ticks."""
    step = 1 + tuning.block_entries // (1 + matrix.shape[1])
    for start in range(0, len(matrix), step):
        tick()
        yield matrix[start : start + step]


def sorted_rows(matrix: Matrix) -> Matrix:
    """Sort the rows lexicographically, as int64 if every entry fits."""
    return stack_sorted([matrix], no_tick)


def stack_sorted(matrices: Sequence[Matrix], tick: Tick) -> Matrix:
    """Stack and sort the matrices. The result may be the one among them that has rows, if it is sorted."""
    width = matrices[0].shape[1]
    filled = [matrix for matrix in matrices if len(matrix)]
    if not filled or not width:
        return np.zeros((sum(map(len, filled)), width), dtype=np.int64)
    try:
        return core.sort_rows([np.ascontiguousarray(matrix, dtype=np.int64) for matrix in filled], tick)
    except OverflowError:
        rows = (row for matrix in filled for block in row_blocks(matrix, tick) for row in block.tolist())
        return as_array(sorted(rows), width)
