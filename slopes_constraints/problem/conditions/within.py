"""A sum with holes in its range."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np

from ...geometry import Interval, Terms, as_array, intervals_within, value_at
from ...matrices import Matrix
from ...numerals import to_text
from ..constraints import LinearConstraint, Literals, integer_constraint, renumbered_terms, sum_text
from ..tuning import tuning
from .base import Case, SideCondition, array_work
from .hosts import Host
from .sums import Box, ends_of, sums_at


@dataclass(frozen=True)
class Within(SideCondition):
    """The sum of `terms` lies in one of the rising `intervals`."""

    terms: Terms
    intervals: Sequence[Interval]
    when: Literals = ()

    def __setstate__(self, state: dict[str, Any] | list[Any]) -> None:
        # A stored pickle may list the fields, with the terms as a dictionary.
        fields = (
            state if isinstance(state, dict) else dict(zip(self.__dataclass_fields__, state, strict=True))
        )
        vars(self).update(fields, terms=tuple(term for term in dict(fields["terms"]).items() if term[1]))

    def own_positions(self) -> Iterable[int]:
        return (j for j, _ in self.terms)

    def on_places(self, places: Mapping[int, int]) -> Within:
        return replace(self, terms=renumbered_terms(self.terms, places))

    def is_met(self, point: Sequence[int]) -> bool:
        value = value_at(self.terms, point)
        place = bisect_right(self.intervals, value, key=lambda interval: interval[0])
        return place > 0 and value <= self.intervals[place - 1][1]

    def own_cases(self, box: Box) -> Iterator[Case]:
        middle = len(self.intervals) // 2
        halves = [self.intervals] if self._stride() else [self.intervals[:middle], self.intervals[middle:]]
        for half in filter(None, halves):
            part = Within(self.terms, half)
            hull = part._hull(half[0][0] - 1, half[-1][1] + 1)
            yield Case(tuple(hull), () if part._is_linear() else (part,))

    def own_text(self, names: Sequence[str]) -> str:
        ranges = ("..".join(map(to_text, dict.fromkeys(interval))) for interval in self.intervals)
        left = sum_text((names[j], c) for j, c in self.terms)
        return f"{left} in {{{', '.join(ranges)}}}" if self.intervals else "0 = 1"

    def own_breach(self, point: Sequence[int], direction: Sequence[int]) -> Within | None:
        return self if value_at(self.terms, direction) or not self.is_met(point) else None

    def are_met(self, points: Matrix) -> Matrix:
        ends = as_array(self.intervals, 2)
        sums = sums_at(points, self.terms, 0)
        kind = np.result_type(ends, sums)
        ends, sums = ends.astype(kind), sums.astype(kind)
        return np.asarray(np.searchsorted(ends[:, 0], sums, "right") > np.searchsorted(ends[:, 1], sums))

    filtering_work = array_work

    def is_selective(self) -> bool:
        allowed = sum(high - low + 1 for low, high in self.intervals)
        return (
            allowed > 0 and tuning.selective_one_in * allowed < self.intervals[-1][1] - self.intervals[0][0]
        )

    def within(self, box: Box) -> tuple[list[LinearConstraint], Within | None]:
        least, most = ends_of((self.terms, 0), box)
        if least is None:
            least = self.intervals[0][0] - 1 if self.intervals else 0
        if most is None:
            most = self.intervals[-1][1] + 1 if self.intervals else 0
        kept = intervals_within(self.intervals, least, most)
        clipped = Within(self.terms, kept, self.when)
        if self.when:
            return [], clipped
        return clipped._hull(least, most), None if clipped._is_linear() else clipped

    def state(self, host: Host) -> None:
        host.add_row(self.terms, self.intervals, self.when)

    def _stride(self) -> int | None:
        """The distance between the values, if they are single and evenly spaced."""
        gaps = {after[0] - before[0] for before, after in pairwise(self.intervals)}
        return gaps.pop() if len(gaps) == 1 and all(low == high for low, high in self.intervals) else None

    def _is_linear(self) -> bool:
        return len(self.intervals) < 2 or self._stride() is not None

    def _hull(self, least: int, most: int) -> list[LinearConstraint]:
        """Return linear constraints that follow from it, less those that this range of the sum implies."""
        if not self.intervals:
            return [LinearConstraint((), "=", 1)]
        terms = dict(self.terms)
        low, high = self.intervals[0][0], self.intervals[-1][1]
        if low == high:
            return [integer_constraint(terms, "=", low)]
        hull = [integer_constraint(terms, ">=", low)] if low > least else []
        if high < most:
            hull.append(integer_constraint(terms, "<=", high))
        if stride := self._stride():
            hull.append(integer_constraint(terms, "=", low, stride))
        return hull
