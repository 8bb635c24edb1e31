"""The product of two sums."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import inf

from ...geometry import Ends
from ..constraints import LinearConstraint
from .base import Case, NeedsBounds, widest_open
from .function import End, Function, Trend, operand_text, with_infinities, without_infinities
from .hosts import Writer
from .sums import Box, combination, compared, fixed_value, rows_between


class Product(Function):
    __slots__ = ()

    word = "product"

    @staticmethod
    def value_of(arguments: Sequence[int]) -> int:
        return arguments[0] * arguments[1]

    def range_in(self, box: Box) -> Ends:
        one, other = self.arguments
        low, high = with_infinities(one, box)
        if one == other:
            nearest = max(low, -high, 0)
            farthest = max(-low, high)
            return without_infinities(_times(nearest, nearest), _times(farthest, farthest))
        corners = [_times(a, b) for a in (low, high) for b in with_infinities(other, box)]
        return without_infinities(min(corners), max(corners))

    def trend_of(self, arguments: Sequence[Trend]) -> Trend | None:
        one, other = arguments
        if one.rate and other.rate:
            return None
        return Trend(one.start * other.start, one.start * other.rate + one.rate * other.start)

    def call_text(self, names: Sequence[str]) -> str:
        return f"({' * '.join(operand_text(each, names) for each in self.arguments)})"

    def linear_form(self, box: Box) -> list[LinearConstraint] | None:
        for factor, other in self.arguments, self.arguments[::-1]:
            if (value := fixed_value(factor, box)) is not None:
                return [compared(self.result, "=", combination((value, other)))]
        return None

    def own_cases(self, box: Box) -> Iterator[Case]:
        """Halve the ranges in one factor until that is a number."""
        if (rows := self.linear_form(box)) is not None:
            yield Case(tuple(rows))
            return
        widest = (widest_open([j for j, _ in terms], box) for terms, _ in self.arguments)
        span, position = min(widest)
        if span == inf:
            yield from self._without_bounds(position)
            return
        hull = tuple(rows_between(self.result, self.range_in(box)))
        for half in self.halves(position, box):
            yield half._replace(constraints=half.constraints + hull)

    def write(self, writer: Writer, result: int) -> None:
        factors = [writer.variable_for(each) for each in self.arguments]
        writer.cp.add_multiplication_equality(writer.variables[result], factors)

    def _without_bounds(self, position: int) -> Iterator[Case]:
        """Split by signs, which may bring bounds: for positive numbers, ab >= a + b - 1."""
        one, other = self.arguments
        is_zero = compared(self.result, "=", 0)
        yield Case((compared(one, "=", 0), is_zero))
        for sign in 1, -1:
            size = combination((sign, one))
            yield Case((compared(size, ">", 0), compared(other, "=", 0), is_zero))
            for other_sign in 1, -1:
                other_size = combination((other_sign, other))
                excess = combination((sign * other_sign, self.result), (-1, size), (-1, other_size))
                rows = compared(size, ">", 0), compared(other_size, ">", 0), compared(excess, ">=", -1)
                yield Case(rows, (_SignedProduct(self.sums),))


class _SignedProduct(Product):
    """One whose factors' signs are settled."""

    __slots__ = ()

    def _without_bounds(self, position: int) -> Iterator[Case]:
        raise NeedsBounds(position)


def _times(a: End, b: End) -> End:
    if isinstance(a, int) and isinstance(b, int):
        return a * b
    if not a or not b:
        return 0
    return inf if (a > 0) == (b > 0) else -inf
