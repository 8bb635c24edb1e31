"""The contract of a side condition. Nothing outside a kind's own file asks which kind it is.

A kind is a frozen dataclass with a field `when`, and binds only where those Booleans have those values. That
is seen to here, so a kind speaks only of what it says when it binds. It must define the abstract methods. The
others are right as they stand, and a kind overrides them to be faster.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from math import inf
from typing import Any, ClassVar, NamedTuple, Self

import numpy as np

from ...errors import ModelError
from ...geometry import Interval, value_at
from ...matrices import Matrix
from ..constraints import Declaration, LinearConstraint, Literals, holds_far, renumbered_terms
from ..tuning import tuning
from .hosts import Host, Writer
from .network import Network, Propagator
from .sums import Box, Sum, text_of


class Case(NamedTuple):
    """Linear rows and simpler conditions that all hold. The other variables determine the new `helpers`."""

    constraints: tuple[LinearConstraint, ...]
    conditions: tuple[SideCondition, ...] = ()
    helpers: tuple[Declaration, ...] = ()


class NeedsBounds(Exception):
    """A condition has no cases while the variable at `position` is unbounded."""

    def __init__(self, position: int) -> None:
        self.position = position


class SideCondition(ABC):
    __slots__ = ()
    __dataclass_fields__: ClassVar[dict[str, Any]]

    # Whether most of a search tree under it fails late, so that more rows repay their cost.
    fails_late: ClassVar[bool] = False

    when: Literals

    @abstractmethod
    def own_positions(self) -> Iterable[int]:
        """Its variables, apart from those of `when`."""

    @abstractmethod
    def on_places(self, places: Mapping[int, int]) -> Self:
        """Return it with each of its own variables at a new position."""

    @abstractmethod
    def is_met(self, point: Sequence[int]) -> bool: ...

    @abstractmethod
    def own_text(self, names: Sequence[str]) -> str:
        """Write it as constraint text that reads back."""

    def own_cases(self, box: Box) -> Iterable[Case]:
        """Return cases that exclude each other and together say the same in the box. Helpers come after it.

        Splitting must come to an end: each case has simpler conditions, or a smaller range for a variable.
        Raise `NeedsBounds` if it cannot. This form halves ranges until every variable is fixed.
        """
        positions = list(self.own_positions())
        span, position = widest_open(positions, box)
        if span == inf:
            raise NeedsBounds(position)
        if span:
            return self.halves(position, box)
        return [Case(())] if self.is_met([low or 0 for low, _ in box]) else []

    def own_breach(self, point: Sequence[int], direction: Sequence[int]) -> SideCondition | None:
        """Return None if it is met far along the direction, as for `holds_far`.

        Otherwise return itself, or a simpler condition that follows from it and fails there too. A kind whose
        cases have helpers or need bounds must say this itself.
        """
        for case in self.own_cases([(None, None)] * len(point)):
            rows_hold = all(holds_far(c, point, direction) for c in case.constraints)
            if rows_hold and not any(condition.breach(point, direction) for condition in case.conditions):
                return None
        return self

    def are_met(self, points: Matrix) -> Matrix:
        """Say `is_met` for each row."""
        return np.array(list(map(self.is_met, points.tolist())), dtype=bool)

    def filtering_work(self) -> tuple[float, float]:
        """Foresee the seconds of `are_met`: for a call, and for each point."""
        return tuning.work_of_a_pass, tuning.work_of_a_call

    def is_selective(self) -> bool:
        """Whether so few points meet it that its cases are cheaper. They must then need no helper."""
        return False

    def within(self, box: Box) -> tuple[list[LinearConstraint], SideCondition | None]:
        """Return its linear hull in the box, and what is left of it. Together they say the same."""
        return [], self

    def state(self, host: Host) -> None:
        """Say it in rows: exactly one case holds, and has its Boolean set. So those repeat no solution."""
        chosen = []
        for case in self.split(host.box[:]):
            if case.helpers:
                raise ModelError(f"{type(self).__name__} has cases with helpers, so it must state itself")
            chosen.append(host.boolean())
            when = ((chosen[-1], 1),)
            for constraint in case.constraints:
                host.add_constraint(constraint, when)
            for condition in case.conditions:
                condition.guarded(when).state(host)
        host.add_row(tuple((j, 1) for j in chosen), [(1, 1)], ())

    def post(self, network: Network) -> None:
        """Say it for propagation. The problem's variables must determine any helper."""
        self.state(network)

    def restate(self, writer: Writer) -> None:
        """Say it for CP-SAT, where helpers are free."""
        self.state(writer)

    def narrow(self, box: list[Interval], propagator: Propagator) -> bool:
        """Do on Python integers what the propagator that it posted does. False means there is no solution."""
        is_fixed = all(box[j][0] == box[j][1] for j in self.own_positions())
        return not is_fixed or self.is_met([low for low, _ in box])

    @property
    def positions(self) -> list[int]:
        return [*self.own_positions(), *(j for j, _ in self.when)]

    def renumbered(self, places: Mapping[int, int]) -> Self:
        moved = self.on_places(places)
        return replace(moved, when=renumbered_terms(self.when, places)) if self.when else moved

    def guarded(self, when: Literals) -> Self:
        return replace(self, when=self.when + when)

    def binds(self, point: Sequence[int]) -> bool:
        return all(point[j] == value for j, value in self.when)

    def holds(self, point: Sequence[int]) -> bool:
        return not self.binds(point) or self.is_met(point)

    def breach(self, point: Sequence[int], direction: Sequence[int]) -> SideCondition | None:
        return self.own_breach(point, direction) if self.binds(point) else None

    def halves(self, position: int, box: Box) -> list[Case]:
        """Return its cases for the two halves of a variable's range, which is bounded."""
        middle = sum(end or 0 for end in box[position]) // 2
        own = (replace(self, when=()),)
        terms = ((position, 1),)
        below = Case((LinearConstraint(terms, "<=", middle),), own)
        return [below, Case((LinearConstraint(terms, ">=", middle + 1),), own)]

    def split(self, box: Box) -> Iterator[Case]:
        """Some Boolean is the first to have another value, or none is and one of its own cases holds."""
        met = tuple(LinearConstraint(((j, 1),), "=", value) for j, value in self.when)
        for k, (j, value) in enumerate(self.when):
            yield Case((*met[:k], LinearConstraint(((j, 1),), "=", 1 - value)))
        for case in self.own_cases(box):
            yield case._replace(constraints=met + case.constraints)

    def text(self, names: Sequence[str]) -> str:
        literals = [names[j] if value else f"not {names[j]}" for j, value in self.when]
        return f"{self.own_text(names)} if {' and '.join(literals)}" if literals else self.own_text(names)


