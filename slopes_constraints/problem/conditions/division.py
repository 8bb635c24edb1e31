"""The quotient and the remainder of two sums. As in Python, the quotient is rounded down."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import inf
from typing import ClassVar

from ...geometry import Ends, Interval
from ..constraints import LinearConstraint
from .base import Case, NeedsBounds, widest_open
from .enforced import Enforced
from .function import End, Function, Trend, operand_text, with_infinities, without_infinities
from .hosts import Writer
from .sums import Box, Sum, combination, compared, fixed_value, opposite, rows_between, variable_sum


class _Division(Function):
    __slots__ = ()

    operator: ClassVar[str]

    @abstractmethod
    def _own_part(self, quotient: Sum, remainder: Sum) -> Sum: ...

    @abstractmethod
    def _rows_for(self, divisor: int) -> list[LinearConstraint]:
        """Say it for a divisor that is a number, and not 0."""

    def needs(self) -> list[Enforced]:
        return [Enforced(compared(self.arguments[1], "=", 0), is_negated=True)]

    def call_text(self, names: Sequence[str]) -> str:
        dividend, divisor = (operand_text(each, names) for each in self.arguments)
        return f"({dividend} {self.operator} {divisor})"

    def linear_form(self, box: Box) -> list[LinearConstraint] | None:
        if (divisor := fixed_value(self.arguments[1], box)) is None:
            return None
        return self._rows_for(divisor) if divisor else [compared(self.result, "=", 0)]

    def own_cases(self, box: Box) -> Iterator[Case]:
        """Halve the ranges in the divisor until that is a number."""
        if (rows := self.linear_form(box)) is not None:
            yield Case(tuple(rows))
            return
        dividend, divisor = self.arguments
        span, position = widest_open([j for j, _ in divisor[0]], box)
        if span < inf:
            yield from self.halves(position, box)
            return
        size = _size(dividend, box)
        # Rows that bound a sum of several variables need not bound any of them.
        if not isinstance(size, int) or len(divisor[0]) > 1:
            raise NeedsBounds(position)
        yield Case(tuple(rows_between(divisor, (-size, size))), (type(self)(self.sums),))
        for sign in 1, -1:
            is_larger = compared(combination((sign, divisor)), ">", size)
            signed = combination((sign, dividend))
            yield Case((is_larger, compared(signed, ">=", 0), self._row_for_quotient(0)))
            yield Case((is_larger, compared(signed, "<", 0), self._row_for_quotient(-1)))

    def write(self, writer: Writer, result: int) -> None:
        """CP-SAT's own division rounds towards zero, and takes no divisor that can be 0."""
        dividend, divisor = self.arguments
        most = int(_size(dividend, writer.box))
        largest = int(_size(divisor, writer.box))
        quotient = writer.integer(-most, most)
        multiple = writer.integer(-most - largest, most + largest)
        factors = [writer.variables[quotient], writer.variable_for(divisor)]
        writer.cp.add_multiplication_equality(writer.variables[multiple], factors)
        remainder = combination((1, dividend), (-1, variable_sum(multiple)))
        own = self._own_part(variable_sum(quotient), remainder)
        signs = writer.boolean(), writer.boolean()
        for sign, has_sign in zip((1, -1), signs, strict=True):
            size = combination((sign, divisor))
            rest = combination((sign, remainder))
            writer.add_constraint(compared(size, "<=", 0), ((has_sign, 0),))
            for row in (
                compared(rest, ">=", 0),
                compared(rest, "<", size),
                compared(own, "=", variable_sum(result)),
            ):
                writer.add_constraint(row, ((has_sign, 1),))
        for j in result, quotient:
            writer.add_row(((j, 1),), [(0, 0)], ((signs[0], 0), (signs[1], 0)))

    def _row_for_quotient(self, quotient: int) -> LinearConstraint:
        dividend, divisor = self.arguments
        remainder = combination((1, dividend), (-quotient, divisor))
        return compared(self.result, "=", self._own_part(((), quotient), remainder))


class Quotient(_Division):
    __slots__ = ()

    word = "quotient"
    operator = "//"

    @staticmethod
    def value_of(arguments: Sequence[int]) -> int:
        return arguments[0] // arguments[1] if arguments[1] else 0

    def range_in(self, box: Box) -> Ends:
        dividend, divisor = self.arguments
        low, high = with_infinities(divisor, box)
        values: list[End] = [0] if low <= 0 <= high else []
        for top, bottom in (dividend, divisor), (opposite(dividend), opposite(divisor)):
            least, most = with_infinities(bottom, box)
            if most > 0:
                values += [_floor(a, b) for a in with_infinities(top, box) for b in (max(least, 1), most)]
        return without_infinities(min(values, default=0), max(values, default=0))

    def trend_of(self, arguments: Sequence[Trend]) -> Trend:
        return _trend_of_quotient(*arguments)

    def _own_part(self, quotient: Sum, remainder: Sum) -> Sum:
        return quotient

    def _rows_for(self, divisor: int) -> list[LinearConstraint]:
        remainder = combination((1, self.arguments[0]), (-divisor, self.result))
        return rows_between(remainder, _remainders_by(divisor))


class Remainder(_Division):
    __slots__ = ()

    word = "remainder"
    operator = "%"

    @staticmethod
    def value_of(arguments: Sequence[int]) -> int:
        return arguments[0] % arguments[1] if arguments[1] else 0

    def range_in(self, box: Box) -> Ends:
        least, most = with_infinities(self.arguments[0], box)
        low, high = with_infinities(self.arguments[1], box)
        top = max(0, high - 1)
        if least >= 0:
            top = min(top, most)
        return without_infinities(min(0, low + 1), top)

    def trend_of(self, arguments: Sequence[Trend]) -> Trend:
        dividend, divisor = arguments
        if not divisor.rate:
            return Trend(self.value_of([dividend.start, divisor.start]), 0)
        quotient = _trend_of_quotient(dividend, divisor).start
        return Trend(dividend.start - quotient * divisor.start, dividend.rate - quotient * divisor.rate)

    def _own_part(self, quotient: Sum, remainder: Sum) -> Sum:
        return remainder

    def _rows_for(self, divisor: int) -> list[LinearConstraint]:
        congruence = compared(self.arguments[0], "=", self.result, abs(divisor))
        return [congruence, *rows_between(self.result, _remainders_by(divisor))]


def _remainders_by(divisor: int) -> Interval:
    return (0, divisor - 1) if divisor > 0 else (divisor + 1, 0)


def _size(each: Sum, box: Box) -> End:
    low, high = with_infinities(each, box)
    return max(-low, high)


def _floor(a: End, positive: End) -> End:
    if not isinstance(a, int):
        return a
    if not isinstance(positive, int):
        return -1 if a < 0 else 0
    return a // positive


def _trend_of_quotient(dividend: Trend, divisor: Trend) -> Trend:
    if not divisor.rate:
        if not divisor.start:
            return Trend(0, 0)
        return Trend(dividend.start // divisor.start, Fraction(dividend.rate, divisor.start))
    # From here on the ratio is nearer to its limit than that can be to another integer.
    cross = int(dividend.start * divisor.rate - dividend.rate * divisor.start)
    far = abs(cross) + abs(divisor.start) + 1
    return Trend((dividend.start + far * dividend.rate) // (divisor.start + far * divisor.rate), 0)
