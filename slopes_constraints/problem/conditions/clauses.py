"""Clauses on Boolean variables: in each, some literal is true."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain

from ..constraints import LinearConstraint, Literals, holds_far
from .any_of import AnyOf
from .base import Case, SideCondition
from .hosts import Host
from .network import Network, Propagator
from .sums import Box, Sum, combination, compared


@dataclass(frozen=True, slots=True)
class Clauses(SideCondition):
    """The literal j is true where variable j is 1, and ~j where it is 0. Those have no other values."""

    clauses: Sequence[Sequence[int]]
    when: Literals = ()

    def own_positions(self) -> Iterable[int]:
        return sorted({j if j >= 0 else ~j for j in set(chain.from_iterable(self.clauses))})

    def on_places(self, places: Mapping[int, int]) -> Clauses:
        moved = (tuple(places[j] if j >= 0 else ~places[~j] for j in clause) for clause in self.clauses)
        return replace(self, clauses=tuple(moved))

    def is_met(self, point: Sequence[int]) -> bool:
        for clause in self.clauses:
            for j in clause:
                if point[j] if j >= 0 else not point[~j]:
                    break
            else:
                return False
        return True

    def own_cases(self, box: Box) -> list[Case]:
        return [Case(self._rows())]

    def own_text(self, names: Sequence[str]) -> str:
        rows = self._rows()
        return rows[0].text(names) if len(rows) == 1 else AnyOf((rows,)).own_text(names)

    def own_breach(self, point: Sequence[int], direction: Sequence[int]) -> Clauses | None:
        return None if all(holds_far(row, point, direction) for row in self._rows()) else self

    def within(self, box: Box) -> tuple[list[LinearConstraint], SideCondition | None]:
        return ([], self) if self.when else (list(self._rows()), None)

    def state(self, host: Host) -> None:
        for row in self._rows():
            host.add_constraint(row, self.when)

    def post(self, network: Network) -> None:
        """The numbers are the length of each clause, and then its literals."""
        numbers: list[int] = []
        for clause in self.clauses:
            numbers.append(len(clause))
            numbers += clause
        members = tuple([(j, 0) for j in self.own_positions()])
        network.propagators.append(Propagator("clauses", members, numbers, self.when, self))

    def _rows(self) -> tuple[LinearConstraint, ...]:
        return tuple(compared(true_literals(clause), ">=", 1) for clause in self.clauses)


def literal_sum(literal: int) -> Sum:
    return (((literal, 1),), 0) if literal >= 0 else (((~literal, -1),), 1)


def true_literals(literals: Iterable[int]) -> Sum:
    """Return how many are true."""
    return combination(*((1, literal_sum(literal)) for literal in literals))
