"""When CP-SAT joins a race. OR-Tools is loaded only once its turn has come."""

from __future__ import annotations

import sys
from importlib import import_module
from importlib.util import find_spec
from typing import NamedTuple

from ...problem import INFEASIBLE, Problem
from ...problem.bounds import Bounded
from ...runs import LOG, Contender, GaveUp, Options
from ..shapes import allows_branching, boxing_work, has_dense_equation, is_dense
from ..steps import Search, Target
from ..tuning import tuning

# Its name as a method, and as the route that proved an optimum.
CP_SAT = "cp_sat"
CP_SAT_ADVICE = (
    'an optimum of this many variables is far faster with pip install "slopes-constraints[ortools]"'
)
_MODULE = "ortools.sat.python.cp_model"


class Schedule(NamedTuple):
    """When CP-SAT joins a race, if OR-Tools is imported and the problem is small."""

    wait: float  # seconds of work that our searches get first
    share: float  # of the turns. Its own are long, so just after one it has had `turn_growth` times as much.
    first_turn: float  # seconds


def misses_cp_sat(variables: int) -> bool:
    return _are_many(variables) and find_spec("ortools") is None


def _are_many(variables: int) -> bool:
    return variables >= tuning.many_variables


def cp_sat_contender(bounded: Bounded, target: Target | None, options: Options) -> Contender[None]:
    """Without a target, it gives every solution once."""
    problem = bounded.problem
    wait, share, seconds = _schedule_for(problem, target, options)
    # What it costs before it searches at all, our searches get first. It then has a longer turn to make up.
    setting_up = boxing_work(bounded) + tuning.work_of_a_written_term * problem.size
    if _MODULE not in sys.modules:
        setting_up += tuning.work_of_importing
    delay = setting_up / min(1, tuning.turn_growth * share)
    seconds += delay * min(1, share)
    return Contender(CP_SAT, _if_installed(bounded, target, options, seconds), wait + delay, share)


def _schedule_for(problem: Problem, target: Target | None, options: Options) -> Schedule:
    if options.method == CP_SAT:
        return Schedule(*tuning.leading_cp_sat)
    has_objective = target is not None and bool(target.terms)
    if (has_objective or has_dense_equation(problem)) and is_dense(problem):
        return _beside_workers(tuning.seconding_cp_sat if has_objective else tuning.trailing_cp_sat, options)
    if target is None:
        return _beside_workers(tuning.listing_cp_sat, options)
    if has_objective and _are_many(len(problem.variables)):
        return Schedule(*(tuning.matching_cp_sat if allows_branching(problem) else tuning.leading_cp_sat))
    return Schedule(*tuning.joining_cp_sat)


def _beside_workers(alone: tuple[float, float, float], options: Options) -> Schedule:
    """Our searches count the work of every worker, and all those stand still during its turn."""
    workers = options.local_threads if options.executor is None else tuning.workers_of_an_executor
    wait, share, first_turn = alone
    return Schedule(wait, share / workers, first_turn)


def _if_installed(bounded: Bounded, target: Target | None, options: Options, seconds: float) -> Search:
    problem = bounded.problem
    tick = options.budget.tick
    if (box := bounded.box(tick)) is INFEASIBLE:
        return
    network = problem.network(box, tick)
    try:
        import_module(_MODULE)
    except ImportError:
        if target and target.terms and _are_many(len(problem.variables)):
            LOG.warning(CP_SAT_ADVICE)
        raise GaveUp from None
    from .enumerating import all_by_cp_sat
    from .proving import by_cp_sat

    if target is None:
        yield from all_by_cp_sat(problem, network, tick, seconds)
    else:
        yield from by_cp_sat(problem, network, target, options, seconds)
