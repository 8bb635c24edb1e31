"""The least combinations in each class modulo a number, without visiting the classes (Roune).

Two combinations of the generators are in one class if their difference is in a lattice. A *test set*, or
Gröbner basis, of that lattice has a vector that lightens every combination that is not the least of its
class. So the least ones are those that lie above no vector's positive part, its *lead*. They form a
staircase, and the greatest of them is at one of its corners.
"""

from __future__ import annotations

from collections.abc import Iterator
from heapq import heappop, heappush
from itertools import count

import numpy as np

from ..geometry import (
    Vector,
    as_array,
    combination,
    dot,
    identity,
    lll_reduced,
    nearest_coordinates,
    plus_multiple,
    split_on_column,
)
from ..matrices import Matrix
from ..runs import Tick
from .tuning import tuning


def greatest_least_combination(modulus: int, generators: list[int], tick: Tick) -> int:
    test_set = _TestSet(generators, tick)
    test_set.complete(_generating_vectors(modulus, generators, tick))
    return max(dot(generators, corner) for corner in _corners(test_set.leads, tick))


def _generating_vectors(modulus: int, generators: list[int], tick: Tick) -> list[Vector]:
    """Return a short basis and a positive vector. With that, their binomials generate the lattice's ideal."""
    size = len(generators)
    rows = [[*unit, weight] for unit, weight in zip(identity(size), generators, strict=True)]
    basis = split_on_column([*rows, [*[0] * size, modulus]], size, tick)[1]
    # In this scale, a short vector changes little weight.
    scaled = lll_reduced(
        [[x * w for x, w in zip(vector, generators, strict=False)] for vector in basis], tick
    )
    positive = [modulus * w for w in generators]
    height = min(max(map(abs, vector)) for vector in scaled)
    while height < modulus * generators[-1]:
        tick()
        if min(near := combination(nearest_coordinates(scaled, [height] * size), scaled)) > 0:
            positive = near
            break
        height *= 2
    return [[x // w for x, w in zip(vector, generators, strict=True)] for vector in [*scaled, positive]]


class _TestSet:
    """Buchberger's algorithm on vectors. Each is kept with the sign that makes its lead the heavier side."""

    def __init__(self, weights: list[int], tick: Tick) -> None:
        self._weights, self._tick = weights, tick
        self._vectors: list[Vector] = []
        self.leads: Matrix = as_array([], len(weights))
        self._pending: list[tuple[int, int, Vector]] = []
        self._arrivals = count()

    def complete(self, vectors: list[Vector]) -> None:
        for vector in vectors:
            self._queue(vector)
        while self._pending:
            if any(vector := self._reduced(heappop(self._pending)[2])):
                self._admit(vector)

    def _queue(self, vector: Vector, degree: int = 0) -> None:
        heappush(self._pending, (degree, next(self._arrivals), vector))

    def _reduced(self, vector: Vector) -> Vector:
        """Lighten either side for as long as it lies above a lead."""
        while any(vector):
            if (dot(self._weights, vector), vector) < (0, [0] * len(vector)):
                vector = [-x for x in vector]
            self._tick()
            entries = as_array([vector], len(vector))
            for sign in 1, -1:
                below = np.flatnonzero((self.leads <= np.maximum(sign * entries, 0)).all(axis=1))
                if len(below):
                    # The step that lightens most, so that large numbers fall quickly.
                    steps = [self._step(self._vectors[k], vector, sign) for k in below[-8:]]
                    step = max(steps, key=lambda each: dot(self._weights, each))
                    vector = plus_multiple(vector, -sign, step)
                    break
            else:
                break
        return vector

    @staticmethod
    def _step(reducer: Vector, vector: Vector, sign: int) -> Vector:
        times = min(sign * x // r for x, r in zip(vector, reducer, strict=True) if r > 0)
        return [times * r for r in reducer]

    def _leaps(self, vector: Vector, step: Vector) -> Iterator[Vector]:
        """Yield where repeated subtraction would next change a sign, to save the steps on the way."""
        pairs = [*zip(vector, step, strict=True), (dot(self._weights, vector), dot(self._weights, step))]
        times = min((x // s for x, s in pairs if s and x // s > 0), default=0)
        for each in (times, times + 1) if times > tuning.few_steps else ():
            yield plus_multiple(vector, -each, step)

    def _admit(self, vector: Vector) -> None:
        lead = np.maximum(as_array([vector], len(vector)), 0)
        # Only pairs with a minimal joint lead are needed, and none with disjoint leads (Gebauer, Möller).
        joint = np.maximum(self.leads, lead)
        left = np.argsort(joint.astype(object).sum(axis=1), kind="stable")
        while len(left):
            self._tick()
            k = left[0]
            left = left[~(joint[left] >= joint[k]).all(axis=1)]
            if np.minimum(self.leads[k], lead).any():
                difference = plus_multiple(vector, -1, self._vectors[k])
                self._queue(difference, dot(self._weights, joint[k].tolist()))
                for leap in self._leaps(vector, self._vectors[k]):
                    self._queue(leap)
        is_outdated = (self.leads >= lead).all(axis=1)
        for k in np.flatnonzero(is_outdated)[::-1]:
            self._queue(self._vectors.pop(k))
        self._vectors.append(vector)
        self.leads = np.vstack([self.leads[~is_outdated], lead])


def _corners(leads: Matrix, tick: Tick) -> list[Vector]:
    """Return the maximal points that lie above no lead. Each axis must have a lead on it."""
    size = leads.shape[1]
    is_on_axis = (leads > 0).sum(axis=1) == 1
    # Here a corner is one higher in every entry.
    corners = leads[is_on_axis].sum(axis=0, keepdims=True)
    for lead in leads[~is_on_axis]:
        is_cut = (corners > lead).all(axis=1)
        cut, corners = corners[is_cut], corners[~is_cut]
        lowered = []
        for i in np.flatnonzero(lead):
            tick()
            new = cut.copy()
            new[:, i] = lead[i]
            new = as_array(sorted(map(list, set(map(tuple, new.tolist())))), size)
            # Only a corner with the same entry there can lie above one of these.
            rivals = np.vstack([new, corners[corners[:, i] == lead[i]]])
            lowered.append(new[(rivals[None] >= new[:, None]).all(axis=2).sum(axis=1) == 1])
        corners = np.vstack([corners, *lowered])
    return list((corners - 1).tolist())
