"""The Graver basis by project and lift, on Python integers. It answers when numbers outgrow the machine's.

After each step the rows are the Graver basis of the lattice as seen in the admitted columns, up to sign.
Admitting one more completes them, in order of degree, by the sums that cancel in that column and in no other.
"""

from __future__ import annotations

from collections.abc import Iterator
from heapq import heapify, heappop, heappush

from ...geometry import Vector, plus_multiple
from ...runs import Tick
from .start import with_remainders


def plain_graver(basis: list[Vector], tick: Tick) -> Iterator[Vector]:
    """`basis` is triangular, with its pivots in the first columns."""
    rows: list[Vector] = []
    for column, vector in enumerate(basis):
        rows = with_remainders(rows, vector, column)
        rows += [*_new_sums(rows, column, tick), vector]
    # The admitted columns now determine a vector, so what is minimal in them is minimal in all.
    yield from rows
    for column in range(len(basis), len(basis[0])):
        for row in _new_sums(rows, column, tick):
            rows.append(row)
            yield row


def _new_sums(rows: list[Vector], column: int, tick: Tick) -> Iterator[Vector]:
    def degree(row: Vector) -> int:
        return sum(map(abs, row[:column]))

    def lies_below(other: Vector, total: Vector) -> bool:
        tick()
        pairs = zip(other[: column + 1], total, strict=False)
        return all(0 <= a <= b or b <= a <= 0 for a, b in pairs)

    # At one degree the smaller values come first, since they may lie below the others.
    queue = [(degree(row), abs(row[column]), False, row) for row in rows]
    heapify(queue)
    taken: list[Vector] = []
    while queue:
        *_, is_sum, x = heappop(queue)
        if is_sum:
            if any(lies_below(other, x) for other in taken):
                continue
            yield x
        for y in taken:
            tick()
            if x[column] * y[column] < 0 and all(x[j] * y[j] >= 0 for j in range(column)):
                total = plus_multiple(x, 1, y)
                heappush(queue, (degree(total), abs(total[column]), True, total))
        taken += [x, [-entry for entry in x]]
