"""A domain of any values as a set of integer *codes*, which is all that the search knows."""

from __future__ import annotations

from functools import cached_property
from math import lcm
from typing import Any

from .symbols import decimal_of, error_of
from .tracing import Argument

_LARGEST_TRACED = 10**90


class Coding:
    """An integer is its own code, a decimal is scaled to one, and any other value is coded by its place.

    Attributes:
        codes: In rising order. `values` is in the same order.
        argument: How a traced function sees the value, or None if it cannot.
        is_numeric: Whether the code is the value times `argument.scale`, or the value itself.
    """

    def __init__(self, values: list[Any], has_integers: bool, by_place: bool = False) -> None:
        self.values, self.codes = values, list(range(len(values)))
        self.argument: Argument | None = None
        self.is_numeric = has_integers and not by_place
        kinds = set(map(type, values))
        self.is_plain = self.is_numeric and kinds == {int}
        if self.is_numeric:
            self.codes = values if self.is_plain else list(map(int, values))
            # NumPy's integers wrap round, so a function treats them otherwise.
            if kinds <= {int, bool} and (size := max(-self.codes[0], self.codes[-1])) < _LARGEST_TRACED:
                self.argument = Argument(1, size, 0)
        elif not by_place and all(issubclass(kind, float) or kind in (int, bool) for kind in kinds):
            self._scale_decimals()

    def _scale_decimals(self) -> None:
        decimals = [decimal_of(x) for x in self.values]
        pairs = sorted(
            ((d, x) for d, x in zip(decimals, self.values, strict=True) if d is not None),
            key=lambda pair: pair[0],
        )
        if len({d for d, _ in pairs}) == len(self.values):
            scale = lcm(*(d.denominator for d, _ in pairs))
            self.codes, self.values = [int(d * scale) for d, _ in pairs], [x for _, x in pairs]
            error = float(max(error_of(x, d) for d, x in pairs))
            self.argument, self.is_numeric = Argument(scale, float(max(map(abs, self.values))), error), True

    @property
    def has_holes(self) -> bool:
        return self.codes[-1] - self.codes[0] >= len(self.codes)

    @cached_property
    def decoder(self) -> dict[int, Any] | None:
        """The value of each code, or None if every integer in its range is just itself."""
        return (
            None if self.is_plain and not self.has_holes else dict(zip(self.codes, self.values, strict=True))
        )
