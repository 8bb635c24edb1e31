"""Cones, polyhedra and lattices that are given by generators, as constraints on the same coordinates."""

from __future__ import annotations

from collections.abc import Iterator

from ..geometry import Rows, SparseRow, Vector, congruences_of, facets_of, lattice_basis, span_equations
from ..matrices import check_size
from ..runs import Tick
from .constraints import Comparison, LinearConstraint, integer_constraint


def cone_constraints(generators: Rows, width: int, tick: Tick) -> list[LinearConstraint]:
    """Describe the nonnegative real combinations of the generators."""
    return [integer_constraint(form, comparison, 0) for form, comparison in _hull(generators, width, tick)]


def polyhedron_constraints(vertices: Rows, rays: Rows, width: int, tick: Tick) -> list[LinearConstraint]:
    """Describe the convex hull of the vertices plus the cone of the rays. A vertex ends in its denominator.

    That is the slice at height 1 of the cone over them.
    """
    constraints = []
    for form, comparison in _hull([*vertices, *([*ray, 0] for ray in rays)], width + 1, tick):
        terms = {j: entry for j, entry in form.items() if j < width}
        if terms or comparison == "=":  # The height itself is 1, and so nonnegative.
            constraints.append(integer_constraint(terms, comparison, -form.get(width, 0)))
    return constraints


def lattice_constraints(generators: Rows, offset: Vector, tick: Tick) -> list[LinearConstraint]:
    """Describe the offset plus the integer combinations of the generators."""
    basis = lattice_basis(generators, tick)
    return span_constraints(basis, offset, tick) + [
        integer_constraint(form, "=", _value(form, offset) % modulus, modulus)
        for form, modulus in congruences_of(basis)
    ]


def span_constraints(generators: Rows, offset: Vector, tick: Tick) -> list[LinearConstraint]:
    """Describe the offset plus the real combinations of the generators."""
    check_size(len(offset), len(offset))
    equations = span_equations(generators, len(offset), tick)
    return [integer_constraint(form, "=", _value(form, offset)) for form in equations]


def _hull(generators: Rows, width: int, tick: Tick) -> Iterator[tuple[SparseRow, Comparison]]:
    check_size(width, width)
    for form in span_equations(generators, width, tick):
        yield form, "="
    for form in facets_of(generators, tick):
        tick()
        yield form, ">="


def _value(form: SparseRow, point: Vector) -> int:
    return sum(entry * point[j] for j, entry in form.items())
