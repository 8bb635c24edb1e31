"""Many guarded sums at once, in arrays of machine integers, which the native search reads as they are."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from ...matrices import Matrix
from .within import Within


class ListedRows(NamedTuple):
    """Each row says what a `Within` does. `counts` has how many pairs it takes of the other three arrays.

    No sum leaves 64 bits within the variables' ranges.
    """

    counts: Matrix
    terms: Matrix
    intervals: Matrix
    guards: Matrix

    def conditions(self) -> Iterator[Within]:
        terms, intervals, guards = (map(tuple, pairs.tolist()) for pairs in self[1:])
        for term_count, interval_count, guard_count in self.counts.tolist():
            own_terms = tuple(islice(terms, term_count))
            own_intervals = list(islice(intervals, interval_count))
            yield Within(own_terms, own_intervals, tuple(islice(guards, guard_count)))

    def are_met_by(self, point: Sequence[int]) -> bool:
        """The point must lie within the variables' ranges."""
        values = np.array(point, dtype=np.int64)
        term_counts, interval_counts, guard_counts = self.counts.T
        sums = _totals(values[self.terms[:, 0]] * self.terms[:, 1], term_counts).repeat(interval_counts)
        is_inside = (self.intervals[:, 0] <= sums) & (sums <= self.intervals[:, 1])
        is_off = values[self.guards[:, 0]] != self.guards[:, 1]
        return bool((_totals(is_inside, interval_counts) + _totals(is_off, guard_counts)).all())

    def largest_in_equations(self) -> int:
        """Return the greatest size of a coefficient in an equation on several variables."""
        term_counts, interval_counts, _ = self.counts.T
        points = _totals(self.intervals[:, 0] == self.intervals[:, 1], interval_counts)
        is_equation = (interval_counts == 1) & (points == 1) & (term_counts > 1)
        return int(np.abs(self.terms[is_equation.repeat(term_counts), 1]).max(initial=0))


def _totals(entries: Matrix, counts: Matrix) -> Matrix:
    """Add up so many entries for each row. A running total may wrap around, but a row's own does not."""
    running = np.zeros(len(entries) + 1, dtype=np.int64)
    entries.cumsum(out=running[1:])
    ends = counts.cumsum()
    totals: Matrix = running[ends] - running[ends - counts]
    return totals
