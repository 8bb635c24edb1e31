"""Shrink AX = 0 and split it into independent blocks, without changing its monoid of solutions."""

from __future__ import annotations

from dataclasses import dataclass, field
from itertools import compress

from ..geometry.lattice import Echelon, Rows, Tick, Vector, added, connected_groups, echelon, primitive
from .matrix import Upper

# A column, and the (column, positive weight) terms whose sum it equals.
Definition = tuple[int, list[tuple[int, int]]]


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
    def dimension(self) -> int:
        """The dimension of the kernel, which the cone's does not exceed."""
        return len(self.columns) - len(self.form.rows)


@dataclass(slots=True)
class Presolved:
    width: int
    zero: set[int]  # columns that are zero in every solution within the bounds
    definitions: list[Definition] = field(default_factory=list)  # each uses only earlier ones
    unconstrained: list[int] = field(default_factory=list)  # each gives a unit vector
    blocks: list[Block] = field(default_factory=list)


def presolve(rows: Rows, width: int, upper: Upper, tick: Tick) -> Presolved:
    result = Presolved(width, {j for j, bound in enumerate(upper) if bound == 0})
    work = [list(row) for row in rows]
    _clear(work, result.zero)
    # The rows as given and their echelon form each show signs that the other hides.
    _apply_sign_rules(work, upper, result, tick)
    while True:
        form = echelon(work, tick)
        work = form.rows
        if not _apply_sign_rules(work, upper, result, tick):
            break
    result.definitions.reverse()
    result.blocks = _blocks(form, width, upper, tick)
    used = result.zero.union((j for j, _ in result.definitions), *(block.columns for block in result.blocks))
    result.unconstrained = [j for j in range(width) if j not in used]
    return result


def _clear(rows: list[Vector], columns: set[int]) -> None:
    for j in columns:
        for row in rows:
            row[j] = 0


def _apply_sign_rules(rows: list[Vector], upper: Upper, result: Presolved, tick: Tick) -> bool:
    """Take out the columns that one row forces to zero or defines. Return whether there were any."""
    changed = False
    waiting = set(range(len(rows)))
    while waiting:
        tick()
        i = waiting.pop()
        row = rows[i] = primitive(rows[i])
        columns = list(compress(range(len(row)), row))
        positive, negative = [j for j in columns if row[j] > 0], [j for j in columns if row[j] < 0]
        if not positive or not negative:
            waiting.update(k for j in columns for k, other in enumerate(rows) if other[j])
            _clear(rows, set(columns))
            result.zero.update(columns)
            changed |= bool(columns)
            continue
        for (j, *more), others in (positive, negative), (negative, positive):
            if not more and abs(row[j]) == 1 and upper[j] is None:
                result.definitions.append((j, [(k, abs(row[k])) for k in others]))
                for k, other in enumerate(rows):
                    if other[j]:
                        rows[k] = added(other, -other[j] * row[j], row)
                        waiting.add(k)
                changed = True
                break
    return changed


def _blocks(form: Echelon, width: int, upper: Upper, tick: Tick) -> list[Block]:
    """Group the rows that share columns. In an echelon form no finer split exists."""
    blocks = []
    for kept, members in connected_groups((compress(range(width), row) for row in form.rows), tick):
        rows = [[form.rows[i][j] for j in kept] for i in members]
        pivots = [kept.index(form.pivots[i]) for i in members]
        blocks.append(Block(kept, Echelon(rows, pivots), [upper[j] for j in kept]))
    return blocks
