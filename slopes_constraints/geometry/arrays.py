"""Exact arithmetic on matrices of int64, or of Python integers where int64 could overflow."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..native import core
from .lattice import Rows, Tick, no_tick

Matrix = NDArray[Any]

_INT64_MAX = 2**63 - 1
_NATIVE_SORT_ROWS = 100
_BLOCK_ENTRIES = 2**18


def as_array(rows: Rows, width: int) -> Array:
    """Return an int64 array, or an array of Python integers when an entry does not fit."""
    try:
        return np.array(rows, dtype=np.int64).reshape(len(rows), width)
    except OverflowError:
        return np.array(rows, dtype=object).reshape(len(rows), width)


def magnitude(matrix: Matrix) -> int:
    return max(int(matrix.max()), -int(matrix.min())) if matrix.size else 0


def holding(matrix: Matrix, bound: int) -> Matrix:
    """Convert to a type that holds every value up to `bound` in size, which must cover the entries."""
    return matrix.astype(np.int64 if bound <= _INT64_MAX else object, copy=False)


def product(left: Matrix, right: Matrix) -> Matrix:
    bound = (magnitude(left) + 1) * (magnitude(right) + 1) * (len(right) + 1)
    return holding(left, bound) @ holding(right, bound)


def total(left: Matrix, right: Matrix) -> Matrix:
    bound = magnitude(left) + magnitude(right)
    result: Matrix = holding(left, bound) + holding(right, bound)
    return result


def in_blocks(matrix: Matrix, tick: Tick) -> Iterator[Matrix]:
    """Yield the rows in runs that NumPy gets through between two ticks."""
    step = 1 + _BLOCK_ENTRIES // (1 + matrix.shape[1])
    for start in range(0, len(matrix), step):
        tick()
        yield matrix[start : start + step]


def in_order(matrix: Matrix) -> Matrix:
    """Sort the rows lexicographically, as int64 if every entry fits."""
    return joined_in_order([matrix], no_tick)


def joined_in_order(matrices: Sequence[Matrix], tick: Tick) -> Matrix:
    width = matrices[0].shape[1]
    blocks = [block for matrix in matrices for block in in_blocks(matrix, tick)]
    count, low, high = sum(map(len, blocks)), 0, 0
    if not count or not width:
        return np.zeros((count, width), dtype=np.int64)
    for block in blocks:
        tick()
        low, high = min(low, int(block.min())), max(high, int(block.max()))
    if count < _NATIVE_SORT_ROWS or high - low > _INT64_MAX:
        return as_array(sorted(row for block in blocks for row in block.tolist()), width)
    # The native sort can be stopped, but takes no negative entry.
    parts = []
    for block in blocks:
        tick()
        parts.append(
            (np.ascontiguousarray(block - low if low else block, dtype=np.int64), list(range(width)))
        )
    rows = core.assemble(parts, [], [], width, tick, 1)
    for block in in_blocks(rows, tick) if low else ():
        block += low
    return rows
