"""Shows that each nonzero lattice point in some boxes lies above a claimed row, or finds one that does not.

The part of a box at or above a claimed row is *covered*. The rest splits into disjoint boxes: the first entry
is below the row's; or it is not, and the second is; and so on. Floats only choose the row.
"""

from __future__ import annotations

from contextlib import suppress
from time import monotonic
from typing import Any, NamedTuple

import numpy as np

from slopes_constraints.runs import Budget

from .cone import IntegerRows
from .question import Asker, TooSlow, Undecided
from .tuning import tuning


class Box(NamedTuple):
    low: list[int]
    high: list[int]


class Report(NamedTuple):
    """What some work on boxes came to.

    `rows` counts the claimed rows that it came to, each in its own box.
    """

    left: list[Box]
    boxes: int
    rows: int
    uncovered: list[int] | None
    obstacle: str | None


def settle(basis: IntegerRows, claimed: Any, boxes: list[Box], seconds: float, budget: Budget) -> Report:
    """Work for about so long. `claimed` is an int64 array."""
    asker, deadline = Asker(basis), monotonic() + seconds
    # Each box comes with rows that include all those below its top.
    pending = [(box, claimed) for box in boxes]
    done = reached = 0
    obstacle = None
    while pending and (not done or monotonic() < deadline):
        budget.tick()
        box, rows = pending.pop()
        low, high = np.array(box.low), np.array(box.high)
        rows, done = rows[(rows <= high).all(axis=1)], done + 1
        held = int((rows >= low).all(axis=1).sum())
        if (rows := _lower_top(low, high, rows)) is None:
            reached += held
            continue
        box, usable = Box(box.low, high.tolist()), rows[(rows >= low).all(axis=1)]
        if 0 < len(usable) <= tuning.few_rows_inside and len(rows) <= tuning.most_clauses:
            with suppress(TooSlow, Undecided):
                if point := asker.point_in(box.low, box.high, tuning.seconds_with_clauses, rows.tolist()):
                    return Report([], done, reached, point, obstacle)
                reached += held
                continue
        reached += held - max(0, len(usable) - 1)
        if not len(usable):
            try:
                point = asker.point_in(box.low, box.high, tuning.seconds_of_a_box)
            except TooSlow:
                pending += [(half, rows) for half in _halves(box)]
                continue
            except Undecided as error:
                obstacle = str(error)
                continue
            if point is None:
                continue
            if not len(usable := rows[(rows <= np.array(point)).all(axis=1)]):
                return Report([], done, reached, point, obstacle)
        shares = np.log(high - np.maximum(usable, low) + 1).sum(axis=1)
        pending += [(part, rows) for part in _outside(box, usable[shares.argmax()].tolist())]
    return Report([box for box, _ in pending], done, reached, None, obstacle)


def _lower_top(low: Any, high: Any, rows: Any) -> Any:
    """Cut off, in `high`, what the rows cover that are above `low` in one entry only.

    Return the rows that are still below the top, or None if the whole box is covered.
    """
    is_above = rows > low
    counts = is_above.sum(axis=1)
    if not counts.all():
        return None
    if (is_single := counts == 1).any():
        np.minimum(high, np.where(is_above[is_single], rows[is_single] - 1, high).min(axis=0), out=high)
        return rows[(rows <= high).all(axis=1)]
    return rows


def _outside(box: Box, row: list[int]) -> list[Box]:
    """Return disjoint boxes that hold the points of this one that are not at or above the row."""
    low, parts = list(box.low), []
    cut = [j for j, entry in enumerate(row) if entry > low[j]]
    for j in sorted(cut, key=lambda j: (box.high[j] - row[j] + 1) / (box.high[j] - low[j] + 1)):
        parts.append(Box(list(low), [*box.high[:j], row[j] - 1, *box.high[j + 1 :]]))
        low[j] = row[j]
    return parts


def _halves(box: Box) -> list[Box]:
    low, high = box
    j = max(range(len(low)), key=lambda j: high[j] - low[j])
    if low[j] == high[j]:  # A busy machine can be slow even on a point.
        return [box]
    middle = (low[j] + high[j]) // 2
    return [Box(low, [*high[:j], middle, *high[j + 1 :]]), Box([*low[:j], middle + 1, *low[j + 1 :]], high)]
