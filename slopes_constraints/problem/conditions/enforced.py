"""A linear constraint under Booleans, and `!=`."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...geometry import as_array
from ...matrices import Matrix
from ..constraints import (
    Declaration,
    LinearConstraint,
    Literals,
    holds_far,
    integer_constraint,
    renumbered_row,
)
from .base import Case, SideCondition, array_work
from .hosts import Host
from .sums import Box, sums_at


@dataclass(frozen=True, slots=True)
class Enforced(SideCondition):
    """The constraint holds, or fails if `is_negated`. Only an equation or a congruence is negated."""

    constraint: LinearConstraint
    when: Literals = ()
    is_negated: bool = False

    def own_positions(self) -> Iterable[int]:
        return self.constraint.positions

    def on_places(self, places: Mapping[int, int]) -> Enforced:
        return replace(self, constraint=renumbered_row(self.constraint, places))

    def is_met(self, point: Sequence[int]) -> bool:
        return self.constraint.holds(point) != self.is_negated

    def own_cases(self, box: Box) -> list[Case]:
        constraint = self.constraint
        if not self.is_negated:
            return [Case((constraint,))]
        if constraint.modulus:
            return [_other_remainders(constraint, constraint.modulus, len(box))]
        below = integer_constraint(dict(constraint.terms), "<", constraint.rhs)
        above = integer_constraint(dict(constraint.terms), ">", constraint.rhs)
        return [Case((below,)), Case((above,))]

    def own_text(self, names: Sequence[str]) -> str:
        text = self.constraint.text(names)
        return " != ".join(text.rsplit(" = ", 1)) if self.is_negated else text

    def own_breach(self, point: Sequence[int], direction: Sequence[int]) -> Enforced | None:
        return self if holds_far(self.constraint, point, direction) == self.is_negated else None

    def are_met(self, points: Matrix) -> Matrix:
        constraint = self.constraint
        excess = sums_at(points, constraint.terms, -constraint.rhs)
        if constraint.modulus:
            excess = excess % as_array([[constraint.modulus]], 1)[0]
        compare = {"=": np.equal, "<=": np.less_equal, ">=": np.greater_equal}[constraint.relation]
        return np.asarray(compare(excess, 0) != self.is_negated)

    filtering_work = array_work

    def is_selective(self) -> bool:
        return not self.is_negated

    def within(self, box: Box) -> tuple[list[LinearConstraint], Enforced | None]:
        return ([], self) if self.when or self.is_negated else ([self.constraint], None)

    def state(self, host: Host) -> None:
        host.add_constraint(self.constraint, self.when, self.is_negated)


def _other_remainders(congruence: LinearConstraint, modulus: int, quotient: int) -> Case:
    """Say that it fails, with a variable for the quotient in place of a case for each remainder."""
    terms = (*((j, c % modulus) for j, c in congruence.terms if c % modulus), (quotient, -modulus))
    remainder = congruence.rhs % modulus
    above = LinearConstraint(terms, ">=", remainder - modulus + 1)
    below = LinearConstraint(terms, "<=", remainder - 1)
    return Case((above, below), helpers=(Declaration("quotient", "integer", None, None),))
