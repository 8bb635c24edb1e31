"""The whole list of a bounded model's solutions, as an array."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from ..geometry import as_array, exact_product, exact_sum
from ..matrices import Matrix
from ..runs import Budget
from .enumeration import Segment, points_of

# A segment longer than this is written by NumPy, and a shorter one point by point.
_SHORT_SEGMENT = 32
_CHUNK_ENTRIES = 2**18


def append_points(segments: Iterable[Segment], width: int, budget: Budget, chunks: list[Matrix]) -> None:
    """Append the points to `chunks`, which holds those found so far if a limit stops the listing."""
    size, count = 1 + _CHUNK_ENTRIES // (width + 1), 0
    loose: list[tuple[int, ...]] = []
    try:
        for segment in segments:
            if segment.count <= _SHORT_SEGMENT:
                loose += points_of([segment], budget.tick)
                count += segment.count
                if len(loose) >= size // 16:
                    chunks.append(as_array(loose, width))
                    loose = []
                budget.report(count)
                continue
            # Joining and sorting copy the rows twice.
            budget.reserve(8 * width * (2 * count + 3 * min(segment.count, budget.room() + 1)))
            start, step = as_array([segment.start], width), as_array([segment.step], width)
            for first in range(0, segment.count, size):
                times = np.arange(first, min(first + size, segment.count), dtype=np.int64)
                chunks.append(exact_sum(exact_product(times[:, None], step), start))
                count += len(times)
                budget.report(count)
    finally:
        chunks.append(as_array(loose, width))
