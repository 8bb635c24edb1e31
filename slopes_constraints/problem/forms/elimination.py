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
    SparseRow,
    Vector,
    dense_row,
    lll_reduced,
    sparse_row,
    split_on_column,
)
from ...runs import Tick
from ..tuning import tuning

# The column of the constants. Natural columns count from 0, and free ones lie below this.
CONSTANT = -1


class Eliminated(NamedTuple):
    rows: list[SparseRow]  # on the natural columns, the quotients after them, and the constant
    shares: list[SparseRow]  # each wanted unknown, as a sum of those same columns
    quotients: int
    lines: list[SparseRow]  # a basis of the changes to the wanted unknowns that no row notices


def eliminate(rows: list[SparseRow], wanted: list[int], naturals: int, tick: Tick) -> Eliminated:
    """`wanted` lists the free columns whose values are needed afterwards."""
    # Each column, as a row of `matrix`: its entry in each equation, and then its share in each wanted
    # unknown.
    height = len(rows)
    by_column: defaultdict[int, SparseRow] = defaultdict(dict)
    for i, row in enumerate([*rows, *({column: 1} for column in wanted)]):
        tick()
        for column, entry in row.items():
            by_column[column][i] = entry
    labels = sorted(by_column, reverse=True)
    matrix = SparseMatrix(map(by_column.__getitem__, labels), tick)
    free = {number for number, column in enumerate(labels) if column < CONSTANT}
    mixed: set[int] = set()  # the free columns that have been combined with others
    kept = {number: column for number, column in enumerate(labels) if column >= CONSTANT}

    def take(numbers: list[int]) -> tuple[list[Vector], list[int]]:
        free.difference_update(numbers)
        mixed.difference_update(numbers)
        taken = [matrix.take_row(number) for number in numbers]
        support = sorted({i for entries in taken for i in entries})
        return [dense_row(entries, support) for entries in taken], support

    def put_back(vectors: Rows, support: list[int]) -> None:
        numbers = [matrix.append(sparse_row(vector, support)) for vector in vectors]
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
        pivot = sparse_row(lead, support)
        for number in list(matrix.users[i]):
            if times := matrix.rows[number][i] // pivot[i]:
                tick()
                matrix.add_multiple(number, -times, pivot.items())
        if matrix.users[i]:
            kept[matrix.append({k: -entry for k, entry in pivot.items()})] = naturals + quotients
            quotients += 1
        if any(max(vector) > tuning.reduce_above or min(vector) < -tuning.reduce_above for vector in rest):
            vectors, support = take(sorted(mixed))
            put_back(lll_reduced(vectors, tick), support)

    result: list[SparseRow] = [{} for _ in range(height + len(wanted))]
    for number, column in kept.items():
        tick()
        for i, entry in matrix.rows[number].items():
            result[i][column] = entry
    lines = [{i - height: entry for i, entry in matrix.rows[number].items()} for number in sorted(free)]
    return Eliminated(result[:height], result[height:], quotients, lines)
