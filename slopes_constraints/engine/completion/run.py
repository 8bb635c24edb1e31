"""Completion on one block, in the narrowest arithmetic that holds its numbers.

It admits one column at a time. After each, the set holds every lattice vector that is minimal on the columns
admitted so far and nonnegative there. So after the last it is the Hilbert basis.
"""

from __future__ import annotations

from contextlib import suppress

from ...geometry import largest_entry
from ...native import core
from ...runs import Budget
from ..assemble import BasisPart, collect_rows
from ..presolve import Block
from .plain import plain_completion
from .start import start_for
from .survey import cheap_rays, narrow_by_rays


def solve_by_completion(block: Block, budget: Budget, threads: int, variant: int = 0) -> list[BasisPart]:
    budget.meter.begin("completion")
    implied: set[int] = set()
    if _is_worth_a_survey(block, variant) and (rays := cheap_rays(block, budget, threads)) is not None:
        # Every solution lies above a ray of its own face. If that ray is a 0/1 vector, it is a part of it.
        if not len(rays) or rays.max() == 1:
            return [BasisPart(rays, block.columns)]
        block, implied = narrow_by_rays(block, rays, budget)
    start = start_for(block, implied, variant, budget.tick)
    instructions = core.best_instructions()
    for bits in 32, 64:
        with suppress(OverflowError):
            rows, stop = core.completion(
                start.basis, start.upper, start.guarded, bits, instructions, budget, threads
            )
            return [BasisPart(rows, start.columns, stop)]
    return [collect_rows(plain_completion(start, budget.tick), start.columns, budget)]


def _is_worth_a_survey(block: Block, variant: int) -> bool:
    rows = block.form.rows
    if len(rows) < 3 or block.width < 12:
        return False
    # A rival need not repeat its favourite's long hunt for 0/1 rays.
    return not variant or largest_entry(rows) > 1
