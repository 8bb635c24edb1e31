"""Short equations that follow from a problem's own.

Propagation reads one row at a time, and so cannot see them.

In a 4 by 4 magic square, for example, the corners add up to the magic sum.
"""

from __future__ import annotations

from itertools import combinations

from ...geometry import Vector, echelon, integer_kernel, lll_reduced, plus_multiple
from ...runs import Tick
from ..constraints import LinearConstraint, integer_constraint
from ..problem import Problem
from ..tuning import tuning


def implied_equations(problem: Problem, tick: Tick) -> list[LinearConstraint]:
    """Return some that are no longer than the problem's equations, if those are few and overlap."""
    width = len(problem.variables)
    equations = [
        c
        for c in problem.constraints
        if c.relation == "=" and not c.modulus and len(c.terms) >= tuning.implying_terms
    ]
    small = [c for c in equations if all(abs(a) <= tuning.implying_entry for _, a in c.terms)]
    if width > tuning.implying_variables or not tuning.implying_equations <= len(small) <= width:
        return []
    rows = [[*c.dense(width), c.rhs] for c in small]
    # The rows that are orthogonal to the kernel are all the integer rows in the span of these.
    kernel = integer_kernel(echelon(rows, tick), width + 1, tick)
    span = integer_kernel(echelon(kernel, tick), width + 1, tick)
    longest = max(len(c.terms) for c in small)
    heavy = 1 + max(abs(c.rhs) for c in small)
    reduced = lll_reduced([[*(heavy * a for a in row[:-1]), row[-1]] for row in span], tick)
    given = set(map(_signed, rows))
    found = dict.fromkeys(
        map(_signed, [*rows, *([*(a // heavy for a in row[:-1]), row[-1]] for row in reduced)])
    )
    for one, other in combinations(list(found), 2):
        tick()
        found.update(dict.fromkeys(_signed(plus_multiple(one, sign, other)) for sign in (1, -1)))
    short = [row for row in found if row not in given and 0 < sum(map(abs, row[:-1])) <= longest]
    short.sort(key=lambda row: sum(map(abs, row[:-1])))
    return [
        integer_constraint(dict(enumerate(row[:-1])), "=", row[-1])
        for row in short[: tuning.implied_rows * len(small)]
    ]


def _signed(row: Vector) -> tuple[int, ...]:
    return tuple(row) if row >= [0] * len(row) else tuple(-a for a in row)
