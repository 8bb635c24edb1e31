"""What the conditions share that give one sum as a function of others.

Each function has a value everywhere, so that a helper variable for it is always determined. Where mathematics
gives it none, that value is 0, and whoever states a call also states its `needs`, which exclude those points.
"""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Sequence
from fractions import Fraction
from math import inf
from typing import NamedTuple

from ...geometry import Ends, Interval, value_at
from ..constraints import LinearConstraint
from .base import OnSums, SideCondition
from .enforced import Enforced
from .hosts import Writer
from .network import Network, Propagator, keep_hull
from .sums import Box, Sum, compared, ends_of, fixed_value, rows_between, text_of, variable_sum

# An end of a range: an int, or an infinity. The two kinds may be compared, but not added.
End = int | float


class Trend(NamedTuple):
    """A value is `start + rate * t` at point + t * direction, for all large multiples t of some number."""

    start: int
    rate: int | Fraction


class Function(OnSums):
    """The first of the `sums` is the result, and the others are the arguments."""

    __slots__ = ()

    @staticmethod
    @abstractmethod
    def value_of(arguments: Sequence[int]) -> int: ...

    @abstractmethod
    def range_in(self, box: Box) -> Ends:
        """Return a range that holds its values. It must be bounded if the box is."""

    @abstractmethod
    def trend_of(self, arguments: Sequence[Trend]) -> Trend | None:
        """Return None if the value does not follow a line. The arguments' rates are whole."""

    @abstractmethod
    def write(self, writer: Writer, result: int) -> None:
        """Tell CP-SAT that the variable at this position is its value."""

    def call_text(self, names: Sequence[str]) -> str:
        return f"{self.word}({', '.join(text_of(each, names) for each in self.arguments)})"

    def needs(self) -> list[Enforced]:
        """Return what must hold for it to have a value."""
        return []

    def linear_form(self, box: Box) -> list[LinearConstraint] | None:
        """Return rows that say the same in the box, if there are such."""
        return None

    @property
    def result(self) -> Sum:
        return self.sums[0]

    @property
    def arguments(self) -> tuple[Sum, ...]:
        return self.sums[1:]

    def value_at(self, point: Sequence[int]) -> int:
        return self.value_of([value_at(terms, point) + constant for terms, constant in self.arguments])

    def trend_at(self, point: Sequence[int], direction: Sequence[int]) -> Trend | None:
        return self.trend_of([_trend_of(each, point, direction) for each in self.arguments])

    def bounded_range(self, box: Sequence[Interval]) -> Interval:
        low, high = self.range_in(box)
        assert low is not None
        assert high is not None
        return low, high

    def is_met(self, point: Sequence[int]) -> bool:
        terms, constant = self.result
        return value_at(terms, point) + constant == self.value_at(point)

    def own_breach(self, point: Sequence[int], direction: Sequence[int]) -> SideCondition | None:
        return None if self.trend_at(point, direction) == _trend_of(self.result, point, direction) else self

    def own_text(self, names: Sequence[str]) -> str:
        return f"{self.call_text(names)} = {text_of(self.result, names)}"

    def within(self, box: Box) -> tuple[list[LinearConstraint], SideCondition | None]:
        if self.when:
            return [], self
        if (rows := self.linear_form(box)) is not None:
            return rows, None
        return rows_between(self.result, self.range_in(box)), self

    def post(self, network: Network) -> None:
        self.post_propagator(network)

    def restate(self, writer: Writer) -> None:
        result = writer.integer(*self.bounded_range(writer.box))
        self.write(writer, result)
        writer.add_constraint(compared(self.result, "=", variable_sum(result)), self.when)

    def narrow(self, box: list[Interval], propagator: Propagator) -> bool:
        is_fixed = all(fixed_value(each, box) is not None for each in self.arguments)
        values = [self.value_at([low for low, _ in box])] if is_fixed else self.bounded_range(box)
        return keep_hull(box, propagator.members[0], values)


def _trend_of(each: Sum, point: Sequence[int], direction: Sequence[int]) -> Trend:
    terms, constant = each
    return Trend(value_at(terms, point) + constant, value_at(terms, direction))


def with_infinities(each: Sum, box: Box) -> tuple[End, End]:
    low, high = ends_of(each, box)
    return -inf if low is None else low, inf if high is None else high


def without_infinities(low: End, high: End) -> Ends:
    return low if isinstance(low, int) else None, high if isinstance(high, int) else None


def operand_text(each: Sum, names: Sequence[str]) -> str:
    """Write it so that it can stand beside any operator."""
    terms, constant = each
    is_plain = constant >= 0 if not terms else each == variable_sum(terms[0][0])
    return text_of(each, names) if is_plain else f"({text_of(each, names)})"
