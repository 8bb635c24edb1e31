"""The solutions one by one, or the values that some variables have in them, without the whole set."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import closing
from itertools import count

import numpy as np

from ...errors import InputError
from ...geometry import as_array, exact_sum
from ...matrices import Matrix
from ...problem import INFEASIBLE, Infeasible, LinearConstraint, Problem
from ...problem.bounds import Bounded, Unbounded, as_bounded, bounded_core
from ...problem.conditions import SideCondition
from ...problem.presolve import independent_parts, join_parts, presolve_problem, with_settled_conditions
from ...runs import Budget, Options, Tick, restated
from ...search import Point, listing_search
from ..tuning import tuning
from .best import first_point
from .finiteness import required_box


def lazy_points(problem: Problem, on: Sequence[int] | None, options: Options) -> Iterator[Point]:
    return _one_by_one(point_blocks(problem, on, options), options.budget.tick)


def point_blocks(problem: Problem, on: Sequence[int] | None, options: Options) -> Iterator[Matrix]:
    """Give each solution once, or with `on` each value of those variables. Bad input is refused at the call.

    Only with `on` may the points be endless.
    """
    if on is None:
        return _counted(_whole_points(problem, options), options.budget)
    shown = list(dict.fromkeys(on))
    columns = [shown.index(j) for j in on] if len(shown) < len(on) else slice(None)
    return _counted((block[:, columns] for block in _projections(problem, shown, options)), options.budget)


def blocks_of(
    bounded: Bounded | Infeasible, shown: Sequence[int] | None, options: Options
) -> Iterator[Matrix]:
    if bounded is INFEASIBLE:
        return
    if not bounded.problem.variables:
        if bounded.problem.is_solved_by(()):
            yield np.zeros((1, 0), dtype=np.int64)
        return
    done = 0.0
    with closing(listing_search(bounded, shown, options)) as search:
        for step in search:
            done += step.work
            options.budget.foresee(done / (done + step.left) if step.left else -1)
            if step.points is not None and len(step.points):
                yield step.points


def blocks_of_whole(problem: Problem, options: Options) -> Iterator[Matrix]:
    """List a problem that is bounded and connected.

    It asks for no first point, so it takes opaque constraints.
    """
    tick = options.budget.tick
    if (presolved := presolve_problem(problem, tick)) is not INFEASIBLE:
        for block in blocks_of(as_bounded(presolved.problem, tick), None, options):
            yield presolved.back.points(block, tick)


def _one_by_one(blocks: Iterator[Matrix], tick: Tick) -> Iterator[Point]:
    for block in blocks:
        for start in range(0, len(block), tuning.rows_between_ticks):
            tick()
            rows = block[start : start + tuning.rows_between_ticks]
            # By columns, no list is made for each point.
            yield from (
                zip(*rows.T.tolist(), strict=True)
                if 0 < rows.shape[1] < len(rows)
                else map(tuple, rows.tolist())
            )


def _counted(blocks: Iterator[Matrix], budget: Budget) -> Iterator[Matrix]:
    total = 0
    try:
        for block in blocks:
            budget.recount(total := total + len(block))
            yield block
    except MemoryError as error:
        raise restated(error) from None


def _whole_points(problem: Problem, options: Options) -> Iterator[Matrix]:
    tick = options.budget.tick
    if (presolved := presolve_problem(problem, tick)) is INFEASIBLE:
        return iter(())
    try:
        bounded = as_bounded(presolved.problem, tick)
    except Unbounded:
        finite = required_box(problem, options)  # Not the presolved one: an error has the user's names.
        return iter(()) if finite is INFEASIBLE else _whole_points(finite, options)

    def blocks() -> Iterator[Matrix]:
        parts = [p for p in independent_parts(presolved.problem, tick) if p.rows]
        # Otherwise each solution of one part would find out again that another has none.
        if len(parts) < 2 or first_point(presolved.problem, options) is not None:
            options.budget.meter.begin("listing")
            yield from (presolved.back.points(block, tick) for block in blocks_of(bounded, None, options))

    return blocks()


def _projections(problem: Problem, shown: list[int], options: Options) -> Iterator[Matrix]:
    tick = options.budget.tick
    problem = with_settled_conditions(problem, tick)
    rules: tuple[LinearConstraint | SideCondition, ...] = (*problem.constraints, *problem.conditions)
    if not all(c.holds(()) for c in rules if not c.positions):
        return iter(())
    problem = Problem(
        problem.variables,
        tuple(c for c in problem.constraints if c.terms),
        tuple(c for c in problem.conditions if c.positions),
    )
    parts = independent_parts(problem, tick)
    is_shown = set(shown)
    seen = join_parts(problem, (part for part in parts if not is_shown.isdisjoint(part.columns)), tick)
    places = {j: place for place, j in enumerate(seen.columns)}
    try:
        values = _values_of(seen.problem, [places[j] for j in shown], options)
    except InputError:  # What is endless in one part does not matter if another has no solution.
        if len(parts) > 1 and first_point(problem, options) is None:
            return iter(())
        raise

    def blocks() -> Iterator[Matrix]:
        if (len(parts) < 2 and shown) or first_point(problem, options) is not None:
            options.budget.meter.begin("listing")
            yield from values

    return blocks()


def _values_of(problem: Problem, shown: list[int], options: Options) -> Iterator[Matrix]:
    tick = options.budget.tick
    try:
        return blocks_of(as_bounded(problem, tick), shown, options)
    except Unbounded:
        core = bounded_core(problem, tick)
    if not core.moving.isdisjoint(j for c in problem.conditions for j in c.positions):
        finite = required_box(problem, options)
        return iter(()) if finite is INFEASIBLE else _values_of(finite, shown, options)
    if core.moving.isdisjoint(shown):
        return blocks_of(as_bounded(core.problem, tick), shown, options)
    return _in_shells(problem, shown, options)


def _in_shells(problem: Problem, shown: list[int], options: Options) -> Iterator[Matrix]:
    """Give endless values, in boxes that double around one solution. So each comes after a finite time."""
    if (centre := first_point(problem, options)) is None:
        return
    away = as_array([[-centre[j] for j in shown]], len(shown))
    is_shown = set(shown)
    inner = -1
    for doublings in count():
        size = 2**doublings - 1
        lower, upper = (
            [x + d if j in is_shown else None for j, x in enumerate(centre)] for d in (-size, size)
        )
        for block in _values_of(problem.with_bounds(lower, upper), shown, options):
            distances = exact_sum(block, away)
            is_new = np.abs(distances).max(axis=1).astype(object) > inner
            if is_new.any():
                yield block[is_new]
        inner = size
