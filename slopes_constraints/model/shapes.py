"""The names, bounds and values of the variables of an array."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence, Set
from math import prod

import numpy as np

from ..errors import ModelError
from ..geometry import Interval
from ..problem import Declaration, Kind, checked_declaration, checked_length, checked_name, checked_values
from .arrays import as_objects
from .vectors import entries_of


def checked_shape(name: str, lengths: Sequence[object]) -> tuple[int, ...]:
    if not lengths:
        raise ModelError(f"the shape of {name} is empty; give a length for each axis")
    shape = tuple(checked_length(name, length) for length in lengths)
    checked_length(name, prod(shape))
    return shape


def array_declarations(
    name: str, shape: tuple[int, ...], kind: Kind, lower: object, upper: object
) -> list[Declaration]:
    """Return them row after row, named as constraint text writes them: `g[0][1]`."""
    name = checked_name(name)
    lowers, uppers = (_spread(name, bound, shape) for bound in (lower, upper))
    return [
        checked_declaration(name + "".join(f"[{j}]" for j in index), kind, low, high)
        for index, low, high in zip(np.ndindex(shape), lowers, uppers, strict=True)
    ]


def values_of_each(name: str, shape: tuple[int, ...], values: object) -> list[list[Interval]]:
    """Return each variable's ranges, from one collection for all, or one for each, nested as they are."""
    entries = None if isinstance(values, range) else entries_of(values)
    if not entries or not any(
        isinstance(entry, Iterable) and not isinstance(entry, str) for entry in entries
    ):
        return [checked_values(name, values if entries is None else entries)] * prod(shape)
    return _nested_values(name, shape, entries)


def _nested_values(name: str, shape: tuple[int, ...], values: object) -> list[list[Interval]]:
    if not shape:
        return [checked_values(name, values)]
    entries = entries_of(values)
    if entries is None or len(entries) != shape[0]:
        raise ModelError(
            f"the values of {name} must be one list for all, or one for each of its {shape[0]} entries"
        )
    nested = (_nested_values(f"{name}[{j}]", shape[1:], entry) for j, entry in enumerate(entries))
    return [ranges for each in nested for ranges in each]


def _spread(name: str, bound: object, shape: tuple[int, ...]) -> list[object]:
    if isinstance(bound, Mapping | Set):
        raise ModelError(f"a bound of {name} must be one value, or an array of them")
    bounds = as_objects(bound)
    try:
        return list(np.broadcast_to(bounds, shape).flat)
    except ValueError:
        raise ModelError(f"{name} has the shape {shape}, but a bound has {bounds.shape}") from None
