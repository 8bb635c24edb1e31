"""Counting by Barvinok's method in the lattice's coordinates. It suits large numbers in few dimensions."""

from __future__ import annotations

from ..problem import INFEASIBLE, Problem
from ..problem.forms import shifted_lattice
from ..runs import GaveUp, Options, Step
from .barvinok import find_vertices, sum_of_cones, summing_work
from .tuning import tuning
from .turns import Counting, give_notice


def by_generating_functions(problem: Problem, options: Options) -> Counting:
    """The problem must be bounded, and have no side conditions."""
    tick = options.budget.tick
    width = len(problem.variables)
    if width > tuning.most_variables:
        raise GaveUp
    yield Step(1e-4 + 2e-7 * width**2 * (1 + len(problem.constraints)))
    if (lattice := shifted_lattice(problem, tick)) is INFEASIBLE:
        return 0
    if not lattice.basis:
        return int(problem.is_solved_by(lattice.origin))
    rows = lattice.rows_of(problem.inequalities(), tick)
    vertices = yield from find_vertices(rows, tick)
    if vertices is None:
        raise GaveUp
    work = summing_work(vertices, tick)
    yield from give_notice(work)
    return sum_of_cones(vertices, work, options)
