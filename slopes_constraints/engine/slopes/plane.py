"""A planar cone aX = By + Cz, reduced to one equation by its Hermite form (section 4.2)."""

from __future__ import annotations

from functools import cached_property
from math import gcd

from ...geometry import Vector, dot, identity, plus_multiple, split_on_column
from .basic import Equation, least_at_least
from .solved_form import SolvedForm


def hermite_reduction(rows: list[Vector]) -> tuple[Vector, Vector, list[Vector]]:
    """Bring the first two columns, which have rank 2, to triangular form by row operations (Property 3).

    Return the rows that start (t11, t12) and (0, t22), and those that start (0, 0).
    """
    first, rest = split_on_column(rows, 0)
    second, rest = split_on_column(rest, 1)
    assert first and second
    times = first[1] // second[1]
    return plus_multiple(first, -times, second), second, rest


def _hermite_entries(b: Vector, c: Vector) -> tuple[int, int, int]:
    """Return t11, t12 and t22 alone, which is several times faster than carrying out the row operations."""
    t11 = t12 = 0
    for y, z in zip(b, c, strict=True):
        if y and not t11:
            t11, t12 = abs(y), z * y // abs(y)
        elif y and y % t11:
            common = gcd(t11, y)
            times = pow(y // common, -1, t11 // common)
            t11, t12 = common, times * z + (common - times * y) // t11 * t12
    t22 = gcd(*[z - y // t11 * t12 for y, z in zip(b, c, strict=True)])
    return t11, t12 % t22, t22


class Plane:
    """What all the parallel slices aX = By + Cz + V share. X lists every unknown, y and z included."""

    def __init__(self, form: SolvedForm) -> None:
        self.a = a = form.denominator
        self.y_column, self.z_column = form.free
        self.b, self.c = form.columns
        t11, t12, t22 = _hermite_entries(self.b, self.c)
        # Proposition 2: z = z_step * w, and one equation in y and w remains.
        self.z_step = a // gcd(a, t22)
        self.equation = Equation(a, t11, t12 * self.z_step)
        minimum = self.equation.minimum_spacing()
        self.first_spacing = self._vector(-self.equation.y_max, 0)
        self.minimum_spacing = self._vector(-minimum.fall, minimum.rise)
        # Each run is a stride between successive spacings, and how often it repeats.
        self.runs = [(self._vector(run.y, run.z), run.length) for run in self.equation.spacing_runs()]

    def _vector(self, y: int, w: int) -> Vector:
        a, z = self.a, w * self.z_step
        return [(b * y + c * z) // a for b, c in zip(self.b, self.c, strict=True)]

    @cached_property
    def _reduction(self) -> tuple[Vector, Vector, list[Vector]]:
        """The Hermite form again, each row followed by its row of the transformation U."""
        units = identity(len(self.b))
        return hermite_reduction([[b, c, *unit] for b, c, unit in zip(self.b, self.c, units, strict=True)])

    def lowest_point(self, offset: Vector, z_min: int) -> tuple[int, int] | None:
        """Return a (y, z) of least z >= z_min for which X is whole, where V = offset: (12) and (13)."""
        (_, t12, *u1), (_, t22, *u2), others = self._reduction
        divisor = gcd(self.a, t22)
        if any(dot(row[2:], offset) % self.a for row in others) or dot(u2, offset) % divisor:
            return None
        z_residue = -dot(u2, offset) // divisor * pow(t22 // divisor, -1, self.z_step)
        z = least_at_least(z_residue, self.z_step, z_min)
        start = self.equation.starting_solution(dot(u1, offset) + t12 * z)
        return None if start is None else (start[0], z + start[1] * self.z_step)
