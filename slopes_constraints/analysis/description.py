"""The facts about one cone.

A cone can have exponentially many rays and faces, so each costly fact, or *part*, is worked out when it is
first asked for, under a time limit of its own. One that is out of reach spares those that do not need it.
"""

from __future__ import annotations

import sys
from collections.abc import Callable
from contextlib import suppress
from functools import wraps
from typing import Any, TypeVar

from ..counting import least_basis_size
from ..engine import BasisPart, Block, Choice, Presolved, assemble_basis, cheap_rays, choose, presolve_system
from ..errors import LimitExceeded
from ..geometry import (
    Cone,
    Polyhedron,
    Vector,
    as_array,
    extreme_rays,
    rational_kernel,
    ray_bounds,
    set_bits,
    terms_of,
    triangulate,
    triangulation_bounds,
)
from ..matrices import Matrix, Upper
from ..runs import Budget, available_threads, restated
from .classical import classical_bounds
from .difficulty import Difficulty, block_difficulty, with_size
from .tuning import tuning

_Fact = TypeVar("_Fact")


def _cached_part(work: Callable[[ConeDescription], _Fact]) -> Callable[[ConeDescription], _Fact]:
    """Keep the result, or the limit that stopped it, so that neither is paid for twice."""
    name = work.__name__

    @wraps(work)
    def kept(self: ConeDescription) -> _Fact:
        if name not in self._parts:
            try:
                self._parts[name] = work(self)
            except (LimitExceeded, MemoryError) as error:
                self._parts[name] = restated(error)
        value: _Fact | LimitExceeded = self._parts[name]
        if isinstance(value, LimitExceeded):
            raise restated(value)
        return value

    return kept


class ConeDescription:
    """All of an `Analysis` but its report and its plot, which are made from this."""

    def __init__(
        self,
        rows: list[Vector],
        columns: tuple[str, ...],
        upper: Upper,
        seconds: float | None,
        free_rank: int = 0,
    ) -> None:
        self.columns = columns
        self.free_rank = free_rank  # of a model's lattice of free directions, which is not part of the cone
        self._rows = rows
        self._width = len(columns)
        self._upper = upper
        self._seconds = seconds
        self._parts: dict[str, Any] = {}

    @property
    @_cached_part
    def dimension(self) -> int:
        """The cone's dimension. It needs no rays."""
        tick = self._budget().tick
        presolved = self._presolved()
        return len(presolved.unconstrained) + sum(_dimension(block, tick) for block in presolved.blocks)

    @property
    @_cached_part
    def rays(self) -> Matrix:
        """The extreme rays, which are the minimal solutions of minimal support, as sorted rows."""
        found = zip(self._block_rays(), self._presolved().blocks, strict=True)
        return assemble_basis(
            [BasisPart(rays, block.columns) for rays, block in found], self._presolved(), self._budget()
        )

    @property
    def is_simplicial(self) -> bool:
        """Whether the cone has as many extreme rays as dimensions."""
        return len(self.rays) == self.dimension

    @property
    def face_counts(self) -> tuple[int, ...]:
        """The number of faces of each dimension, from the origin to the cone itself."""
        return tuple(map(len, self._faces()))

    @property
    @_cached_part
    def triangulation(self) -> tuple[tuple[int, ...], ...]:
        """Simplicial cones that fill the cone, each as positions in `rays`."""
        return tuple(sorted(tuple(set_bits(simplex)) for simplex in self._simplices()))

    @property
    @_cached_part
    def bounds(self) -> tuple[int, ...]:
        """For each column, a bound on every minimal solution, from the triangulation or else the rays."""
        cone = self._cone()
        with suppress(LimitExceeded):
            return tuple(triangulation_bounds(cone, self._simplices(), self._budget().tick))
        return tuple(ray_bounds(cone, self._budget().tick))

    @property
    @_cached_part
    def classical_bounds(self) -> dict[str, tuple[int, ...]]:
        """For each column, the bounds of "Pottier", "Domenjoud" and, for rank 1, "Huet", by these names."""
        return classical_bounds(self._rows, self._width, self._budget().tick)

    @property
    @_cached_part
    def choices(self) -> tuple[Choice, ...]:
        """The method that `auto` starts with on each independent block, and why."""
        return tuple(choose(block)[0] for block in self._presolved_within_bounds().blocks)

    @property
    @_cached_part
    def least_basis_size(self) -> int:
        """A number of rows that the basis within `upper` is proved to have. It may have far more."""
        seconds = tuning.size_seconds if self._seconds is None else min(self._seconds, tuning.size_seconds)
        return least_basis_size(self._presolved_within_bounds(), seconds)[0]

    @property
    @_cached_part
    def difficulty(self) -> Difficulty:
        """The rating of the hardest block, or of the answer's size if that is worse."""
        try:
            pairs = list(zip(self._presolved().blocks, self._block_rays(), strict=True))
        except LimitExceeded as error:
            return Difficulty("hard", f"even the search for the extreme rays {error}", None)
        tick = self._budget().tick
        ratings = [block_difficulty(_dimension(b, tick), len(b.form.rows), rays) for b, rays in pairs]
        if not ratings:
            return Difficulty("easy", "presolve solves it", tuning.least_score)
        work = max(ratings, key=lambda rating: rating.score or 0)
        if all(not len(rays) or rays.max() == 1 for _, rays in pairs) and 1 not in self._upper:
            return work
        is_bounded = any(bound is not None for bound in self._upper)
        return with_size(work, self.least_basis_size, self._width, is_bounded)

    def __repr__(self) -> str:
        return f"<Analysis of {len(self._rows)} equations in {self._width} columns; print it for a report>"

    def _budget(self) -> Budget:
        return Budget(self._seconds)

    @_cached_part
    def _presolved(self) -> Presolved:
        """Presolve without `upper`, since the cone does not depend on it."""
        return presolve_system(
            map(terms_of, self._rows), self._width, [None] * self._width, self._budget().tick
        )

    @_cached_part
    def _presolved_within_bounds(self) -> Presolved:
        return presolve_system(map(terms_of, self._rows), self._width, self._upper, self._budget().tick)

    @_cached_part
    def _block_rays(self) -> list[Matrix]:
        blocks = self._presolved().blocks
        budget = self._budget()
        found = []
        for block in blocks:
            rays = cheap_rays(block, budget, available_threads(), sys.maxsize)
            found.append(
                as_array(extreme_rays(block.form, block.width, budget.tick), block.width)
                if rays is None
                else rays
            )
        return found

    @_cached_part
    def _cone(self) -> Cone:
        return Cone(self.rays.tolist(), self._width, self._budget().tick, self.dimension)

    @_cached_part
    def _faces(self) -> list[list[int]]:
        return self._cone().faces(self._budget().tick)

    @_cached_part
    def _simplices(self) -> list[int]:
        return triangulate(self._cone(), self._budget().tick)


def _dimension(block: Block, tick: Callable[[], None]) -> int:
    """Return the dimension of a block's cone: that of the kernel on the columns that some solution uses.

    Linear programming finds those, as the columns that are unbounded on the cone.
    """
    forms = [[*column, 0] for column in zip(*rational_kernel(block.form, block.width, tick), strict=True)]
    # One solution that is positive in every column settles it.
    if not Polyhedron([[*form[:-1], -1] for form in forms], [], block.dimension, tick).is_empty:
        return block.dimension
    cone = Polyhedron(forms, forms, block.dimension, tick)
    used = [j for j in range(block.width) if cone.integer_range(j)[1] is None]
    return block.within(used, tick).dimension
