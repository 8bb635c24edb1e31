"""The search on the user's own variables: narrow their ranges, and branch where least choice is left.

It suits sparse rows of small numbers, and side conditions, whose structure a lattice hides.
"""

from __future__ import annotations

from functools import partial

from ..geometry import value_range
from ..native import core
from ..problem import INFEASIBLE
from ..problem.bounds import Bounded
from ..problem.conditions import GuardedRow
from ..problem.presolve import implied_equations
from ..runs import Options, Step
from .exploring import Exploration, explore
from .plain_propagation import plain_propagation
from .steps import Search, Wanted
from .tuning import tuning


def by_propagation(bounded: Bounded, wanted: Wanted, options: Options) -> Search:
    tick = options.budget.tick
    if (box := bounded.box(tick)) is INFEASIBLE:
        return
    problem = bounded.problem
    width = len(problem.variables)
    if any(condition.fails_late for condition in problem.conditions):
        problem = problem.with_constraints(implied_equations(problem, tick))
    network = problem.network(box, tick)
    yield Step(tuning.work_of_a_term * bounded.problem.size)
    shown = range(width) if wanted.shown is None else wanted.shown
    rows = network.rows
    if wanted.objective:  # The native tree minimises its last row.
        rows = [*rows, GuardedRow(wanted.objective, [value_range(wanted.objective, box)], ())]
    arguments = network.box, rows, network.propagators, width, shown, bool(wanted.objective)
    recipe = partial(core.PropagationTree, *arguments)
    try:
        search = explore(Exploration(recipe(tick), recipe), wanted.target, options)
    except OverflowError:
        search = plain_propagation(network, width, shown, wanted.target, tick)
    yield from search
