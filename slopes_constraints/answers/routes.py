"""The three routes to the generators of one independent part, and the choice between them."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from math import gcd

import numpy as np

from ..engine import (
    TriangulationPlan,
    has_many_facets,
    patience,
    plan_triangulation,
    plan_without_deadline,
    solve_planned,
    solve_sparse,
)
from ..errors import LimitExceeded
from ..geometry import SparseMatrix, SparseRow, as_array, dense_row, is_last_column_spanned, stack_sorted
from ..matrices import Matrix
from ..problem import Declaration, Problem, implied_bounds, lattice_cone, standardise
from ..runs import LOG, Budget, Options, Tick, no_tick, restated
from ..search import Segment, append_points, solution_segments
from .generators import Generators, no_generators

Caps = Sequence[int | None]

_LISTED_RANK = 60
_PLANNED_DIMENSION = 16
# What a plan may cost before any other method has run: with many inequalities, and with free variables.
_MANY_FACETS_SECONDS, _FREE_SECONDS = 0.2, 0.004
# The engine would plan again, so a shorter trial of its other methods is not worth making.
_SHORTEST_TRIAL = 0.1
_INTEGER_CHECK_ENTRIES = 100_000


def solve_part(problem: Problem, options: Options, caps: Caps | None = None) -> Generators:
    """After a limit, the error's `partial` holds the `Generators` so far, or None."""
    tick = options.budget.tick
    if options.method == "auto" and _is_plainly_bounded(problem, tick):
        capped = tuple(map(_capped, problem.variables, caps)) if caps else problem.variables
        unslacked = Problem(tuple(map(_without_ceiling, problem.variables)), problem.constraints)
        if _dimension(problem) <= _LISTED_RANK or not _is_plainly_bounded(unslacked, tick):
            return by_listing(
                solution_segments(capped, problem.constraints, tick), len(capped), options.budget
            )
        # The engine is faster at choosing a few among very many. The constraints alone leave it no
        # direction to go on in, so the bounds only have to prune.
        return by_standard_form(unslacked, options, [None if v.lower is None else v.upper for v in capped])
    found = None if caps or problem.is_cone else by_triangulation_if_best(problem, options)
    return found or by_standard_form(problem, options, caps)


def by_triangulation_if_best(problem: Problem, options: Options) -> Generators | None:
    """Triangulate the problem as it is stated, where that is asked for or is predicted to be best."""
    budget = options.budget
    seconds = _planning_seconds(problem) if options.method == "auto" else 0
    if not seconds and not (
        options.method == "triangulation"
        and _dimension(problem) <= _PLANNED_DIMENSION
        and _is_indirect(problem)
    ):
        return None
    cone = lattice_cone(problem, budget.tick)
    if cone is None:
        return no_generators(len(problem.variables))
    budget.begin("geometry")
    plan = plan_triangulation(cone, budget.tick, seconds) if seconds else plan_without_deadline(cone, budget)
    if plan is None or (seconds and patience(plan) * plan.seconds > _SHORTEST_TRIAL):
        return None
    LOG.info("triangulation in dimension %d: %.0f points", len(plan.cone.basis), plan.points)
    return _by_triangulation(problem, plan, options)


def _dimension(problem: Problem) -> int:
    """The dimension of the solutions, if the equations are independent."""
    return len(problem.variables) - sum(c.relation == "=" and not c.modulus for c in problem.constraints)


def _is_indirect(problem: Problem) -> bool:
    """Whether the standard form needs columns that are not the problem's variables."""
    return any(c.relation != "=" or c.modulus for c in problem.constraints) or _has_free_variable(problem)


def _has_free_variable(problem: Problem) -> bool:
    return any(v.lower is None and v.upper is None for v in problem.variables)


def _planning_seconds(problem: Problem) -> float:
    dimension = _dimension(problem)
    inequalities = sum(c.relation != "=" for c in problem.constraints)
    # Many equations are better left to the engine's sparse presolve.
    if dimension > _PLANNED_DIMENSION or len(problem.variables) > 3 * _PLANNED_DIMENSION or inequalities < 2:
        return 0
    bounds = sum((v.lower is not None) + (v.upper is not None) for v in problem.variables)
    if has_many_facets(inequalities + bounds, dimension):
        return _MANY_FACETS_SECONDS
    return _FREE_SECONDS if _has_free_variable(problem) else 0


