"""A domain of any values as a set of integer *codes*, which is all that the search knows."""

from __future__ import annotations

from collections import Counter
from functools import cached_property
from math import lcm
from typing import Any

import numpy as np

from .symbols import decimal_of, error_of
from .tracing import Argument
from .values import PYTHON_INTEGERS, TRACED, are_among, kinds_of

_LARGEST_TRACED = 10**90


class Coding:
    """Each value has a *number*: an integer itself, a decimal scaled to one, and otherwise its place.

    Attributes:
        numbers: In rising order, as `codes` are. `values` is in the same order.
        spacing: The most values that have one number, as 0 and False do.
        codes: The number times `spacing`, plus how many earlier values have that number.
        argument: How a traced function sees the value, or None if it cannot.
        is_integer: Whether the number is `int` of the value.
    """

    def __init__(self, values: list[Any], has_integers: bool, by_place: bool = False) -> None:
        self.values = values
        self.kinds = kinds_of(values)
        self.argument: Argument | None = None
        self.is_integer = has_integers and not by_place
        self.is_plain = self.is_integer and self.kinds == {int}
        if self.is_integer:
            self.numbers = values if self.is_plain else list(map(int, values))
            size = max(-self.numbers[0], self.numbers[-1])
            if are_among(self.kinds, PYTHON_INTEGERS) and size < _LARGEST_TRACED:
                self.argument = Argument(1, size, 0)
        else:
            self.numbers = list(range(len(values)))
            if not by_place and self.kinds <= TRACED:
                self._scale_decimals()
        self.spacing = 1 if self.is_plain else max(Counter(self.numbers).values())
        self.codes = self.numbers if self.spacing == 1 else self._spaced_codes()

    def _scale_decimals(self) -> None:
        pairs = [(decimal, x) for x in self.values if (decimal := decimal_of(x)) is not None]
        if len(pairs) < len(self.values):
            return
        pairs.sort(key=lambda pair: pair[0])
        scale = lcm(*(decimal.denominator for decimal, _ in pairs))
        self.numbers = [int(decimal * scale) for decimal, _ in pairs]
        self.values = [x for _, x in pairs]
        size = float(max(map(abs, self.values)))
        error = float(max(error_of(x, decimal) for decimal, x in pairs))
        self.argument = Argument(scale, size, error, is_numpy=np.float64 in self.kinds)

    def _spaced_codes(self) -> list[int]:
        codes: list[int] = []
        for number in self.numbers:
            first = self.spacing * number
            codes.append(max(first, codes[-1] + 1) if codes else first)
        return codes

    @property
    def has_holes(self) -> bool:
        return self.codes[-1] - self.codes[0] >= len(self.codes)

    @cached_property
    def decoder(self) -> dict[int, Any] | None:
        """The value of each code, or None if every integer in its range is just itself."""
        return (
            None if self.is_plain and not self.has_holes else dict(zip(self.codes, self.values, strict=True))
        )
