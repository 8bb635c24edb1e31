"""Cones, polyhedra and lattices that are given by generators, as constraints on the same coordinates."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ...geometry import (
    Rows,
    Terms,
    Vector,
    congruences_of,
    facets_of,
    lattice_basis,
    span_equations,
    value_at,
)
from ...matrices import check_size
from ...runs import Tick
from ..constraints import Comparator, LinearConstraint, integer_constraint
from ..problem import Hull


def cone_hull(generators: list[Vector], width: int, tick: Tick) -> Hull:
    """Describe the nonnegative real combinations of the generators."""
    constraints = (
        integer_constraint(dict(form), relation, 0) for form, relation in _forms(generators, width, tick)
    )
    return Hull("cone", generators, [0] * width, tuple(constraints))


def recovered_hull(generators: list[Vector], constraints: Iterable[LinearConstraint]) -> Hull:
    """Pick out the constraints of a cone: those without a constant that all its generators meet."""
    width = len(generators[0])
    homogeneous = (
        c for c in constraints if not c.rhs and not c.modulus and max(c.positions, default=0) < width
    )
    own = tuple(c for c in homogeneous if all(map(c.holds, generators)))
    return Hull("cone", generators, [0] * width, own)


def polyhedron_hull(vertices: list[Vector], rays: Rows, width: int, tick: Tick) -> Hull:
    """Describe the convex hull of the vertices plus the cone of the rays. A vertex ends in its denominator.

    That is the slice at height 1 of the cone over them.
    """
    generators = [*vertices, *([*ray, 0] for ray in rays)]
    constraints = []
    for form, relation in _forms(generators, width + 1, tick):
        terms = {j: entry for j, entry in form if j < width}
        if terms or relation == "=":  # The height itself is 1, and so nonnegative.
            constraints.append(integer_constraint(terms, relation, -dict(form).get(width, 0)))
    return Hull("polyhedron", generators, [0] * width, tuple(constraints))


def lattice_hull(generators: list[Vector], offset: Vector, tick: Tick) -> Hull:
    """Describe the offset plus the integer combinations of the generators."""
    basis = lattice_basis(generators, tick)
    congruences = tuple(
        integer_constraint(dict(form), "=", value_at(form, offset) % modulus, modulus)
        for form, modulus in congruences_of(basis)
    )
    return Hull("lattice", generators, offset, span_hull(basis, offset, tick).constraints + congruences)


def span_hull(generators: list[Vector], offset: Vector, tick: Tick) -> Hull:
    """Describe the offset plus the real combinations of the generators."""
    check_size(len(offset), len(offset))
    forms = span_equations(generators, len(offset), tick)
    equations = tuple(integer_constraint(dict(form), "=", value_at(form, offset)) for form in forms)
    return Hull("span", generators, offset, equations)


def _forms(generators: Rows, width: int, tick: Tick) -> Iterator[tuple[Terms, Comparator]]:
    check_size(width, width)
    for form in span_equations(generators, width, tick):
        yield form, "="
    for form in facets_of(generators, tick):
        tick()
        yield form, ">="
