"""Sparse affine maps, which carry solutions from a simplified problem back to the one it came from."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from ..matrices import Matrix
from ..native import core
from ..runs import Tick
from .arrays import as_array
from .lattice import Vector, dot

# An unknown, and the (unknown, weight) terms that are added to it.
Definition = tuple[int, list[tuple[int, int]]]


@dataclass(frozen=True, slots=True)
class AffineMap:
    """A row's entries become the unknowns `given`. Each other unknown is its constant plus its definition.

    The result is the first `width` unknowns; any others only serve the definitions.
    """

    width: int
    given: Sequence[int]
    constants: Vector  # one for each unknown, and zero for the given ones
    definitions: list[Definition]  # each uses only given unknowns, constants and earlier definitions

    def points(self, rows: Matrix, tick: Tick) -> Matrix:
        return self._applied(rows, self.constants, tick)

    def directions(self, rows: Matrix, tick: Tick) -> Matrix:
        """Map differences of points, which the constants do not change."""
        return self._applied(rows, [0] * len(self.constants), tick)

    def pulled_back(self, weights: Vector) -> tuple[Vector, int]:
        """Return a linear form on the results as one on the rows, and a constant."""
        total = [*weights, *[0] * (len(self.constants) - self.width)]
        for j, terms in reversed(self.definitions):
            for k, weight in terms:
                total[k] += weight * total[j]
        return [total[j] for j in self.given], dot(total, self.constants)

    def _applied(self, rows: Matrix, constants: Vector, tick: Tick) -> Matrix:
        if not len(rows) or not self.width:
            return np.zeros((len(rows), self.width), dtype=np.int64)
        if not self.definitions and list(self.given) == list(range(self.width)):
            return rows
        with suppress(OverflowError):
            fitted = np.ascontiguousarray(rows, dtype=np.int64)
            return core.substitute(fitted, self.given, constants, self.definitions, self.width, tick)
        images = []
        for entries in rows:
            tick()
            image = list(constants)
            for j, entry in zip(self.given, entries.tolist(), strict=True):
                image[j] = entry
            for j, terms in self.definitions:
                image[j] += sum(weight * image[k] for k, weight in terms)
            images.append(image[: self.width])
        return as_array(images, self.width)
