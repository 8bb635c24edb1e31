"""The names and bounds of the variables of an array."""

from __future__ import annotations

from collections.abc import Mapping, Sequence, Set
from math import prod

import numpy as np

from ..errors import ModelError
from ..problem import Declaration, Kind, checked_declaration, checked_length, checked_name
from .arrays import as_objects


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


def _spread(name: str, bound: object, shape: tuple[int, ...]) -> list[object]:
    if isinstance(bound, Mapping | Set):
        raise ModelError(f"a bound of {name} must be one value, or an array of them")
    bounds = as_objects(bound)
    try:
        return list(np.broadcast_to(bounds, shape).flat)
    except ValueError:
        raise ModelError(f"{name} has the shape {shape}, but a bound has {bounds.shape}") from None
