"""A box around the solutions of a bounded problem: by interval arithmetic, or else by linear programs."""

from __future__ import annotations

from ..errors import InputError
from ..geometry import Interval, Polyhedron
from ..runs import Tick
from .lattice_form import shifted_lattice
from .problem import Problem
from .ranges import implied_ranges


def bounding_box(problem: Problem, tick: Tick) -> list[Interval] | None:
    """Return a range for each variable, or None where that shows the problem to be infeasible.

    Raise `InputError`, with the name of a variable, if the problem is not bounded.
    """
    implied = implied_ranges(problem, tick)
    ranges = list(zip(implied.lower, implied.upper, strict=True))
    if open_ended := [j for j, ends in enumerate(ranges) if None in ends]:
        if (lattice := shifted_lattice(problem, tick)) is None:
            return None
        rows = [lattice.row_of(inequality) for inequality in problem.inequalities()]
        forms = [[*(vector[j] for vector in lattice.basis), lattice.origin[j]] for j in open_ended]
        polyhedron = Polyhedron(rows, forms, len(lattice.basis), tick)
        if polyhedron.is_empty:
            return None
        for form, j in enumerate(open_ended):
            ranges[j] = polyhedron.integer_range(form)
    box = []
    for variable, (low, high) in zip(problem.variables, ranges, strict=True):
        if low is None or high is None:
            side = "upper" if high is None else "lower"
            raise InputError(f"nothing bounds {variable.name}, so it has endless values; give {side}=")
        box.append((low, high))
    return box if all(low <= high for low, high in box) else None
