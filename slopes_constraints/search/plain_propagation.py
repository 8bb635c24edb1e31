"""The propagation search on Python integers, for numbers that outgrow the machine's.

A node is a box. Narrowing drops only values that break a row or a condition, and is a full check of a box
that is one point. Branching cuts one range in two, so every solution lies under exactly one leaf.
"""

from __future__ import annotations

from collections.abc import Sequence

from ..geometry import Interval, as_array, value_range
from ..problem import Literals
from ..problem.conditions import GuardedRow, Network, Propagator
from ..runs import Step, Tick
from .steps import Search, Target
from .tuning import tuning


def plain_propagation(
    network: Network, width: int, shown: Sequence[int], target: Target | None, tick: Tick
) -> Search:
    """Give one solution for each value of the `shown` variables."""
    everything = range(len(network.box))
    entries = sum(len(row.terms) for row in network.rows) + sum(len(p.members) for p in network.propagators)
    work = tuning.work_of_a_plain_term * (4 + entries)
    falling = {j for j, c in target.terms if c < 0} if target else set()
    # Each box, and whether it comes from branching on a variable that is not shown.
    pending = [(list(network.box), False)]
    while pending:
        box, _ = pending.pop()
        rows = network.rows
        if target and target.terms and target.cap is not None:
            rows = [*rows, GuardedRow(target.terms, [(value_range(target.terms, box)[0], target.cap)], ())]
        is_point = all(low == high for low, high in box)
        if not _narrow(box, rows, network.propagators, tick):
            yield Step(work)
        elif is_point:
            while pending and pending[-1][1]:
                pending.pop()
            yield Step(work, as_array([[low for low, _ in box[:width]]], width))
        elif (j := _narrowest(box, shown)) is not None:
            pending += [(half, False) for half in _halves(box, j, j in falling)]
        elif (j := _narrowest(box, everything)) is not None:
            pending += [(half, True) for half in _halves(box, j, j in falling)]
        else:
            pending.append((box, True))


def _narrowest(box: list[Interval], among: Sequence[int]) -> int | None:
    return min((j for j in among if box[j][0] < box[j][1]), key=lambda j: box[j][1] - box[j][0], default=None)


def _halves(box: list[Interval], j: int, high_first: bool) -> list[list[Interval]]:
    """The half to search first comes last."""
    low, high = box[j]
    ranges = [((low + high) // 2 + 1, high), (low, (low + high) // 2)]
    return [[*box[:j], half, *box[j + 1 :]] for half in (ranges[::-1] if high_first else ranges)]


def _narrow(box: list[Interval], rows: list[GuardedRow], propagators: list[Propagator], tick: Tick) -> bool:
    for _ in range(tuning.narrowing_rounds):
        before = list(box)
        for row in rows:
            tick()
            if _applies(row.guards, box) and not _narrow_by_row(box, row):
                return False
        if not all(p.condition.narrow(box, p) for p in propagators if _applies(p.guards, box)):
            return False
        if box == before:
            break
    return True


def _applies(guards: Literals, box: list[Interval]) -> bool:
    return all(box[j] == (value, value) for j, value in guards)


def _narrow_by_row(box: list[Interval], row: GuardedRow) -> bool:
    least, most = value_range(row.terms, box)
    allowed = [(low, high) for low, high in row.intervals if max(low, least) <= min(high, most)]
    if not allowed:
        return False
    above, below = allowed[-1][1] - least, most - allowed[0][0]
    for j, c in row.terms:
        (low, high) = box[j]
        (up, down) = (above, below) if c > 0 else (below, above)
        box[j] = max(low, high - down // abs(c)), min(high, low + up // abs(c))
        if box[j][0] > box[j][1]:
            return False
    return True
