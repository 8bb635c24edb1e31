"""The signed cones of some vertices, on Python integers. native/counting has the derivations."""

from __future__ import annotations

from collections.abc import Iterator
from math import factorial, prod

from ...runs import Tick
from ..lattice import Vector, adjugate, ceil_div, combination, dot, lll_reduced
from .vertices import Vertices

_SAMPLE = 6
_WORK_OF_A_CONE, _WORK_OF_A_PRODUCT = 1e-4, 1e-6


def plain_cone_sum(vertices: Vertices, modulus: int, direction: Vector, tick: Tick) -> int | None:
    """Return these vertices' part of the count, or None if the direction is not generic."""
    total, todd = 0, _todd_series(len(direction), modulus)
    for basis in vertices.bases.tolist():
        tight = [vertices.forms[r] for r in basis]
        units, determinant = adjugate(tight)
        vertex = [-dot(unit, [vertices.constants[r] for r in basis]) for unit in units]
        for sign, forms, inverse in _unimodular_cones(tight, tick):
            rays = combination(direction, inverse)
            apex = dot([ceil_div(dot(form, vertex), determinant) for form in forms], rays)
            try:
                total += sign * _constant_term(apex % modulus, rays, todd, modulus, tick)
            except ValueError:  # a ray's value has no inverse
                return None
    return total % modulus


def _unimodular_cones(tight: list[Vector], tick: Tick) -> Iterator[tuple[int, list[Vector], list[Vector]]]:
    """Yield the sign of each, its forms, and the inverse of those."""
    pending = [(1, tight)]
    while pending:
        tick()
        sign, forms = pending.pop()
        units, determinant = adjugate(forms)
        if determinant == 1:
            yield sign, forms, units
            continue
        pending += [(sign * each, part) for each, part in _parts(forms, units, determinant, tick)]


def _parts(
    forms: list[Vector], units: list[Vector], determinant: int, tick: Tick
) -> list[tuple[int, list[Vector]]]:
    """Return the signed cones in which a short vector takes the place of one form."""
    half = determinant // 2
    centred = ([(x + half) % determinant - half for x in row] for row in lll_reduced(units, tick))
    weights = min(filter(any, centred), key=lambda row: sum(map(abs, row)))
    if max(weights) <= 0:
        weights = [-weight for weight in weights]
    short = [entry // determinant for entry in combination(weights, forms)]
    return [(1 if w > 0 else -1, [*forms[:i], short, *forms[i + 1 :]]) for i, w in enumerate(weights) if w]


def plain_work(vertices: Vertices, tick: Tick) -> float:
    """Guess the seconds of `plain_cone_sum`, from one path down the tree of cones at a few vertices."""
    cones, count = 0.0, len(vertices.bases)
    for k in range(_SAMPLE):
        forms, width = [vertices.forms[r] for r in vertices.bases[k * count // _SAMPLE].tolist()], 1.0
        while (inverse := adjugate(forms))[1] > 1:
            tick()
            parts = _parts(forms, *inverse, tick)
            forms, width = parts[(k + inverse[1]) % len(parts)][1], min(width * len(parts), 1e100)
        cones += width
    return cones * count / _SAMPLE * (_WORK_OF_A_CONE + _WORK_OF_A_PRODUCT * len(forms) ** 3)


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
