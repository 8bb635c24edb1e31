"""Lists the solutions of a bounded problem through its reduced lattice. No bound becomes a column.

The solutions of the equations are a point plus a lattice. Each has one tuple of lattice coordinates, so
choosing those one after another, each within its exact range, meets every solution once.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import accumulate
from operator import add

from ..geometry import Vector, integer_segments, plus_multiple
from ..problem import LinearConstraint, Problem, ShiftedLattice, bounding_box, shifted_lattice
from ..runs import Tick
from .coordinates import fitted_lattice
from .steps import Point

# Lets a caller prune. It is told a point, the positions that have just become final in it, and all the
# positions that are final so far. It returns False to skip the points that share those values.
BranchFilter = Callable[[Vector, list[int], set[int]], bool]


@dataclass(frozen=True, slots=True)
class Segment:
    """`count` solutions in a line: `start`, `start + step` and so on."""

    start: Vector
    step: Vector
    count: int


def solution_segments(problem: Problem, tick: Tick, keeps: BranchFilter | None = None) -> Iterator[Segment]:
    """Yield every solution of the linear part once, lazily. An unbounded one is refused at the call."""
    lattice = shifted_lattice(problem, tick)
    box = None if lattice is None else bounding_box(problem, tick)
    if lattice is None or box is None:
        return iter(())
    return _segments(
        fitted_lattice(lattice, box, problem.constraints, tick), problem.inequalities(), tick, keeps
    )


def points_of(segments: Iterable[Segment], tick: Tick) -> Iterator[Point]:
    for segment in segments:
        point = tuple(segment.start)
        yield point
        for _ in range(segment.count - 1):
            tick()
            point = tuple(map(add, point, segment.step))
            yield point


def _segments(
    lattice: ShiftedLattice, inequalities: list[LinearConstraint], tick: Tick, keeps: BranchFilter | None
) -> Iterator[Segment]:
    basis = lattice.basis
    if not basis:
        if all(inequality.holds(lattice.origin) for inequality in inequalities):
            yield Segment(lattice.origin, lattice.origin, 1)
        return
    # `newly_final[k]` lists the variables that the first k coordinates fix, and no fewer do.
    newly_final: list[list[int]] = [[] for _ in range(len(basis) + 1)]
    for j in range(len(lattice.origin) if keeps else 0):
        newly_final[max((k + 1 for k, vector in enumerate(basis) if vector[j]), default=0)].append(j)
    final = list(accumulate(map(set, newly_final), lambda earlier, new: earlier | new))
    # `partial_sums[k]` is the point at the first k chosen coordinates.
    partial_sums = [lattice.origin]

    def enter(level: int, value: int) -> bool:
        point = plus_multiple(partial_sums[level], value, basis[level]) if value else partial_sums[level]
        partial_sums[level + 1 :] = [point]
        return not (keeps and newly_final[level + 1]) or keeps(
            point, newly_final[level + 1], final[level + 1]
        )

    if keeps and not keeps(lattice.origin, newly_final[0], final[0]):
        return
    rows = []
    for inequality in inequalities:
        tick()
        rows.append(lattice.row_of(inequality))
    for first, last in integer_segments(rows, len(basis), tick, enter):
        if first <= last:
            yield Segment(plus_multiple(partial_sums[-1], first, basis[-1]), basis[-1], last - first + 1)
