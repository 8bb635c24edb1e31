"""Shrink AX = 0 and split it into independent blocks, without changing its monoid of solutions.

Two rules look at the signs in one row. If they are all alike, its columns are zero. If one column stands
alone on its side with the coefficient 1, the row defines it: it is natural whenever the others are, and grows
with them. The rows stay sparse until they become blocks.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from heapq import heapify, heappop, heappush
from operator import itemgetter

from ..geometry import (
    Definition,
    Echelon,
    SparseMatrix,
    Terms,
    connected_groups,
    dense_row,
    echelon,
    on_columns,
    sparse_echelon,
    terms_of,
)
from ..matrices import Upper, check_size, read_upper
from ..runs import Tick
from .redundancy import signs_by_rays
from .tuning import tuning


@dataclass(frozen=True, slots=True)
class Block:
    """Independent equations on some of the columns. `form` and `upper` count within `columns`."""

    columns: list[int]
    form: Echelon
    upper: Upper

    @property
    def width(self) -> int:
        return len(self.columns)

    @property
    def constant(self) -> int | None:
        """The only column that is bounded by 1, if there is one. It acts as the right-hand sides."""
        return self.upper.index(1) if self.upper.count(1) == 1 else None

    @property
    def dimension(self) -> int:
        """The dimension of the kernel, which the cone's does not exceed."""
        return len(self.columns) - len(self.form.rows)

    def within(self, used: list[int], tick: Tick) -> Block:
        """Return the block in which all but these of its columns are zero."""
        form = echelon(on_columns(self.form.rows, used), tick)
        return Block([self.columns[j] for j in used], form, [self.upper[j] for j in used])


@dataclass(slots=True)
class Presolved:
    width: int
    zero: set[int]  # columns that are zero in every solution within the bounds
    definitions: list[Definition] = field(default_factory=list)  # each uses only earlier ones
    unconstrained: list[int] = field(default_factory=list)  # each gives a unit vector
    blocks: list[Block] = field(default_factory=list)


def presolve_system(rows: Iterable[Terms], width: int, upper: Upper, tick: Tick) -> Presolved:
    result = Presolved(width, {j for j, bound in enumerate(upper) if bound == 0})
    pending = [list(rows)]
    while pending:
        shrunk = _apply_sign_rules(pending.pop(), upper, result, tick)
        for columns, members in connected_groups(map(dict, shrunk), tick):
            form = _echelon_by_pivot([shrunk[i] for i in members], columns, tick)
            # The rows as given and their echelon form each show signs that the other hides.
            if any(_lone_units(row, upper) != [] for row in form.values()):
                pending.append(list(form.values()))
                continue
            zero, implied = signs_by_rays(form, columns, tick)
            defined = [j for j in implied if (j, 1) in form[j] and upper[j] is None]
            for j in defined:
                # The positive terms go first, so that no partial sum is negative.
                terms = sorted(((k, -entry) for k, entry in form.pop(j) if k != j), key=lambda t: -t[1])
                result.definitions.append((j, terms))
            if zero or defined:
                pending.append([*form.values(), *(((j, 1),) for j in zero)])
            else:
                result.blocks += _blocks(form, upper, tick)
    result.definitions.reverse()
    used = result.zero.union((j for j, _ in result.definitions), *(block.columns for block in result.blocks))
    result.unconstrained = [j for j in range(width) if j not in used]
    return result


def independent_blocks(rows: list[Terms], width: int, tick: Tick) -> list[Block]:
    """Split the rows without the rules on signs, which hold only over the naturals."""
    rows, blocks, upper = list(filter(None, rows)), [], read_upper(None, width)
    for columns, members in connected_groups(map(dict, rows), tick):
        blocks += _blocks(_echelon_by_pivot([rows[i] for i in members], columns, tick), upper, tick)
    return blocks


def _lone_units(row: Collection[tuple[int, int]], upper: Upper) -> list[int] | None:
    """Return the columns that the row defines, or None if all its signs are alike."""
    positive = [term for term in row if term[1] > 0]
    if len(positive) in (0, len(row)):
        return None
    lone = positive if len(positive) == 1 else []
    if len(positive) == len(row) - 1:
        lone = [*lone, min(row, key=itemgetter(1))]
    return [j for j, entry in lone if abs(entry) == 1 and upper[j] is None]


def _apply_sign_rules(rows: list[Terms], upper: Upper, result: Presolved, tick: Tick) -> list[Terms]:
    """Take out the columns that one row forces to zero or defines, and return the rows that are left.

    The substitution that writes the fewest entries goes first, which keeps the rows of a chain short.
    """
    matrix = SparseMatrix(rows, tick)
    users = matrix.users
    for j in [j for j in users if j in result.zero]:
        matrix.take_column(j)
    costs = dict(enumerate(map(len, matrix.rows)))  # of the rows that wait; the heap also holds outdated ones
    heap = [(cost, i) for i, cost in costs.items()]
    heapify(heap)

    def wait(i: int, cost: int) -> None:
        if costs.get(i) != cost:
            costs[i] = cost
            heappush(heap, (cost, i))

    while heap:
        cost, i = heappop(heap)
        if costs.get(i) != cost:
            continue
        tick()
        del costs[i]
        row = matrix.rows[i]
        lone = _lone_units(row.items(), upper)
        if lone is None:
            matrix.take_row(i)
            result.zero.update(row)
            changed = [k for j in row for k, _ in matrix.take_column(j)]
        elif lone:
            j = lone[-1] if len(users[lone[-1]]) < len(users[lone[0]]) else lone[0]
            if (written := len(row) * len(users[j])) > 2 * cost:
                wait(i, written)
                continue
            terms = [(k, abs(entry)) for k, entry in matrix.take_row(i) if k != j]
            result.definitions.append((j, terms))
            changed = [next(iter(users[k])) for k, _ in terms if len(users[k]) == 1]
            for k, entry in matrix.take_column(j):
                matrix.add_multiple(k, entry, terms)
                changed.append(k)
        else:
            if matrix.make_primitive(i):  # The divisor may have hidden a unit.
                wait(i, cost)
            continue
        for k in changed:
            wait(k, len(matrix.rows[k]))
    return [tuple(row.items()) for row in matrix.rows if row]


def _echelon_by_pivot(rows: list[Terms], columns: list[int], tick: Tick) -> dict[int, Terms]:
    entries = len(rows) * len(columns)
    if entries > tuning.sparse_entries and sum(map(len, rows)) < tuning.sparse_share * entries:
        return sparse_echelon(rows, tick)
    form = echelon([dense_row(row, columns) for row in rows], tick)
    return {columns[pivot]: terms_of(row, columns) for pivot, row in zip(form.pivots, form.rows, strict=True)}


def _blocks(form: dict[int, Terms], upper: Upper, tick: Tick) -> list[Block]:
    """Group the rows that share columns. In an echelon form no finer split exists."""
    blocks, pivots = [], sorted(form)
    for columns, members in connected_groups((dict(form[pivot]) for pivot in pivots), tick):
        own = [pivots[i] for i in members]
        check_size(len(own), len(columns))
        if any(min(form[pivot])[0] != pivot for pivot in own):
            # The methods count on each row starting with its pivot.
            columns = own + [j for j in columns if j not in form]
        places, rows = {j: place for place, j in enumerate(columns)}, []
        for pivot in own:
            tick()
            rows.append(dense_row(form[pivot], columns))
        blocks.append(Block(columns, Echelon(rows, [places[j] for j in own]), [upper[j] for j in columns]))
    return blocks
