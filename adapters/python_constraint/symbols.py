"""Values that stand in for a function's arguments, and record what it asks about them.

A `Linear` is exact, but for a bound on what floats can have added to it by rounding. Whatever is not linear
becomes an `Unknown`. A comparison of linear values, and the truth of any other, asks the `Path`, which
answers either way in different runs.
"""

from __future__ import annotations

from fractions import Fraction
from typing import Any, NoReturn, Protocol

from slopes_constraints.numerals import Rational

# One operation on floats errs by at most 2^-53 of its result, and so does making a float of an integer. The
# factor beyond that covers the rounding of these bounds themselves.
_ROUNDING, _UNDERFLOW = 2.0**-48, 1e-300
_LARGEST = 1e100
_MOST_PLACES = 9


class Untraceable(Exception):
    """The function needs a real value here."""


class Path(Protocol):
    # Whether an argument may be one of NumPy's floats, whose comparisons do not give Python's truth values.
    has_numpy: bool

    def compare(self, difference: Linear, relation: str) -> bool:
        """Answer whether it is "=", "<" or "<=" zero."""

    def guess(self) -> bool:
        """Answer a question that says nothing linear."""

    def quotient(self, dividend: Linear, divisor: int) -> Linear: ...


def decimal_of(number: float) -> Fraction | None:
    """Return the short decimal that the float stands for, if there is one."""
    if not abs(number) < 1e15:
        return None
    decimal = Fraction(f"{number:.{_MOST_PLACES}f}" if abs(number) < 1e3 else f"{number:.12g}")
    return decimal if abs(float(decimal) - number) <= 1e-13 * max(1, abs(number)) else None


def error_of(number: float, decimal: Rational) -> float:
    """Bound the distance between the two."""
    return 2 * abs(float(decimal) - number) + _ROUNDING * abs(number) + _UNDERFLOW


class Unknown:
    """Any value at all. So is the result of comparing it, which may be NumPy's truth value or an array."""

    __slots__ = ("path",)

    def __init__(self, path: Path) -> None:
        self.path = path

    def _refuse(self, *_: object) -> NoReturn:
        raise Untraceable

    def _unknown(self, *_: object) -> Unknown:
        return Unknown(self.path)

    def _reflected(self, left: object) -> Unknown:
        if type(left) in (list, set, dict):  # `left += value` would change it, under all its names.
            raise Untraceable
        return Unknown(self.path)

    def __bool__(self) -> bool:
        return self.path.guess()

    __str__ = __repr__ = __format__ = __hash__ = __index__ = __int__ = __float__ = _refuse
    __neg__ = __pos__ = __abs__ = __invert__ = __round__ = _unknown
    __add__ = __sub__ = __mul__ = __truediv__ = __floordiv__ = __mod__ = __pow__ = _unknown
    __and__ = __or__ = __xor__ = __lshift__ = __rshift__ = _unknown
    __radd__ = __rsub__ = __rmul__ = __rtruediv__ = __rfloordiv__ = __rmod__ = __rpow__ = _reflected
    __rand__ = __ror__ = __rxor__ = __rlshift__ = __rrshift__ = _reflected
    __eq__ = __ne__ = __lt__ = __le__ = __gt__ = __ge__ = _unknown  # type: ignore[assignment]


class Truth(Unknown):
    """A truth value that may be Python's or NumPy's. They differ in all else: `~True` is -2, and true."""

    __slots__ = ("answer",)

    def __init__(self, path: Path, answer: bool) -> None:
        super().__init__(path)
        self.answer = answer

    def __bool__(self) -> bool:
        return self.answer


