"""Exact arithmetic on matrices of int64, or of Python integers where int64 could overflow."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..engine.native import core
from ..geometry.lattice import Tick, no_tick

Matrix = NDArray[Any]

_INT64_MAX = 2**63 - 1
_NATIVE_SORT_ROWS = 1000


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


def in_order(matrix: Matrix, tick: Tick = no_tick) -> Matrix:
    """Sort the rows lexicographically, as int64 if every entry fits."""
    if matrix.dtype == object and (
        not matrix.size or -_INT64_MAX - 1 <= matrix.min() <= matrix.max() <= _INT64_MAX
    ):
        matrix = matrix.astype(np.int64)
    if not matrix.size:
        return matrix
    if matrix.dtype == object:
        return matrix[sorted(range(len(matrix)), key=matrix.tolist().__getitem__)]
    width = matrix.shape[1]
    if len(matrix) > _NATIVE_SORT_ROWS and matrix.min() >= 0:
        return core.assemble([(np.ascontiguousarray(matrix), list(range(width)))], [], [], width, tick, 1)
    return matrix[np.lexsort(matrix.T[::-1])]
