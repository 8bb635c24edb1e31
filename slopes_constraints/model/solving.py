"""Solve a model: standard form, engine, and the map back."""

from __future__ import annotations

from math import gcd

import numpy as np

from ..engine.limits import Budget
from ..engine.solve import solve_system
from ..errors import LimitExceeded
from ..geometry.lattice import Tick, Vector, echelon, integer_kernel
from .arrays import Matrix
from .lines import FreeLattice
from .solutions import IncompleteSolutions, SolutionSet
from .standard_form import Standardised, standardised
from .system import Declaration, LinearConstraint


def solution_set(
    variables: tuple[Declaration, ...],
    constraints: tuple[LinearConstraint, ...],
    budget: Budget,
    method: str,
    threads: int | None,
) -> SolutionSet:
    system = standardised(variables, constraints, budget.tick)
    width = len(system.names)
    no_rows = np.zeros((0, len(variables)), dtype=np.int64)
    infeasible = SolutionSet(no_rows, no_rows, no_rows, variables, constraints)
    if not system.homogeneous and not _has_integer_point(system.rows, width, budget.tick):
        solve_system([], 0, [], budget, method, threads)  # A bad option is refused whatever the answer.
        return infeasible
    lattice = FreeLattice(system.lines, len(variables), budget.tick)
    try:
        solutions = solve_system(system.rows, width, system.upper, budget, method, threads)
    except LimitExceeded as error:
        stopped = error

        def collect() -> IncompleteSolutions | None:
            if stopped.partial is None:
                return None
            names = tuple(variable.name for variable in variables)
            return IncompleteSolutions(names, *_generators(system, lattice, stopped.partial.rows))

        raise LimitExceeded(error.limit, str(error), collect) from None
    if not system.homogeneous and not solutions[:, -1].any():
        return infeasible
    return SolutionSet(*_generators(system, lattice, solutions), variables, constraints)


def _generators(
    system: Standardised, lattice: FreeLattice, solutions: Matrix
) -> tuple[Matrix, Matrix, Matrix]:
    if system.homogeneous:
        points, directions = np.zeros((1, solutions.shape[1]), dtype=np.int64), solutions
    else:
        points, directions = solutions[solutions[:, -1] == 1], solutions[solutions[:, -1] == 0]
    particular = lattice.representatives(system.points(points))
    return particular, lattice.representatives(system.directions(directions)), lattice.basis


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
