"""The contract of a side condition. Nothing outside a kind's own file asks which kind it is.

A kind is a frozen dataclass with a field `when`, and binds only where those Booleans have those values. That
is seen to here, so a kind speaks only of what it says when it binds. It must define the abstract methods. The
others are right as they stand, and a kind overrides them to be faster.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar, NamedTuple, Self

import numpy as np

from ...errors import ModelError
from ...geometry import Interval, Terms, as_array, exact_product, exact_sum, value_at
from ...matrices import Matrix
from ..constraints import Declaration, LinearConstraint, Literals, holds_far, renumbered_terms, sum_text
from ..tuning import tuning
from .hosts import Host, Sum, Writer
from .network import Network, Propagator


class Case(NamedTuple):
    """Linear rows and simpler conditions that all hold. The other variables determine the new `helpers`."""

    constraints: tuple[LinearConstraint, ...]
    conditions: tuple[SideCondition, ...] = ()
    helpers: tuple[Declaration, ...] = ()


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
    def own_cases(self, width: int) -> Iterable[Case]:
        """Return cases that exclude each other and together say the same. Helpers are numbered from `width`.

        Their conditions must be simpler than this one, so that splitting ends whatever the bounds are.
        """

    @abstractmethod
    def own_text(self, names: Sequence[str]) -> str:
        """Write it as constraint text that reads back."""

    def own_breach(self, point: Sequence[int], direction: Sequence[int]) -> SideCondition | None:
        """Return None if it is met far along the direction, as for `holds_far`.

        Otherwise return itself, or a simpler condition that follows from it and fails there too. A kind whose
        cases have helpers must say this itself.
        """
        for case in self.own_cases(len(point)):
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

    def within(self, box: Sequence[Interval]) -> tuple[list[LinearConstraint], SideCondition | None]:
        """Return its linear hull in the box, and what is left of it. Together they say the same."""
        return [], self

    def state(self, host: Host) -> None:
        """Say it in rows: exactly one case holds, and has its Boolean set. So those repeat no solution."""
        chosen = []
        for case in self.split(host.width):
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

    def split(self, width: int) -> Iterator[Case]:
        """Some Boolean is the first to have another value, or none is and one of its own cases holds."""
        met = tuple(LinearConstraint(((j, 1),), "=", value) for j, value in self.when)
        for k, (j, value) in enumerate(self.when):
            yield Case((*met[:k], LinearConstraint(((j, 1),), "=", 1 - value)))
        for case in self.own_cases(width):
            yield case._replace(constraints=met + case.constraints)

    def text(self, names: Sequence[str]) -> str:
        literals = [names[j] if value else f"not {names[j]}" for j, value in self.when]
        return f"{self.own_text(names)} if {' and '.join(literals)}" if literals else self.own_text(names)


@dataclass(frozen=True, slots=True)
class OnSums(SideCondition):
    """A condition on the values of two or more `sums`. Constraint text states it as `word(sum, sum, ...)`."""

    sums: tuple[Sum, ...]
    when: Literals = ()

    word: ClassVar[str]
    # Whether it says the same of the sums times any positive number. Only then may they have fractions.
    is_scale_free: ClassVar[bool] = False

    def values(self, point: Sequence[int]) -> list[int]:
        return [value_at(terms, point) + constant for terms, constant in self.sums]

    def own_positions(self) -> Iterable[int]:
        return (j for terms, _ in self.sums for j, _ in terms)

    def on_places(self, places: Mapping[int, int]) -> Self:
        return replace(self, sums=tuple((renumbered_terms(terms, places), c) for terms, c in self.sums))

    def own_text(self, names: Sequence[str]) -> str:
        sums = (sum_text(((names[j], c) for j, c in terms), constant) for terms, constant in self.sums)
        return f"{self.word}({', '.join(sums)})"

    def post_propagator(self, network: Network) -> None:
        """Post the native propagator that is registered under its word. Each sum is a member."""
        members = tuple((network.variable_for(terms), constant) for terms, constant in self.sums)
        on_members = replace(self, sums=tuple((((j, 1),), constant) for j, constant in members))
        network.propagators.append(Propagator(self.word, members, (), self.when, on_members))


def sums_at(points: Matrix, terms: Terms, constant: int) -> Matrix:
    """Return the value of a sum at each row."""
    sums = exact_product(points[:, [j for j, _ in terms]], as_array([[c] for _, c in terms], 1))
    return exact_sum(sums, as_array([[constant]], 1))[:, 0]


def array_work(condition: SideCondition, passes: int = 1) -> tuple[float, float]:
    """Return the `filtering_work` of a kind that NumPy checks in so many passes over the points."""
    return tuning.work_of_a_pass * passes, tuning.work_of_a_term * (4 * passes + len(condition.positions))
