"""Names, bounds and values of new variables, checked."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Set
from dataclasses import replace
from itertools import islice

import numpy as np

from ..errors import InputError, ModelError
from ..geometry import Interval, intervals_within, runs_of
from ..numerals import Rational, stated_number, to_text
from .constraints import Declaration, Kind

MAX_VARIABLES = 10_000_000
MAX_VALUES = 10_000_000


def checked_name(name: object) -> str:
    if not isinstance(name, str) or not name.strip() or not name.isprintable():
        raise ModelError(f"a variable's name must be printable text, not {name!r:.60}")
    return str(name)


def checked_declaration(name: str, kind: Kind, lower: object, upper: object) -> Declaration:
    name = checked_name(name)
    least = (
        None if _is_absent(lower, -math.inf) else math.ceil(model_number(lower, f"the lower bound of {name}"))
    )
    most = (
        None if _is_absent(upper, math.inf) else math.floor(model_number(upper, f"the upper bound of {name}"))
    )
    if kind == "natural":
        least = least or 0
        if least < 0:
            raise ModelError(f"the natural {name} has the lower bound {to_text(least)}; make it an integer")
    return Declaration(name, kind, least, most)


def _is_absent(bound: object, infinity: float) -> bool:
    return bound is None or (isinstance(bound, float | np.floating) and bool(bound == infinity))


def checked_length(name: str, count: object) -> int:
    size = model_number(count, f"the length of {name}")
    if not isinstance(size, int) or size < 0:
        raise ModelError(f"the length of {name} is {to_text(size)}; it must be a natural number")
    if size > MAX_VARIABLES:
        raise ModelError(f"{name} would have more than the limit of {MAX_VARIABLES:,} variables")
    return size


def checked_declarations(
    name: str, count: object, kind: Kind, lower: object, upper: object
) -> list[Declaration]:
    name, size = checked_name(name), checked_length(name, count)
    if isinstance(lower, Mapping | Set) or isinstance(upper, Mapping | Set):
        raise ModelError(f"a bound of {name} must be one value, or a sequence with one for each variable")
    lowers, uppers = (list(b) if isinstance(b, Iterable) else [b] * size for b in (lower, upper))
    for side, bounds in (("lower", lowers), ("upper", uppers)):
        if len(bounds) != size:
            raise ModelError(f"{name} has {size} variables but {len(bounds)} {side} bounds")
    return [checked_declaration(f"{name}[{j}]", kind, lowers[j], uppers[j]) for j in range(size)]


def checked_values(name: str, values: object) -> list[Interval]:
    """Return a collection of integers as rising ranges with a gap between any two."""
    if isinstance(values, range) and abs(values.step) == 1 and values:
        return [(min(values[0], values[-1]), max(values[0], values[-1]))]
    if not isinstance(values, Iterable) or isinstance(values, str | bytes | Mapping):
        raise ModelError(
            f"the values of {name} are {values!r:.60}; give a list, a set or a range of integers"
        )
    listed = list(islice(values, MAX_VALUES + 1))
    if len(listed) > MAX_VALUES:
        raise ModelError(f"{name} would list more than the limit of {MAX_VALUES:,} values")
    where = f"a value of {name}"
    return runs_of(sorted({model_integer(value, where) for value in listed}))


def merged_ranges(ranges: Iterable[Interval]) -> list[Interval]:
    """Return the same integers as rising ranges with a gap between any two."""
    merged: list[Interval] = []
    for low, high in sorted(ranges):
        if merged and low <= merged[-1][1] + 1:
            merged[-1] = merged[-1][0], max(high, merged[-1][1])
        else:
            merged.append((low, high))
    return merged


def with_values(declared: Declaration, ranges: list[Interval]) -> tuple[Declaration, list[Interval]]:
    """Narrow its bounds to the rising ranges, and those to its bounds."""
    if ranges and declared.kind == "natural" and ranges[0][0] < 0:
        least = to_text(ranges[0][0])
        raise ModelError(f"the natural {declared.name} has the value {least}; make it an integer")
    if ranges:
        lower = ranges[0][0] if declared.lower is None else declared.lower
        upper = ranges[-1][1] if declared.upper is None else declared.upper
        ranges = intervals_within(ranges, lower, upper)
    if not ranges:
        return replace(declared, lower=1, upper=0), []
    return replace(declared, lower=ranges[0][0], upper=ranges[-1][1]), ranges


def model_integer(value: object, where: str) -> int:
    number = model_number(value, where)
    if not isinstance(number, int):
        raise ModelError(f"{where} is {to_text(number):.60}, which is not a whole number")
    return number


def model_number(value: object, where: str) -> Rational:
    """As `stated_number`, but a refusal is a `ModelError`."""
    if type(value) is int:
        return value
    try:
        return stated_number(value, where)
    except InputError as error:
        raise ModelError(str(error)) from None
