"""The search by CP-SAT. With hundreds of variables it is the best.

Each of its points is checked here in integers. With presolve it is wrong about one small model in a thousand,
so only a run without presolve may give a bound, or say that no point is left.
"""

from __future__ import annotations

import math
from collections.abc import Generator
from contextlib import closing

from ...geometry import as_array
from ...problem import Problem
from ...problem.conditions import Network
from ...runs import Ending, Options, Step
from ..steps import Search, Target
from ..tuning import tuning
from .run import news_of_run
from .turns import LARGEST, check_point, has_covered, model_of_turn, solver_of_turn


def by_cp_sat(problem: Problem, network: Network, target: Target, options: Options, seconds: float) -> Search:
    """Each turn is longer than the last.

    A proof that runs out of time is followed by a run with presolve, which may find a better point.
    """
    tick = options.budget.tick
    width = len(problem.variables)

    def turn(presolves: bool) -> Generator[Step, None, bool]:
        """Return whether CP-SAT says that it has covered the problem."""
        solver = solver_of_turn(network, options.local_threads, presolves, seconds)
        with closing(Ending(news_of_run(solver, model_of_turn(network, target, tick), width, tick))) as run:
            for news in run:
                if isinstance(news, list):
                    check_point(problem, news)
                    yield Step(0, as_array([news], width))
                elif target.terms and not presolves and abs(news) < LARGEST:
                    yield Step(0, bound=math.floor(news))
        if has_covered(run.result):
            return True
        yield Step(seconds + tuning.work_of_a_written_term * problem.size)
        return False

    is_presolve_spent = False
    while not (yield from turn(presolves=False)):
        if not is_presolve_spent and (not target.terms or seconds >= tuning.shortest_presolved_turn):
            is_presolve_spent = yield from turn(presolves=True)
        seconds *= tuning.turn_growth
