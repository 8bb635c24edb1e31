"""When CP-SAT joins a race. OR-Tools is loaded only once its turn has come."""

from __future__ import annotations

from importlib.util import find_spec

from ...problem import INFEASIBLE
from ...problem.bounds import Bounded
from ...runs import LOG, Contender, GaveUp, Options
from ..steps import Search, Target
from ..tuning import tuning

# Its name as a method, and as the route that proved an optimum.
CP_SAT = "cp_sat"
CP_SAT_ADVICE = (
    'an optimum of this many variables is far faster with pip install "slopes-constraints[ortools]"'
)


def misses_cp_sat(variables: int) -> bool:
    return _are_many(variables) and find_spec("ortools") is None


def _are_many(variables: int) -> bool:
    return variables >= tuning.many_variables


def cp_sat_contender(bounded: Bounded, target: Target, options: Options) -> Contender[None]:
    is_large_optimum = bool(target.terms) and _are_many(len(bounded.problem.variables))
    leads = (is_large_optimum and find_spec("ortools")) or options.method == CP_SAT
    wait, share, seconds = tuning.leading_cp_sat if leads else tuning.joining_cp_sat
    return Contender(CP_SAT, _if_installed(bounded, target, options, seconds, is_large_optimum), wait, share)


def _if_installed(
    bounded: Bounded, target: Target, options: Options, seconds: float, is_large_optimum: bool
) -> Search:
    problem = bounded.problem
    try:
        import ortools.sat.python.cp_model  # noqa: F401
    except ImportError:
        if is_large_optimum:
            LOG.warning(CP_SAT_ADVICE)
        raise GaveUp from None
    from .proving import by_cp_sat

    tick = options.budget.tick
    if (box := bounded.box(tick)) is not INFEASIBLE:
        yield from by_cp_sat(problem, problem.network(box, tick), target, options, seconds)
