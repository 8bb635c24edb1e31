"""The contenders that race the favourite method on a block: other methods, and a plan for a triangulation.

Each is due after so many seconds of the whole run, which is what its clock holds.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Generator
from contextlib import closing
from time import monotonic

from ..errors import LimitExceeded
from ..runs import Budget, Contender, Ending, GaveUp, Step, in_turns, run_tuning
from .assemble import BasisPart
from .choice import patience
from .presolve import Block
from .triangulation.cone import cone_of_block
from .triangulation.plan import TriangulationPlan, plan_triangulation
from .tuning import tuning


def rival_method(
    name: str, solve: Callable[[Budget], list[BasisPart]], share: float, all_shares: float, budget: Budget
) -> Contender[list[BasisPart]]:
    """It gets `share` of the favourite's time, and all the rivals together `all_shares`."""

    def due_after(used: float) -> float:
        earned = (used + run_tuning.poll_seconds) / share
        return (
            run_tuning.local_work
            + max(earned, earned**2 / tuning.full_share_seconds)
            + all_shares * used / share
        )

    def steps() -> Generator[Step, None, list[BasisPart]]:
        used = 0.0
        own = Budget(max_solutions=None if budget.limits.max_solutions is None else budget.room())
        with closing(Ending(in_turns(solve, own))) as turns:
            for turn in turns:
                yield Step(due_after(used + turn.work) - due_after(used))
                used += turn.work
        # Passing max_solutions is a result: the favourite would pass it too.
        if not all(part.stop is None or isinstance(part.stop, LimitExceeded) for part in turns.result):
            raise GaveUp
        return turns.result

    return Contender(name, steps(), due_after(0))


def planner(block: Block, share: float, budget: Budget) -> Contender[TriangulationPlan]:
    """Only a triangulation knows its cost beforehand. So `share` of the time goes to planning one.

    The plan wins once the others have run for a set part of its predicted time without an answer.
    """
    start = monotonic()
    entries = len(block.form.rows) * block.width * block.dimension
    first = (tuning.plan_setup_seconds + tuning.plan_entry_seconds * entries) / share

    def steps() -> Generator[Step, None, TriangulationPlan]:
        clock, elapsed = first, monotonic() - start
        cone = cone_of_block(block, budget.tick)
        while (plan := plan_triangulation(cone, budget.tick, share * elapsed)) is None:
            yield Step(tuning.retry_factor * elapsed - clock)
            clock = tuning.retry_factor * elapsed
            elapsed = monotonic() - start
        if plan.seconds == math.inf:
            raise GaveUp
        due = patience(plan) * (tuning.triangulation_start_seconds + tuning.block_slowdown * plan.seconds)
        if due > monotonic() - start:
            yield Step(due - clock)
        return plan

    return Contender("triangulation", steps(), first)
