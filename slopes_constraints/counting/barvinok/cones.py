"""The signed unimodular cones of a polytope's vertices, on Python integers. See native/counting.

With their signs, their generating functions add up to the polytope's. A count, a series or a sample is then a
matter of what is done with each.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ...geometry import Vector, adjugate, ceil_div, combination, dot, lll_reduced
from ...runs import Tick
from ..tuning import tuning
from .vertices import Vertices


class SignedCone(NamedTuple):
    """Its integer points are the sums of its `rays`, each taken at least its number of `least_times`."""

    sign: int
    rays: list[Vector]
    least_times: Vector


def signed_cones(vertices: Vertices, tick: Tick) -> Iterator[SignedCone]:
    for basis in vertices.bases.tolist():
        tight = [vertices.forms[r] for r in basis]
        units, denominator = adjugate(tight)
        vertex = [-dot(unit, [vertices.constants[r] for r in basis]) for unit in units]
        pending = [(1, tight)]
        while pending:
            tick()
            sign, forms = pending.pop()
            units, determinant = adjugate(forms)
            if determinant > 1:
                pending += [(sign * each, part) for each, part in _parts(forms, units, determinant, tick)]
                continue
            least_times = [ceil_div(dot(form, vertex), denominator) for form in forms]
            yield SignedCone(sign, list(map(list, zip(*units, strict=True))), least_times)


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


def cones_work(vertices: Vertices, tick: Tick) -> float:
    """Guess the seconds of summing the `signed_cones`, from one path down their tree at a few vertices."""
    cones = 0.0
    count = len(vertices.bases)
    for k in range(tuning.sampled_vertices):
        forms = [vertices.forms[r] for r in vertices.bases[k * count // tuning.sampled_vertices].tolist()]
        width = 1.0
        while (inverse := adjugate(forms))[1] > 1:
            tick()
            parts = _parts(forms, *inverse, tick)
            forms = parts[(k + inverse[1]) % len(parts)][1]
            width = min(width * len(parts), 1e100)
        cones += width
    return (
        cones
        * count
        / tuning.sampled_vertices
        * (tuning.work_of_a_cone + tuning.work_of_a_product * len(forms) ** 3)
    )
