"""Solve a model: standard form, engine, and the map back; or, if it is bounded, list its points."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from math import gcd
from typing import Any

import numpy as np

from ..engine.limits import OUT_OF_MEMORY, Budget, Incomplete
from ..engine.methods import LOG
from ..engine.solve import check_options, solve_system
from ..errors import LimitExceeded
from ..geometry.arrays import Matrix, in_blocks, in_order, joined_in_order
from ..geometry.lattice import Tick, Vector, echelon, integer_kernel, no_tick
from ..problem.constraints import Declaration, LinearConstraint
from ..problem.free_lattice import FreeLattice
from ..problem.ranges import implied_bounds
from ..problem.standard_form import Standardised, standardised
from ..search.enumeration import Run, solution_runs
from ..search.listing import chunks_of
from .by_name import within
from .solutions import IncompleteSolutions, SolutionSet

_LISTED_RANK = 60


def solution_set(
    variables: tuple[Declaration, ...],
    constraints: tuple[LinearConstraint, ...],
    budget: Budget,
    method: str = "auto",
    threads: int | None = None,
    caps: Sequence[int | None] | None = None,
    executor: Any = None,
) -> SolutionSet:
    """`caps` lets the search leave out the rows that pass them, on variables with only a lower bound.

    A particular row is compared as it is, and a basis vector as if added to the lower bounds.
    """
    check_options(method, threads, executor)
    unslacked = variables
    if method == "auto" and _is_plainly_bounded(variables, constraints, budget.tick):
        unslacked = tuple(map(_without_ceiling, variables))
        rank = len(variables) - sum(c.relation == "=" for c in constraints)
        if rank <= _LISTED_RANK or not _is_plainly_bounded(unslacked, constraints, budget.tick):
            runs = solution_runs(within(variables, None, caps), constraints, budget.tick)
            return listed(variables, constraints, runs, budget)
        # The engine is faster at choosing a few among very many. The constraints alone leave it no
        # direction to go on in, so the bounds only have to prune.
        caps = [None if v.lower is None else v.upper for v in within(variables, None, caps)]
    system = standardised(unslacked, constraints, budget.tick)
    for column, j in enumerate(system.measured if caps else ()):
        if caps and (cap := caps[j]) is not None:
            system.upper[column] = max(0, cap - system.origin[j])
    width = len(system.names)
    no_rows = np.zeros((0, len(variables)), dtype=np.int64)
    infeasible = SolutionSet(no_rows, no_rows, no_rows, variables, constraints)
    if not system.homogeneous and not _has_integer_point(system.rows, width, budget.tick):
        return infeasible
    lattice = FreeLattice(system.lines, len(variables), budget.tick)

    def stopped_at(limit: str, message: str, partial: Callable[[], Incomplete | None]) -> LimitExceeded:
        def collect() -> IncompleteSolutions | None:
            found, names = partial(), tuple(variable.name for variable in variables)
            if found is None:
                return None
            return IncompleteSolutions(names, *_generators(system, lattice, found.rows, no_tick))

        return LimitExceeded(limit, message, collect)

    try:
        solutions = solve_system(system.rows, width, system.upper, budget, method, threads, executor)
    except LimitExceeded as error:
        stopped = error
        raise stopped_at(error.limit, str(error), lambda: stopped.partial) from None
    if not system.homogeneous and not solutions[:, -1].any():
        return infeasible
    try:
        return SolutionSet(*_generators(system, lattice, solutions, budget.tick), variables, constraints)
    except LimitExceeded as error:
        raise stopped_at(error.limit, str(error), lambda: Incomplete(solutions)) from None
    except MemoryError:
        raise LimitExceeded(*OUT_OF_MEMORY) from None


def _is_plainly_bounded(
    variables: Sequence[Declaration], constraints: Sequence[LinearConstraint], tick: Tick
) -> bool:
    """Such a set is its own list of particular rows. A cone is left to presolve, which is faster."""
    if not any(c.rhs for c in constraints) and not any(v.lower or v.upper for v in variables):
        return False
    return not any(None in side for side in implied_bounds(variables, constraints, tick))


def _without_ceiling(variable: Declaration) -> Declaration:
    has_range = variable.lower is not None and variable.upper is not None and variable.lower <= variable.upper
    return replace(variable, upper=None) if has_range else variable


def listed(
    variables: tuple[Declaration, ...],
    constraints: tuple[LinearConstraint, ...],
    runs: Iterator[Run],
    budget: Budget,
) -> SolutionSet:
    LOG.info("lattice enumeration: every variable is bounded")
    budget.begin("listing")
    no_rows = np.zeros((0, len(variables)), dtype=np.int64)
    chunks = [no_rows]

    def collect() -> IncompleteSolutions:
        found = in_order(np.vstack(chunks)[: budget.max_solutions])
        return IncompleteSolutions(tuple(v.name for v in variables), found, no_rows, no_rows)

    try:
        chunks_of(runs, len(variables), budget, chunks)
        return SolutionSet(joined_in_order(chunks, budget.tick), no_rows, no_rows, variables, constraints)
    except LimitExceeded as error:
        limit, message = error.limit, str(error)
    except MemoryError:
        limit, message = OUT_OF_MEMORY
    if limit == "memory_limit":
        del chunks[2:]
    raise LimitExceeded(limit, message, collect)


def _generators(
    system: Standardised, lattice: FreeLattice, solutions: Matrix, tick: Tick
) -> tuple[Matrix, Matrix, Matrix]:
    points = [system.points(np.zeros((int(system.homogeneous), solutions.shape[1]), dtype=np.int64))]
    directions = [points[0][:0]]
    for block in in_blocks(solutions, tick):
        is_point = np.zeros(len(block), dtype=bool) if system.homogeneous else block[:, -1] == 1
        points.append(lattice.representatives(system.points(block[is_point])))
        directions.append(lattice.representatives(system.directions(block[~is_point])))
    points[0] = lattice.representatives(points[0])
    return joined_in_order(points, tick), joined_in_order(directions, tick), lattice.basis


def _has_integer_point(rows: list[Vector], width: int, tick: Tick) -> bool:
    """Say whether the last column can be 1 when signs are ignored. If not, the search can be skipped."""
    # A row with a unit in a column of its own, such as a slack, can always be met.
    private = []
    for j in range(width - 1):
        tick()
        if sum(abs(row[j]) for row in rows) == 1:
            private.append(j)
    rows = [row for row in rows if not any(row[j] for j in private)]
    if len(rows) < 2:
        return all(gcd(*row) == gcd(*row[:-1]) for row in rows)
    kernel = integer_kernel(echelon(rows, tick), width, tick)
    return gcd(*(vector[-1] for vector in kernel)) == 1
