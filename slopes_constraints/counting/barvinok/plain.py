"""The sum of the signed cones' generating functions at 1, on Python integers."""

from __future__ import annotations

from math import factorial, prod

from ...geometry import Vector, dot
from ...runs import Tick
from .cones import signed_cones
from .vertices import Vertices


def plain_cone_sum(vertices: Vertices, modulus: int, direction: Vector, tick: Tick) -> int | None:
    """Return these vertices' part of the count, or None if the direction is not generic."""
    total = 0
    todd = _todd_series(len(direction), modulus)
    for cone in signed_cones(vertices, tick):
        rays = [dot(direction, ray) for ray in cone.rays]
        try:
            total += cone.sign * _constant_term(
                dot(cone.least_times, rays) % modulus, rays, todd, modulus, tick
            )
        except ValueError:  # a ray's value has no inverse
            return None
    return total % modulus


def _todd_series(degree: int, modulus: int) -> Vector:
    """Return the coefficients of x / (exp(x) - 1)."""
    series = [1]
    for n in range(1, degree + 1):
        series.append(
            -sum(c * pow(factorial(n - k + 1), -1, modulus) for k, c in enumerate(series)) % modulus
        )
    return series


def _constant_term(apex: int, rays: Vector, todd: Vector, modulus: int, tick: Tick) -> int:
    """Return that of exp(apex t) / prod (1 - exp(ray t))."""
    series = [1]
    for n in range(1, len(todd)):
        series.append(series[-1] * apex * pow(n, -1, modulus) % modulus)
    for ray in rays:
        tick()
        factor = [c * pow(ray, n, modulus) for n, c in enumerate(todd)]
        series = [dot(series[: n + 1], factor[n::-1]) % modulus for n in range(len(todd))]
    return series[-1] * pow(prod(-ray for ray in rays), -1, modulus)
