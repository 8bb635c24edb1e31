"""A `Problem` in CP-SAT's own constraints, so that CP-SAT can answer it alone.

It uses none of our presolve, bounds or searches, nor propagation's form of a condition.
"""

from __future__ import annotations

from typing import Any, NamedTuple

from slopes_constraints.problem import Problem
from slopes_constraints.runs import Tick
from slopes_constraints.search import CpModelWriter

from .proof.claims import vertex_box
from .tuning import tuning

# CP-SAT needs bounds. A variable without a proved one gets so many values on that side.
_WINDOW = 10**9


class Restated(NamedTuple):
    """The first variables of `cp` are the model's.

    Unless it `is_whole`, it has only a window of the solutions.
    """

    cp: Any
    is_whole: bool


def restated_for_cp_sat(problem: Problem, tick: Tick) -> Restated:
    """Raise `InputError` if its numbers are too large."""
    lower, upper = _propagated_bounds(problem, tick)
    is_whole = None not in lower and None not in upper
    if not is_whole and (box := vertex_box(problem.variables, problem.constraints, tick)) is not None:
        lower, upper, is_whole = [low for low, _ in box], [high for _, high in box], True
    ranges = [
        (
            min(high or 0, 0) - _WINDOW if low is None else low,
            max(low or 0, 0) + _WINDOW if high is None else high,
        )
        for low, high in zip(lower, upper, strict=True)
    ]
    writer = CpModelWriter(ranges, tick)
    for constraint in (*problem.constraints, *problem.bound_constraints()):
        writer.add_constraint(constraint, ())
    for condition in problem.conditions:
        condition.restate(writer)
    return Restated(writer.cp, is_whole)


def _propagated_bounds(problem: Problem, tick: Tick) -> tuple[list[int | None], list[int | None]]:
    """Where a sum is at most b, a term is at most b less the least values of the others."""
    lower, upper = [v.lower for v in problem.variables], [v.upper for v in problem.variables]
    rows = [
        ([(j, -s * a) for j, a in c.terms], -s * c.rhs)
        for c in problem.constraints
        if not c.modulus
        for s in c.signs
    ]
    for _ in range(tuning.bounding_rounds):
        for terms, most in rows if None in lower or None in upper else ():
            tick()
            least = [None if (end := (lower if a > 0 else upper)[j]) is None else a * end for j, a in terms]
            room, endless = most - sum(filter(None, least)), least.count(None)
            for (j, a), own in zip(terms, least, strict=True):
                if endless == (own is None) and (upper if a > 0 else lower)[j] is None:
                    reach = (room + (own or 0)) // abs(a)
                    (upper if a > 0 else lower)[j] = reach if a > 0 else -reach
    return lower, upper
