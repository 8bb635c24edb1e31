"""What is to be solved, apart from how it was written. Every layer below `model` works on this."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Literal

from ..geometry import Interval, Vector
from ..runs import Tick
from .conditions import Network, SideCondition, post_all
from .constraints import Declaration, LinearConstraint, holds_far


@dataclass(frozen=True, slots=True)
class Hull:
    """What some `constraints` were worked out from. They are on the first `len(offset)` variables.

    The points are `offset` plus the nonnegative ("cone"), integer ("lattice") or real ("span") combinations
    of the `generators`. Those of a "polyhedron" end in a denominator for a vertex, and in 0 for a ray.
    """

    kind: Literal["cone", "polyhedron", "lattice", "span"]
    generators: Sequence[Vector]
    offset: Vector
    constraints: tuple[LinearConstraint, ...]


@dataclass(frozen=True, slots=True)
class Problem:
    """Integer variables with their ranges, sparse linear constraints on their positions, and side conditions.

    Only what says so reads `conditions`. Everything else sees the linear relaxation, which has more points.
    The constraints of the `hulls` are among its own.
    """

    variables: tuple[Declaration, ...]
    constraints: tuple[LinearConstraint, ...]
    conditions: tuple[SideCondition, ...] = ()
    hulls: tuple[Hull, ...] = field(default=(), compare=False)

    @property
    def generators(self) -> Sequence[Vector]:
        """Those of a cone on all its variables that holds the solutions, if it was given by some."""
        cones = (
            hull for hull in self.hulls if hull.kind == "cone" and len(hull.offset) == len(self.variables)
        )
        return next((hull.generators for hull in cones), ())

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(variable.name for variable in self.variables)

    @property
    def corner(self) -> Vector:
        """Each variable's lower bound; without one its upper bound, and without either 0."""
        return [v.lower if v.lower is not None else v.upper or 0 for v in self.variables]

    @property
    def is_cone(self) -> bool:
        """Whether the solutions are `corner` plus a monoid: it meets every bound and constraint exactly."""
        if self.conditions or any(v.lower is not None and v.upper is not None for v in self.variables):
            return False
        corner = self.corner
        if not any(corner):
            return not any(c.rhs for c in self.constraints)
        return not any(c.slack(corner) for c in self.constraints)

    @property
    def size(self) -> int:
        """How many variables and terms it has."""
        terms = sum(len(c.terms) for c in self.constraints) + sum(len(c.positions) for c in self.conditions)
        return len(self.variables) + terms

    @property
    def relaxation(self) -> Problem:
        return Problem(self.variables, self.constraints) if self.conditions else self

    def is_solved_by(self, point: Sequence[int]) -> bool:
        in_range = all(
            (v.lower is None or v.lower <= x) and (v.upper is None or x <= v.upper)
            for v, x in zip(self.variables, point, strict=True)
        )
        rules: list[LinearConstraint | SideCondition] = [*self.constraints, *self.conditions]
        return in_range and all(rule.holds(point) for rule in rules)

    def meets_conditions_far(self, point: Sequence[int], direction: Sequence[int]) -> bool:
        """Say whether every side condition holds far along the direction, as for `holds_far`."""
        return not any(condition.breach(point, direction) for condition in self.conditions)

    def is_solved_far(self, point: Sequence[int], direction: Sequence[int]) -> bool:
        rows = self.all_rows()
        return all(holds_far(c, point, direction) for c in rows) and self.meets_conditions_far(
            point, direction
        )

    def network(self, box: Iterable[Interval], tick: Tick) -> Network:
        """The box must hold every solution, lie within the variables' bounds, and not be empty."""
        network = Network(box, tick)
        for constraint in self.constraints:
            network.add_constraint(constraint, ())
        post_all(self.conditions, network)
        return network

    def bound_constraints(self) -> list[LinearConstraint]:
        """Return the lower bounds and then the upper bounds, as inequalities."""
        numbered = list(enumerate(self.variables))
        lower = [LinearConstraint(((j, 1),), ">=", v.lower) for j, v in numbered if v.lower is not None]
        return lower + [
            LinearConstraint(((j, 1),), "<=", v.upper) for j, v in numbered if v.upper is not None
        ]

    def all_rows(self) -> list[LinearConstraint]:
        """Return the bounds, and then the constraints."""
        return [*self.bound_constraints(), *self.constraints]

    def inequalities(self) -> list[LinearConstraint]:
        """Return the bounds, and then the constraints that are neither equations nor congruences."""
        return self.bound_constraints() + [c for c in self.constraints if c.relation != "="]

    def with_constraints(self, more: Iterable[LinearConstraint]) -> Problem:
        return Problem(self.variables, (*self.constraints, *more), self.conditions)

    def with_bounds(self, lower: Iterable[int | None], upper: Iterable[int | None]) -> Problem:
        """Narrow each variable's range. None, or a bound that is looser than its own, changes nothing."""
        variables = tuple(
            Declaration(
                v.name,
                v.kind,
                v.lower if low is None else low if v.lower is None else max(low, v.lower),
                v.upper if high is None else high if v.upper is None else min(high, v.upper),
            )
            for v, low, high in zip(self.variables, lower, upper, strict=True)
        )
        return Problem(variables, self.constraints, self.conditions)
