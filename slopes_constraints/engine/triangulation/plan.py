"""The extreme rays and the simplices of a cone. They give the cost of a run before any point is made."""

from __future__ import annotations

import math
from contextlib import suppress
from dataclasses import dataclass

from ...geometry import Vector, as_array, rays_of_forms
from ...matrices import Matrix
from ...native import core
from ...runs import Tick
from .cone import LatticeCone

# A subdivision costs about as much as this many points.
_LEAST_SAVING = 1500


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


def _triangulated(
    cone: LatticeCone, rays: list[Vector], tick: Tick, seconds: float
) -> TriangulationPlan | None:
    try:
        arrays = core.plan_triangulation(cone.forms, cone.bounds, rays, _LEAST_SAVING, seconds, tick)
    except OverflowError:
        return TriangulationPlan(cone, rays, None)
    return None if arrays is None else TriangulationPlan(cone, rays, Simplices(*arrays))
