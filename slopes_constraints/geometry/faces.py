"""The face lattice, read from the supports of the extreme rays (section 2).

A face is where some columns are zero. So a ray lies in it exactly if the ray's support, its set of nonzero
columns, avoids them, and faces can be handled as bit masks.
"""

from __future__ import annotations

from collections.abc import Iterable

from ..runs import Tick, no_tick
from .lattice import Vector, rank, set_bits, support
from .rays import vanishing_sets

# A face is the bit mask of its extreme rays.
Face = int


class Cone:
    """The solution cone with the given extreme rays."""

    def __init__(
        self, rays: list[Vector], width: int, tick: Tick = no_tick, dimension: int | None = None
    ) -> None:
        self.rays = rays
        self.width = width
        self.whole: Face = (1 << len(rays)) - 1
        self.vanishing: list[Face] = vanishing_sets(rays, width, tick)
        self.dimension = rank(rays, tick) if dimension is None else dimension

    def face_outside(self, columns: int) -> Face:
        """Return the face on which the columns of this bit mask are zero."""
        face = self.whole
        for j in set_bits(columns):
            face &= self.vanishing[j]
        return face

    def facets(self, face: Face) -> list[Face]:
        """Return the largest proper faces of `face`."""
        dropped = {face & ~vanishing for vanishing in self.vanishing} - {0}
        return sorted(face ^ rays for rays in least_sets(dropped))

    def facet_columns(self) -> list[int]:
        """Return one column for each facet. Where these are nonnegative, so are all the others."""
        return sorted(self.vanishing.index(facet) for facet in self.facets(self.whole))

    def faces(self, tick: Tick = no_tick) -> list[list[Face]]:
        """Return the faces of each dimension, from the origin up to the cone."""
        levels = [[self.whole]]
        for _ in range(self.dimension):
            below: set[Face] = set()
            for face in levels[-1]:
                tick()
                below.update(self.facets(face))
            levels.append(sorted(below))
        return levels[::-1]

    def private_columns(self, face: Face, among: int = -1) -> list[int]:
        """Return, for each ray of a simplicial face, a column where no other of its rays is nonzero.

        These are the free unknowns of Proposition 1. They come from the bit mask `among`.
        """
        supports = [support(self.rays[i]) for i in set_bits(face)]
        columns = []
        for i, own in enumerate(supports):
            for other in supports[:i] + supports[i + 1 :]:
                own &= ~other
            columns.append(next(set_bits(own & among)))
        return columns


def least_sets(sets: Iterable[int], tick: Tick = no_tick) -> list[int]:
    """Return the bit masks that hold no other, each once. A facet's column is nonzero on such rays."""
    least: list[int] = []
    for mask in sorted(sets, key=int.bit_count):
        tick()
        if not any(other & mask == other for other in least):
            least.append(mask)
    return least
