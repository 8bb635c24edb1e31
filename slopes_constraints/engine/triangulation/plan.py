"""The extreme rays and the simplices of a cone. They give the cost of a run before any point is made."""

from __future__ import annotations

import math
from contextlib import suppress
from dataclasses import dataclass

from ...geometry import (
    Vector,
    as_array,
    coordinate_map,
    exact_product,
    least_sets,
    primitive,
    rays_of_forms,
    supports,
)
from ...matrices import Matrix
from ...native import core
from ...runs import Tick
from ..tuning import tuning
from .cone import LatticeCone


@dataclass(frozen=True, slots=True, eq=False)
class Simplices:
    """What the native loops need, as native/triangulation/plan.hpp describes it."""

    facets: Matrix
    bounds: Matrix
    generators: Matrix
    seeds: Matrix
    simplices: Matrix
    sizes: Matrix
    degree: Matrix
    inside: Matrix
    least_saving: float
    expected_points: float
    expected_simplices: float


@dataclass(frozen=True, slots=True, eq=False)
class TriangulationPlan:
    """A pointed cone of full dimension. `simplices` is None if it has no ray, or very large numbers."""

    cone: LatticeCone
    rays: list[Vector]
    simplices: Simplices | None

    @property
    def wanted_rays(self) -> Matrix:
        """The rays within the bounds, which are certain to belong to the basis."""
        return as_array(self.cone.within_bounds(self.rays), len(self.cone.basis))

    @property
    def points(self) -> float:
        """About how many points a run makes: the sum of the determinants, less what splitting saves."""
        if self.simplices is None:
            return math.inf if self.rays else 0
        return self.simplices.expected_points

    @property
    def seconds(self) -> float:
        """The predicted time on one thread. The weights are nanoseconds, measured on random cones."""
        if self.simplices is None:
            return self.points
        facets, dimension = map(int, self.simplices.facets.shape)
        return 1e-9 * (
            self.points * (10 + 2 * dimension + facets / 4)
            + self.simplices.expected_simplices * 100 * dimension**2
        )


def plan_triangulation(cone: LatticeCone, tick: Tick, seconds: float = math.inf) -> TriangulationPlan | None:
    """Return None if the rays, or the simplices, take more than about `seconds` to find."""
    while cone.basis:
        is_known, rays = _extreme_rays(cone, tick, seconds)
        if not is_known:
            return None
        smaller = cone.without_lines(tick) if rays is None else cone.spanned_by(rays, tick)
        if smaller is cone and rays:
            return _triangulated(cone, rays, tick, seconds)
        cone = smaller
    return TriangulationPlan(cone, [], None)


def rays_of_cone(cone: LatticeCone, tick: Tick) -> list[Vector]:
    """Return the extreme rays of a pointed cone."""
    return (_extreme_rays(cone, tick, math.inf)[1] or []) if cone.basis else []


def _extreme_rays(cone: LatticeCone, tick: Tick, seconds: float) -> tuple[bool, list[Vector] | None]:
    """Return whether there was time, and then the rays, or None if the cone holds a line."""
    if not cone.forms:
        return True, None
    with suppress(OverflowError):
        is_known, rays = core.rays_of_forms(cone.forms, seconds, tick, [])
        return is_known, None if rays is None else rays.tolist()
    return (True, rays_of_forms(cone.forms, tick)) if seconds == math.inf else (False, None)


def rays_from_generators(forms: list[Vector], generators: list[Vector], tick: Tick) -> list[Vector] | None:
    """Return the extreme rays of the cone of the forms, starting from the generators of a cone that holds it.

    The forms must include that cone's facets, and its equations with both signs. Return None if it holds a
    line, if most forms cut it, or if the numbers are very large.
    """
    generators = [primitive(vector) for vector in generators if any(vector)]
    if not generators or not forms:
        return None
    width = len(forms[0])
    values = exact_product(as_array(generators, width), as_array(forms, width).T)
    is_cut = values.min(axis=0) < 0
    by_support = dict(zip(supports(values[:, ~is_cut]), generators, strict=True))
    if 0 in by_support or 2 * is_cut.sum() > len(forms):
        return None
    # A generator is extreme if no other lies on more of the facets.
    rays = [by_support[least] for least in least_sets(by_support, tick)]
    if not is_cut.any():
        return rays
    in_order = [form for _, form in sorted(zip(map(bool, is_cut), forms, strict=True))]
    with suppress(OverflowError):
        _, found = core.rays_of_forms(in_order, math.inf, tick, rays)
        return None if found is None else found.tolist()
    return None


def plan_on_rays(cone: LatticeCone, points: list[Vector], tick: Tick) -> TriangulationPlan:
    """Plan without a search, given a point on each extreme ray of a pointed cone."""

    def rays_in(lattice: LatticeCone) -> list[Vector]:
        if not points:
            return []
        inverse = as_array(coordinate_map(lattice.basis)[0], cone.width)
        return list(map(primitive, exact_product(as_array(points, cone.width), inverse.T).tolist()))

    rays = rays_in(cone)
    if cone.basis and (smaller := cone.spanned_by(rays, tick)) is not cone:
        cone, rays = smaller, rays_in(smaller)
    plan = _triangulated(cone, rays, tick, math.inf) if rays else None
    return plan or TriangulationPlan(cone, rays, None)


def _triangulated(
    cone: LatticeCone, rays: list[Vector], tick: Tick, seconds: float
) -> TriangulationPlan | None:
    # Placing finds the facets anew at each ray, which pays where it can leave out many simplices.
    may_place = len(cone.basis) >= tuning.placed_dimension and len(cone.forms) > len(rays)
    for places in [True] * may_place + [False]:
        with suppress(OverflowError):
            arrays = core.plan_triangulation(
                cone.forms, cone.bounds, rays, places, tuning.least_saving, seconds, tick
            )
            return None if arrays is None else TriangulationPlan(cone, rays, Simplices(*arrays))
    return TriangulationPlan(cone, rays, None)
