"""From generators to constraints: the facets of a cone, and the congruences of a lattice.

Both work in the pivot columns of the generators' echelon form. Those determine a vector of the span, and
`span_equations` holds the other columns to them.
"""

from __future__ import annotations

from math import gcd

from ..native import core
from ..runs import Tick
from .arrays import as_array, exact_product, supports
from .lattice import (
    Rows,
    Vector,
    adjugate,
    echelon,
    first_nonzero,
    hermite_form,
    identity,
    on_columns,
    rational_kernel,
)
from .rays import rays_of_forms
from .sparse import Terms, terms_of
from .tuning import tuning


def span_equations(generators: Rows, width: int, tick: Tick) -> list[Terms]:
    """Return independent forms that are all zero on the generators' span, and nowhere else."""
    return list(map(terms_of, rational_kernel(echelon(generators, tick), width, tick)))


def facets_of(generators: Rows, tick: Tick) -> list[Terms]:
    """Return a form for each facet of the generated cone.

    A vector of the generators' span is in the cone exactly if no form is negative on it.
    """
    pivots = echelon(generators, tick).pivots
    if not pivots:
        return []
    # The facets are the extreme rays of the dual cone, which is pointed since the generators span.
    generators = list(filter(any, generators))
    projected = on_columns(generators, pivots)
    try:
        rays = core.rays_of_forms(projected, float("inf"), tick, [])[1]
        assert rays is not None
    except OverflowError:
        rays = as_array(rays_of_forms(projected, tick) or [], len(pivots))
    # A facet that a coordinate gives is written so, which keeps the model sparse.
    columns = as_array(generators, len(generators[0])).T
    by_support = {
        support: ((j, 1 if column.min() >= 0 else -1),)
        for j, (support, column) in enumerate(zip(supports(columns), columns, strict=True))
        if column.min() >= 0 or column.max() <= 0
    }
    facets = []
    for start in range(0, len(rays), tuning.facets_at_once):
        tick()
        block = rays[start : start + tuning.facets_at_once]
        facet_supports = supports(exact_product(block, columns[pivots]))
        for ray, support in zip(block.tolist(), facet_supports, strict=True):
            facets.append(by_support.get(support) or terms_of(ray, pivots))
    return facets


def congruences_of(basis: list[Vector]) -> list[tuple[Terms, int]]:
    """Return forms and moduli that, among the integer vectors of its span, only the lattice meets.

    `basis` is in Hermite form.
    """
    rank = len(basis)
    if hermite_form(list(zip(*basis, strict=True))) == identity(rank):
        return []
    pivots = list(map(first_nonzero, basis))
    # A vector's coordinates are its pivot entries times the inverse, and they must be whole.
    inverse, size = adjugate(on_columns(basis, pivots))
    multiples = [[size * entry for entry in unit] for unit in identity(rank)]
    congruences = []
    for form in hermite_form([*zip(*inverse, strict=True), *multiples]):
        if (common := gcd(*form, size)) < size:
            congruences.append((terms_of([entry // common for entry in form], pivots), size // common))
    return congruences
