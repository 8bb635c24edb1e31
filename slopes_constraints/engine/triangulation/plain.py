"""The triangulation method on Python integers. It answers when numbers outgrow the machine's.

A point of a simplex is written by its *coordinates*: the weights of the rays, times the determinant. The
coordinates of the parallelepiped's points form a group under addition modulo the determinant.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations_with_replacement

from ...geometry import (
    Cone,
    Vector,
    adjugate,
    as_array,
    combination,
    dot,
    identity,
    lll_reduced,
    plus_multiple,
    set_bits,
    split_on_column,
    triangulate,
)
from ...runs import Tick
from ..dominance import minimal_rows
from ..tuning import tuning
from .cone import LatticeCone


def plain_basis(cone: LatticeCone, rays: list[Vector], tick: Tick) -> list[Vector]:
    """Return the Hilbert basis within the bounds. The cone must be pointed and of full dimension."""

    def values(point: Vector) -> Vector:
        return [dot(form, point) for form in cone.forms]

    def irreducible(points: dict[tuple[int, ...], Vector]) -> dict[tuple[int, ...], Vector]:
        least = minimal_rows(as_array(list(points), len(cone.forms)), tick)
        return {key: points[key] for key in map(tuple, least.tolist())}

    faces = Cone(list(map(values, rays)), len(cone.forms), tick, len(cone.basis))
    found, room = {tuple(values(ray)): ray for ray in cone.within_bounds(rays)}, tuning.least_plain_room
    for simplex in triangulate(faces, tick):
        for point in _candidates([rays[i] for i in set_bits(simplex)], cone.bounds, tick):
            if cone.within_bounds([point]):
                found[tuple(values(point))] = point
            if len(found) > room:
                found = irreducible(found)
                room = max(room, 2 * len(found))
    return list(irreducible(found).values())


def _candidates(simplex: list[Vector], bounds: list[Vector], tick: Tick) -> Iterator[Vector]:
    """Yield points that, with the simplex's rays, generate all its points within the bounds."""
    pending = [simplex]
    while pending:
        tick()
        rays = pending.pop()
        units, determinant = adjugate(rays)
        position, size = _truncation(rays, bounds, determinant)
        low = _low_point(units, determinant, tick) if size > tuning.least_plain_saving else None
        if low and size * (determinant - sum(low)) > tuning.least_plain_saving * determinant:
            point = [entry // determinant for entry in combination(low, rays)]
            pending += [[*rays[:i], point, *rays[i + 1 :]] for i, weight in enumerate(low) if weight]
            yield point
            continue
        for coordinates in _parallelepiped(units, determinant, position, size, tick):
            tick()
            if any(coordinates):
                yield [entry // determinant for entry in combination(coordinates, rays)]


def _truncation(rays: list[Vector], bounds: list[Vector], determinant: int) -> tuple[int, int]:
    """Return the coordinate that the bounds cut shortest, and a number that it stays below."""
    sizes = [(determinant, 0)]
    for *form, most in bounds:
        sizes += [
            (most * determinant // value + 1, i) for i, ray in enumerate(rays) if (value := dot(form, ray))
        ]
    size, position = min(sizes)
    return position, size


def _low_point(units: list[Vector], determinant: int, tick: Tick) -> Vector | None:
    """Look for a point near the apex: round the centres of ever higher sections, and try their neighbours."""
    basis = lll_reduced(units, tick)
    inverse, volume = adjugate(basis)
    diagonal = list(map(sum, zip(*inverse, strict=True)))
    moves = [[0] * len(basis), *basis, *([-entry for entry in vector] for vector in basis)]
    steps = [plus_multiple(first, 1, second) for first, second in combinations_with_replacement(moves, 2)]
    # A short vector's length is the scale below which there is no point.
    height = max(1, min(max(map(abs, vector)) for vector in basis) // len(basis))
    while height * len(basis) < determinant:
        tick()
        centre = combination([(2 * height * entry + volume) // (2 * volume) for entry in diagonal], basis)
        near = [point for step in steps if min(point := plus_multiple(centre, 1, step)) >= 0 and any(point)]
        if near:
            return min(near, key=sum)
        height *= 2
    return None


def _parallelepiped(
    units: list[Vector], determinant: int, position: int, size: int, tick: Tick
) -> Iterator[Vector]:
    """Yield the coordinates of the points that are below `size` at `position`, from a triangular basis."""
    rest, multiples = units, identity(len(units))
    steps: list[tuple[Vector, int]] = []
    for i in sorted(range(len(units)), key=lambda i: i != position):
        step, rest = split_on_column([*rest, [determinant * entry for entry in multiples[i]]], i, tick)
        assert step is not None
        rest = [[entry % determinant for entry in vector] for vector in rest]
        count = ((size if i == position else determinant) - 1) // step[i] + 1
        steps += [(step, count)] if count > 1 else []

    def sums(level: int, start: Vector) -> Iterator[Vector]:
        if level == len(steps):
            yield [entry % determinant for entry in start]
            return
        step, count = steps[level]
        for times in range(count):
            yield from sums(level + 1, plus_multiple(start, times, step))

    return sums(0, [0] * len(units))
