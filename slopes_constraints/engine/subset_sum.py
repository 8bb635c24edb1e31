"""The subset-sum walk, for one equation with small coefficients.

It adds one unit at a time to the side that is behind, never going back to an earlier column of that
side, so each solution has one path. It keeps the signed sums of all subsets of the units so far, and
refuses a unit that would cancel one, unless that unit balances the whole. The result is then minimal:
a smaller solution, or its complement, would have cancelled before. Solutions are never compared.
"""

from __future__ import annotations

from collections.abc import Iterator

from ..errors import InputError
from ..geometry import Vector
from ..matrices import Upper
from ..native import core
from ..runs import Budget, Tick
from .assemble import BasisPart, collect_rows
from .presolve import Block


def solve_by_subset_sum(
    block: Block, budget: Budget, threads: int, share: int = 0, shares: int = 1
) -> list[BasisPart]:
    """Walk the whole tree, or one of `shares` disjoint shares that together make it up."""
    if len(block.form.rows) > 1:
        count = len(block.form.rows)
        raise InputError(f"subset-sum takes one equation, but {count} here share columns; use auto")
    budget.meter.begin("subset-sum")
    row = block.form.rows[0]
    try:
        arrays, stop = core.subset_sum(row, block.upper, share, shares, budget, threads)
    except OverflowError:
        if shares > 1:
            raise
        return [collect_rows(plain_walk(row, block.upper, budget.tick), block.columns, budget)]
    return [BasisPart(rows, block.columns, stop) for rows in arrays]


def plain_walk(row: Vector, upper: Upper, tick: Tick) -> Iterator[Vector]:
    """The walk on Python integers, with sets in place of bit sets."""
    sides = [j for j, a in enumerate(row) if a > 0], [j for j, a in enumerate(row) if a < 0]
    pending = [([0] * len(row), 0, (0, 0), {0}, 0)]
    while pending:
        point, balance, firsts, earlier, newest = pending.pop()
        sums = set(earlier)
        for total in earlier:
            tick()
            sums.add(total + newest)
        side = int(balance > 0)
        for place, j in enumerate(sides[side][firsts[side] :], firsts[side]):
            if point[j] == upper[j] or (-row[j] in sums and -row[j] != balance):
                continue
            child = [*point[:j], point[j] + 1, *point[j + 1 :]]
            if -row[j] == balance:
                yield child
            else:
                starts = (firsts[0], place) if side else (place, firsts[1])
                pending.append((child, balance + row[j], starts, sums, row[j]))
