"""Checks that the constraints which the package worked out from some generators say just what those do.

A point counts as a vector with one more coordinate, which is 1. So a polyhedron is a cone, and a shifted
lattice a lattice.
"""

from __future__ import annotations

from fractions import Fraction
from math import ceil, gcd

from slopes_constraints.problem import Hull, LinearConstraint
from slopes_constraints.runs import Tick

from .cone import IntegerRows, inner, kernel, normal_form
from .question import Undecided
from .rays import extreme_rays
from .statement import Refuted, homogenised


def check_hull(hull: Hull, stated: set[LinearConstraint], tick: Tick) -> None:
    """Raise `Refuted` or `Undecided` unless its constraints are right, and all are `stated`."""
    generators = _with_heights(hull)
    width = len(generators[0])
    problem = homogenised(width - 1, [c for c in hull.constraints if c in stated])
    forms = [_unrounded(form, generators, tick) for form in problem.forms]
    for generator in generators:
        tick()
        if not problem.on_lattice(generator) or any(inner(form, generator) < 0 for form in forms):
            raise Refuted("the model's constraints leave out one of its generators", None)
    own = (
        normal_form(generators)
        if hull.kind == "lattice"
        else normal_form(kernel(kernel(generators, width), width))
    )
    if normal_form(problem.lattice()) != own:
        raise Refuted("the model's equations allow more than its generators span", None)
    if hull.kind in ("cone", "polyhedron"):
        _check_facets(generators, forms, tick)


def _with_heights(hull: Hull) -> IntegerRows:
    if hull.kind == "polyhedron":
        return [list(generator) for generator in hull.generators]
    return [*([*generator, 0] for generator in hull.generators), [*hull.offset, 1]]


def _unrounded(form: list[int], generators: IntegerRows, tick: Tick) -> list[int]:
    """Move an inequality onto the lowest vertex, if that lets in no integer point and shuts none out."""
    tick()
    normal = [*form[:-1], 0]
    lowest = min((Fraction(inner(normal, g), g[-1]) for g in generators if g[-1]), default=None)
    if lowest is None or ceil(lowest) != -form[-1]:
        return form
    return [*(lowest.denominator * entry for entry in form[:-1]), -lowest.numerator]


def _check_facets(generators: IntegerRows, forms: IntegerRows, tick: Tick) -> None:
    """A form is told by its values on the generators. The facets are the extreme nonnegative ones."""
    columns = list(map(list, zip(*generators, strict=True)))
    facets = extreme_rays(normal_form(columns), tick)
    if facets is None:
        raise Undecided("the generators have too many facets to check")
    stated = set()
    for form in forms:
        tick()
        values = [inner(form, generator) for generator in generators]
        common = gcd(*values) or 1
        stated.add(tuple(value // common for value in values))
    if not stated.issuperset(map(tuple, facets)):
        raise Refuted("the model's constraints miss a facet of its generators", None)
