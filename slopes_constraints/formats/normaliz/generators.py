"""The generators in a Normaliz file, and the constraints that say the same.

They give a cone or polyhedron, and a lattice. The file's points lie in both, and meet its constraints too.
"""

from __future__ import annotations

from ...geometry import Vector
from ...numerals import Rational, clear_denominators
from ...problem import Hull
from ...problem.forms import cone_hull, lattice_hull, polyhedron_hull, span_hull
from ...runs import Tick
from ..words import Words

# For each type of matrix, how many more entries its rows have than there are variables.
EXTRA_ENTRIES = dict.fromkeys(["cone", "cone_and_lattice", "subspace", "lattice", "saturation"], 0)
EXTRA_ENTRIES |= {"polytope": -1, "vertices": 1, "polyhedron": 1}
_OLDER_NAMES = {"integral_closure": "cone", "normalization": "cone_and_lattice"}
EXTRA_ENTRIES |= dict.fromkeys(_OLDER_NAMES, 0)

# Normaliz takes at most one type of each group. Together they could mean a sum or an intersection.
_RIVALS = [
    {"cone", "cone_and_lattice", "polytope", "polyhedron"},
    {"polytope", "polyhedron", "vertices"},
    {"lattice", "saturation", "cone_and_lattice"},
]
_WHOLE = ("lattice", "cone_and_lattice", "offset")


class GeneratorRows:
    """The rows read so far, by type. As in Normaliz, a matrix without rows says nothing."""

    def __init__(self, words: Words) -> None:
        self.words = words
        self.rows: dict[str, list[Vector]] = {}

    @property
    def has_cone(self) -> bool:
        return bool(self.rows.keys() - {"lattice", "saturation", "offset"})

    def has_rows(self, kind: str) -> bool:
        return _OLDER_NAMES.get(kind, kind) in self.rows

    def add(self, kind: str, row: list[Rational]) -> None:
        kind = _OLDER_NAMES.get(kind, kind)
        for group in _RIVALS:
            if kind in group and (others := group & self.rows.keys() - {kind}):
                raise self.words.error(f"{kind} cannot be used together with {min(others)}")
        if kind in _WHOLE and any(entry.denominator != 1 for entry in row):
            raise self.words.error(f"{kind} needs integers")
        if kind == "offset" and kind in self.rows:
            raise self.words.error("there can be only one offset")
        if kind == "vertices" and row[-1] <= 0:
            raise self.words.error("a vertex ends in its denominator, which must be positive")
        if kind == "polyhedron" and row[-1] < 0:
            raise self.words.error("a row of polyhedron ends in its denominator, or in 0 for a ray")
        vector = clear_denominators([*row, 1] if kind == "polytope" else row)
        self.rows.setdefault(kind, []).append(vector)

    def hulls(self, width: int, tick: Tick) -> tuple[Hull, ...]:
        return tuple(hull for hull in (self._of_cone(width, tick), self._of_lattice(width, tick)) if hull)

    def _rays(self) -> list[Vector]:
        rays = self._all("cone", "cone_and_lattice", "polytope", "subspace")
        return rays + [[-entry for entry in line] for line in self._all("subspace")]

    def _of_cone(self, width: int, tick: Tick) -> Hull | None:
        rays = self._rays()
        if vertices := self._all("vertices", "polyhedron"):
            return polyhedron_hull(vertices, rays, width, tick)
        return cone_hull(rays, width, tick) if self.has_cone else None

    def _of_lattice(self, width: int, tick: Tick) -> Hull | None:
        (offset,) = self._all("offset") or [[0] * width]
        if "saturation" in self.rows:
            return span_hull(self.rows["saturation"], offset, tick)
        if "cone_and_lattice" in self.rows:
            return lattice_hull(self._all("cone_and_lattice", "subspace"), offset, tick)
        if self.rows.keys() & {"lattice", "offset"}:
            return lattice_hull(self._all("lattice"), offset, tick)
        return None

    def _all(self, *kinds: str) -> list[Vector]:
        return [row for kind in kinds for row in self.rows.get(kind, [])]
