"""The greatest and the least of some sums, and the absolute value of one."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import ClassVar

from ...geometry import Ends
from ..constraints import LinearConstraint
from .base import Case, SideCondition
from .function import Function, Trend, with_infinities, without_infinities
from .hosts import Writer
from .sums import Box, Sum, combination, compared, opposite


class Maximum(Function):
    __slots__ = ()

    word = "maximum"
    sign: ClassVar[int] = 1

    @staticmethod
    def value_of(arguments: Sequence[int]) -> int:
        return max(arguments)

    def range_in(self, box: Box) -> Ends:
        lows, highs = zip(*(with_infinities(each, box) for each in self.arguments), strict=True)
        return without_infinities(self.value_of(lows), self.value_of(highs))

    def trend_of(self, arguments: Sequence[Trend]) -> Trend:
        return max(arguments, key=lambda each: (self.sign * each.rate, self.sign * each.start))

    def own_cases(self, box: Box) -> Iterator[Case]:
        """Some candidate is the first that is reached."""
        gaps = self._gaps()
        for k, gap in enumerate(gaps):
            before = (compared(each, ">", 0) for each in gaps[:k])
            after = (compared(each, ">=", 0) for each in gaps[k + 1 :])
            yield Case((*before, compared(gap, "=", 0), *after))

    def linear_form(self, box: Box) -> list[LinearConstraint] | None:
        gaps = self._gaps()
        return [compared(gaps[0], "=", 0)] if len(gaps) == 1 else None

    def within(self, box: Box) -> tuple[list[LinearConstraint], SideCondition | None]:
        hull, rest = super().within(box)
        if rest and not self.when:
            hull += [compared(gap, ">=", 0) for gap in self._gaps()]
        return hull, rest

    def write(self, writer: Writer, result: int) -> None:
        candidates = [self.sign * writer.variable_for(each) for each in self._candidates()]
        writer.cp.add_max_equality(self.sign * writer.variables[result], candidates)

    def _candidates(self) -> Sequence[Sum]:
        return self.arguments

    def _gaps(self) -> list[Sum]:
        """None of them is negative, and one is 0."""
        return [combination((self.sign, self.result), (-self.sign, each)) for each in self._candidates()]


class Minimum(Maximum):
    __slots__ = ()

    word = "minimum"
    sign = -1

    @staticmethod
    def value_of(arguments: Sequence[int]) -> int:
        return min(arguments)


class Absolute(Maximum):
    __slots__ = ()

    word = "abs"

    @staticmethod
    def value_of(arguments: Sequence[int]) -> int:
        return abs(arguments[0])

    def range_in(self, box: Box) -> Ends:
        low, high = with_infinities(self.arguments[0], box)
        return without_infinities(max(low, -high, 0), max(-low, high))

    def trend_of(self, arguments: Sequence[Trend]) -> Trend:
        ((start, rate),) = arguments
        return super().trend_of([Trend(start, rate), Trend(-start, -rate)])

    def _candidates(self) -> Sequence[Sum]:
        return self.arguments[0], opposite(self.arguments[0])
