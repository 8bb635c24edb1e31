"""The componentwise-minimal rows of a matrix.

A row that lies at or above another in every column is a sum of that one and a further solution. A method that
only finds a generating set comes here to drop those.
"""

from __future__ import annotations

import numpy as np

from ..matrices import Matrix
from ..runs import Tick
from .tuning import tuning


def minimal_rows(matrix: Matrix, tick: Tick) -> Matrix:
    """Return the rows that no other is at or below in every column, each once, in no set order."""
    if len(matrix) < 2 or not matrix.shape[1]:
        return matrix[:1]
    # Ranks compare as the entries do, and are small whatever the entries' size.
    ranks = np.empty(matrix.shape[::-1], dtype=np.int64)
    for j, column in enumerate(matrix.T):
        tick()
        ranks[j] = np.unique(column, return_inverse=True)[1]
    waiting = np.argsort(ranks.sum(axis=0), kind="stable")
    kept = []
    while len(waiting):
        tables = [_at_or_below(column[waiting[: tuning.reducers]]) for column in ranks]
        survivors = []
        for start in range(0, len(waiting), tuning.candidates):
            candidates = waiting[start : start + tuning.candidates]
            # A row can only be reduced by an earlier one, which also keeps the first of equal rows.
            below = _EARLIER[np.minimum(np.arange(start, start + len(candidates)), tuning.reducers)]
            for column, (values, masks) in zip(ranks, tables, strict=True):
                tick()
                below &= masks[np.searchsorted(values, column[candidates], side="right")]
            survivors.append(~below.any(axis=1))
        alive = np.concatenate(survivors)
        kept.append(waiting[: tuning.reducers][alive[: tuning.reducers]])
        waiting = waiting[tuning.reducers :][alive[tuning.reducers :]]
    minimal: Matrix = matrix[np.concatenate(kept)]
    return minimal


def _at_or_below(column: Matrix) -> tuple[Matrix, Matrix]:
    """Return the sorted values, and for each count the bit set of the rows with that many least values."""
    order = np.argsort(column, kind="stable")
    masks = np.zeros((len(column) + 1, tuning.reducers // 64), dtype=np.uint64)
    masks[np.arange(1, len(column) + 1), order // 64] = np.uint64(1) << (order % 64).astype(np.uint64)
    return column[order], np.bitwise_or.accumulate(masks, axis=0)


_EARLIER = _at_or_below(np.arange(tuning.reducers))[1]
