"""The types of values whose behaviour is known, and when a domain repeats a value.

The lists hold exact types, since a subclass may have any arithmetic and any equality.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Set
from enum import IntEnum
from numbers import Integral
from typing import Any

import numpy as np

PYTHON_INTEGERS: frozenset[type] = frozenset({int, bool})
NUMPY_INTEGERS: frozenset[type] = frozenset(np.dtype(code).type for code in np.typecodes["AllInteger"])
INTEGERS = PYTHON_INTEGERS | NUMPY_INTEGERS
DOUBLES: frozenset[type] = frozenset({float, np.float64})
# What a symbol can stand for. NumPy's integers wrap round, and its narrow floats err by more than we allow.
TRACED = PYTHON_INTEGERS | DOUBLES
# Below this, a double holds every integer.
EXACT_IN_DOUBLES = 2**53

_ARITHMETIC = "add sub mul truediv floordiv mod divmod pow lshift rshift and or xor"
_OTHER_OPERATORS = "eq ne lt le gt ge hash bool neg pos abs invert round int index float"
_OPERATORS = [f"__{side}{name}__" for name in _ARITHMETIC.split() for side in ("", "r", "i")]
_OPERATORS += [f"__{name}__" for name in _OTHER_OPERATORS.split()]


def kinds_of(values: Iterable[object]) -> set[type]:
    return set(map(type, values))


def are_among(kinds: Set[type], integers: Set[type]) -> bool:
    """Whether each is one of these types of integer, or an `IntEnum` that computes as `int` does."""
    return kinds <= integers or all(map(_is_plain_enum, kinds - integers))


def _is_plain_enum(kind: type) -> bool:
    if not issubclass(kind, IntEnum):
        return False
    return all(getattr(kind, name, None) is getattr(int, name, None) for name in _OPERATORS)


def are_integral(kinds: Set[type]) -> bool:
    """Whether `int` gives each value's number. That says nothing of its arithmetic or its equality."""
    return np.timedelta64 not in kinds and all(issubclass(kind, Integral) for kind in kinds)


def without_repeats(values: list[Any]) -> list[Any]:
    """Keep *twins*, which are equal but can be told apart, as 0 and False can. Values need not hash."""
    try:
        if len(set(values)) == len(values):
            return list(values)
    except TypeError:
        pass
    kept = []
    buckets: dict[Hashable, list[Any]] = {}
    for value in values:
        bucket = buckets.setdefault(_bucket_of(value), [])
        if not any(_is_repeat(value, other) for other in bucket):
            bucket.append(value)
            kept.append(value)
    return kept


def _bucket_of(value: object) -> Hashable:
    try:
        return hash(value)
    except TypeError:
        return repr(value)


def _is_repeat(value: object, other: object) -> bool:
    try:
        return _are_alike(value, other)
    except (ArithmeticError, RecursionError, TypeError, ValueError):  # An array's == has no truth, say.
        return False


def _are_alike(a: Any, b: Any) -> bool:
    if a is b:
        return True
    if type(a) is not type(b) or not a == b:  # noqa: SIM201
        return False
    if type(a) in (int, str):
        return True
    if type(a) in (tuple, list):
        return all(map(_are_alike, a, b))
    if type(a) is dict:
        return all(map(_are_alike, a.items(), b.items()))
    return repr(a) == repr(b) and _are_alike(a.__getstate__(), b.__getstate__())
