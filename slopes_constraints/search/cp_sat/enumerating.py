"""The listing by CP-SAT, for problems on which our own searches have nothing to show.

Each of its points is checked here in integers. That none is left rests on its word, given without presolve.
"""

from __future__ import annotations

from contextlib import closing

from ...geometry import Vector, as_array
from ...problem import Problem
from ...problem.conditions import Network
from ...runs import LOG, Ending, GaveUp, Step, Tick
from ..steps import Point, Search, Target
from ..tuning import tuning
from .run import news_of_run
from .turns import check_point, has_covered, model_of_turn, solver_of_turn


def all_by_cp_sat(problem: Problem, network: Network, tick: Tick, seconds: float) -> Search:
    """Give each point once. A turn's points come at its end, so nothing runs while the caller is away."""
    width = len(problem.variables)
    given: set[Point] = set()
    while True:
        found, is_complete = _turn(network, width, tick, seconds)
        if is_complete and not given.issubset(found):
            LOG.warning("CP-SAT left out a solution, and is not asked again")
            raise GaveUp
        new: list[Vector] = [list(point) for point in found if point not in given]
        for point in new:
            tick()
            check_point(problem, point)
        given.update(found)
        work = seconds + problem.size * (tuning.work_of_a_written_term + tuning.work_of_a_check * len(new))
        yield Step(0, as_array(new, width) if new else None)
        if is_complete:
            return
        yield Step(work)
        seconds *= tuning.turn_growth


def _turn(network: Network, width: int, tick: Tick, seconds: float) -> tuple[dict[Point, None], bool]:
    """Return the points in their order, and whether CP-SAT says that they are all."""
    # It refuses to enumerate with a choice of subsolvers, and a lone worker has none that presolve.
    solver = solver_of_turn(network, 1, True, seconds)
    solver.parameters.cp_model_presolve = False
    solver.parameters.enumerate_all_solutions = True
    with closing(Ending(news_of_run(solver, model_of_turn(network, Target(), tick), width, tick))) as run:
        # Its helper variables are free, so it may give a point many times.
        found = dict.fromkeys(tuple(news) for news in run if isinstance(news, list))
    return found, has_covered(run.result)
