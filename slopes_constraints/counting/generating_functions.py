"""Counting by Barvinok's method in the lattice's coordinates. It suits large numbers in few dimensions."""

from __future__ import annotations

from ..geometry import find_vertices, sum_of_cones, summing_work
from ..problem import Problem, shifted_lattice
from ..runs import Options
from .turns import Counting, Turn, give_notice

_MOST_VARIABLES = 1000


def by_generating_functions(problem: Problem, options: Options) -> Counting:
    """The problem must be bounded, and have no side conditions."""
    tick, width = options.budget.tick, len(problem.variables)
    if width > _MOST_VARIABLES:
        return None
    yield Turn(1e-4 + 2e-7 * width**2 * (1 + len(problem.constraints)))
    if (lattice := shifted_lattice(problem, tick)) is None:
        return 0
    if not lattice.basis:
        return int(problem.is_solved_by(lattice.origin))
    rows = lattice.rows_of(problem.inequalities(), tick)
    walk = find_vertices(rows, tick)
    try:
        while True:
            yield Turn(next(walk))
    except StopIteration as end:
        vertices = end.value
    if vertices is None:
        return None
    work = summing_work(vertices, tick)
    yield from give_notice(work)
    return sum_of_cones(vertices, work, options)
