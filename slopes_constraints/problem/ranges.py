"""The bounds on single variables that follow from the constraints by interval arithmetic."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from ..runs import Tick
from .constraints import Declaration, LinearConstraint

Bounds = list[int | None]

# Terms, and the least value of their sum.
_Row = tuple[list[tuple[int, int]], int]

# Bounds can creep towards each other for ever.
_TIGHTENING_ROUNDS = 4


def implied_bounds(
    variables: Sequence[Declaration], constraints: Sequence[LinearConstraint], tick: Tick
) -> tuple[Bounds, Bounds]:
    """Return lower and upper bounds that every solution meets. They need not be the best ones."""
    lower, upper = [v.lower for v in variables], [v.upper for v in variables]
    rows = [
        ([(j, sign * a) for j, a in c.terms], sign * c.rhs)
        for c in constraints
        if not c.modulus
        for sign in c.signs
    ]
    for _ in range(_TIGHTENING_ROUNDS):
        before = lower + upper
        for terms, least in rows:
            tick()
            _tighten(terms, least, lower, upper)
        if None in lower or None in upper:
            _find_missing(rows, lower, upper, tick)
        if lower + upper == before:
            break
    return lower, upper


def _find_missing(rows: list[_Row], lower: Bounds, upper: Bounds, tick: Tick) -> None:
    """Follow new bounds from row to row. A row gives some once at most one term has no greatest value."""
    waiting_for: defaultdict[tuple[int, bool], list[int]] = defaultdict(list)
    missing = [0] * len(rows)
    for i, (terms, _) in enumerate(rows):
        tick()
        for j, c in terms:
            if (upper if c > 0 else lower)[j] is None:
                waiting_for[j, c > 0].append(i)
                missing[i] += 1
    ready = [i for i, count in enumerate(missing) if count <= 1]
    while ready:
        tick()
        terms, least = rows[ready.pop()]
        _tighten(terms, least, lower, upper)
        for j, c in terms:
            if (lower if c > 0 else upper)[j] is not None:
                for i in waiting_for.pop((j, c < 0), ()):
                    missing[i] -= 1
                    ready += [i] * (missing[i] <= 1)


def _tighten(terms: list[tuple[int, int]], least: int, lower: Bounds, upper: Bounds) -> None:
    """Use that the sum of the terms is at least `least`."""
    ends = [upper[j] if c > 0 else lower[j] for j, c in terms]
    missing = ends.count(None)
    if missing > 1:
        return
    room = sum(c * (end or 0) for (_, c), end in zip(terms, ends, strict=True)) - least
    for (j, c), end in zip(terms, ends, strict=True):
        if missing and end is not None:
            continue
        side, pick = (lower, max) if c > 0 else (upper, min)
        bound = (end or 0) + (-(room // c) if c > 0 else room // -c)
        known = side[j]
        side[j] = bound if known is None else pick(known, bound)
