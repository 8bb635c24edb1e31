"""Basic Slopes: one equation ax = by + cz + v in three unknowns (section 3)."""

from __future__ import annotations

from dataclasses import dataclass
from math import gcd

from ...geometry import ceil_div


@dataclass(frozen=True, slots=True)
class Spacing:
    """The step from one minimal solution of a slice to the next (Definition 1)."""

    fall: int  # y decreases by this
    rise: int  # z increases by this


@dataclass(frozen=True, slots=True)
class SpacingRun:
    """`length` successive spacings, each of which falls `y` less and rises `z` more than the one before.

    (y, z) is itself a minimal solution. There can be 10^18 spacings, but only logarithmically many runs.
    """

    y: int
    z: int
    length: int


@dataclass(frozen=True, slots=True)
class Equation:
    """ax = by + cz + v, for any v, with a > 0."""

    a: int
    b: int
    c: int

    @property
    def y_max(self) -> int:
        return self.a // gcd(self.a, self.b)

    def minimum_spacing(self) -> Spacing:
        common = gcd(self.a, self.b, self.c)
        return Spacing(self.c // common * self._b_inverse() % self.y_max, gcd(self.a, self.b) // common)

    def _b_inverse(self) -> int:
        return pow(self.b // gcd(self.a, self.b), -1, self.y_max)

    def spacing_runs(self) -> list[SpacingRun]:
        """Return the basic spacings that follow (y_max, 0), by increasing rise, up to (0, z_max)."""
        minimum = self.minimum_spacing()
        fall, y, z = self.y_max, self.y_max - minimum.fall, minimum.rise
        rise = 0
        runs = []
        while True:
            length = fall // y
            runs.append(SpacingRun(y, z, length))
            fall, rise = fall - length * y, rise + length * z
            if not fall:
                return runs
            # The spacing fits this many times into the solution (y, z), which gives the next one.
            times = (y - 1) // fall
            y, z = y - times * fall, z + times * rise

    def starting_solution(self, v: int) -> tuple[int, int] | None:
        """Return the natural (y, z) of least z, then least y, for which x is whole (formula 4).

        x may be negative there. None means that no integers solve the equation.
        """
        common = gcd(self.a, self.b, self.c)
        if v % common:
            return None
        rise = gcd(self.a, self.b) // common
        z = -v // common * pow(self.c // common, -1, rise) % rise
        return (-v - z * self.c) // gcd(self.a, self.b) * self._b_inverse() % self.y_max, z


def least_at_least(residue: int, modulus: int, floor: int) -> int:
    """Return the least number from `floor` on that is congruent to `residue`."""
    return residue + modulus * ceil_div(floor - residue, modulus)
