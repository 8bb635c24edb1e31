"""The bounds on single variables that follow from the constraints by interval arithmetic.

Every rule here comes from one fact. If a sum is at least b, each term is at least b less the greatest values
of the other terms. An equation is two such inequalities.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from ...geometry import Ends, Interval, Terms, ceil_div, negated, signed
from ...runs import Tick
from ..constraints import Declaration
from ..problem import Problem
from ..tuning import tuning

Bounds = list[int | None]


class Ranges:
    """A `lower` and an `upper` bound for each variable, or None. They only ever narrow."""

    def __init__(self, variables: Sequence[Declaration]) -> None:
        self.lower: Bounds = [v.lower for v in variables]
        self.upper: Bounds = [v.upper for v in variables]

    @property
    def is_box(self) -> bool:
        return None not in self.lower and None not in self.upper

    @property
    def box(self) -> list[Interval]:
        """Every variable must have both bounds."""
        pairs = zip(self.lower, self.upper, strict=True)
        box = [(low, high) for low, high in pairs if low is not None and high is not None]
        assert len(box) == len(self.lower)
        return box

    @property
    def is_empty(self) -> bool:
        pairs = zip(self.lower, self.upper, strict=True)
        return any(low is not None and high is not None and low > high for low, high in pairs)

    def ends(self, j: int) -> Ends:
        return self.lower[j], self.upper[j]

    def copy(self) -> Ranges:
        twin = Ranges(())
        twin.lower, twin.upper = list(self.lower), list(self.upper)
        return twin

    def range_of(self, terms: Terms) -> Ends:
        """Return the least and the greatest value of the sum, or None where it has none."""
        greatest, opposite = self.greatest_values(terms), self.greatest_values(negated(terms))
        return (
            None if None in opposite else -sum(filter(None, opposite)),
            None if None in greatest else sum(filter(None, greatest)),
        )

    def append(self, low: int | None, high: int | None) -> int:
        """Add a variable, and return its position."""
        self.lower.append(low)
        self.upper.append(high)
        return len(self.lower) - 1

    def narrow(self, j: int, weight: int, low: int | None, high: int | None) -> None:
        """Keep `weight` times variable j from `low` to `high`."""
        if weight < 0:
            low, high = high, low
        if low is not None and ((old := self.lower[j]) is None or ceil_div(low, weight) > old):
            self.lower[j] = ceil_div(low, weight)
        if high is not None and ((old := self.upper[j]) is None or high // weight < old):
            self.upper[j] = high // weight

    def greatest_values(self, terms: Terms) -> Bounds:
        lower, upper = self.lower, self.upper
        return [None if (end := (upper if c > 0 else lower)[j]) is None else c * end for j, c in terms]

    def needed_values(self, terms: Terms, least: int) -> Bounds:
        """Return the least value of each term if the sum is to reach `least`, or None where any will do."""
        greatest = self.greatest_values(terms)
        endless = greatest.count(None)
        if endless > 1:
            return [None] * len(terms)
        shortfall = least - sum(filter(None, greatest))
        return [shortfall + (value or 0) if endless == (value is None) else None for value in greatest]

    def propagate(self, terms: Terms, least: int) -> None:
        """Narrow the ranges by the fact that the sum of the terms is at least `least`."""
        for (j, c), needed in zip(terms, self.needed_values(terms, least), strict=True):
            if needed is not None:
                self.narrow(j, c, needed, None)


def implied_ranges(problem: Problem, tick: Tick) -> Ranges:
    """Return bounds that every solution meets. They need not be the best ones."""
    ranges = Ranges(problem.variables)
    rows: list[tuple[Terms, int]] = [
        (signed(c.terms, sign), sign * c.rhs)
        for c in problem.constraints
        if not c.modulus
        for sign in c.signs
    ]
    for _ in range(tuning.tightening_rounds):
        before = ranges.lower + ranges.upper
        for terms, least in rows:
            tick()
            ranges.propagate(terms, least)
        if not ranges.is_box:
            _find_missing_bounds(rows, ranges, tick)
        if ranges.lower + ranges.upper == before:
            break
    return ranges


def _find_missing_bounds(rows: list[tuple[Terms, int]], ranges: Ranges, tick: Tick) -> None:
    """Follow new bounds from row to row. A row gives some once at most one term has no greatest value."""
    lower, upper = ranges.lower, ranges.upper
    # The rows that wait for a variable's upper (True) or lower (False) bound.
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
        ranges.propagate(terms, least)
        for j, c in terms:
            if (lower if c > 0 else upper)[j] is not None:
                for i in waiting_for.pop((j, c < 0), ()):
                    missing[i] -= 1
                    if missing[i] <= 1:
                        ready.append(i)
