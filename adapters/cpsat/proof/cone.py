"""The lattices, rays and bounds that a proof rests on, found without the search or the claim."""

from __future__ import annotations

from collections.abc import Callable
from heapq import nlargest
from math import gcd
from operator import mul
from typing import Any

from flint import fmpz_mat

Rows = list[list[int]]


def inner(left: list[int], right: list[int]) -> int:
    return sum(map(mul, left, right))


def unit_vectors(width: int) -> Rows:
    return [[int(i == j) for j in range(width)] for i in range(width)]


def _integer_rows(matrix: Any) -> Rows:
    return [list(map(int, row)) for row in matrix.tolist()]


def normal_form(rows: Rows) -> Rows:
    """Return the Hermite normal form, which two sets of rows share just when they generate one lattice."""
    return [row for row in _integer_rows(fmpz_mat(rows).hnf()) if any(row)] if rows and rows[0] else []


def split_lattice(basis: Rows, forms: Rows) -> tuple[Rows, Rows]:
    """Change the basis into vectors on which the forms are independent, and vectors on which they vanish."""
    count = len(forms)
    rows = normal_form([[*(inner(form, vector) for form in forms), *vector] for vector in basis])
    return [row[count:] for row in rows if any(row[:count])], [
        row[count:] for row in rows if not any(row[:count])
    ]


def kernel(rows: Rows, width: int) -> Rows:
    """Return a basis of the integer vectors on which all the rows vanish."""
    return split_lattice(unit_vectors(width), rows)[1]


class SlackLattice:
    """The values that some forms take on a lattice, with the way back to a point that has them."""

    def __init__(self, points: Rows, forms: Rows) -> None:
        self.width = len(forms)
        images, transform = fmpz_mat([[inner(form, p) for form in forms] for p in points]).lll(transform=True)
        self.basis, self._points = _integer_rows(images), _integer_rows(transform * fmpz_mat(points))
        numerators, denominator = (images * images.transpose()).solve(images).numer_denom()
        # A slack vector times these rows, over the denominator, gives its coordinates.
        self.inverse, self.denominator = _integer_rows(numerators), int(denominator)

    def point(self, slacks: list[int]) -> list[int]:
        """Return a point of the lattice on which the forms take these values."""
        coordinates = [inner(row, slacks) // self.denominator for row in self.inverse]
        return [inner(coordinates, list(column)) for column in zip(*self._points, strict=True)]

    def rays(self, check_time: Callable[[], None]) -> Rows:
        """Return the first lattice point on each extreme ray of the nonnegative part."""
        equations = kernel(self.basis, self.width)
        form, _, rank = fmpz_mat(equations).rref() if equations else (None, 1, 0)
        rays = []
        for ray in _extreme_rays(_integer_rows(form)[:rank] if rank else [], self.width, check_time):
            check_time()
            common = gcd(*(inner(row, ray) for row in self.inverse))
            rays.append([entry * self.denominator // common for entry in ray])
        return rays

    def is_spanned_by(self, rays: Rows) -> bool:
        """Say whether the rays are a basis of the lattice."""
        return len(rays) == len(self.basis) and normal_form(rays) == normal_form(self.basis)

    def bounds(self, rays: Rows) -> list[int]:
        """Bound each slack of a minimal point.

        Such a point is a ray or, in dimension d, a combination of at most d rays with weights below 1.
        """
        return [sum(nlargest(len(self.basis), (ray[j] for ray in rays))) for j in range(self.width)]


def _extreme_rays(equations: Rows, width: int, check_time: Callable[[], None]) -> Rows:
    """Return the extreme rays of the nonnegative solutions, by double description.

    The orthant is cut by one equation after another, and `rays` has the rays so far by their supports. Two
    give a new one only if no third lies within their joint support, which after k cuts has at most k + 1
    columns.
    """
    rays = {1 << j: unit for j, unit in enumerate(unit_vectors(width))}
    for cuts, equation in enumerate(equations, 1):
        values = {support: inner(equation, ray) for support, ray in rays.items()}
        kept = {support: ray for support, ray in rays.items() if not values[support]}
        below = [support for support, value in values.items() if value < 0]
        for high in (support for support, value in values.items() if value > 0):
            check_time()
            for low in below:
                union = high | low
                if union.bit_count() > cuts + 1:
                    continue
                check_time()
                if not any(other | union == union and other != high and other != low for other in rays):
                    ray = [
                        values[high] * b - values[low] * a for a, b in zip(rays[high], rays[low], strict=True)
                    ]
                    common = gcd(*ray)
                    kept[union] = [entry // common for entry in ray]
        rays = kept
    return list(rays.values())
