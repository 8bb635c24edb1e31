"""Cuts the blocks into tasks, and gathers what they find."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from ...geometry import largest_entry
from ...runs import LOG, Budget, Options, Pool, Task, available_threads
from ..assemble import BasisPart, row_count
from ..choice import choose, has_many_facets
from ..methods import solve_or_plan
from ..presolve import Block
from ..subset_sum import solve_by_subset_sum
from ..triangulation.cone import cone_of_block
from ..triangulation.plan import TriangulationPlan
from ..triangulation.run import plan_without_deadline
from .simplices import simplex_waves
from .slices import slice_waves
from .waves import Waves

# A share cannot fall back to Python alone. Below this size a path has at most 2,000 units, whose bit sets fit
# the native walk's 2^25 words.
_SHARED_WALK_SIZE = 1000


@dataclass(slots=True)
class _Job:
    waves: Waves
    waiting: int = 0
    results: list[Any] = field(default_factory=list)


def solve_spread(blocks: Sequence[Block], options: Options, parts: list[BasisPart]) -> None:
    """Append to `parts` as the tasks end, so that a stopped run keeps what has come in."""
    with Pool(options.executor, options.budget) as pool:
        count = max(2, pool.task_count // max(1, len(blocks)))
        jobs = (_waves(block, options, count, len(blocks) == 1, parts) for block in blocks)
        _run(jobs, pool, options.budget, parts)


def triangulate_spread(plan: TriangulationPlan, options: Options, parts: list[BasisPart]) -> None:
    """As `solve_spread`, for a cone that is planned already."""
    with Pool(options.executor, options.budget) as pool:
        columns, count = list(range(plan.cone.width)), pool.task_count
        _run([simplex_waves(plan, columns, count, options, parts)], pool, options.budget, parts)


def run_whole_tasks(tasks: list[Task], options: Options, parts: list[BasisPart]) -> None:
    """As `solve_spread`, for tasks that each give a block's parts."""

    def one_wave() -> Waves:
        yield tasks

    with Pool(options.executor, options.budget) as pool:
        _run([one_wave()], pool, options.budget, parts)


def _run(jobs: Iterable[Waves], pool: Pool, budget: Budget, parts: list[BasisPart]) -> None:
    def advance(job: _Job) -> None:
        try:
            tasks = job.waves.send(job.results) if job.results else next(job.waves)
        except StopIteration:
            return
        budget.meter.begin("tasks")
        job.waiting, job.results = len(tasks), []
        for task in tasks:
            pool.submit(task, job)

    budget.meter.begin("tasks")
    for waves in jobs:
        advance(_Job(waves))
    while pool:
        for job, result in pool.finished():
            found = result if isinstance(result, list) else []
            parts += found
            for part in found:
                if part.stop:
                    raise part.stop
            job.results.append(result)
            job.waiting -= 1
            if not job.waiting:
                advance(job)
        budget.report(row_count(parts))
    budget.settle(row_count(parts))


def _waves(block: Block, options: Options, count: int, alone: bool, parts: list[BasisPart]) -> Waves:
    """Cut a block into about `count` tasks if its method allows. A lone task may use all cores."""
    budget, method, threads, _ = options
    # With many facets `auto` is likely to hand over to a triangulation, which it can only do as one task.
    is_chosen = method == "auto" and not has_many_facets(block.width, block.dimension)
    name = choose(block)[0].method if is_chosen else method
    rows = block.form.rows
    if block.dimension > 2 and name == "slopes":
        LOG.info("slopes on %d columns, as ranges of slices", block.width)
        yield from slice_waves(block, count, budget, threads or 1, parts)
        return
    if (
        block.dimension > 2
        and name == "subset-sum"
        and len(rows) == 1
        and largest_entry(rows) < _SHARED_WALK_SIZE
    ):
        LOG.info("subset-sum on %d columns, as %d shares", block.width, count)
        yield [
            partial(solve_by_subset_sum, block, threads=threads or 1, share=i, shares=count)
            for i in range(count)
        ]
        return
    if block.dimension > 2 and name == "triangulation":
        result = plan_without_deadline(cone_of_block(block, budget.tick), budget)
    else:
        LOG.info("%s on %d columns, as one task", name, block.width)
        (result,) = yield [partial(solve_whole, block, method, threads or (None if alone else 1))]
    if isinstance(result, TriangulationPlan):
        LOG.info("triangulation on %d columns, as %d shares", block.width, count)
        yield from simplex_waves(result, block.columns, count, options, parts)


def solve_whole(
    block: Block, method: str, threads: int | None, budget: Budget
) -> list[BasisPart] | TriangulationPlan:
    return solve_or_plan(block, method, budget, threads or available_threads())
