"""A Slopes sweep in waves, each of which is many independent ranges of slices.

Suppose that every minimal solution lower than h in some column is known. A reducible solution lower than 2h
there has a part lower than h, so the known ones decide it. The slices from h to 2h therefore need not hear
from each other, and their finds need no further test. A wave doubles the floor in each column that must rise.
"""

from __future__ import annotations

from functools import partial

import numpy as np

from ...geometry import Vector, as_array, ceil_div
from ...matrices import Matrix
from ...runs import Budget, Task
from ..assemble import BasisPart
from ..presolve import Block
from ..slopes.plan import SweepPlan
from ..slopes.run import plan_sweep, sweep_box
from .waves import Waves


def slice_waves(block: Block, ranges: int, budget: Budget, threads: int, parts: list[BasisPart]) -> Waves:
    """The rays go to `parts`; the tasks find the rest."""
    plan, columns = plan_sweep(block, budget.tick)
    if plan is None:
        return
    known = as_array(plan.rays, len(columns))
    parts.append(BasisPart(known, columns))
    floor = [0] * len(columns)
    while goals := _goals(plan, known, floor):
        before, tasks = list(floor), list[Task]()
        # Height 0 cannot be halved, so a facet is swept from the old floor and then cut down to the new one.
        for j in sorted(goals, key=floor.__getitem__):
            step = plan.root.steps[j]
            slices = min(goals[j], floor[j] // step or 1)
            width = step * ceil_div(slices, ceil_div(ranges, len(goals)))
            end = floor[j] + step * slices
            for low in range(floor[j], end, width):
                floor[j], upper = low, list(plan.upper)
                upper[j] = min(low + width, end) - step
                seeds = known[known[:, j] <= upper[j]]
                tasks.append(
                    partial(
                        sweep_range, block, seeds, list(floor) if low else before, list(floor), upper, threads
                    )
                )
            floor[j] = end
        found = yield tasks
        known = np.vstack([known, *(part.rows for result in found for part in result)])


def _goals(plan: SweepPlan, known: Matrix, floor: Vector) -> dict[int, int]:
    """Return how many slices each column needs, to pass a known solution or to exhaust one column."""
    steps = plan.root.steps
    slices, column = min(((plan.upper[j] - floor[j]) // steps[j] + 1, j) for j in plan.guarded)
    goals = {column: slices}
    if len(known):
        bottom, stride = (
            as_array([[row[j] for j in plan.guarded]], len(plan.guarded)) for row in (floor, steps)
        )
        needs = np.maximum(known[:, plan.guarded] - bottom, 0) // stride
        # Capped, so that the sum cannot overflow. It only ranks.
        costs = np.minimum(needs, 2**40).sum(axis=1)
        best = needs[costs.argmin()].tolist()
        if sum(best) < slices:
            goals = dict(zip(plan.guarded, best, strict=True))
    return {j: count for j, count in goals.items() if count > 0}


def sweep_range(
    block: Block, seeds: Matrix, floor: Vector, kept: Vector, upper: Vector, threads: int, budget: Budget
) -> list[BasisPart]:
    """Return the new solutions from `floor` to `upper` that lie above `kept`, in the plan's column order."""
    plan, columns = plan_sweep(block, budget.tick)
    assert plan is not None
    part = sweep_box(plan, columns, floor, upper, budget, threads, seeds.tolist())
    rows = part.whole_rows()[len(seeds) :, [part.columns.index(column) for column in columns]]
    return [
        BasisPart(
            np.ascontiguousarray(rows[(rows >= as_array([kept], len(kept))).all(axis=1)]), columns, part.stop
        )
    ]
