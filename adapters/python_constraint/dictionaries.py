"""The product of batches of rows, as the dictionaries that the library's solvers return."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from typing import Any

from slopes_constraints.native import core
from slopes_constraints.runs import Tick

from .tuning import tuning

Assignment = dict[Any, Any]
# Some names, and rows of their values end to end.
Factor = tuple[tuple[Hashable, ...], tuple[Any, ...]]

# CPython lets the instances of a class share so many keys. It keeps room for one less with each instance.
_MOST_SHARED_KEYS = 30


class Dictionaries:
    """Each is a copy of `template`, which has all the names in order, with the factors' values entered."""

    def __init__(self, template: Assignment, tick: Tick) -> None:
        self._template = template
        self._tick = tick
        self._size = 1
        self._until_sharing = tuning.few_dictionaries

    def of_product(self, factors: tuple[Factor, ...]) -> Iterator[list[Assignment]]:
        start = 0
        while True:
            self._tick()
            size = self._size
            made = core.dictionaries(self._template, factors, start, size)
            if 0 < self._until_sharing <= len(made):
                self._template = _with_shared_keys(self._template)
            self._until_sharing -= len(made)
            yield made
            if len(made) < size:
                return
            start += size
            self._size = min(max(4 * size, tuning.first_block), tuning.largest_block)


def _with_shared_keys(template: Assignment) -> Assignment:
    """Return an equal `dict` whose copies hold only their values, which halves their memory.

    An instance's attributes are kept so. Keys that cannot be shared give an ordinary table.
    """
    holder = type("Holder", (), {})
    _attributes_of(holder(), template)
    for _ in range(_MOST_SHARED_KEYS):
        holder()
    return _attributes_of(holder(), template)


def _attributes_of(instance: object, template: Assignment) -> Assignment:
    attributes = vars(instance)
    # `update` would take over the template's own table.
    for name, value in template.items():
        attributes[name] = value
    return attributes.copy()
