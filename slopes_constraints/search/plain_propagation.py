"""The propagation search on Python integers, for numbers that outgrow the machine's.

A node is a box. Narrowing drops only values that break a row or a group, and is a full check of a box that is
one point. Branching cuts one range in two, so every solution lies under exactly one leaf.
"""

from __future__ import annotations

from collections.abc import Sequence

from ..geometry import Interval, as_array, value_range
from ..problem import Group, Literals, Network, Opaque, Row
from ..runs import Tick
from .steps import Search, Step, Target

# Bounds can creep towards each other for ever. Branching halves them.
_ROUNDS = 6
_WORK_OF_A_TERM = 3e-6


def plain_propagation(network: Network, shown: Sequence[int], target: Target | None, tick: Tick) -> Search:
    """Give one solution for each value of the `shown` variables."""
    rows, everything = list(network.rows), range(len(network.box))
    work = _WORK_OF_A_TERM * (4 + sum(len(each[0]) for each in (*rows, *network.groups)))
    falling = {j for j, c in target.terms if c < 0} if target else set()
    # Each box, and whether it comes from branching on a variable that is not shown.
    pending = [(list(network.box), False)]
    while pending:
        box, _ = pending.pop()
        if target and target.terms and target.cap is not None:
            rows[-1] = Row(target.terms, [(network.rows[-1].intervals[0][0], target.cap)], ())
        is_point = all(low == high for low, high in box)
        if not _narrow(box, rows, network.groups, tick) or not _is_allowed(network.opaque, box):
            yield Step(work)
        elif is_point:
            while pending and pending[-1][1]:
                pending.pop()
            yield Step(work, as_array([[low for low, _ in box[: network.width]]], network.width))
        elif (j := _narrowest(box, shown)) is not None:
            pending += [(half, False) for half in _halves(box, j, j in falling)]
        elif (j := _narrowest(box, everything)) is not None:
            pending += [(half, True) for half in _halves(box, j, j in falling)]
        else:
            pending.append((box, True))


def _is_allowed(opaque: list[Opaque], box: list[Interval]) -> bool:
    fixed = (c for c in opaque if all(box[j][0] == box[j][1] for j in c.scope))
    return all(c.holds([low for low, _ in box]) for c in fixed)


def _narrowest(box: list[Interval], among: Sequence[int]) -> int | None:
    return min((j for j in among if box[j][0] < box[j][1]), key=lambda j: box[j][1] - box[j][0], default=None)


def _halves(box: list[Interval], j: int, high_first: bool) -> list[list[Interval]]:
    """The half to search first comes last."""
    low, high = box[j]
    ranges = [((low + high) // 2 + 1, high), (low, (low + high) // 2)]
    return [[*box[:j], half, *box[j + 1 :]] for half in (ranges[::-1] if high_first else ranges)]


def _narrow(box: list[Interval], rows: list[Row], groups: list[Group], tick: Tick) -> bool:
    for _ in range(_ROUNDS):
        before = list(box)
        for row in rows:
            tick()
            if _applies(row.guards, box) and not _narrow_by_row(box, row):
                return False
        if not all(_narrow_by_group(box, group) for group in groups if _applies(group.guards, box)):
            return False
        if box == before:
            break
    return True


def _applies(guards: Literals, box: list[Interval]) -> bool:
    return all(box[j] == (value, value) for j, value in guards)


def _narrow_by_row(box: list[Interval], row: Row) -> bool:
    least, most = value_range(row.terms, box)
    allowed = [(low, high) for low, high in row.intervals if max(low, least) <= min(high, most)]
    if not allowed:
        return False
    above, below = allowed[-1][1] - least, most - allowed[0][0]
    for j, c in row.terms:
        (low, high), (up, down) = box[j], (above, below) if c > 0 else (below, above)
        box[j] = max(low, high - down // abs(c)), min(high, low + up // abs(c))
        if box[j][0] > box[j][1]:
            return False
    return True


def _narrow_by_group(box: list[Interval], group: Group) -> bool:
    taken = [box[j][0] + offset for j, offset in group.members if box[j][0] == box[j][1]]
    values = set(taken)
    for j, offset in group.members:
        low, high = box[j]
        while low < high and low + offset in values:
            low += 1
        while low < high and high + offset in values:
            high -= 1
        box[j] = low, high
    return len(values) == len(taken)
