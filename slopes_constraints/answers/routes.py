"""Runs the routes that `choice.py` chooses between. Each gives the generators of one independent part."""

from __future__ import annotations

from collections.abc import Callable
from math import gcd

import numpy as np

from ..engine import TriangulationPlan, solve_planned, solve_sparse
from ..errors import LimitExceeded
from ..geometry import SparseMatrix, SparseRow, as_array, dense_row, is_last_column_spanned, stack_sorted
from ..matrices import Matrix
from ..problem import Bounded, Problem, standardise
from ..runs import LOG, Budget, Options, Tick, no_tick, restated
from .choice import ByListing, ByStandardForm, ByTriangulation, PruningBounds, Route
from .counts import quick_count
from .generators import Generators, no_generators, reserve_points
from .points import blocks_of

# Past this many entries, looking for an integer point first costs more than it tends to save.
_INTEGER_CHECK_ENTRIES = 100_000
_LAST_LOOK_SECONDS = 0.04


def run_route(route: Route, options: Options) -> Generators:
    """After a limit, the error's `partial` holds the `Generators` so far, or None."""
    match route:
        case ByListing(problem, bounded):
            return _by_listing(len(problem.variables), bounded, options)
        case ByTriangulation(problem, plan):
            return _by_triangulation(problem, plan, options)
        case ByStandardForm(problem, pruning_bounds):
            return _by_standard_form(problem, pruning_bounds, options)


def _by_triangulation(problem: Problem, plan: TriangulationPlan | None, options: Options) -> Generators:
    width = len(problem.variables)
    if plan is None:
        return no_generators(width)
    LOG.info("triangulation in dimension %d: %.0f points", len(plan.cone.basis), plan.points)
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


def _by_standard_form(problem: Problem, pruning_bounds: PruningBounds | None, options: Options) -> Generators:
    budget, corner = options.budget, problem.corner
    system = standardise(problem, budget.tick)
    for column, j in enumerate(system.measured):
        if pruning_bounds and (most := pruning_bounds[j]) is not None:
            system.upper[column] = max(0, most - corner[j])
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
        raise restated(error, lambda: stop.partial and generators(stop.partial.rows, no_tick)) from None
    try:
        return generators(rows, budget.tick)
    except LimitExceeded as error:
        raise restated(error, lambda: generators(rows, no_tick)) from None


def _by_listing(width: int, bounded: Bounded | None, options: Options) -> Generators:
    budget, count = options.budget, 0
    LOG.info("search by lattice enumeration and propagation: every variable is bounded")
    budget.begin("listing")
    no_rows = np.zeros((0, width), dtype=np.int64)
    chunks = [no_rows]

    def look_ahead(seconds: float) -> bool:
        total = quick_count(bounded.problem, seconds) if bounded else None
        if isinstance(total, int) and (budget.max_solutions is None or total <= budget.max_solutions):
            # Joining and sorting copy the rows.
            reserve_points(budget, total, 8 * width * (2 * total - count))
        return total is not None

    try:
        budget.look_ahead = look_ahead
        for block in blocks_of(bounded, None, options):
            chunks.append(block)
            budget.count(count := count + len(block))
        budget.look_ahead = None
        reserve_points(budget, count, 8 * width * count)
        return Generators(stack_sorted(chunks, budget.tick), no_rows, no_rows)
    except (LimitExceeded, MemoryError) as error:
        stop = restated(error)
    finally:
        was_looking, budget.look_ahead = budget.look_ahead is not None, None
    if stop.limit == "memory_limit":
        del chunks[2:]
        try:  # The limit may have come before a look, and the error should give the size.
            if was_looking:
                look_ahead(_LAST_LOOK_SECONDS)
        except LimitExceeded as error:
            stop = error
    raise restated(stop, lambda: Generators(np.vstack(chunks)[: budget.max_solutions], no_rows, no_rows))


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
