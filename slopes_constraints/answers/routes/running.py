"""Runs the routes that `choice.py` chooses between. Each gives the generators of one independent part."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from math import gcd

import numpy as np

from ...counting import refusal_if_too_large
from ...engine import TriangulationPlan, solve_planned, solve_sparse
from ...errors import LimitExceeded
from ...geometry import Terms, as_array, dense_row, is_last_column_spanned, stack_sorted
from ...matrices import Matrix
from ...problem import INFEASIBLE, Infeasible, Problem
from ...problem.bounds import Bounded
from ...problem.forms import standardise
from ...runs import LOG, Budget, LookAhead, Options, Tick, no_tick, restated
from ..tuning import tuning
from .choice import ByListing, ByStandardForm, ByTriangulation, PruningBounds, Route
from .counts import quick_count
from .generators import Generators, no_generators, reserve_points
from .points import blocks_of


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
        lambda: solve_planned(plan, options, refusal_if_too_large),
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
        return solve_sparse(system.rows, width, system.upper, options, refusal_if_too_large)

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


def _by_listing(width: int, bounded: Bounded | Infeasible, options: Options) -> Generators:
    budget = options.budget
    count = 0
    LOG.info("search by lattice enumeration and propagation: every variable is bounded")
    budget.meter.begin("listing")
    no_rows = as_array([], width)
    chunks = [no_rows]

    def look(seconds: float) -> bool:
        total = None if bounded is INFEASIBLE else quick_count(bounded.problem, seconds)
        if isinstance(total, int) and (
            budget.limits.max_solutions is None or total <= budget.limits.max_solutions
        ):
            # Joining and sorting copy the rows.
            reserve_points(budget, total, 8 * width * (2 * total - count))
        return total is not None

    look_ahead = LookAhead(budget.limits, look)
    try:
        with budget.watched_by(look_ahead):
            # A solution set never rests on CP-SAT's word.
            for block in blocks_of(bounded, None, options._replace(method="native")):
                chunks.append(block)
                count += len(block)
                budget.report(count, budget.meter.fraction)
        reserve_points(budget, count, 8 * width * count)
        return Generators(stack_sorted(chunks, budget.tick), no_rows, no_rows)
    except (LimitExceeded, MemoryError) as error:
        stop = restated(error)
    if stop.limit == "memory_limit":
        del chunks[2:]
        try:
            look_ahead.look_last()
        except LimitExceeded as error:
            stop = error
    raise restated(
        stop, lambda: Generators(np.vstack(chunks)[: budget.limits.max_solutions], no_rows, no_rows)
    )


def _has_integer_point(rows: list[Terms], width: int, tick: Tick) -> bool:
    """Say whether the last column may be 1 when signs are ignored. If not, the search can be skipped."""
    uses = Counter(j for row in rows for j, _ in row)
    tick()
    last = width - 1
    # A row with a unit in a column of its own, such as a slack, can always be met.
    rows = [row for row in rows if not any(abs(a) == 1 == uses[j] and j != last for j, a in row)]
    if any(gcd(*dict(row).values()) != gcd(*(a for j, a in row if j != last)) for row in rows):
        return False
    if len(rows) < 2 or len(rows) * width > tuning.integer_check_entries:
        return True
    return is_last_column_spanned([dense_row(row, range(width)) for row in rows], tick)
