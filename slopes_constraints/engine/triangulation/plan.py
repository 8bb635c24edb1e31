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
    rank,
    rays_of_forms,
    supports,
)
from ...matrices import Matrix
from ...native import core
from ...runs import Tick
from .cone import LatticeCone

# A subdivision costs about as much as this many points.
_LEAST_SAVING = 1500
_PLACED_DIMENSION = 8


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
        is_known, rays = core.rays_of_forms(cone.forms, seconds, tick)
        return is_known, None if rays is None else rays.tolist()
    return (True, rays_of_forms(cone.forms, tick)) if seconds == math.inf else (False, None)


def plan_from_generators(cone: LatticeCone, generators: list[Vector], tick: Tick) -> TriangulationPlan | None:
    """Plan without a search for the rays, given points whose real cone holds this one.

    Return None unless the two cones are the same, and pointed.
    """
    if not cone.basis or not cone.forms:
        return None
    size = len(cone.basis)
    inverse, denominator = coordinate_map(cone.basis)
    points = as_array([vector for vector in generators if any(vector)], cone.width)
    scaled = exact_product(points, as_array(inverse, cone.width).T)
    in_span = exact_product(scaled, as_array(cone.basis, cone.width))
    if (in_span != points.astype(object) * denominator).any():
        return None
    forms, by_support = as_array(cone.forms, size).T, {}
    for ray in map(primitive, scaled.tolist()):
        tick()
        values = exact_product(as_array([ray], size), forms)
        if values.min() < 0 or not values.any():
            return None
        by_support[supports(values)[0]] = ray
    # A generator is extreme if no other lies on more of the facets.
    rays = [by_support[least] for least in least_sets(by_support, tick)]
    return _triangulated(cone, rays, tick, math.inf) if rank(rays, tick) == size else None


def _triangulated(
    cone: LatticeCone, rays: list[Vector], tick: Tick, seconds: float
) -> TriangulationPlan | None:
    # Placing finds the facets anew at each ray, which pays where it can leave out many simplices.
    may_place = len(cone.basis) >= _PLACED_DIMENSION and len(cone.forms) > len(rays)
    for places in [True] * may_place + [False]:
        with suppress(OverflowError):
            arrays = core.plan_triangulation(
                cone.forms, cone.bounds, rays, places, _LEAST_SAVING, seconds, tick
            )
            return None if arrays is None else TriangulationPlan(cone, rays, Simplices(*arrays))
    return TriangulationPlan(cone, rays, None)
