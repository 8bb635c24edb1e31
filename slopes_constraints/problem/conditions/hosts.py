"""What a condition may ask of whoever is to solve it. What it adds binds only `when` literals hold."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, Protocol

from ...geometry import Ends, Interval, Terms
from ..constraints import LinearConstraint, Literals
from .sums import Sum


class Host(Protocol):
    box: list[Interval]  # the range of each variable that it has by now

    def integer(self, low: int, high: int) -> int:
        """Add a variable, and return its position."""

    def boolean(self) -> int:
        """Add a variable that is 0 or 1."""

    def add_constraint(self, constraint: LinearConstraint, when: Literals, is_negated: bool = False) -> None:
        """If it `is_negated`, it fails."""

    def add_row(self, terms: Terms, intervals: Iterable[Ends], when: Literals) -> None:
        """The sum lies in one of the rising intervals."""


class Writer(Host, Protocol):
    """Fills `cp`, a CpModel. Of its constraints, only the linear ones take guards in every version."""

    cp: Any
    variables: list[Any]  # its variable at each position

    def variable_for(self, each: Sum) -> Any:
        """Return a variable of `cp` that equals the sum."""

    def stand_ins(self, sums: Sequence[Sum], when: Literals, otherwise: Sequence[int]) -> list[Any]:
        """Return new variables of `cp`: the sums where the guards hold, and elsewhere these values."""

    def pin(self, position: int, value: int, when: Literals) -> None:
        """Give a variable this value unless the guards hold. CP-SAT would list each value of a free one."""

    def add_all_different(self, sums: Sequence[Sum], when: Literals) -> None: ...
