"""Remembers rows, so that none is given twice."""

from __future__ import annotations

from collections.abc import Hashable

import numpy as np

from ..geometry import as_array
from ..matrices import Matrix


class SeenRows:
    """`count` says how many rows were new."""

    def __init__(self) -> None:
        self.count = 0
        self._keys: set[Hashable] = set()
        self._unread: list[Matrix] = []  # Often no row is ever looked up, so keys are made late.

    def new_rows(self, rows: Matrix, may_repeat: bool = True, remember: bool = True) -> Matrix:
        """Without `remember`, the rows must differ from each other, and from all that come later."""
        if may_repeat:
            while self._unread:
                self._keys.update(_keys_of(self._unread.pop()))
            places = {key: i for i, key in enumerate(_keys_of(rows)) if key not in self._keys}
            rows = rows[list(places.values())]
            if remember:
                self._keys.update(places)
        elif remember:
            self._unread.append(rows)
        self.count += len(rows)
        return rows


def _keys_of(rows: Matrix) -> list[Hashable]:
    """A row has the same key in an array of either type."""
    if not rows.dtype.hasobject:
        keys: list[Hashable] = np.ascontiguousarray(rows).view(f"V{8 * rows.shape[1]}")[:, 0].tolist()
        return keys
    arrays = (as_array([row], len(row)) for row in rows.tolist())
    return [tuple(array[0]) if array.dtype.hasobject else array.tobytes() for array in arrays]
