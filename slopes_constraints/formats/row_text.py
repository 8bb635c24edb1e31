"""Rows of integers as text, a block at a time: one formatting call for many rows, in bounded memory."""

from __future__ import annotations

from collections.abc import Iterator

from ..matrices import Matrix
from ..numerals import to_text
from .tuning import tuning


def formatted_blocks(matrix: Matrix, template: str, separator: str = "") -> Iterator[str]:
    """Fill `template`, which has a %s for each column, with each row. `separator` goes between rows."""
    step = 1 + tuning.block_entries // (1 + matrix.shape[1])
    for start in range(0, len(matrix), step):
        block = matrix[start : start + step]
        entries = block.ravel().tolist()
        # %s refuses an integer of more than 4,300 digits.
        if matrix.dtype == object:
            entries = list(map(to_text, entries))
        yield (separator if start else "") + separator.join([template] * len(block)) % tuple(entries)
