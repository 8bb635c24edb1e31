"""The search by CP-SAT. With hundreds of variables it is the best.

Each of its points is checked here in integers. With presolve it is wrong about one small model in a thousand,
so only a run without presolve may give a bound, or say that no point is left.
"""

from __future__ import annotations

import math
from collections.abc import Generator
from contextlib import closing
from typing import Any

from ortools.sat.python import cp_model

from ...geometry import as_array
from ...problem import Problem
from ...problem.conditions import Network
from ...runs import LOG, Ending, GaveUp, Options, Step, Tick
from ..steps import Search, Target
from ..tuning import tuning
from .run import news_of_run, solver_for
from .writing import CpModelWriter, TooLarge

# It reports its bounds as floats.
_LARGEST = 2**53


def by_cp_sat(problem: Problem, network: Network, target: Target, options: Options, seconds: float) -> Search:
    """It cannot pause, so it starts again for each turn, and each turn is longer.

    A proof that runs out of time is followed by a run with presolve, which may find a better point.
    """
    tick = options.budget.tick
    width = len(problem.variables)

    def turn(presolves: bool) -> Generator[Step, None, bool]:
        """Return whether CP-SAT says that it has covered the problem."""
        solver = solver_for(options.local_threads, presolves)
        solver.parameters.max_time_in_seconds = seconds
        # Its newer propagator cannot be stopped while bounds creep across a wide range.
        solver.parameters.new_linear_propagation = all(
            high - low < tuning.wide_range for low, high in network.box
        )
        with closing(Ending(news_of_run(solver, _model_of(network, target, tick), width, tick))) as run:
            for news in run:
                if isinstance(news, list):
                    if not problem.is_solved_by(news):
                        LOG.warning("CP-SAT gave a point that is no solution, and is not asked again")
                        raise GaveUp
                    yield Step(0, as_array([news], width))
                elif target.terms and not presolves and abs(news) < _LARGEST:
                    yield Step(0, bound=math.floor(news))
        if run.result in (cp_model.OPTIMAL, cp_model.INFEASIBLE):
            return True
        if run.result not in (cp_model.FEASIBLE, cp_model.UNKNOWN):
            raise GaveUp
        yield Step(seconds)
        return False

    is_presolve_spent = False
    while not (yield from turn(presolves=False)):
        if not is_presolve_spent:
            is_presolve_spent = yield from turn(presolves=True)
        seconds *= 4


def _model_of(network: Network, target: Target, tick: Tick) -> Any:
    try:
        writer = CpModelWriter(network.box, tick, _LARGEST)
        for row in network.rows:
            writer.add_row(*row)
        for propagator in network.propagators:
            propagator.condition.restate(writer)
        if target.terms:
            writer.cp.minimize(writer.sum(target.terms))
    except TooLarge:
        raise GaveUp from None
    LOG.info("CP-SAT takes a turn")
    if target.terms and target.cap is not None:
        writer.cp.proto.objective.domain.extend([-_LARGEST, max(-_LARGEST, min(target.cap, _LARGEST))])
    return writer.cp
