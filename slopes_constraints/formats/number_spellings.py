"""One number, as files spell it. Answers are exact, so one that looks rounded or is ambiguous is refused."""

from __future__ import annotations

import re
from fractions import Fraction

from ..errors import InputError
from ..numerals import FLOAT_DIGITS, MAX_DIGITS, Rational, from_digits, int_if_whole

MAX_COLUMNS = 10_000
MINUS_SIGNS = dict.fromkeys(map(ord, "\u2212\u2013\u2012\u2010\u2011\uff0d"), "-")

_DECIMAL = re.compile(r"([-+]?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:[eE]([-+]?[0-9]{1,9}))?")
_FRACTION = re.compile(r"([-+]?[0-9]+)/([0-9]+)")
_SPACED_THOUSANDS = re.compile(
    r"[-+]?[1-9][0-9]{0,2}(?:[ \u00a0\u202f\u2009'\u2019][0-9]{3})+(?:[.,][0-9]+)?"
)
_MARKED_THOUSANDS = re.compile(r"[-+]?[1-9][0-9]{0,2}([.,])[0-9]{3}((?:\1[0-9]{3})*(?:(?!\1)[.,][0-9]+)?)")
# A spreadsheet shows a longer number with an exponent.
_SHOWN_IN_FULL = 11


def read_number(text: str) -> Rational | None:
    """Read `3`, `3.0`, `1/2` or `2e3`. Return None for what is no number, and refuse a rounded one."""
    text = text.translate(MINUS_SIGNS)
    if match := _FRACTION.fullmatch(text):
        if not (denominator := from_digits(match[2])):
            raise InputError(f"{text:.40} divides by zero")
        return int_if_whole(Fraction(from_digits(match[1].lstrip("+")), denominator))
    if not (match := _DECIMAL.fullmatch(text)):
        return None
    sign, decimals, exponent = match[1].lstrip("+"), match[3] or "", int(match[4] or 0)
    digits = from_digits(sign + match[2] + decimals)
    if not decimals and not exponent:
        return digits
    if abs(exponent) > MAX_DIGITS:
        raise InputError(f"a number has more than the limit of {MAX_DIGITS:,} digits")
    value = int_if_whole(digits * Fraction(10) ** (exponent - len(decimals)))
    if exponent > 0 and abs(value) >= 10 ** (_SHOWN_IN_FULL if exponent > len(decimals) else FLOAT_DIGITS):
        raise InputError(f"{text:.40} may have been rounded; write all its digits")
    if value.denominator > 1 and len((match[2] + decimals).strip("0")) >= FLOAT_DIGITS:
        raise InputError(f"{text:.40} may have been rounded; write it as a fraction, such as 1/3")
    return value


def read_local_number(text: str, point_is_decimal: bool) -> Rational | None:
    """Also read a decimal comma and grouped thousands, and refuse where it could be either.

    `1,234` is always refused, and `1.234` is unless `point_is_decimal`.
    """
    text = text.translate(MINUS_SIGNS)
    if re.fullmatch(r"~-?[0-9]{8,}", text):
        raise InputError(f"{text[1:]:.40} may have been rounded as a float; enter its digits as text")
    if _SPACED_THOUSANDS.fullmatch(text):
        text = re.sub(r"[^-+.,0-9]", "", text)
    elif match := _MARKED_THOUSANDS.fullmatch(text):
        if match[2]:
            text = text.replace(match[1], "")
        elif match[1] == "," or not point_is_decimal:
            raise InputError(
                f"in {text} the '{match[1]}' could mark decimals or thousands; "
                f"write {text.replace(match[1], '')}, or a fraction"
            )
    return read_number(text.replace(",", "."))
