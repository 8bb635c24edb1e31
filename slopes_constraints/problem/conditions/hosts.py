"""What a condition may ask of whoever is to solve it. What it adds binds only `when` literals hold."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Protocol

from ...geometry import Ends, Terms
from ..constraints import LinearConstraint, Literals

# Terms and a constant.
Sum = tuple[Terms, int]


class Host(Protocol):
    @property
    def width(self) -> int:
        """How many variables it has by now."""

    def boolean(self) -> int:
        """Add a variable that is 0 or 1, and return its position."""

    def add_constraint(self, constraint: LinearConstraint, when: Literals, is_negated: bool = False) -> None:
        """If it `is_negated`, it fails."""

    def add_row(self, terms: Terms, intervals: Iterable[Ends], when: Literals) -> None:
        """The sum lies in one of the rising intervals."""


class Writer(Host, Protocol):
    """CP-SAT's own constraints."""

    def add_all_different(self, sums: Sequence[Sum], when: Literals) -> None: ...
