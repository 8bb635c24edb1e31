"""Lattice coordinates in which a polytope is about as wide in every direction, so that few choices fail.

The basis is LLL-reduced in a norm that divides each variable, and each narrow constraint, by its width.
Any basis of the lattice gives the same points; this one only gives them sooner.
"""

from __future__ import annotations

from collections.abc import Sequence

from ..geometry import (
    Interval,
    Terms,
    coordinate_polyhedron,
    coordinate_ranges,
    lll_reduced,
    value_at,
    value_range,
)
from ..problem import INFEASIBLE, Infeasible, LinearConstraint, Problem
from ..problem.bounds import bounding_box
from ..problem.forms import ShiftedLattice, shifted_lattice
from ..runs import Tick
from .tuning import tuning


def fitted_lattice(
    lattice: ShiftedLattice, box: list[Interval], constraints: Sequence[LinearConstraint], tick: Tick
) -> ShiftedLattice:
    """Return the lattice with a reduced basis. The shortest vector, with the most points on it, is last."""
    narrow = _narrow_forms(box, constraints)
    widths = [max(0, high - low) + 1 for low, high in (*box, *narrow.values())]
    widest = max(widths, default=1)
    weights = [widest // width for width in widths]
    scaled = []
    for vector in lattice.basis:
        tick()
        values = [*vector, *(value_at(terms, vector) for terms in narrow)]
        scaled.append([value * weight for value, weight in zip(values, weights, strict=True)])
    basis = [[vector[j] // weights[j] for j in range(len(box))] for vector in lll_reduced(scaled, tick)]
    return ShiftedLattice(lattice.origin, basis[::-1])


def _narrow_forms(box: list[Interval], constraints: Sequence[LinearConstraint]) -> dict[Terms, Interval]:
    """Return the left sides that are confined to a quarter of one term's range, with their ranges.

    A wider one would only disturb a sparse basis.
    """
    ranges: dict[Terms, Interval] = {}
    for constraint in constraints:
        if constraint.relation != "=" and len(constraint.terms) > 1:
            flip = 1 if constraint.terms[0][1] > 0 else -1
            terms = tuple((j, flip * c) for j, c in constraint.terms)
            low, high = ranges.get(terms) or value_range(terms, box)
            bound = flip * constraint.rhs
            ranges[terms] = (
                (max(low, bound), high) if constraint.signs == (flip,) else (low, min(high, bound))
            )
    return {
        terms: (low, high)
        for terms, (low, high) in ranges.items()
        if 4 * (high - low) < max(abs(c) * (box[j][1] - box[j][0]) for j, c in terms)
    }


def parametrise(problem: Problem, tick: Tick) -> tuple[ShiftedLattice, list[Interval]] | Infeasible:
    """Return the fitted lattice of a bounded problem, and ranges that hold the coordinates of every solution.

    An empty range too means that there is no solution.
    """
    lattice = shifted_lattice(problem, tick)
    box = bounding_box(problem, tick)
    if lattice is INFEASIBLE or box is INFEASIBLE:
        return INFEASIBLE
    lattice = fitted_lattice(lattice, box, problem.constraints, tick)
    rank = len(lattice.basis)
    if rank > tuning.exact_ranges_rank:
        shifted = [(low - x, high - x) for (low, high), x in zip(box, lattice.origin, strict=True)]
        return lattice, coordinate_ranges(lattice.basis, shifted)
    polyhedron = coordinate_polyhedron(list(map(lattice.row_of, problem.inequalities())), rank, tick)
    exact = [(1, 0) if polyhedron.is_empty else polyhedron.integer_range(k) for k in range(rank)]
    return lattice, [(low or 0, high or 0) for low, high in exact]
