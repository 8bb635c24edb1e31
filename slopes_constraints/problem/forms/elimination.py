"""Eliminates the unknowns without a sign from a system of equations, by unimodular steps on its columns.

Where a free column keeps the entry d in a row, that row is a congruence modulo d. With its other entries
reduced to 0..d-1, the quotient is natural and grows with the other columns, so it changes no minimal
solution.
"""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

from ...geometry import (
    Rows,
    SparseMatrix,
    Terms,
    Vector,
    dense_row,
    largest_entry,
    lll_reduced,
    negated,
    split_on_column,
    terms_of,
)
from ...runs import Tick
from ..tuning import tuning


class Eliminated(NamedTuple):
    rows: list[Terms]  # on the natural columns, and the quotients after them
    shares: list[Terms]  # each wanted unknown, as a sum of those same columns
    constants: Vector  # of the rows, and then of the shares
    quotients: int
    lines: list[Terms]  # a basis of the changes to the wanted unknowns that no row notices


def eliminate(
    rows: list[Terms], constants: Vector, wanted: list[int], naturals: int, tick: Tick
) -> Eliminated:
    """Free columns have negative numbers. `wanted` lists those whose values are needed afterwards."""
    # Each column, as a row of `matrix`: its entry in each equation, and then its share in each wanted
    # unknown.
    height = len(rows)
    by_column: defaultdict[int, list[tuple[int, int]]] = defaultdict(list)
    for i, row in enumerate([*rows, *(((column, 1),) for column in wanted)]):
        tick()
        for column, entry in row:
            by_column[column].append((i, entry))
    labels = sorted(by_column, reverse=True)
    matrix = SparseMatrix((tuple(by_column[column]) for column in labels), tick)
    of_constants = matrix.append(terms_of(constants))
    free = {number for number, column in enumerate(labels) if column < 0}
    mixed: set[int] = set()  # the free columns that have been combined with others
    kept = {number: column for number, column in enumerate(labels) if column >= 0}

    def take(numbers: list[int]) -> tuple[list[Vector], list[int]]:
        free.difference_update(numbers)
        mixed.difference_update(numbers)
        taken = [matrix.take_row(number) for number in numbers]
        support = sorted({i for entries in taken for i, _ in entries})
        return [dense_row(entries, support) for entries in taken], support

    def put_back(vectors: Rows, support: list[int]) -> None:
        numbers = [matrix.append(terms_of(vector, support)) for vector in vectors]
        free.update(numbers)
        mixed.update(numbers)

    quotients = 0
    for i in range(height):
        tick()
        if not (active := sorted(matrix.users[i] & free)):
            continue
        vectors, support = take(active)
        lead, rest = split_on_column(vectors, support.index(i), tick)
        assert lead is not None
        put_back(rest, support)
        pivot = terms_of(lead, support)
        size = lead[support.index(i)]
        for number in list(matrix.users[i]):
            if times := matrix.rows[number][i] // size:
                tick()
                matrix.add_multiple(number, -times, pivot)
        if matrix.users[i]:
            kept[matrix.append(negated(pivot))] = naturals + quotients
            quotients += 1
        if largest_entry(rest) > tuning.reduce_above:
            vectors, support = take(sorted(mixed))
            put_back(lll_reduced(vectors, tick), support)

    result: list[list[tuple[int, int]]] = [[] for _ in range(height + len(wanted))]
    for number, column in kept.items():
        tick()
        for i, entry in matrix.rows[number].items():
            result[i].append((column, entry))
    lines = [tuple([(i - height, entry) for i, entry in matrix.take_row(number)]) for number in sorted(free)]
    sums = list(map(tuple, result))
    constants = dense_row(matrix.take_row(of_constants), range(len(sums)))
    return Eliminated(sums[:height], sums[height:], constants, quotients, lines)
