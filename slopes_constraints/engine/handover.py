"""Hands a block over to the triangulation method, when its predicted cost says that it will be faster.

Only that method knows its cost beforehand. So another starts, and a share of its time goes to planning a
triangulation. Once the other has run for a set part of the predicted time without an answer, it is given up.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from threading import get_ident
from time import monotonic

from ..runs import Budget
from .assemble import BasisPart
from .choice import patience, planning_share
from .presolve import Block
from .triangulation.cone import LatticeCone, cone_of_block
from .triangulation.plan import TriangulationPlan, plan_triangulation

# What a plan costs in Python: a fixed part, and one for each entry of the lattice and each equation.
_SETUP_SECONDS, _ENTRY_SECONDS = 4e-4, 5e-8
# A plan that ran out of time starts anew when the run has lasted this many times as long.
_RETRY_FACTOR = 3
# What a triangulation takes to allocate its tables, before any point is made.
_START_SECONDS = 0.004
# The prediction is fitted on cones stated by inequalities. A dense block takes about twice as long.
_BLOCK_SLOWDOWN = 2


class _HandOver(Exception):
    """Unwinds the search that is given up."""


def parts_or_plan(
    block: Block, search: Callable[[], list[BasisPart]], budget: Budget
) -> list[BasisPart] | TriangulationPlan:
    """Return what `search` finds, or the plan that should replace it."""
    share = planning_share(block)
    if not share:
        return search()
    start, owner, outer = monotonic(), get_ident(), budget.on_tick
    # The next event: until there is a plan, when to make one, and then when to hand over.
    due = (_SETUP_SECONDS + _ENTRY_SECONDS * len(block.form.rows) * block.width * block.dimension) / share
    cone: LatticeCone | None = None
    plan: TriangulationPlan | None = None
    is_given_up = False

    def watch() -> None:
        nonlocal due, cone, plan, is_given_up
        if outer:
            outer()
        elapsed = monotonic() - start
        if elapsed < due or get_ident() != owner:
            return
        if plan is None:
            # Planning ticks the budget too. That must neither start another plan nor give the rivals a turn.
            hook, budget.on_tick = budget.on_tick, outer
            try:
                cone = cone or cone_of_block(block, budget.tick)
                plan = plan_triangulation(cone, budget.tick, share * elapsed)
            finally:
                budget.on_tick = hook
            due = _RETRY_FACTOR * elapsed if plan is None else _hand_over_time(plan)
        if plan and monotonic() - start >= due:
            is_given_up = True
            raise _HandOver

    budget.on_tick = watch
    try:
        parts = search()
    except _HandOver:
        parts = []
    finally:
        budget.on_tick = outer
    return plan if plan and is_given_up else parts


def _hand_over_time(plan: TriangulationPlan) -> float:
    """Return after how many seconds the other method is given up."""
    return (
        patience(plan) * (_START_SECONDS + _BLOCK_SLOWDOWN * plan.seconds)
        if plan.seconds < math.inf
        else math.inf
    )
