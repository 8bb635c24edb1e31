"""Looks for an *uncovered* point: a nonzero point of the cone that lies above no claimed one.

If there is any, a minimal one lies within an outer box that the cone alone gives. So settling that box, in
parts that are independent work, settles the whole cone.
"""

from __future__ import annotations

from collections.abc import Generator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, suppress
from functools import partial
from math import ceil, gcd
from operator import le
from time import monotonic
from typing import Any

import numpy as np

from slopes_constraints.errors import LimitExceeded
from slopes_constraints.runs import Budget, Options, Pool

from .boxes import Box, Report, settle
from .cone import IntegerRows, SlackLattice, deciding_columns, unit_vectors
from .question import TOO_LARGE, Asker, TooSlow, Undecided
from .tuning import tuning

_LARGEST = 2**61


def uncovered(
    lattice: SlackLattice, claimed: IntegerRows, last: tuple[int, int] | None, options: Options
) -> list[int] | None:
    """Return an uncovered point, minimal if time allows, or None. `last` is a range for its last entry."""
    budget = options.budget
    budget.meter.begin("rays")
    rays, known = lattice.rays(budget.tick), set(map(tuple, claimed))
    for ray in rays or ():
        if tuple(ray) not in known and (last is None or last[0] <= ray[-1] <= last[1]):
            return ray
    high = [lattice.bound_without_rays()] * lattice.width if rays is None else lattice.bounds(rays)
    low = [0] * lattice.width
    if last:
        low[-1], high[-1] = last[0], min(high[-1], last[1])
    if rays == [] or high[-1] < low[-1] or (rays and _generate_all(rays, lattice)):
        return None
    kept = deciding_columns(rays, lattice.width) if rays else list(range(lattice.width))
    if last is not None and lattice.width - 1 not in kept:
        kept.append(lattice.width - 1)
    units = unit_vectors(lattice.width)
    seen, outer = (
        SlackLattice(lattice.basis, [units[j] for j in kept]),
        Box([low[j] for j in kept], [high[j] for j in kept]),
    )
    if max(outer.high) > _LARGEST:
        raise Undecided(TOO_LARGE)
    within = [[row[j] for j in kept] for row in claimed if all(map(le, row, high))]
    found = _search(seen.basis, np.array(within, dtype=np.int64).reshape(-1, len(kept)), outer, options)
    return found and seen.point(_lowered(found, Asker(seen.basis), outer.low, budget))


def _generate_all(rays: IntegerRows, lattice: SlackLattice) -> bool:
    """Say whether every nonzero point lies above a ray.

    So it is if the rays are a basis of the lattice. And a point's support holds that of some ray, which is
    then below it if it has only the least positive value of each column.
    """
    steps = [gcd(*column) for column in zip(*lattice.basis, strict=True)]
    return all(all(map(le, ray, steps)) for ray in rays) or lattice.is_spanned_by(rays)


def _search(basis: IntegerRows, claimed: Any, outer: Box, options: Options) -> list[int] | None:
    budget, start = options.budget, monotonic()
    boxes, rows, obstacle = 0, 0, None
    budget.meter.begin("proving")
    try:
        with closing(_reports(basis, claimed, outer, options)) as reports:
            for report in reports:
                if report.uncovered:
                    return report.uncovered
                boxes, rows, obstacle = boxes + report.boxes, rows + report.rows, obstacle or report.obstacle
                budget.show(rows, rows / max(1, len(claimed)))
    except LimitExceeded as error:
        needed = ceil(1.5 * (monotonic() - start) * (len(claimed) + 1) / (rows + 1))
        can_foresee = error.limit == "time_limit" and rows > 0
        advice = f"; about {needed:,} s, or more threads, may finish it" if can_foresee else ""
        progress = f"after {boxes:,} boxes, with {rows:,} of {len(claimed):,} rows reached and none missing"
        raise Undecided(f"{obstacle or error} {progress}{advice}") from None
    if obstacle:
        raise Undecided(f"{obstacle} in some of {boxes:,} boxes, and no row is missing in the others")
    return None


def _reports(basis: IntegerRows, claimed: Any, outer: Box, options: Options) -> Generator[Report, None, None]:
    """Yield reports until no box is left."""
    budget, executor = options.budget, options.executor
    report = settle(basis, claimed, [outer], tuning.first_turn, budget)
    yield report
    while report.left and executor is None and options.local_threads == 1:
        yield (report := settle(basis, claimed, report.left, tuning.turn_here, budget))
    if not (boxes := report.left):
        return
    seconds = tuning.turn_here if executor is None else tuning.turn_on_an_executor
    with ExitStack() as stack:
        if executor is None:
            executor = stack.enter_context(ThreadPoolExecutor(options.local_threads, "slopes-proof"))
        pool, running = stack.enter_context(Pool(executor, budget)), 0
        while boxes or running:
            if (free := min(tuning.tasks_of_a_worker * pool.workers - running, len(boxes))) > 0:
                for k in range(free):
                    pool.submit(partial(settle, basis, claimed, boxes[k::free], seconds), None)
                boxes, running = [], running + free
            budget.tick()
            for _, report in pool.finished():
                boxes, running = boxes + report.left, running - 1
                yield report


def _lowered(point: list[int], asker: Asker, low: list[int], budget: Budget) -> list[int]:
    """Return a minimal point below this one, by halving the sum that is asked for. It is uncovered too."""
    least = 1
    with suppress(Undecided, TooSlow, LimitExceeded):
        while least < sum(point):
            budget.tick()
            most = (least + sum(point) - 1) // 2
            if lower := asker.point_in(low, point, 1.0, most=most):
                point = lower
            else:
                least = most + 1
    return point
