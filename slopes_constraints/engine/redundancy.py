"""Finds the columns whose sign follows from the others', in a system of many rows and low dimension.

Such a system has a small cone with few facets, but would be a huge dense block. Its extreme rays show which
columns are facets, and those alone need to stay.
"""

from __future__ import annotations

from typing import NamedTuple

from ..geometry import (
    Terms,
    as_array,
    dense_row,
    exact_product,
    identity,
    least_sets,
    negated,
    row_blocks,
    supports,
)
from ..native import core
from ..runs import Tick
from .tuning import tuning


class Signs(NamedTuple):
    zero: list[int]  # columns that no solution uses
    implied: list[int]  # pivots that are nonnegative wherever the columns that are not listed here are


def signs_by_rays(form: dict[int, Terms], columns: list[int], tick: Tick) -> Signs:
    """`form` is an echelon form by pivot. Nothing is found if it has another shape, or the rays take long."""
    free = [j for j in columns if j not in form]
    if len(form) < tuning.redundant_rows or not 0 < len(free) <= tuning.redundant_dimension:
        return Signs([], [])
    forms = identity(len(free)) + [dense_row(negated(row), free) for row in form.values()]
    try:
        rays = core.rays_of_forms(forms, tuning.redundancy_seconds * len(form), tick, [])[1]
    except OverflowError:
        rays = None
    if rays is None:
        return Signs([], [])
    # Each column's support among the rays. A facet's is one that holds no other.
    by_support: dict[int, list[int]] = {}
    values = (exact_product(block, rays.T) for block in row_blocks(as_array(forms, len(free)), tick))
    for j, support in zip([*free, *form], (s for block in values for s in supports(block)), strict=True):
        by_support.setdefault(support, []).append(j)
    if 0 in by_support:
        return Signs(by_support[0], [])
    facets = set(least_sets(by_support, tick))
    return Signs(
        [], [j for support, same in by_support.items() for j in same[support in facets :] if j in form]
    )