def _by_triangulation(problem: Problem, plan: TriangulationPlan, options: Options) -> Generators:
    width = len(problem.variables)
    lines = as_array([line[:width] for line in plan.cone.lines], width)

    def generators(rows: Matrix, _: Tick) -> Generators:
        if plan.cone.width == width:
            return Generators(as_array([problem.corner], width), rows, lines)
        is_point = rows[:, -1] == 1
        return Generators(rows[is_point, :-1], rows[~is_point, :-1], lines)

    return _translated(
        lambda: solve_planned(plan, options),
        generators,
        options.budget,
    )


def by_standard_form(problem: Problem, options: Options, caps: Caps | None = None) -> Generators:
    budget, corner = options.budget, problem.corner
    system = standardise(problem, budget.tick)
    for column, j in enumerate(system.measured if caps else ()):
        if caps and (cap := caps[j]) is not None:
            system.upper[column] = max(0, cap - corner[j])
    width = len(system.names)
    if not system.homogeneous and not _has_integer_point(system.rows, width, budget.tick):
        return no_generators(len(corner))

    def generators(rows: Matrix, tick: Tick) -> Generators:
        if system.homogeneous:
            points = np.zeros((1, width), dtype=np.int64)
        else:
            is_point = rows[:, -1] == 1
            points, rows = rows[is_point], rows[~is_point]
        return Generators(
            system.back.points(points, tick),
            system.back.directions(rows, tick),
            as_array(system.lines, len(corner)),
        )

    def solve() -> Matrix:
        return solve_sparse(system.rows, width, system.upper, options)

    return _translated(solve, generators, budget)


def _translated(
    solve: Callable[[], Matrix], generators: Callable[[Matrix, Tick], Generators], budget: Budget
) -> Generators:
    """Turn the engine's rows into generators, and likewise those it had when a limit stopped it."""
    try:
        rows = solve()
    except LimitExceeded as error:
        stop = error
        raise LimitExceeded(
            error.limit, str(error), lambda: stop.partial and generators(stop.partial.rows, no_tick)
        ) from None
    try:
        return generators(rows, budget.tick)
    except LimitExceeded as error:
        raise LimitExceeded(error.limit, str(error), lambda: generators(rows, no_tick)) from None


def by_listing(runs: Iterator[Segment], width: int, budget: Budget) -> Generators:
    LOG.info("lattice enumeration: every variable is bounded")
    budget.begin("listing")
    no_rows = np.zeros((0, width), dtype=np.int64)
    chunks = [no_rows]
    try:
        append_points(runs, width, budget, chunks)
        return Generators(stack_sorted(chunks, budget.tick), no_rows, no_rows)
    except (LimitExceeded, MemoryError) as error:
        stop = restated(error)
    if stop.limit == "memory_limit":
        del chunks[2:]
    raise restated(stop, lambda: Generators(np.vstack(chunks)[: budget.max_solutions], no_rows, no_rows))


def _is_plainly_bounded(problem: Problem, tick: Tick) -> bool:
    """Such a set is its own list of particular rows. A cone is left to presolve, which is faster."""
    if problem.is_cone:
        return False
    return not any(None in side for side in implied_bounds(problem.variables, problem.constraints, tick))


def _capped(variable: Declaration, cap: int | None) -> Declaration:
    is_tighter = cap is not None and (variable.upper is None or cap < variable.upper)
    return replace(variable, upper=cap) if is_tighter else variable


def _without_ceiling(variable: Declaration) -> Declaration:
    has_range = variable.lower is not None and variable.upper is not None and variable.lower <= variable.upper
    return replace(variable, upper=None) if has_range else variable


def _has_integer_point(rows: list[SparseRow], width: int, tick: Tick) -> bool:
    """Say whether the last column may be 1 when signs are ignored. If not, the search can be skipped."""
    users, last = SparseMatrix(rows, tick).users, width - 1
    # A row with a unit in a column of its own, such as a slack, can always be met.
    rows = [
        row for row in rows if not any(abs(a) == 1 == len(users[j]) and j != last for j, a in row.items())
    ]
    if any(gcd(*row.values()) != gcd(*(a for j, a in row.items() if j != last)) for row in rows):
        return False
    if len(rows) < 2 or len(rows) * width > _INTEGER_CHECK_ENTRIES:
        return True
    return is_last_column_spanned([dense_row(row, range(width)) for row in rows], tick)
