"""The search on the user's own variables: narrow their ranges, and branch where least choice is left.

It suits sparse rows of small numbers, and side conditions, whose structure a lattice hides.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from ..geometry import Terms
from ..native import core
from ..problem import INFEASIBLE
from ..problem.bounds import Bounded
from ..problem.conditions import Network
from ..problem.presolve import implied_equations
from ..runs import Options, Step
from .exploring import Exploration, explore
from .plain_propagation import plain_propagation
from .steps import Search, Wanted
from .tuning import tuning

# A row as a CpModel lists it: variables, coefficients, the ends of its intervals, and its guards. Among the
# variables ~j stands for -x[j], and among the guards for x[j] = 0.
ListedRow = tuple[list[int], list[int], list[int], list[int]]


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
    try:
        search = native_search(network, (), width, wanted, options)
    except OverflowError:
        shown = range(width) if wanted.shown is None else wanted.shown
        search = plain_propagation(network, width, shown, wanted.target, tick)
    yield from search


def native_search(
    network: Network,
    listed: Sequence[ListedRow],
    width: int,
    wanted: Wanted,
    options: Options,
    hints: Terms = (),
) -> Search:
    """Search the network with more rows. `hints` are values to try first. It may raise `OverflowError`."""
    shown = range(width) if wanted.shown is None else wanted.shown
    arguments = network.box, network.rows, listed, network.propagators, width, shown, wanted.objective, hints
    recipe = partial(core.PropagationTree, *arguments, wanted.target is not None)
    return explore(Exploration(recipe(options.budget.tick), recipe), wanted.target, options)
