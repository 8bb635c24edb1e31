"""Inclusive upper bounds on the entries of minimal solutions (section 5).

A minimal solution is a ray, or combines linearly independent rays with coefficients below 1.
"""

from __future__ import annotations

from collections.abc import Sequence
from heapq import nlargest

from ..runs import Tick, no_tick
from .faces import Cone, Face
from .lattice import Vector, set_bits


def _bound(entries: Sequence[int]) -> int:
    return max(sum(entries) - 1, *entries, 0)


def ray_bounds(cone: Cone, tick: Tick = no_tick) -> Vector:
    """Bound each column by its largest entries among the rays, as many as the cone has dimensions."""
    bounds = []
    for j in range(cone.width):
        tick()
        bounds.append(_bound(nlargest(cone.dimension, (ray[j] for ray in cone.rays))))
    return bounds


def triangulation_bounds(cone: Cone, simplices: list[Face], tick: Tick = no_tick) -> Vector:
    """Bound each column by its worst simplex. Never weaker than `ray_bounds`."""
    bounds = [0] * cone.width
    for simplex in simplices:
        tick()
        columns = zip(*(cone.rays[i] for i in set_bits(simplex)), strict=True)
        bounds = [max(bound, _bound(column)) for bound, column in zip(bounds, columns, strict=True)]
    return bounds
