"""The lattices, rays and bounds that a proof rests on, found without the search or the claim."""

from __future__ import annotations

from heapq import nlargest
from math import gcd, isqrt, prod
from operator import mul
from typing import Any

from flint import fmpz_mat

from slopes_constraints.runs import Tick

from .rays import extreme_rays

IntegerRows = list[list[int]]


def inner(left: list[int], right: list[int]) -> int:
    return sum(map(mul, left, right))


def unit_vectors(width: int) -> IntegerRows:
    return [[int(i == j) for j in range(width)] for i in range(width)]


def integer_rows(matrix: Any) -> IntegerRows:
    return [list(map(int, row)) for row in matrix.tolist()]


def normal_form(rows: IntegerRows) -> IntegerRows:
    """Return the Hermite normal form, which two sets of rows share just when they generate one lattice."""
    return [row for row in integer_rows(fmpz_mat(rows).hnf()) if any(row)] if rows and rows[0] else []


def split_lattice(basis: IntegerRows, forms: IntegerRows) -> tuple[IntegerRows, IntegerRows]:
    """Change the basis into vectors on which the forms are independent, and vectors on which they vanish."""
    count = len(forms)
    rows = normal_form([[*(inner(form, vector) for form in forms), *vector] for vector in basis])
    return [row[count:] for row in rows if any(row[:count])], [
        row[count:] for row in rows if not any(row[:count])
    ]


def kernel(rows: IntegerRows, width: int) -> IntegerRows:
    """Return a basis of the integer vectors on which all the rows vanish."""
    return split_lattice(unit_vectors(width), rows)[1]


class SlackLattice:
    """The values that some forms take on a lattice, with the way back to a point that has them."""

    def __init__(self, points: IntegerRows, forms: IntegerRows) -> None:
        self.width = len(forms)
        images, transform = fmpz_mat([[inner(form, p) for form in forms] for p in points]).lll(transform=True)
        self.basis, self._points = integer_rows(images), integer_rows(transform * fmpz_mat(points))
        numerators, denominator = (images * images.transpose()).solve(images).numer_denom()
        # A slack vector times these rows, over the denominator, gives its coordinates.
        self.inverse, self.denominator = integer_rows(numerators), int(denominator)

    def point(self, slacks: list[int]) -> list[int]:
        """Return a point of the lattice on which the forms take these values."""
        coordinates = [inner(row, slacks) // self.denominator for row in self.inverse]
        return [inner(coordinates, list(column)) for column in zip(*self._points, strict=True)]

    def rays(self, tick: Tick) -> IntegerRows | None:
        """Return the first lattice point on each extreme ray of the nonnegative part, or None if many."""
        if (directions := extreme_rays(self.basis, tick)) is None:
            return None
        rays = []
        for ray in directions:
            tick()
            common = gcd(*(inner(row, ray) for row in self.inverse))
            rays.append([entry * self.denominator // common for entry in ray])
        return rays

    def is_spanned_by(self, rays: IntegerRows) -> bool:
        """Say whether the rays are a basis of the lattice."""
        return len(rays) == len(self.basis) and normal_form(rays) == normal_form(self.basis)

    def bounds(self, rays: IntegerRows) -> list[int]:
        """Bound each slack of a minimal point.

        Such a point is a ray or, in dimension d, a combination of at most d rays with weights below 1.
        """
        return [sum(nlargest(len(self.basis), (ray[j] for ray in rays))) for j in range(self.width)]

    def bound_without_rays(self) -> int:
        """Bound every slack of a minimal point, more loosely.

        By Cramer's rule, each ray has an integer point whose entries are minors of the lattice's equations,
        and Hadamard's inequality bounds those. That point times the lattice's index is in the lattice.
        """
        equations = kernel(self.basis, self.width)
        short = integer_rows(fmpz_mat(equations).lll()) if equations else []
        index = prod(
            next(filter(None, row)) for row in normal_form(list(map(list, zip(*self.basis, strict=True))))
        )
        return len(self.basis) * index * isqrt(prod(inner(row, row) for row in short))


def deciding_columns(rays: IntegerRows, width: int) -> list[int]:
    """Return the columns that are zero on the whole cone, and one for each facet.

    A point of the lattice that is right in these is in the cone, so the others need not be compared.
    """
    supports = [sum(1 << i for i, ray in enumerate(rays) if ray[j]) for j in range(width)]
    facets = {
        s for s in supports if s and not any(0 < other != s and other & s == other for other in supports)
    }
    return [j for j, s in enumerate(supports) if not s or (s in facets and supports.index(s) == j)]