class Linear:
    """The sum of `terms`, by variable, and `constant`. The real value is within `error` of that.

    `size` bounds the real value. The error is 0 just if that is an integer, computed without floats.
    """

    __slots__ = ("constant", "error", "path", "size", "terms")

    def __init__(
        self, path: Path, terms: dict[int, Rational], constant: Rational, size: float, error: float
    ) -> None:
        if not size < _LARGEST:
            raise Untraceable
        self.path, self.terms, self.constant, self.size, self.error = path, terms, constant, size, error

    def _operand(self, other: object) -> Linear | None:
        if type(other) is Linear:
            return other
        if type(other) is int or type(other) is bool:
            return Linear(self.path, {}, int(other), abs(other), 0)
        if type(other) is float and (decimal := decimal_of(other)) is not None:
            return Linear(self.path, {}, decimal, abs(other), error_of(other, decimal))
        if type(other) is float or isinstance(other, Unknown):
            return None
        raise Untraceable

    def _plus(self, given: object, sign: int) -> Any:
        if (other := self._operand(given)) is None:
            return Unknown(self.path)
        terms, size, error = dict(self.terms), self.size + other.size, self.error + other.error
        for j, c in other.terms.items():
            terms[j] = terms.get(j, 0) + sign * c
        return Linear(
            self.path, terms, self.constant + sign * other.constant, size, error and error + _ROUNDING * size
        )

    def __add__(self, other: object) -> Any:
        return self._plus(other, 1)

    def __sub__(self, other: object) -> Any:
        return self._plus(other, -1)

    def __rsub__(self, other: object) -> Any:
        return (-self)._plus(other, 1)

    def __neg__(self) -> Linear:
        return Linear(
            self.path, {j: -c for j, c in self.terms.items()}, -self.constant, self.size, self.error
        )

    def __pos__(self) -> Linear:
        return self

    def __abs__(self) -> Linear:
        return -self if self < 0 else self

    def __mul__(self, given: object) -> Any:
        if (other := self._operand(given)) is None or (self.terms and other.terms):
            return Unknown(self.path)
        varying, factor = (other, self.constant) if other.terms else (self, other.constant)
        size, error = self.size * other.size, 0.0
        if self.error or other.error:
            error = (
                self.error * (other.size + other.error)
                + other.error * self.size
                + _ROUNDING * size
                + _UNDERFLOW
            )
        terms = {j: factor * c for j, c in varying.terms.items()}
        return Linear(self.path, terms, self.constant * other.constant, size, error)

    def __truediv__(self, given: object) -> Any:
        other = self._operand(given)
        if other is None or other.terms or not abs(float(other.constant)) > 4 * other.error:
            return Unknown(self.path)
        inverse = 1 / Fraction(other.constant)
        size = 2 * abs(float(inverse))
        return self * Linear(self.path, {}, inverse, size, size * (size * other.error + _ROUNDING))

    def __floordiv__(self, divisor: object) -> Any:
        if self.error or type(divisor) is not int or not divisor:
            return Unknown(self.path)
        return self.path.quotient(self, divisor) if divisor > 0 else self.path.quotient(-self, -divisor)

    def __mod__(self, divisor: object) -> Any:
        quotient = self // divisor
        return self - quotient * divisor if type(quotient) is Linear else quotient

    def __divmod__(self, divisor: object) -> tuple[Any, Any]:
        if self._operand(divisor) is None:  # An unknown divisor need not give a pair.
            raise Untraceable
        return self // divisor, self % divisor

    def __round__(self, places: object = None) -> Any:
        if type(places) is not int or not 0 <= places <= 30:
            return Unknown(self.path) if self.error or places is not None else self
        step = 0.51 * 10.0**-places + _ROUNDING * (self.size + 1) if self.error else 0
        return Linear(self.path, self.terms, self.constant, self.size + step, self.error + step)

    def _truth(self, answer: bool) -> Any:
        return Truth(self.path, answer) if self.path.has_numpy else answer

    def _compared(self, other: object, relation: str, sign: int) -> Any:
        difference = self._plus(other, -1)
        if type(difference) is not Linear:
            return difference
        return self._truth(self.path.compare(difference if sign > 0 else -difference, relation))

    def __eq__(self, other: object) -> Any:
        if other is None or type(other) is str:
            return self._truth(False)
        return self._compared(other, "=", 1)

    def __ne__(self, other: object) -> Any:
        equal = self == other
        return equal if type(equal) is Unknown else self._truth(not equal)

    def __bool__(self) -> bool:
        return not self.path.compare(self, "=")

    def __lt__(self, other: object) -> Any:
        return self._compared(other, "<", 1)

    def __le__(self, other: object) -> Any:
        return self._compared(other, "<=", 1)

    def __gt__(self, other: object) -> Any:
        return self._compared(other, "<", -1)

    def __ge__(self, other: object) -> Any:
        return self._compared(other, "<=", -1)

    __radd__ = __add__
    __rmul__ = __mul__
    __str__ = __repr__ = __format__ = __hash__ = __index__ = __int__ = __float__ = Unknown._refuse
    __pow__ = __and__ = __or__ = __xor__ = __lshift__ = __rshift__ = __invert__ = Unknown._unknown
    __rtruediv__ = __rfloordiv__ = __rmod__ = __rpow__ = Unknown._reflected
    __rand__ = __ror__ = __rxor__ = __rlshift__ = __rrshift__ = Unknown._reflected
