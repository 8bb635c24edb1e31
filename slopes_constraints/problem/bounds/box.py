"""A box around the solutions of a bounded problem: by interval arithmetic, or else by linear programs."""

from __future__ import annotations

from ...errors import InputError
from ...geometry import Interval
from ...runs import Tick
from ..outcomes import INFEASIBLE, Infeasible
from ..problem import Problem
from .programs import feasible_program
from .ranges import Ranges, implied_ranges
from .reasons import check_ranges


def bounding_box(problem: Problem, tick: Tick) -> list[Interval] | Infeasible:
    """Return a range for each variable.

    Raise `InputError`, with the name of a variable, if the problem is not bounded.
    """
    ranges = closed_ranges(problem, implied_ranges(problem, tick), tick)
    if ranges is INFEASIBLE:
        return INFEASIBLE
    box = []
    for variable, low, high in zip(problem.variables, ranges.lower, ranges.upper, strict=True):
        if low is None or high is None:
            raise endless_variable(problem, variable.name, high is None)
        box.append((low, high))
    return box


def endless_variable(problem: Problem, name: str, rises: bool) -> InputError:
    reason = "and side conditions need bounds here" if problem.conditions else "so it has endless values"
    advice = (
        f"an upper bound, as in {name} <= 100, or with upper= in Python"
        if rises
        else f"a lower bound, as in {name} >= -100, or with lower= in Python"
    )
    return InputError(f"nothing bounds {name}, {reason}; give it {advice}")


def closed_ranges(problem: Problem, ranges: Ranges, tick: Tick) -> Ranges | Infeasible:
    """Fill in every bound that the linear constraints imply."""
    if ranges.is_empty:
        return INFEASIBLE
    open_ended = [j for j, ends in enumerate(zip(ranges.lower, ranges.upper, strict=True)) if None in ends]
    if not open_ended:
        return ranges
    sums = [((j, 1),) for j in open_ended]
    if (program := feasible_program(problem, sums, tick)) is INFEASIBLE:
        return INFEASIBLE
    known = [ranges.ends(j) for j in open_ended]
    for place, j in enumerate(open_ended):
        ranges.narrow(j, 1, *program.range_of(place))
    check_ranges(problem, zip(sums, known, map(ranges.ends, open_ended), strict=True), program.reasons)
    return INFEASIBLE if ranges.is_empty else ranges
