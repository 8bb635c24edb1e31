"""Asks CP-SAT for an *uncovered* point: a nonzero point of the cone that lies above no claimed one.

If there is any, a minimal one lies within the bounds from the rays, so a finite search settles it.
"""

from __future__ import annotations

import math
from concurrent.futures import ThreadPoolExecutor, wait
from itertools import pairwise
from operator import le
from typing import Any

from ortools.sat.python import cp_model

from slopes_constraints.errors import LimitExceeded
from slopes_constraints.runs import Budget

from .cone import Rows, SlackLattice, inner

_LARGEST = 2**61


class Undecided(Exception):
    """Carries the reason why there is neither a proof nor a witness."""


def uncovered(
    lattice: SlackLattice, claimed: Rows, last: tuple[int, int] | None, budget: Budget
) -> list[int] | None:
    """Return an uncovered point, minimal if time allows, or None. `last` is a range for its last entry."""
    rays, known = lattice.rays(budget.tick), set(map(tuple, claimed))
    for ray in rays:
        if tuple(ray) not in known and (last is None or last[0] <= ray[-1] <= last[1]):
            return ray
    bounds = lattice.bounds(rays)
    if last:
        bounds[-1] = min(bounds[-1], last[1])
    floor = last[0] if last else 0
    if not rays or bounds[-1] < floor:
        return None
    # The rays alone generate a simplicial cone in which they span the whole lattice.
    if lattice.is_spanned_by(rays):
        return None
    cp, slacks = _cone_model(lattice, bounds)
    cp.add(slacks[-1] >= floor)
    _exclude(cp, slacks, bounds, claimed, budget)
    found = _solve(cp, slacks, budget)
    if found is None:
        return None
    if not any(found) or any(all(map(le, row, found)) for row in claimed):
        raise Undecided("CP-SAT gave a point that does not meet its constraints")
    cp, slacks = _cone_model(lattice, found)
    cp.add(slacks[-1] >= floor)
    cp.minimize(sum(slacks))
    try:
        return _solve(cp, slacks, budget) or found
    except (Undecided, LimitExceeded):
        return found


def _cone_model(lattice: SlackLattice, bounds: list[int]) -> tuple[Any, list[Any]]:
    """Return a CpModel of the nonzero lattice points from 0 to `bounds`, and the variables of the slacks."""
    ends = [[entry * bound for entry, bound in zip(row, bounds, strict=True)] for row in lattice.inverse]
    ranges = [
        (
            -(sum(-e for e in row if e < 0) // lattice.denominator),
            sum(e for e in row if e > 0) // lattice.denominator,
        )
        for row in ends
    ]
    spans = [high - low + 1 for low, high in ranges]
    columns = [list(column) for column in zip(*lattice.basis, strict=True)]
    if sum(bounds) + sum(spans) + max(inner(list(map(abs, column)), spans) for column in columns) > _LARGEST:
        raise Undecided("the numbers are too large for CP-SAT's 64-bit integers")
    cp: Any = cp_model.CpModel()
    slacks = [cp.new_int_var(0, bound, "") for bound in bounds]
    coordinates = [cp.new_int_var(low, high, "") for low, high in ranges]
    for slack, column in zip(slacks, columns, strict=True):
        cp.add(slack == cp_model.LinearExpr.weighted_sum(coordinates, column))
    cp.add(sum(slacks) >= 1)
    return cp, slacks


def _exclude(cp: Any, slacks: list[Any], bounds: list[int], claimed: Rows, budget: Budget) -> None:
    """Require the point to be lower than each claimed row somewhere."""
    claimed = [row for row in claimed if all(map(le, row, bounds))]
    lower_than = []
    for j, slack in enumerate(slacks):
        literals = {value: cp.new_bool_var("") for value in sorted({row[j] for row in claimed} - {0})}
        for value, literal in literals.items():
            budget.tick()
            cp.add(slack < value).only_enforce_if(literal)
            cp.add(slack >= value).only_enforce_if(~literal)
        for smaller, larger in pairwise(literals.values()):
            cp.add_implication(smaller, larger)
        lower_than.append(literals)
    for row in claimed:
        budget.tick()
        cp.add_bool_or([literals[value] for literals, value in zip(lower_than, row, strict=True) if value])


def _solve(cp: Any, slacks: list[Any], budget: Budget) -> list[int] | None:
    """Return the slacks of a solution, or None if CP-SAT proves that there is none."""
    budget.tick()
    solver: Any = cp_model.CpSolver()
    if math.isfinite(seconds := budget.seconds_left()):
        solver.parameters.max_time_in_seconds = max(0.0, seconds)
    solver.parameters.num_workers = 1
    # Presolve would undo the lattice coordinates. Leaving it out also leaves less to trust.
    solver.parameters.cp_model_presolve = False
    solver.parameters.linearization_level = 0
    # CP-SAT would swallow Ctrl-C. In a thread, it leaves this one free to take it.
    solver.parameters.catch_sigint_signal = False
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(solver.solve, cp)
        try:
            status = running.result()
        finally:
            while not running.done():
                solver.stop_search()
                wait([running], 0.02)
    if status == cp_model.INFEASIBLE:
        return None
    if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return [solver.value(slack) for slack in slacks]
    if status == cp_model.MODEL_INVALID:
        raise Undecided(f"CP-SAT refused the model: {cp.validate():.200}")
    raise Undecided("the time limit ran out before CP-SAT finished")
