"""The generators of a problem's solutions, and those of independent parts put together."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from math import prod

import numpy as np

from ...geometry import AffineMap, as_array, row_blocks, stack_sorted
from ...matrices import Matrix
from ...numerals import count_text
from ...problem.forms import FreeLattice
from ...runs import Budget, Tick


@dataclass(frozen=True, slots=True, eq=False)
class Generators:
    """A solution is one of `points`, plus natural multiples of `directions` and integer ones of `lines`."""

    points: Matrix
    directions: Matrix
    lines: Matrix

    def mapped(self, back: AffineMap, tick: Tick) -> Generators:
        return Generators(
            back.points(self.points, tick),
            back.directions(self.directions, tick),
            back.directions(self.lines, tick),
        )

    def tidied(self, tick: Tick) -> Generators:
        """Sort the rows, after making them small by multiples of the lines."""
        lattice = FreeLattice(self.lines.tolist(), self.lines.shape[1], tick)

        def tidy(rows: Matrix) -> Matrix:
            small = map(lattice.representatives, row_blocks(rows, tick)) if len(self.lines) else [rows]
            return stack_sorted([rows[:0], *small], tick)

        return Generators(tidy(self.points), tidy(self.directions), lattice.basis)


def no_generators(width: int) -> Generators:
    no_rows = as_array([], width)
    return Generators(no_rows, no_rows, no_rows)


def reserve_points(budget: Budget, count: int, size: int) -> None:
    """Raise `LimitExceeded` unless `size` more bytes fit, for a set or a part of one with so many rows."""
    advice = "ask for count, first, minimize or lazy points instead"
    budget.limits.reserve_answer(size, f"the answer has at least {count_text(count)} rows", advice)


def combine_parts(
    parts: Sequence[tuple[Generators, list[int]]], width: int, budget: Budget, most: int | None = None
) -> Generators:
    """Combine parts on disjoint columns: one point of each, and any one's direction or line.

    `most` cuts the points short. There are none unless the parts have all the columns.
    """
    if len(parts) == 1 and len(parts[0][1]) == width and most is None:
        return parts[0][0]
    count = prod(len(found.points) for found, _ in parts) if sum(len(c) for _, c in parts) == width else 0
    count = count if most is None else min(count, most)
    # Mapping back and sorting copy the rows twice.
    rows = count + sum(len(found.directions) + len(found.lines) for found, _ in parts)
    reserve_points(budget, rows, 24 * width * rows)
    points = _zeros(count, width, [found.points for found, _ in parts])
    choices = np.arange(count)
    for found, columns in reversed(parts) if count else ():
        budget.tick()
        if len(found.points) == 1:
            points[:, columns] = found.points
        else:
            choices, own = np.divmod(choices, len(found.points))
            points[:, columns] = found.points[own]
    directions = stacked_on_columns(
        [(found.directions, columns) for found, columns in parts], width, budget.tick
    )
    return Generators(
        points,
        directions,
        stacked_on_columns([(f.lines, columns) for f, columns in parts], width, budget.tick),
    )


def stacked_on_columns(blocks: list[tuple[Matrix, list[int]]], width: int, tick: Tick) -> Matrix:
    stack = _zeros(sum(len(rows) for rows, _ in blocks), width, [rows for rows, _ in blocks])
    start = 0
    for rows, columns in blocks:
        for block in row_blocks(rows, tick):
            stack[start : start + len(block), columns] = block
            start += len(block)
    return stack


def _zeros(count: int, width: int, sources: list[Matrix]) -> Matrix:
    return np.zeros(
        (count, width), dtype=object if any(rows.dtype.hasobject for rows in sources) else np.int64
    )
