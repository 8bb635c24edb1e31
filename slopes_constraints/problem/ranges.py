"""The bounds on single variables that follow from the constraints by interval arithmetic."""

from __future__ import annotations

from collections.abc import Sequence

from ..geometry.lattice import Tick
from .constraints import Declaration, LinearConstraint

Bounds = list[int | None]

# Bounds can creep towards each other for ever, so only rounds that find a missing one are unlimited.
_TIGHTENING_ROUNDS = 3


def implied_bounds(
    variables: Sequence[Declaration], constraints: Sequence[LinearConstraint], tick: Tick
) -> tuple[Bounds, Bounds]:
    """Return lower and upper bounds that every solution meets. They need not be the best ones."""
    lower, upper = [v.lower for v in variables], [v.upper for v in variables]
    rows = [(c, sign) for c in constraints if not c.modulus for sign in c.signs]
    rounds = 0
    while rounds < _TIGHTENING_ROUNDS:
        before = lower + upper
        for constraint, sign in rows:
            tick()
            _tighten([(j, sign * c) for j, c in constraint.terms], sign * constraint.rhs, lower, upper)
        after = lower + upper
        if after == before:
            break
        rounds += after.count(None) == before.count(None)
    return lower, upper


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
