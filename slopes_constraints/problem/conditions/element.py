"""The entry of a list at an index. The first argument is the index, from 0, and the others are the list."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ...geometry import Ends, value_at
from .base import Case
from .enforced import Enforced
from .function import End, Function, Trend, with_infinities, without_infinities
from .hosts import Writer
from .sums import Box, Sum, compared, ends_of, list_text, rows_between, text_of, variable_sum


class Element(Function):
    __slots__ = ()

    word = "element"

    @property
    def length(self) -> int:
        return len(self.sums) - 2

    @staticmethod
    def value_of(arguments: Sequence[int]) -> int:
        index = arguments[0]
        return arguments[1 + index] if 0 <= index < len(arguments) - 1 else 0

    def value_at(self, point: Sequence[int]) -> int:
        """It reads only one entry of what may be a long list."""
        terms, constant = self.sums[1]
        terms, constant = self._entry(value_at(terms, point) + constant)
        return value_at(terms, point) + constant

    def needs(self) -> list[Enforced]:
        return [Enforced(row) for row in rows_between(self.sums[1], (0, self.length - 1))]

    def range_in(self, box: Box) -> Ends:
        values: list[End] = []
        for index in self._indices(box):
            values += with_infinities(self._entry(index), box)
        return without_infinities(min(values, default=0), max(values, default=0))

    def trend_of(self, arguments: Sequence[Trend]) -> Trend:
        index = arguments[0]
        return (
            arguments[1 + index.start] if not index.rate and 0 <= index.start < self.length else Trend(0, 0)
        )

    def call_text(self, names: Sequence[str]) -> str:
        return f"element({list_text(self.sums[2:], names)}, {text_of(self.sums[1], names)})"

    def own_cases(self, box: Box) -> Iterator[Case]:
        index = self.sums[1]
        for k in self._indices(box):
            is_there = compared(index, "<=" if k < 0 else "=" if k < self.length else ">=", k)
            yield Case((is_there, compared(self.result, "=", self._entry(k))))

    def write(self, writer: Writer, result: int) -> None:
        index = self.sums[1]
        place = writer.integer(0, self.length)
        is_inside = writer.boolean()
        writer.add_constraint(compared(index, "=", variable_sum(place)), ((is_inside, 1),))
        writer.add_row(((place, 1),), [(0, self.length - 1)], ((is_inside, 1),))
        writer.add_row(((place, 1),), [(self.length, self.length)], ((is_inside, 0),))
        terms, constant = index
        writer.add_row(terms, [(None, -1 - constant), (self.length - constant, None)], ((is_inside, 0),))
        entries = [writer.variable_for(each) if each[0] else each[1] for each in self.sums[2:]]
        writer.cp.add_element(writer.variables[place], [*entries, 0], writer.variables[result])

    def _entry(self, index: int) -> Sum:
        return self.sums[2 + index] if 0 <= index < self.length else ((), 0)

    def _indices(self, box: Box) -> range:
        """Those in the box. -1 and the length stand for all that lie outside the list."""
        low, high = ends_of(self.sums[1], box)
        first = -1 if low is None else min(max(low, -1), self.length)
        last = self.length if high is None else max(min(high, self.length), -1)
        return range(first, last + 1)
