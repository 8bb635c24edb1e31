"""Interval arithmetic: the values that a linear form can take on a box."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import pairwise

from .lattice import Vector, ceil_div, coordinate_map

# The least and the greatest value, both included.
Interval = tuple[int, int]
# The same, with None where there is no end.
Ends = tuple[int | None, int | None]


def value_range(terms: Iterable[tuple[int, int]], box: Sequence[Interval]) -> Interval:
    """Return the range of a sum of (position, coefficient) terms, each variable within its interval."""
    least = most = 0
    for j, c in terms:
        one, other = c * box[j][0], c * box[j][1]
        least, most = (least + one, most + other) if one <= other else (least + other, most + one)
    return least, most


def intervals_within(intervals: Iterable[Ends], least: int, most: int) -> list[Interval]:
    """Return what is left of them in this range."""
    kept = []
    for low, high in intervals:
        start = least if low is None else max(low, least)
        end = most if high is None else min(high, most)
        if start <= end:
            kept.append((start, end))
    return kept


def coordinate_ranges(basis: list[Vector], box: Sequence[Interval]) -> list[Interval]:
    """Return ranges that hold the coordinates of every lattice point in the box."""
    if not basis:
        return []
    rows, denominator = coordinate_map(basis)
    scaled = (value_range(enumerate(row), box) for row in rows)
    return [(ceil_div(low, denominator), high // denominator) for low, high in scaled]


def runs_of(numbers: list[int]) -> list[Interval]:
    """Return rising integers as intervals with a gap between any two."""
    gaps = [(before, after) for before, after in pairwise(numbers) if after - before > 1]
    starts, ends = numbers[:1] + [after for _, after in gaps], [before for before, _ in gaps] + numbers[-1:]
    return list(zip(starts, ends, strict=True))
