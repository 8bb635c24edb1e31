"""Branch and bound on the user's own variables, with bounds from linear programs.

It suits an optimum under inequalities, or under equations of small numbers.
"""

from __future__ import annotations

from contextlib import closing
from functools import partial

from ..native import core
from ..problem import INFEASIBLE, allowed_values
from ..problem.bounds import Bounded
from ..problem.conditions import Network
from ..runs import GaveUp, Options, Step
from .exploring import Exploration, explore
from .shapes import knapsack_rows
from .steps import Search, Target
from .tuning import tuning


def by_branching(bounded: Bounded, target: Target, options: Options) -> Search:
    """The problem must have no side conditions. It gives up on numbers that may reach 2^61."""
    tick = options.budget.tick
    problem = bounded.problem
    if (box := bounded.box(tick)) is INFEASIBLE:
        return
    network = Network(box, tick)
    rows = []
    for constraint in problem.constraints:
        if constraint.modulus:
            network.add_constraint(constraint, ())  # as an equation, with a variable for the quotient
        else:
            rows.append((constraint.terms, allowed_values(constraint)[0]))
    rows += [(terms, intervals[0]) for terms, intervals, _ in network.rows]
    # Where profit follows weight, the bound is weak until the number of items is whole.
    items = tuple((j, 1 if cost > 0 else -1) for j, cost in target.terms)
    tallies = [items] if knapsack_rows(problem) else []
    recipe = partial(core.BranchingTree, network.box, rows, tallies, target.terms, len(problem.variables))
    try:
        tree = recipe(tick)
    except OverflowError:
        raise GaveUp from None
    yield Step(tuning.work_of_a_term * problem.size)
    wait = tuning.work_before_a_bound
    with closing(explore(Exploration(tree, recipe), target, options)) as search:
        for step in search:
            yield Step(step.work, step.points)  # The share that is left says little, as the cap falls.
            if 0 <= wait < step.work:
                bound, work = tree.lower_bound()
                yield Step(work, bound=bound)
            wait -= step.work
