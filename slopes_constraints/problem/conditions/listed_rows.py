"""Many guarded sums at once, in arrays of machine integers, which the native search reads as they are."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from ...matrices import Matrix
from .within import Within


class ListedRows(NamedTuple):
    """Each row says what a `Within` does. `counts` has how many pairs it takes of the other three arrays."""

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

    def weighted_equations(self, size: int) -> int:
        """Return how many equations on several variables have a coefficient of at least this size."""
        term_counts, interval_counts, _ = self.counts.T
        points = _totals(self.intervals[:, 0] == self.intervals[:, 1], interval_counts)
        is_equation = (interval_counts == 1) & (points == 1) & (term_counts > 1)
        return int(np.count_nonzero(_totals(np.abs(self.terms[:, 1]) >= size, term_counts)[is_equation]))


def _totals(entries: Matrix, counts: Matrix) -> Matrix:
    """Add up runs of these lengths."""
    running = np.concatenate([[0], entries.cumsum()])
    ends = counts.cumsum()
    totals: Matrix = running[ends] - running[ends - counts]
    return totals
