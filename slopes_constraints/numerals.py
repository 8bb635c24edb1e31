"""Exact numbers at the door, and decimal text of any length."""

from __future__ import annotations

import math
import numbers
from dataclasses import fields
from decimal import Decimal
from fractions import Fraction
from typing import Any, cast

import numpy as np

from .errors import InputError, warn_of_input

Rational = int | Fraction

MAX_DIGITS = 100_000
# A float or a spreadsheet keeps this many digits, so a decimal that has as many may have been rounded.
FLOAT_DIGITS = 15

# Python's own limit on conversions can be set no lower than 640 digits.
_SAFE_DIGITS = 600
_SAFE_BITS = 1_900
_SHOWN_DIGITS = 40


def exact_number(value: object, where: str) -> Rational:
    """Return the number `value` stands for; refuse whatever may already have been rounded."""
    if isinstance(value, numbers.Integral | np.bool_):
        if isinstance(value, np.unsignedinteger):
            doubt_wrapping(value)
        return int(value)
    if isinstance(value, numbers.Rational):
        return int_if_whole(Fraction(int(value.numerator), int(value.denominator)))
    if isinstance(value, float | np.floating):
        return _whole_float(value, where)
    if isinstance(value, Decimal) and value.is_finite() and abs(value.adjusted()) < MAX_DIGITS:
        return int_if_whole(Fraction(value))
    if hasattr(value, "__index__") and not isinstance(value, np.ndarray):
        return int(value.__index__())
    if getattr(value, "is_Float", False):  # SymPy's
        return _whole_float(float(value), where)  # type: ignore[arg-type]
    raise InputError(f"{where} is {value!r:.60}, which is not an integer or a Fraction")


def stated_number(value: object, where: str) -> Rational:
    """As `exact_number`, but a float that prints as a short decimal stands for that decimal."""
    if not isinstance(value, float | np.floating) or not math.isfinite(value) or value == int(value):
        return exact_number(value, where)
    decimal = Decimal(np.format_float_scientific(value, trim="-"))
    if len(decimal.as_tuple().digits) >= min(FLOAT_DIGITS, np.finfo(type(value)).precision):
        raise InputError(
            f"{where} is the float {value!s}, which may have been rounded; "
            "write it exactly, as in Fraction(1, 3) or Decimal('0.3')"
        )
    return Fraction(decimal)


def doubt_wrapping(largest: np.unsignedinteger[Any]) -> None:
    """A difference of unsigned arrays holds a small negative number as one near the top of its type."""
    if int(largest) > np.iinfo(largest.dtype).max // 8 * 7:
        warn_of_input(
            f"an entry is near the top of {largest.dtype}, as a negative number is once it has wrapped; "
            "convert the arrays with astype(int) before subtracting them"
        )


def _whole_float(value: float | np.floating, where: str) -> int:
    if not math.isfinite(value):
        raise InputError(f"{where} is {value}, which is not a finite number")
    if value != int(value):
        raise InputError(f"{where} is the float {value}; write it exactly, as Fraction('{value}')")
    if abs(int(value)) > 2 ** (np.finfo(type(value)).nmant + 1):
        raise InputError(f"{where} is the float {value}, so large that it may have been rounded; use an int")
    return int(value)


def whole_number(value: object, where: str) -> int:
    number = exact_number(value, where)
    if not isinstance(number, int):
        raise InputError(f"{where} is {to_text(number)}, which is not a whole number")
    return number


def int_if_whole(number: Rational) -> Rational:
    return number.numerator if number.denominator == 1 else number


def clear_denominators(row: list[Rational]) -> list[int]:
    """Scale by the least positive integer that makes every entry whole."""
    if set(map(type, row)) == {int}:
        return cast("list[int]", row[:])
    scale = math.lcm(*(entry.denominator for entry in row))
    return [entry.numerator * (scale // entry.denominator) for entry in row]


def to_text(number: Rational) -> str:
    if number.denominator != 1:
        return f"{to_text(number.numerator)}/{to_text(number.denominator)}"
    if number.numerator.bit_length() < _SAFE_BITS:
        return str(number)
    from flint import fmpz

    return str(fmpz(number.numerator))


def record_text(record: Any) -> str:
    """The repr of a dataclass, where Python's own would refuse a number of more than 4,300 digits."""

    def text(value: object) -> str:
        if isinstance(value, tuple):
            return f"({text(value[0])},)" if len(value) == 1 else f"({', '.join(map(text, value))})"
        if isinstance(value, dict):
            return "{" + ", ".join(f"{key!r}: {text(entry)}" for key, entry in value.items()) + "}"
        if isinstance(value, Fraction):
            return f"Fraction({to_text(value.numerator)}, {to_text(value.denominator)})"
        return to_text(value) if type(value) is int else repr(value)

    shown = (f"{field.name}={text(getattr(record, field.name))}" for field in fields(record) if field.repr)
    return f"{type(record).__name__}({', '.join(shown)})"


def from_digits(digits: str) -> int:
    """Read ASCII digits with an optional minus sign."""
    if len(digits) < _SAFE_DIGITS:
        return int(digits)
    if len(digits.lstrip("-")) > MAX_DIGITS:
        raise InputError(f"a number has more than the limit of {MAX_DIGITS:,} digits")
    from flint import fmpz

    return int(fmpz(digits))


def count_argument(value: object, name: str, least: int) -> int:
    number = whole_number(value, name)
    if number < least:
        raise InputError(f"{name} must be at least {least}")
    return number


def shortened_number(number: int) -> str:
    text = to_text(number)
    return (
        text if len(text) <= _SHOWN_DIGITS else f"{text[:10]}...{text[-10:]} [{len(text.lstrip('-'))} digits]"
    )


def count_text(count: int) -> str:
    """Write a count with separators, or shortened if it is very long."""
    return f"{count:,}" if count < 10**40 else shortened_number(count)


def with_noun(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"
