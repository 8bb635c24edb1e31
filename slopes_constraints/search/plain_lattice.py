"""The lattice search on Python integers, for numbers that outgrow the machine's.

`PlainPolytope` is `native/lattice/polytope.hpp` with exact linear programs and FLINT's LLL. Fitting often
makes the numbers small, and then the native search takes over.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import gcd

import numpy as np

from ..geometry import (
    Interval,
    Polyhedron,
    Vector,
    as_array,
    combination,
    exact_product,
    exact_sum,
    integer_segments,
    lll_steps,
    nearest_coordinates,
    plus_multiple,
    split_on_column,
)
from ..matrices import Matrix
from ..native import core
from ..runs import Step, Tick
from .steps import Search, Target
from .tuning import tuning


class PlainPolytope:
    """The points `origin` plus an integer combination of `basis`, at which each form lies in its range."""

    def __init__(self, basis: list[Vector], origin: Vector, ranges: Sequence[Interval | None]) -> None:
        self.basis = basis
        self.origin = origin
        self._hidden = 0
        self._ranges = {i: ends for i, ends in enumerate(ranges) if ends}

    @property
    def dimension(self) -> int:
        return len(self.basis)

    def range_of(self, form: int) -> Interval | None:
        return self._ranges.get(form)

    def fit(self, tick: Tick) -> tuple[bool, float]:
        """Solve the equations and reduce the basis. Return whether there may be a solution, and the work."""
        work = tuning.work_of_a_plain_entry * self.dimension**2 * len(self.origin)
        while self._round_ranges(tick):
            equations = (i for i, (low, high) in self._ranges.items() if low == high)
            form = next((i for i in equations if any(vector[i] for vector in self.basis)), None)
            if form is None:
                self.basis = self._reduced(self.basis, list(self._ranges), tick)
                self._centre_origin()
                return True, work
            step, self.basis = split_on_column(self.basis, form, tick)
            assert step is not None
            missing = self._ranges[form][0] - self.origin[form]
            self.origin = plus_multiple(self.origin, missing // step[form], step)
        return False, work

    def tighten(self, seconds: float, tick: Tick) -> tuple[float, float]:
        """Narrow the ranges. Return the most by which one shrank, or 0 if one is empty; and the work."""
        forms = [self._form(i) for i in self._ranges]
        work = tuning.work_of_a_plain_entry * 4 * (self.dimension * len(forms)) ** 2
        polyhedron = Polyhedron(self._inequalities(1), forms, self.dimension, tick)
        shrinking = 1
        for place, (i, (low, high)) in enumerate(self._ranges.items()):
            least, most = (None, None) if polyhedron.is_empty else polyhedron.integer_range(place)
            if least is None or most is None or least > most:
                return 0, work
            self._ranges[i] = least, most
            shrinking = max(shrinking, min((high - low + 1) // (most - least + 1), 2**50))
        return shrinking, work

    def hide_all_but(self, forms: Sequence[int], tick: Tick) -> None:
        """Put first a basis of the vectors that change none of these forms."""
        hidden = self.basis
        shown = []
        for form in forms:
            vector, hidden = split_on_column(hidden, form, tick)
            shown += [vector] if vector else []
        if all(form in self._ranges for form in forms):
            shown = self._reduced(shown, forms, tick)
        self.basis = self._reduced(hidden, list(self._ranges), tick) + shown
        self._hidden = len(hidden)

    def as_native(self, width: int, has_objective: bool) -> core.Polytope:
        """Raise OverflowError if it does not fit. A constant sum has been checked, so it counts as zero."""
        sums = range(width, len(self.origin) - has_objective)
        constant = {i for i in sums if not any(vector[i] for vector in self.basis)}
        origin = [0 if i in constant else value for i, value in enumerate(self.origin)]
        ranges = [(0, 0) if i in constant else self.range_of(i) for i in range(len(origin))]
        return core.Polytope(self.basis, origin, ranges)

    def walk(self, width: int, target: Target | None, tick: Tick) -> Search:
        basis = self.basis[::-1]
        sums = [self.origin]
        work = tuning.work_of_a_plain_entry * (10 + self.dimension**2 * len(self.origin))

        def enter(level: int, value: int) -> bool:
            sums[level + 1 :] = [plus_multiple(sums[level], value, basis[level])]
            return True

        shown = self.dimension - self._hidden if self._hidden else None
        for first, last in integer_segments(self._inequalities(-1), self.dimension, tick, enter, shown):
            if first > last:
                yield Step(work)
                continue
            if target or self._hidden:
                first = last = last if target and target.terms and basis[-1][-1] < 0 else first
            size = 1 + tuning.plain_run_entries // width
            for start in range(first, last + 1, size):
                tick()
                point = plus_multiple(sums[-1], start, basis[-1])[:width]
                points = _run(point, basis[-1][:width], min(size, last - start + 1))
                yield Step(work + tuning.work_of_a_plain_entry * points.size / 4, points)

    def _form(self, i: int) -> Vector:
        return [*(vector[i] for vector in self.basis), self.origin[i]]

    def _inequalities(self, order: int) -> list[Vector]:
        rows: list[Vector] = []
        for i, (low, high) in self._ranges.items():
            *form, constant = self._form(i)
            rows += [*form[::order], constant - low], [*(-a for a in form[::order]), high - constant]
        return rows

    def _round_ranges(self, tick: Tick) -> bool:
        """A form takes only every so many values on the lattice, so its range can be rounded inwards."""
        for i, (low, high) in self._ranges.items():
            tick()
            at = self.origin[i]
            stride = gcd(*(vector[i] for vector in self.basis))
            if stride:
                low, high = low + (at - low) % stride, high - (high - at) % stride
            else:
                low = max(low, at)
                high = min(high, at)
            if low > high:
                return False
            self._ranges[i] = low, high
        return True

    def _scaled(self, vectors: list[Vector], forms: Sequence[int]) -> list[Vector]:
        """Return the vectors on these forms, in the norm that makes all their ranges about as wide."""
        widths = [self._ranges[i][1] - self._ranges[i][0] + 1 for i in forms]
        widest = 4 * max(widths, default=1)
        weights = [widest // width for width in widths]
        return [[vector[i] * weight for i, weight in zip(forms, weights, strict=True)] for vector in vectors]

    def _reduced(self, vectors: list[Vector], forms: Sequence[int], tick: Tick) -> list[Vector]:
        steps = lll_steps(self._scaled(vectors, forms), tick)
        return vectors if steps is None else [combination(weights, vectors) for weights in steps]

    def _centre_origin(self) -> None:
        ends = (self._ranges.get(i, (at, at)) for i, at in enumerate(self.origin))
        towards = [sum(pair) // 2 - at for pair, at in zip(ends, self.origin, strict=True)]
        *basis, goal = self._scaled([*self.basis, towards], list(self._ranges))
        for times, vector in zip(nearest_coordinates(basis, goal), self.basis, strict=True):
            self.origin = plus_multiple(self.origin, times, vector)


def _run(start: Vector, step: Vector, count: int) -> Matrix:
    first = as_array([start], len(start))
    if count == 1:
        return first
    return exact_sum(exact_product(np.arange(count)[:, None], as_array([step], len(step))), first)
