"""Lists the solutions of a bounded model through its reduced lattice. No bound becomes a column."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from operator import add

from ..errors import InputError
from ..geometry import Polyhedron, Vector, integer_segments, lll_reduced, plus_multiple
from ..problem import (
    Declaration,
    LinearConstraint,
    ShiftedLattice,
    implied_bounds,
    inequalities_of,
    shifted_lattice,
)
from ..runs import Tick

Point = tuple[int, ...]

# Is told a point and the positions that have just become final in it, and returns False to skip the branch.
Viable = Callable[[Vector, list[int]], bool]


@dataclass(frozen=True, slots=True)
class Segment:
    """`count` solutions in a line, from `start`."""

    start: Vector
    step: Vector
    count: int


def solution_segments(
    variables: Sequence[Declaration],
    constraints: Sequence[LinearConstraint],
    tick: Tick,
    viable: Viable | None = None,
) -> Iterator[Segment]:
    """Yield every solution once, lazily. A model that is not bounded is refused at the call."""
    lattice = shifted_lattice(variables, constraints, tick)
    if lattice is None:
        return iter(())
    inequalities = inequalities_of(variables, constraints)
    box = bounding_box(variables, constraints, tick)
    if box is None:
        return iter(())
    # The shortest vector has the most points along it, so it is the last to be chosen.
    lattice = ShiftedLattice(lattice.origin, fitted_basis(lattice.basis, box, constraints, tick)[::-1])
    return _segments(lattice, inequalities, tick, viable)


def points_of(runs: Iterator[Segment], tick: Tick) -> Iterator[Point]:
    for run in runs:
        point = tuple(run.start)
        yield point
        for _ in range(run.count - 1):
            tick()
            point = tuple(map(add, point, run.step))
            yield point


def bounding_box(
    variables: Sequence[Declaration], constraints: Sequence[LinearConstraint], tick: Tick
) -> list[tuple[int, int]] | None:
    """Return a range for each variable, or None where that shows the model to be infeasible."""
    ranges = list(zip(*implied_bounds(variables, constraints, tick), strict=True))
    if open_ended := [j for j, ends in enumerate(ranges) if None in ends]:
        if (lattice := shifted_lattice(variables, constraints, tick)) is None:
            return None
        rows = [lattice.row_of(inequality) for inequality in inequalities_of(variables, constraints)]
        forms = [[*(vector[j] for vector in lattice.basis), lattice.origin[j]] for j in open_ended]
        polyhedron = Polyhedron(rows, forms, len(lattice.basis), tick)
        if polyhedron.is_empty:
            return None
        for form, j in enumerate(open_ended):
            ranges[j] = polyhedron.integer_range(form)
    box = []
    for variable, (low, high) in zip(variables, ranges, strict=True):
        if low is None or high is None:
            side = "upper" if high is None else "lower"
            raise InputError(f"nothing bounds {variable.name}, so it has endless values; give {side}=")
        box.append((low, high))
    return box if all(low <= high for low, high in box) else None


def fitted_basis(
    basis: list[Vector], box: list[tuple[int, int]], constraints: Sequence[LinearConstraint], tick: Tick
) -> list[Vector]:
    """Reduce the basis in a norm that makes the polytope about as wide in every direction."""
    thin: dict[tuple[tuple[int, int], ...], tuple[int, int]] = {}
    for constraint in constraints:
        if constraint.relation != "=" and len(constraint.terms) > 1:
            flip = 1 if constraint.terms[0][1] > 0 else -1
            terms = tuple((j, flip * c) for j, c in constraint.terms)
            low, high = thin.get(terms) or (
                sum(c * box[j][c < 0] for j, c in terms),
                sum(c * box[j][c > 0] for j, c in terms),
            )
            bound = flip * constraint.rhs
            thin[terms] = (max(low, bound), high) if constraint.signs == (flip,) else (low, min(high, bound))
    # A form that cuts off less than three quarters of the box would only disturb a sparse basis.
    thin = {
        terms: (low, high)
        for terms, (low, high) in thin.items()
        if 4 * (high - low) < max(abs(c) * (box[j][1] - box[j][0]) for j, c in terms)
    }
    widths = [max(0, high - low) + 1 for low, high in (*box, *thin.values())]
    widest = max(widths, default=1)
    weights = [widest // width for width in widths]
    scaled = []
    for vector in basis:
        tick()
        values = [*vector, *(sum(c * vector[j] for j, c in terms) for terms in thin)]
        scaled.append([value * weight for value, weight in zip(values, weights, strict=True)])
    return [[vector[j] // weights[j] for j in range(len(box))] for vector in lll_reduced(scaled, tick)]


def _segments(
    lattice: ShiftedLattice, inequalities: list[LinearConstraint], tick: Tick, viable: Viable | None
) -> Iterator[Segment]:
    basis, points = lattice.basis, [lattice.origin]
    if not basis:
        if all(inequality.holds(lattice.origin) for inequality in inequalities):
            yield Segment(lattice.origin, lattice.origin, 1)
        return
    # `settled[k]` lists the variables that no vector from the kth on can change.
    settled: list[list[int]] = [[] for _ in range(len(basis) + 1)]
    for j in range(len(lattice.origin) if viable else 0):
        settled[max((k + 1 for k, vector in enumerate(basis) if vector[j]), default=0)].append(j)

    def enter(level: int, value: int) -> bool:
        points[level + 1 :] = [plus_multiple(points[level], value, basis[level]) if value else points[level]]
        return not (viable and settled[level + 1]) or viable(points[-1], settled[level + 1])

    if viable and not viable(lattice.origin, settled[0]):
        return
    rows = []
    for inequality in inequalities:
        tick()
        rows.append(lattice.row_of(inequality))
    for first, last in integer_segments(rows, len(basis), tick, enter):
        yield Segment(plus_multiple(points[-1], first, basis[-1]), basis[-1], last - first + 1)
