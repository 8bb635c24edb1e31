"""Clauses on Boolean variables: in each, some literal is true."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, chain

from ...geometry import Interval
from ..constraints import LinearConstraint, Literals, holds_far
from .any_of import AnyOf
from .base import Case, SideCondition
from .hosts import Host
from .network import Network, Propagator
from .sums import Box, Sum, combination, compared


@dataclass(frozen=True, slots=True)
class Clauses(SideCondition):
    """`literals` has the clauses one after the other.

    The literal j is true where variable j is 1, and ~j where it is 0. Those have no other values.
    """

    lengths: Sequence[int]
    literals: Sequence[int]
    when: Literals = ()

    def own_positions(self) -> Iterable[int]:
        return sorted({j if j >= 0 else ~j for j in set(self.literals)})

    def on_places(self, places: Mapping[int, int]) -> Clauses:
        return replace(self, literals=tuple(places[j] if j >= 0 else ~places[~j] for j in self.literals))

    def is_met(self, point: Sequence[int]) -> bool:
        # The literal ~j counts from the end.
        truths = list(map([*point, *(1 - x for x in reversed(point))].__getitem__, self.literals))
        return all(map(any, self._in_clauses(truths)))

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
        numbers = [len(self.lengths), *self.lengths, *self.literals]
        members = tuple([(j, 0) for j in self.own_positions()])
        network.propagators.append(Propagator("clauses", members, numbers, self.when, self))

    def narrow(self, box: list[Interval], propagator: Propagator) -> bool:
        for clause in self._in_clauses(self.literals):
            left = {j for j in clause if (box[j][1] if j >= 0 else not box[~j][0])}
            if not left:
                return False
            if len(left) == 1:
                (j,) = left
                box[max(j, ~j)] = (1, 1) if j >= 0 else (0, 0)
        return True

    def _rows(self) -> tuple[LinearConstraint, ...]:
        return tuple(compared(true_literals(clause), ">=", 1) for clause in self._in_clauses(self.literals))

    def _in_clauses(self, entries: Sequence[int]) -> Iterator[Sequence[int]]:
        ends = list(accumulate(self.lengths, initial=0))
        return map(entries.__getitem__, map(slice, ends, ends[1:]))


def post_all(conditions: Iterable[SideCondition], network: Network) -> None:
    """Post them, and then the clauses among all its rows."""
    for condition in conditions:
        condition.post(network)
    if network.clauses:
        Clauses(list(map(len, network.clauses)), list(chain(*network.clauses))).post(network)


def literal_sum(literal: int) -> Sum:
    return (((literal, 1),), 0) if literal >= 0 else (((~literal, -1),), 1)


def true_literals(literals: Iterable[int]) -> Sum:
    """Return how many are true."""
    return combination(*((1, literal_sum(literal)) for literal in literals))
