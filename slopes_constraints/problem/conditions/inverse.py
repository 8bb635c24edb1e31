"""Two lists of sums that are permutations of 0, 1, 2, ..., and each other's inverse."""

from __future__ import annotations

from collections.abc import Sequence

from .base import Case, OnSums
from .element import Element
from .hosts import Writer
from .network import Network
from .sums import Box, list_text, rows_between


class Inverse(OnSums):
    """The first half of the `sums` is one list, and the second half the other."""

    __slots__ = ()

    word = "inverse"

    def is_met(self, point: Sequence[int]) -> bool:
        values = self.values(point)
        size = len(values) // 2
        return all(0 <= values[k] < size and values[size + values[k]] == k for k in range(size))

    def own_cases(self, box: Box) -> list[Case]:
        size = len(self.sums) // 2
        rows = tuple(row for each in self.sums for row in rows_between(each, (0, size - 1)))
        lookups = tuple(Element((((), k), self.sums[k], *self.sums[size:])) for k in range(size))
        return [Case(rows, lookups)]

    def own_text(self, names: Sequence[str]) -> str:
        size = len(self.sums) // 2
        return f"inverse({list_text(self.sums[:size], names)}, {list_text(self.sums[size:], names)})"

    def own_breach(self, point: Sequence[int], direction: Sequence[int]) -> Inverse | None:
        return self if self.moves_along(direction) or not self.is_met(point) else None

    def post(self, network: Network) -> None:
        self.post_propagator(network)

    def restate(self, writer: Writer) -> None:
        if size := len(self.sums) // 2:
            variables = writer.stand_ins(self.sums, self.when, [*range(size)] * 2)
            writer.cp.add_inverse(variables[:size], variables[size:])
