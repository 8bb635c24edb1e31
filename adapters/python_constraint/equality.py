"""Whether all-different and all-equal may compare the numbers of their values, in place of the values.

They may if two values have one number just when the library takes them for the same. All-different asks a
dictionary, and all-equal asks `!=`. These disagree: a NaN is in a dictionary that holds it, and
`np.float32(0.1) == 0.1` though their hashes differ.
"""

from __future__ import annotations

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from operator import is_
from typing import Any

import numpy as np

from .coding import Coding
from .values import INTEGERS, NUMPY_INTEGERS, are_among

# Across these types `==` is an equivalence that agrees with `!=` and with the hash, but for NaN.
_LAWFUL = {int, bool, float, Fraction, str, bytes, type(None)}
# It is so within each of these.
_LAWFUL_ALONE = NUMPY_INTEGERS | {np.float16, np.float32, np.float64, np.bool_, np.str_}


def numbers_tell_different(codings: Sequence[Coding]) -> bool:
    if _are_integers(codings):
        return True
    unlike = _unlike(codings)
    # One dictionary compares all the pairs of a single domain, whatever its values are.
    is_single = len(unlike) == 1 and unlike[0].spacing == 1
    return (is_single or _are_lawful(unlike)) and _is_one_to_one(unlike)


def numbers_tell_equal(codings: Sequence[Coding]) -> bool:
    if _are_integers(codings):
        return True
    unlike = _unlike(codings)
    return _are_lawful(unlike) and _is_one_to_one(unlike)


def _are_integers(codings: Sequence[Coding]) -> bool:
    return all(coding.is_integer and are_among(coding.kinds, INTEGERS) for coding in codings)


def _unlike(codings: Sequence[Coding]) -> list[Coding]:
    """Drop those that give the very same objects the same numbers as the first."""
    first, *others = codings
    return [first] + [
        coding
        for coding in others
        if coding.numbers != first.numbers or not all(map(is_, coding.values, first.values))
    ]


def _are_lawful(codings: Sequence[Coding]) -> bool:
    kinds = {kind for coding in codings for kind in coding.kinds}
    values = (value for coding in codings for value in coding.values)
    if len(kinds) == 1 and kinds <= _LAWFUL_ALONE:
        return all(value == value for value in values)
    return all(map(_is_lawful, values))


def _is_lawful(value: Any) -> bool:
    kind: Any = type(value)
    if kind is tuple:
        return all(map(_is_lawful, value))
    if kind is Decimal:
        return not value.is_nan()
    if kind in _LAWFUL:
        return bool(value == value)
    return kind.__eq__ is object.__eq__ and kind.__ne__ is object.__ne__


def _is_one_to_one(codings: Sequence[Coding]) -> bool:
    table: dict[Any, int] = {}
    try:
        for coding in codings:
            for value, number in zip(coding.values, coding.numbers, strict=True):
                if table.setdefault(value, number) != number:
                    return False
    except (TypeError, ValueError):  # A value has no hash, or two cannot be compared.
        return False
    return len(set(table.values())) == len(table)
