"""Sums of which no two are equal."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...geometry import Interval, value_at
from ...matrices import Matrix
from .base import Case, OnSums, array_work
from .enforced import Enforced
from .hosts import Writer
from .network import Network, Propagator
from .sums import Box, compared, sums_at


class AllDifferent(OnSums):
    __slots__ = ()

    word = "all_different"
    is_scale_free = True
    fails_late = True

    def is_met(self, point: Sequence[int]) -> bool:
        return len(set(self.values(point))) == len(self.sums)

    def own_cases(self, box: Box) -> list[Case]:
        from_first = tuple(self._apart(0, k) for k in range(1, len(self.sums)))
        rest = (AllDifferent(self.sums[1:]),) if len(self.sums) > 2 else ()
        return [Case((), from_first + rest)]

    def own_breach(self, point: Sequence[int], direction: Sequence[int]) -> Enforced | None:
        # Far along, two sums are equal just if they start alike and change alike.
        owners: dict[tuple[int, int], int] = {}
        for k, ((terms, _), value) in enumerate(zip(self.sums, self.values(point), strict=True)):
            owner = owners.setdefault((value, value_at(terms, direction)), k)
            if owner != k:
                return self._apart(owner, k).guarded(self.when)
        return None

    def are_met(self, points: Matrix) -> Matrix:
        values = np.sort(np.stack([sums_at(points, *each) for each in self.sums], axis=1), axis=1)
        return np.asarray((values[:, 1:] != values[:, :-1]).all(axis=1))

    filtering_work = array_work

    def post(self, network: Network) -> None:
        if len(set(self.sums)) < len(self.sums):  # The propagator takes no member twice.
            network.add_row((), [], self.when)
        else:
            self.post_propagator(network)

    def restate(self, writer: Writer) -> None:
        writer.add_all_different(self.sums, self.when)

    def narrow(self, box: list[Interval], propagator: Propagator) -> bool:
        taken = [box[j][0] + offset for j, offset in propagator.members if box[j][0] == box[j][1]]
        values = set(taken)
        for j, offset in propagator.members:
            low, high = box[j]
            while low < high and low + offset in values:
                low += 1
            while low < high and high + offset in values:
                high -= 1
            box[j] = low, high
        return len(values) == len(taken)

    def _apart(self, one: int, other: int) -> Enforced:
        return Enforced(compared(self.sums[one], "=", self.sums[other]), is_negated=True)
