"""The verifier's own double description method. It shares no code with the engine's.

The cone starts as the simplex where only the pivot columns of a basis are nonnegative, and is cut by one
other column at a time. Two rays on opposite sides give a new one if no third lies within their joint support.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from flint import fmpz_mat

from slopes_constraints.runs import Tick

from .tuning import tuning


def extreme_rays(basis: list[list[int]], tick: Tick) -> list[list[int]] | None:
    """Return the primitive extreme rays of the nonnegative part of a span, or None if they are too many."""
    form, denominator, _ = fmpz_mat(basis).rref()
    sign = 1 if denominator > 0 else -1
    rays = _primitive(np.array([[sign * int(entry) for entry in row] for row in form.tolist()], dtype=object))
    admitted = [int(np.flatnonzero(ray)[0]) for ray in rays]
    waiting, work = [j for j in range(rays.shape[1]) if j not in admitted], 0
    while waiting and len(rays):
        tick()
        pairs = (rays[:, waiting] > 0).sum(axis=0) * (rays[:, waiting] < 0).sum(axis=0)
        column = waiting.pop(int(pairs.argmin()))
        values, supports = rays[:, column], _packed(rays[:, admitted] != 0)
        below, kept = np.flatnonzero(values < 0), [rays[values >= 0]]
        for high in np.flatnonzero(values > 0) if len(below) else ():
            tick()
            # A face of dimension 2 leaves at most so many of the admitted columns nonzero.
            is_close = _sizes(supports | supports[high]) <= len(admitted) - len(basis) + 2
            lows, close = below[is_close[below]], supports[is_close]
            if (work := work + 20 * supports.size + len(lows) * close.size) > tuning.most_ray_work:
                return None
            lows = lows[_rays_within(supports[lows] | supports[high], close, tick) == 2]
            kept.append(_primitive(values[high] * rays[lows] - values[lows, None] * rays[high]))
        rays = np.vstack(kept)
        admitted.append(column)
    return list(rays.tolist())


def _primitive(rows: Any) -> Any:
    return rows // np.abs(np.gcd.reduce(rows, axis=1))[:, None] if len(rows) else rows


def _packed(flags: Any) -> Any:
    padded = np.pad(flags, ((0, 0), (0, -flags.shape[1] % 64)))
    return np.ascontiguousarray(np.packbits(padded, axis=1)).view(np.uint64)


def _sizes(sets: Any) -> Any:
    return np.unpackbits(sets.view(np.uint8), axis=1).sum(axis=1)


def _rays_within(unions: Any, supports: Any, tick: Tick) -> Any:
    """Return, for each union, how many of the supports it holds."""
    counts, step = np.zeros(len(unions), dtype=np.int64), 1 + tuning.compared_supports // (1 + supports.size)
    for start in range(0, len(unions), step):
        tick()
        outside = supports[None] & ~unions[start : start + step, None]
        counts[start : start + step] = (~outside.any(axis=2)).sum(axis=1)
    return counts
