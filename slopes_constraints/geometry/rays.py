"""Extreme rays of the solution cone, by the double description method (section 2).

It starts from the whole kernel and adds one sign constraint at a time. After each, it holds exactly the rays
of the cone so far: those that meet the constraint, and a sum for each adjacent pair on opposite sides.
"""

from __future__ import annotations

from ..runs import Tick, no_tick
from .lattice import (
    Echelon,
    Rows,
    Vector,
    cancelled,
    echelon,
    identity,
    rational_kernel,
    set_bits,
    support,
)


def extreme_rays(form: Echelon, width: int, tick: Tick = no_tick) -> list[Vector]:
    """Return the minimal solutions of minimal support, sorted.

    The cone starts as the simplex in which only the free columns are nonnegative, and is then cut
    by one pivot column at a time.
    """
    return _cut_by_all(rational_kernel(form, width, tick), form.free_columns(width), form.pivots, tick)


def rays_of_forms(forms: Rows, tick: Tick = no_tick) -> list[Vector] | None:
    """Return the extreme rays of the cone where the forms are nonnegative, or None if it holds a line."""
    # A point is written as its values on the forms, followed by its coordinates.
    count, units = len(forms), identity(len(forms[0]))
    start = echelon(
        [[*values, *unit] for values, unit in zip(zip(*forms, strict=True), units, strict=True)], tick
    )
    if start.pivots[-1] >= count:
        return None
    return [ray[count:] for ray in _cut_by_all(start.rows, start.pivots, start.free_columns(count), tick)]


def _cut_by_all(rays: list[Vector], signed: list[int], columns: list[int], tick: Tick) -> list[Vector]:
    """Cut the simplicial cone where the `signed` columns are nonnegative by each of the other `columns`."""
    dimension, admitted, waiting = len(rays), sum(1 << j for j in signed), list(columns)
    while waiting and rays:
        column = min(waiting, key=lambda j: _pair_count(rays, j, tick))
        waiting.remove(column)
        rays = _cut(rays, column, admitted, dimension, tick)
        admitted |= 1 << column
    return sorted(rays)


def _pair_count(rays: list[Vector], column: int, tick: Tick) -> int:
    tick()
    return sum(ray[column] > 0 for ray in rays) * sum(ray[column] < 0 for ray in rays)


def vanishing_sets(rays: list[Vector], width: int, tick: Tick = no_tick) -> list[int]:
    """Return, for each column, the bit mask of the rays that are zero there."""
    masks = []
    for j in range(width):
        tick()
        masks.append(int("0" + "".join(["0" if ray[j] else "1" for ray in reversed(rays)]), 2))
    return masks


def _cut(rays: list[Vector], column: int, admitted: int, dimension: int, tick: Tick) -> list[Vector]:
    kept = [ray for ray in rays if ray[column] >= 0]
    if len(kept) == len(rays):
        return kept
    vanishing = vanishing_sets(rays, len(rays[0]), tick)
    above: list[tuple[Vector, int]] = []
    below: list[tuple[Vector, int]] = []
    for ray in rays:
        tick()
        if ray[column]:
            (above if ray[column] > 0 else below).append((ray, admitted & ~support(ray)))
    everything = (1 << len(rays)) - 1
    for high, high_zeros in above:
        tick()
        for low, low_zeros in below:
            shared = high_zeros & low_zeros
            if shared.bit_count() < dimension - 2:
                continue
            tick()
            # Two rays are adjacent when the least face that holds both holds no third.
            face = everything
            for j in set_bits(shared):
                face &= vanishing[j]
            if face.bit_count() == 2:
                kept.append(cancelled(low, high, column))
    return kept
