"""The search on the user's own variables: narrow their ranges, and branch where least choice is left.

It suits sparse rows of small numbers, and side conditions, whose structure a lattice hides.
"""

from __future__ import annotations

from contextlib import closing
from functools import partial
from typing import NamedTuple

from ..geometry import Terms
from ..native import core
from ..problem import INFEASIBLE
from ..problem.bounds import Bounded
from ..problem.conditions import ListedRows, Network
from ..problem.presolve import implied_equations
from ..runs import Contender, GaveUp, Options, Step
from .exploring import Exploration, explore, explore_alone
from .plain_propagation import plain_propagation
from .racing import race_to_find, race_to_list
from .steps import Proof, Search, Wanted, limited
from .tuning import tuning

# The native tree's other rules of branching, each with its number there.
_IN_ORDER = "the declared order", 1
_BY_FAILURES = "the most failures", 2


class Rivalry(NamedTuple):
    """Each other rule of branching gets this share of the first one's turns, for so much work.

    In a listing, so much work for each point does not count. Rivals then wait while points keep coming.
    """

    share: float
    work: float
    free_work: float = 0.0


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
    rivalry = Rivalry(*tuning.rivalry) if wanted.target and problem.conditions else None
    try:
        search = native_search(network, width, wanted, options, rivalry)
    except OverflowError:
        shown = range(width) if wanted.shown is None else wanted.shown
        search = plain_propagation(network, width, shown, wanted.target, tick)
    yield from search


def native_search(
    network: Network,
    width: int,
    wanted: Wanted,
    options: Options,
    rivalry: Rivalry | None,
    listed: ListedRows | tuple[()] = (),
    hints: Terms = (),
) -> Search:
    """Search the network with more rows. `hints` are values to try first. It may raise `OverflowError`."""
    target = wanted.target
    shown = range(width) if wanted.shown is None else wanted.shown
    arguments = network.box, network.rows, listed, network.propagators, width, shown, wanted.objective, hints
    recipe = partial(core.PropagationTree, *arguments, target is not None)
    tree = recipe(options.budget.tick)
    search = explore(Exploration(tree, recipe), target, options)
    if rivalry is None:
        return search
    if target is None:
        search = _with_free_work(search, rivalry.free_work)
    contenders: list[Contender[str | None]] = [Contender("the least choice", search)]
    for name, rule in [_BY_FAILURES] if target is None else [_IN_ORDER, _BY_FAILURES]:
        rival = _for_a_while(explore_alone(tree, [rule], target, options.budget), rivalry.work)
        contenders.append(Contender(name, rival, tuning.head_start_of_least_choice, rivalry.share))
    return race_to_list(contenders) if target is None else _unnamed(race_to_find(contenders))


def _with_free_work(search: Search, work: float) -> Search:
    with closing(search):
        for step in search:
            yield step if step.points is None else step._replace(work=step.work - work * len(step.points))


def _for_a_while(search: Search, work: float) -> Search:
    if (yield from limited(search, work)) is False:
        raise GaveUp


def _unnamed(search: Proof) -> Search:
    yield from search
