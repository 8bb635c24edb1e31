"""The plan of a Slopes run: the families of parallel slices that fixing unknowns leads to (section 4.3)."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from math import gcd

from ...geometry import (
    Cone,
    Vector,
    dense_row,
    echelon,
    extreme_rays,
    lll_reduced,
    on_columns,
    ray_bounds,
    split_on_column,
    support,
    triangulate,
    triangulation_bounds,
)
from ...runs import Tick
from ..tuning import tuning
from .plane import Plane
from .solved_form import solved_form


@dataclass(slots=True, eq=False)
class Family:
    """The slices in which the same columns are constant. They are translates of one lattice."""

    key: int
    basis: list[Vector]
    steps: Vector  # how far apart each column's values lie; 0 where it is constant
    plane: Plane | None  # set where the slices have form (11)
    # Nonnegative weights on guarded columns whose sum is constant in a slice, and so bounds them.
    invariants: list[Vector] = field(default_factory=list)


class SweepPlan:
    """Everything a sweep needs to know, worked out on demand and once for each family.

    The cone must span the lattice: no column is zero in every solution.
    """

    def __init__(self, cone: Cone, lattice: list[Vector], upper: Sequence[int | None], tick: Tick) -> None:
        self._cone, self._tick = cone, tick
        self._families: dict[int, Family] = {}
        self._descents: dict[tuple[int, int], tuple[Vector, Family]] = {}
        if cone.dimension in tuning.triangulated_dimensions and len(cone.rays) <= tuning.triangulated_rays:
            natural = triangulation_bounds(cone, triangulate(cone, tick), tick)
        else:
            natural = ray_bounds(cone, tick)
        self.upper = [b if u is None else min(b, u) for b, u in zip(natural, upper, strict=True)]
        # The other columns are nonnegative, and compare the same way, whenever these do.
        tightened = (j for j, bound in enumerate(natural) if self.upper[j] < bound)
        self.guarded = sorted({*cone.facet_columns(), *tightened})
        self._guarded_mask = sum(1 << j for j in self.guarded)
        self.rays = [ray for ray in cone.rays if all(ray[j] <= self.upper[j] for j in self.guarded)]
        self.root = self._family(lattice)

    def descend(self, family: Family, column: int) -> tuple[Vector, Family]:
        """Return the vector that raises `column` by one step, and the family in which it is constant."""
        key = family.key, column
        if key not in self._descents:
            shift, rest = split_on_column(family.basis, column, self._tick)
            assert shift
            self._descents[key] = shift, self._family(rest)
        return self._descents[key]

    def _family(self, basis: list[Vector]) -> Family:
        steps = [gcd(*column) for column in zip(*basis, strict=True)]
        varying = support(steps)
        if varying not in self._families:
            self._families[varying] = self._new_family(varying, basis, steps)
        return self._families[varying]

    def _new_family(self, varying: int, basis: list[Vector], steps: Vector) -> Family:
        if len(basis) == 1:
            return Family(varying, basis, steps, None)
        cone = self._cone
        recession = cone.face_outside(~varying & ((1 << cone.width) - 1))
        if len(basis) == 2 and recession.bit_count() == 2:
            free = cone.private_columns(recession, self._guarded_mask)
            return Family(varying, basis, steps, Plane(solved_form(basis, free)))
        family = Family(varying, lll_reduced(basis, self._tick) if len(basis) > 2 else basis, steps, None)
        bounded = [j for j in self.guarded if steps[j] and not recession & ~cone.vanishing[j]]
        if bounded:
            restricted = echelon(on_columns(basis, bounded), self._tick)
            for weights in extreme_rays(restricted, len(bounded), self._tick):
                family.invariants.append(dense_row(zip(bounded, weights, strict=True), range(cone.width)))
        return family
