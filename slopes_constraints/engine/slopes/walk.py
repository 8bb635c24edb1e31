"""The walk over the minimal solutions of one slice aX = By + Cz + V (section 4.4)."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ...geometry import Vector, ceil_div, plus_multiple
from .plane import Plane


def walk(plane: Plane, offset: Vector, guarded: Sequence[int]) -> Iterator[Vector]:
    """Yield, by increasing z, the minimal X that are nonnegative in the `guarded` columns, for V = offset.

    V may be negative. `guarded` includes y and z, and only columns that vary in the plane.
    """
    point = _starting_solution(plane, offset, guarded)
    if point is None:
        return
    last = plane.first_spacing
    for stride, length in plane.runs:
        last = plus_multiple(last, length, stride)
    before_last = plus_multiple(last, -1, plane.runs[-1][0])
    while True:
        point = _slide(point, plane.first_spacing, guarded)
        yield point
        if any(point[j] + before_last[j] < 0 for j in guarded if not last[j]):
            return
        # Lemma 1: rise until some spacing fits, then take the first that does.
        point = plus_multiple(point, _times_needed(plus_multiple(point, 1, before_last), last, guarded), last)
        point = plus_multiple(point, 1, plane.first_spacing)
        for stride, length in plane.runs:
            if all(point[j] + length * stride[j] >= 0 for j in guarded):
                point = plus_multiple(point, _times_needed(point, stride, guarded), stride)
                break
            point = plus_multiple(point, length, stride)


def _starting_solution(plane: Plane, offset: Vector, guarded: Sequence[int]) -> Vector | None:
    z_min = max(ceil_div(-offset[j], plane.c[j]) for j in guarded if not plane.b[j])
    lowest = plane.lowest_point(offset, z_min)
    if lowest is None:
        return None
    y, z = lowest
    return [(b * y + c * z + v) // plane.a for b, c, v in zip(plane.b, plane.c, offset, strict=True)]


def _slide(point: Vector, first_spacing: Vector, guarded: Sequence[int]) -> Vector:
    """Move to the least y that is allowed at this z (k_0, and r_0 of Proposition 3)."""
    return plus_multiple(
        point, min(point[j] // -first_spacing[j] for j in guarded if first_spacing[j]), first_spacing
    )


def _times_needed(point: Vector, step: Vector, guarded: Sequence[int]) -> int:
    return max((ceil_div(-point[j], step[j]) for j in guarded if point[j] < 0), default=0)
