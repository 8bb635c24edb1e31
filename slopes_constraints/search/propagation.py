"""The search on the user's own variables: narrow their ranges, and branch where least choice is left.

It suits sparse rows of small numbers, and side conditions, whose structure a lattice hides.
"""

from __future__ import annotations

from functools import partial

from ..native import core
from ..problem import AllDifferent, Bounded, implied_equations, network_of
from ..runs import Options
from .exploring import Exploration, explore
from .plain_propagation import plain_propagation
from .steps import Search, Step, Wanted

_WORK_OF_A_TERM = 1e-6


def by_propagation(bounded: Bounded, wanted: Wanted, options: Options) -> Search:
    tick = options.budget.tick
    if (box := bounded.box(tick)) is None:
        return
    problem = bounded.problem
    # Where values must differ, most of the tree fails late, so rows that fail sooner repay their cost.
    if any(isinstance(condition, AllDifferent) for condition in problem.conditions):
        problem = problem.with_constraints(implied_equations(problem, tick))
    network = network_of(problem, box, wanted.objective, tick)
    yield Step(_WORK_OF_A_TERM * bounded.problem.size)
    shown = range(network.width) if wanted.shown is None else wanted.shown
    recipe = partial(
        core.PropagationTree,
        network.box,
        network.rows,
        network.groups,
        network.opaque,
        network.width,
        shown,
        bool(wanted.objective),
    )
    try:
        search = explore(Exploration(recipe(tick), recipe), wanted.target, options)
    except OverflowError:
        search = plain_propagation(network, shown, wanted.target, tick)
    yield from search
