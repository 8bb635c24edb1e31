"""What is to be solved, apart from how it was written."""

from __future__ import annotations

from dataclasses import dataclass

from ..geometry import Vector
from .constraints import Declaration, LinearConstraint


@dataclass(frozen=True, slots=True)
class Problem:
    """Integer variables with their ranges, and sparse linear constraints on their positions."""

    variables: tuple[Declaration, ...]
    constraints: tuple[LinearConstraint, ...]

    @property
    def corner(self) -> Vector:
        """Each variable's lower bound; without one its upper bound, and without either 0."""
        return [v.lower if v.lower is not None else v.upper or 0 for v in self.variables]

    @property
    def is_cone(self) -> bool:
        """Whether the solutions are `corner` plus a monoid: it meets every bound and constraint exactly."""
        if any(v.lower is not None and v.upper is not None for v in self.variables):
            return False
        corner = self.corner
        if not any(corner):
            return not any(c.rhs for c in self.constraints)
        return not any(c.slack(corner) for c in self.constraints)
