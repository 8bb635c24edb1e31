"""Matrices that store only their nonzero entries, so that the work on them grows with the number of those."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from heapq import heapify, heappop, heappush
from itertools import compress
from math import gcd

from ..runs import Tick, no_tick
from .lattice import Vector

# A sparse row: the position and the coefficient of each nonzero entry.
Terms = tuple[tuple[int, int], ...]


def terms_of(row: Sequence[int], columns: Sequence[int] | None = None) -> Terms:
    """`columns` names the places of `row`, if they do not count from 0."""
    return tuple(zip(compress(columns or range(len(row)), row), filter(None, row), strict=True))


def negated(terms: Terms) -> Terms:
    return tuple([(position, -coefficient) for position, coefficient in terms])


def signed(terms: Terms, sign: int) -> Terms:
    return terms if sign > 0 else negated(terms)


def value_at(terms: Iterable[tuple[int, int]], point: Sequence[int]) -> int:
    return sum([coefficient * point[position] for position, coefficient in terms])


def dense_row(terms: Iterable[tuple[int, int]], columns: Iterable[int]) -> Vector:
    entries = dict(terms)
    return [entries.get(j, 0) for j in columns]


class SparseMatrix:
    """Rows under elimination, and for each column the `users`: the rows that are nonzero there."""

    def __init__(self, rows: Iterable[Terms], tick: Tick = no_tick) -> None:
        self.rows: list[dict[int, int]] = []
        self.users: defaultdict[int, set[int]] = defaultdict(set)
        for row in rows:
            tick()
            self.append(row)

    def append(self, terms: Terms) -> int:
        number, users = len(self.rows), self.users
        row = dict(terms)
        self.rows.append(row)
        for j in row:
            users[j].add(number)
        return number

    def take_row(self, number: int) -> Collection[tuple[int, int]]:
        """Empty a row, and return the terms that it held."""
        row, self.rows[number] = self.rows[number], {}
        for j in row:
            self.users[j].remove(number)
        return row.items()

    def take_column(self, column: int) -> list[tuple[int, int]]:
        """Empty a column, and return each row that used it with its entry."""
        return [(number, self.rows[number].pop(column)) for number in self.users.pop(column, ())]

    def add_multiple(self, number: int, times: int, entries: Iterable[tuple[int, int]]) -> None:
        """Add a nonzero multiple of the (column, nonzero entry) pairs to a row."""
        row, users = self.rows[number], self.users
        for j, entry in entries:
            if j not in row:
                row[j] = times * entry
                users[j].add(number)
            elif total := row[j] + times * entry:
                row[j] = total
            else:
                del row[j]
                users[j].remove(number)

    def make_primitive(self, number: int) -> bool:
        """Return whether that changed the row."""
        row = self.rows[number]
        if (divisor := gcd(*row.values())) > 1:
            self.rows[number] = {j: entry // divisor for j, entry in row.items()}
        return divisor > 1

    def cancel(self, number: int, other: int, column: int) -> None:
        """Replace a row by its primitive combination with another that is zero in this column."""
        row, by = self.rows[number], self.rows[other]
        common = gcd(row[column], by[column])
        scale, times = abs(by[column]) // common, row[column] // common
        if scale > 1:
            self.rows[number] = {j: scale * entry for j, entry in row.items()}
        self.add_multiple(number, -times if by[column] > 0 else times, by.items())
        self.make_primitive(number)


def sparse_echelon(rows: Iterable[Terms], tick: Tick) -> dict[int, Terms]:
    """Return a basis of the rows' span, by pivot. Each row is primitive, and alone and positive at its pivot.

    Short rows and rarely used columns go first, which keeps the rows sparse (Markowitz's rule).
    """
    matrix = SparseMatrix(rows, tick)
    waiting = [(len(row), number) for number, row in enumerate(matrix.rows)]
    heapify(waiting)
    pivots: dict[int, int] = {}
    while waiting:
        length, number = heappop(waiting)
        row = matrix.rows[number]
        if number in pivots or not row or length != len(row):
            continue
        pivot = pivots[number] = min(row, key=lambda j: (len(matrix.users[j]), abs(row[j])))
        for other in matrix.users[pivot].difference(pivots):
            tick()
            matrix.cancel(other, number, pivot)
            heappush(waiting, (len(matrix.rows[other]), other))
    form = {}
    for number, pivot in reversed(pivots.items()):
        for other in matrix.users[pivot] - {number}:
            tick()
            matrix.cancel(other, number, pivot)
        matrix.make_primitive(number)
        row = matrix.rows[number]
        form[pivot] = signed(tuple(row.items()), row[pivot])
    return form


def connected_groups(supports: Iterable[Iterable[int]], tick: Tick = no_tick) -> list[tuple[Vector, Vector]]:
    """Group the rows that share columns. Return the columns and the rows of each group, both sorted."""
    rows = list(map(list, supports))
    users: defaultdict[int, Vector] = defaultdict(list)
    for number, row in enumerate(rows):
        tick()
        for j in row:
            users[j].append(number)
    groups, seen = [], [False] * len(rows)
    for first in range(len(rows)):
        if seen[first]:
            continue
        seen[first], columns, members = True, [], [first]
        for number in members:
            tick()
            for j in filter(users.__contains__, rows[number]):
                columns.append(j)
                for other in users.pop(j):
                    if not seen[other]:
                        seen[other] = True
                        members.append(other)
        groups.append((sorted(columns), sorted(members)))
    return groups
