"""Project and lift on Python integers. It answers when numbers outgrow the machine's.

After each step the generators are the Hilbert basis of the lattice vectors that are nonnegative in the
admitted columns. Admitting one more completes them by sums of opposite sign in that column, in order
of degree, and then drops the negative ones.
"""

from __future__ import annotations

from collections.abc import Iterator
from heapq import heapify, heappop, heappush

from ...geometry import Vector, plus_multiple
from ...runs import Tick
from .start import Start, with_remainders


def plain_completion(start: Start, tick: Tick) -> Iterator[Vector]:
    generators: list[Vector] = []
    for column, bound in enumerate(start.upper):
        line = start.basis[column : column + 1]
        for vector in line:
            generators = with_remainders(generators, vector, column)
        completed = _completed(generators, column, start, tick) + line
        generators = [g for g in completed if g[column] >= 0 and (bound is None or g[column] <= bound)]
    yield from generators


def _completed(generators: list[Vector], column: int, start: Start, tick: Tick) -> list[Vector]:
    def refutes(other: Vector, total: Vector, values: tuple[int, int]) -> bool:
        tick()
        return min(values) < other[column] < max(values) and all(other[j] <= total[j] for j in range(column))

    queue = [(sum(g[:column]), g) for g in generators]
    heapify(queue)
    seen = {tuple(g[: column + 1]) for g in generators}
    taken: list[Vector] = []
    while queue:
        degree, paired = queue[0][0], len(taken)
        while queue and queue[0][0] == degree:
            taken.append(heappop(queue)[1])
        for place, x in enumerate(taken[paired:], paired):
            tick()
            for y in (y for y in taken[:place] if x[column] * y[column] < 0):
                total = plus_multiple(x, 1, y)
                key = tuple(total[: column + 1])
                if key in seen or any(
                    u is not None and total[j] > u for j, u in enumerate(start.upper[:column])
                ):
                    continue
                if not any(refutes(other, total, (x[column], y[column])) for other in taken):
                    seen.add(key)
                    heappush(queue, (sum(total[:column]), total))
    return taken