@dataclass(frozen=True, slots=True)
class OnSums(SideCondition):
    """A condition on the values of some `sums`. Constraint text states it as `word(sum, sum, ...)`."""

    sums: tuple[Sum, ...]
    when: Literals = ()

    word: ClassVar[str]
    # Whether it says the same of the sums times any positive number. Only then may they have fractions.
    is_scale_free: ClassVar[bool] = False

    def values(self, point: Sequence[int]) -> list[int]:
        return [value_at(terms, point) + constant for terms, constant in self.sums]

    def moves_along(self, direction: Sequence[int]) -> bool:
        return any(value_at(terms, direction) for terms, _ in self.sums)

    def own_positions(self) -> Iterable[int]:
        return (j for terms, _ in self.sums for j, _ in terms)

    def on_places(self, places: Mapping[int, int]) -> Self:
        return replace(self, sums=tuple((renumbered_terms(terms, places), c) for terms, c in self.sums))

    def own_text(self, names: Sequence[str]) -> str:
        return f"{self.word}({', '.join(text_of(each, names) for each in self.sums)})"

    def post_propagator(self, network: Network, numbers: Sequence[int] = (), word: str = "") -> None:
        """Post the native propagator that is registered under its word. Each sum is a member."""
        members = tuple([(network.variable_for(terms), constant) for terms, constant in self.sums])
        network.propagators.append(Propagator(word or self.word, members, numbers, self.when, self))


def widest_open(positions: Iterable[int], box: Box) -> tuple[int | float, int]:
    """Return the greatest span among these variables' ranges, and a variable that has it."""
    spans = ((inf if None in box[j] else (box[j][1] or 0) - (box[j][0] or 0), j) for j in positions)
    return max(spans, default=(0, 0))


def array_work(condition: SideCondition, passes: int = 1) -> tuple[float, float]:
    """Return the `filtering_work` of a kind that NumPy checks in so many passes over the points."""
    return tuning.work_of_a_pass * passes, tuning.work_of_a_term * (4 * passes + len(condition.positions))
