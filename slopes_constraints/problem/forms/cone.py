"""A problem as a cone in the coordinates of its lattice, which is what the triangulation method works on.

Unless the problem is a cone already, it gets one more coordinate for its constants, bounded by 1. The basis
elements that are 1 there are the particular solutions, and the others are the directions.
"""

from __future__ import annotations

from ...engine import LatticeCone
from ...geometry import Vector, identity
from ...runs import Tick
from ..outcomes import INFEASIBLE, Infeasible
from ..problem import Problem
from .lattice import nonnegative_forms, shifted_lattice


def lattice_cone(problem: Problem, tick: Tick) -> LatticeCone | Infeasible:
    """It is infeasible if no integers solve the equations and congruences."""
    width = len(problem.variables)
    inequalities = problem.inequalities()
    if all(c.relation != "=" for c in problem.constraints):
        origin = [0] * width
        basis = identity(width)
        forms = [form for c in inequalities for form in nonnegative_forms(c, width)]
    elif (lattice := shifted_lattice(problem, tick)) is not INFEASIBLE:
        origin = lattice.origin
        basis = lattice.basis
        forms = lattice.rows_of(inequalities, tick)
    else:
        return INFEASIBLE
    if problem.is_cone:
        return LatticeCone([form[:-1] for form in forms], [], basis, width)
    constant = [*[0] * len(basis), 1]
    return LatticeCone(
        [*forms, constant], [[*constant, 1]], [*([*b, 0] for b in basis), [*origin, 1]], width + 1
    )


def homogeneous_forms(problem: Problem, tick: Tick) -> list[Vector]:
    """Return forms that state the same real cone in the problem's own coordinates. An equation gives two."""
    width = len(problem.variables)
    forms = []
    for c in problem.all_rows():
        tick()
        if not c.modulus:
            forms += nonnegative_forms(c, width)
    return [form[:-1] for form in forms] if problem.is_cone else [*forms, [0] * width + [1]]
