"""The integer points of a polytope, coordinate by coordinate.

A coordinate's range comes from the polytope's projection. The last coordinates, where nearly all the work
is, use projections worked out once by Fourier-Motzkin elimination. The first ones, where those would have
too many rows, use linear programming.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import compress
from math import gcd

from ..runs import Tick
from .lattice import Rows, Vector, identity
from .linear_programs import Polyhedron
from .tuning import tuning

# For each normal, cut after its last nonzero entry: the constant, and the given rows it combines as a mask.
_Level = dict[tuple[int, ...], tuple[int, int]]


def integer_segments(
    inequalities: Rows,
    dimension: int,
    tick: Tick,
    enter: Callable[[int, int], bool],
    shown: int | None = None,
) -> Iterator[tuple[int, int]]:
    """Yield the first and last value of the last coordinate, for each choice of the others.

    An inequality is a row of coefficients and then a constant, whose value must be nonnegative. The
    polytope must be bounded. `enter(k, value)` is told each choice, and skips it by returning False.
    A dead end gives an empty segment, so that the caller never waits long. With `shown`, each choice of so
    many first coordinates gives at most one segment that is not empty.
    """
    levels: list[_Level] = [{} for _ in range(dimension + 1)]
    for i, row in enumerate(inequalities):
        tick()
        _insert(levels, list(row[:-1]), row[-1], 1 << i)
    programmed = _project(levels, tick)
    if any(constant < 0 for constant, _ in levels[0].values()):
        return
    sections = []
    if programmed:
        units = identity(dimension + 1)[:programmed]
        sections.append(Polyhedron(inequalities, units, dimension, tick))
        if sections[0].is_empty:
            return
    slacks = _Slacks(levels[1:], programmed, tick)
    pending: list[Iterator[int]] = []
    while True:
        level = len(pending)
        if level < programmed:
            if level:
                sections[level:] = [sections[level - 1].section(level - 1, slacks.chosen[level - 1])]
            first, last = sections[level].integer_range(level)
            assert first is not None and last is not None
        else:
            first, last = slacks.range_of(level)
        if first > last:
            yield first, last
        elif level < dimension - 1:
            pending.append(_from_the_middle(first, last))
        else:
            yield first, last
            if shown is not None:
                del pending[shown:]
        while pending:
            tick()
            value = next(pending[-1], None)
            if value is None:
                pending.pop()
            elif enter(len(pending) - 1, value):
                slacks.choose(len(pending) - 1, value)
                break
        else:
            return


def _from_the_middle(first: int, last: int) -> Iterator[int]:
    """The middle slices of a polytope are the largest, and so the likeliest to hold a point."""
    middle = (first + last) // 2
    return (middle + (k + 1) // 2 if k % 2 else middle - k // 2 for k in range(last - first + 1))


class _Slacks:
    """Each projected row's value on the coordinates before its last, kept up to date as they are chosen."""

    def __init__(self, levels: list[_Level], first: int, tick: Tick) -> None:
        self.chosen = [0] * len(levels)
        self._values: Vector = []
        self._users: list[list[tuple[int, int]]] = [[] for _ in levels]
        self._lower: list[list[tuple[int, int]]] = [[] for _ in levels]
        self._upper: list[list[tuple[int, int]]] = [[] for _ in levels]
        for k in range(first, len(levels)):
            for normal, (constant, _) in levels[k].items():
                tick()
                row = len(self._values)
                self._values.append(constant)
                (self._lower if normal[k] > 0 else self._upper)[k].append((row, abs(normal[k])))
                for j in compress(range(k), normal):
                    self._users[j].append((row, normal[j]))

    def choose(self, coordinate: int, value: int) -> None:
        if change := value - self.chosen[coordinate]:
            self.chosen[coordinate], values = value, self._values
            for row, coefficient in self._users[coordinate]:
                values[row] += change * coefficient

    def range_of(self, coordinate: int) -> tuple[int, int]:
        values = self._values
        first = -min([values[row] // size for row, size in self._lower[coordinate]])
        return first, min([values[row] // size for row, size in self._upper[coordinate]])


def _insert(levels: list[_Level], normal: Vector, constant: int, history: int) -> None:
    while normal and not normal[-1]:
        normal.pop()
    divisor = gcd(*normal) or 1
    key, constant = tuple(entry // divisor for entry in normal), constant // divisor
    # The tighter of two parallel rows stands in for both, so it gets what their histories share.
    known = levels[len(key)].get(key, (constant, history))
    levels[len(key)][key] = min(constant, known[0]), history & known[1]


def _project(levels: list[_Level], tick: Tick) -> int:
    """Eliminate coordinates from the last one down, and return how many first ones have no projection."""
    for k in range(len(levels) - 1, 0, -1):
        lower = [(normal, *row) for normal, row in levels[k].items() if normal[-1] > 0]
        upper = [(normal, *row) for normal, row in levels[k].items() if normal[-1] < 0]
        if k < len(levels) - 1 and (not lower or not upper or len(levels[k]) > tuning.most_rows):
            return k
        if len(lower) * len(upper) > tuning.most_pairs:
            return k - 1
        for low, low_constant, low_history in lower:
            for high, high_constant, high_history in upper:
                history = low_history | high_history
                # Chernikov's rule: after e eliminations, a sum of more than e + 1 rows is redundant.
                if history.bit_count() <= len(levels) - k + 1:
                    tick()
                    a, b = -high[-1], low[-1]
                    normal = [a * x + b * y for x, y in zip(low, high, strict=True)]
                    _insert(levels, normal, a * low_constant + b * high_constant, history)
    return 0
