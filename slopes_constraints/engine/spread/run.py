"""Cuts the blocks into tasks, and gathers what they find."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from ..assemble import Part
from ..choice import choose
from ..limits import Budget, available_threads
from ..methods import LOG, solve_block
from ..presolve import Block
from ..subset_sum import solve_by_subset_sum
from .pool import Pool
from .slices import Waves, slice_waves

# Several tasks for each worker even out their lengths.
_TASKS_PER_WORKER = 4
_SHARED_WALK_SIZE = 2**12


@dataclass(slots=True)
class _Job:
    waves: Waves
    waiting: int = 0
    found: list[Part] = field(default_factory=list)


def solve_spread(
    blocks: Sequence[Block],
    method: str,
    budget: Budget,
    threads: int | None,
    executor: Any,
    parts: list[Part],
) -> None:
    """Append to `parts` as the tasks end, so that a stopped run keeps what has come in."""
    budget.begin("tasks")
    with Pool(executor, budget) as pool:

        def advance(job: _Job) -> None:
            try:
                tasks = job.waves.send(job.found) if job.found else next(job.waves)
            except StopIteration:
                return
            job.waiting, job.found = len(tasks), []
            for task in tasks:
                pool.submit(task, job)

        count = max(2, _TASKS_PER_WORKER * pool.workers // max(1, len(blocks)))
        for block in blocks:
            advance(_Job(_waves(block, method, count, budget, threads, len(blocks) == 1, parts)))
        while pool:
            for job, found in pool.finished():
                parts += found
                for part in found:
                    if part.stop:
                        raise part.stop
                job.found += found
                job.waiting -= 1
                if not job.waiting:
                    advance(job)
            budget.report(sum(len(part.rows) for part in parts))
    budget.settle(sum(len(part.rows) for part in parts))


def _waves(
    block: Block, method: str, count: int, budget: Budget, threads: int | None, alone: bool, parts: list[Part]
) -> Waves:
    name = choose(block)[0].method if method == "auto" else method
    rows = block.form.rows
    if block.dimension > 2 and name == "slopes":
        LOG.info("slopes on %d columns, as ranges of slices", block.width)
        yield from slice_waves(block, count, budget, threads or 1, parts)
    elif (
        block.dimension > 2
        and name == "subset-sum"
        and len(rows) == 1
        and max(map(abs, rows[0])) < _SHARED_WALK_SIZE
    ):
        LOG.info("subset-sum on %d columns, as %d shares", block.width, count)
        yield [
            partial(solve_by_subset_sum, block, threads=threads or 1, share=i, shares=count)
            for i in range(count)
        ]
    else:
        LOG.info("%s on %d columns, as one task", name, block.width)
        yield [partial(solve_whole, block, method, threads or (None if alone else 1))]


def solve_whole(block: Block, method: str, threads: int | None, budget: Budget) -> list[Part]:
    return solve_block(block, method, budget, threads or available_threads())
