"""Hands a bounded problem to CP-SAT, where OR-Tools is installed. With hundreds of variables it is the best.

Each of its points is checked here in integers. With presolve it is wrong about one small model in a thousand,
so only a run without presolve may give a bound, or say that no point is left.
"""

from __future__ import annotations

import math
from collections.abc import Generator
from importlib.util import find_spec
from queue import Empty, SimpleQueue
from threading import Thread
from typing import Any

from ..geometry import as_array, value_range
from ..problem import Bounded, Literals, Network, network_of
from ..runs import LOG, Options, Tick
from .race import Contender
from .steps import GaveUp, Search, Step, Target

# Its name as a method, and as the route that proved an optimum.
CP_SAT = "cp_sat"
CP_SAT_ADVICE = (
    'an optimum of this many variables is far faster with pip install "slopes-constraints[ortools]"'
)

_MANY_VARIABLES = 100
# The work that our own searches get first: on a large optimum, and otherwise.
_SHORT_WAIT, _LONG_WAIT = 0.003, 1.0
_POLL_SECONDS = 0.004
# It reports its bounds as floats.
_LARGEST = 2**53
_WIDE_RANGE = 10**6


def misses_cp_sat(variables: int) -> bool:
    return variables >= _MANY_VARIABLES and find_spec("ortools") is None


def cp_sat_contender(bounded: Bounded, target: Target, options: Options) -> Contender:
    variables = len(bounded.problem.variables)
    is_large_optimum = variables >= _MANY_VARIABLES and target.terms and not misses_cp_sat(variables)
    if is_large_optimum or options.method == CP_SAT:
        return Contender(CP_SAT, _by_cp_sat(bounded, target, options, 8.0), _SHORT_WAIT, 8.0)
    return Contender(CP_SAT, _by_cp_sat(bounded, target, options, 1.0), _LONG_WAIT, 0.5)


def _by_cp_sat(bounded: Bounded, target: Target, options: Options, seconds: float) -> Search:
    """It cannot pause, so it starts again for each turn, and each turn is longer.

    A proof that runs out of time is followed by a run with presolve, which may find a better point.
    """
    try:
        from ortools.sat.python import cp_model
    except ImportError:
        if target.terms and len(bounded.problem.variables) >= _MANY_VARIABLES:
            LOG.warning(CP_SAT_ADVICE)
        raise GaveUp from None
    tick, problem = options.budget.tick, bounded.problem
    if (box := bounded.box(tick)) is None:
        return
    network = network_of(problem, box, target.terms, tick)
    if not _fits(network):
        raise GaveUp

    def turn(presolves: bool) -> Generator[Step, None, bool]:
        """Return whether CP-SAT says that it has covered the problem."""
        model = _model_of(cp_model, network, target, options)
        solver = _solver(cp_model, seconds, presolves, options)
        # Its newer propagator cannot be stopped while bounds creep across a wide range.
        solver.parameters.new_linear_propagation = all(high - low < _WIDE_RANGE for low, high in network.box)
        run = _Run(cp_model, model, network.width, solver, tick)
        try:
            while isinstance(news := run.news(), Step):
                if news.points is not None and not problem.is_solved_by(news.points[0].tolist()):
                    LOG.warning("CP-SAT gave a point that is no solution, and is not asked again")
                    raise GaveUp
                yield news if target.terms and not presolves else news._replace(bound=None)
        finally:
            run.stop()
        if news in (cp_model.OPTIMAL, cp_model.INFEASIBLE):
            return True
        if news not in (cp_model.FEASIBLE, cp_model.UNKNOWN):
            raise GaveUp
        yield Step(seconds)
        return False

    LOG.info("CP-SAT takes a turn")
    is_presolve_spent = False
    while not (yield from turn(presolves=False)):
        if not is_presolve_spent:
            is_presolve_spent = yield from turn(presolves=True)
        seconds *= 4


def _solver(cp_model: Any, seconds: float, presolves: bool, options: Options) -> Any:
    solver = cp_model.CpSolver()
    parameters = solver.parameters
    parameters.num_workers = options.local_threads
    parameters.max_time_in_seconds = seconds
    parameters.catch_sigint_signal = False
    parameters.absolute_gap_limit = 0
    if not presolves:
        parameters.cp_model_presolve = False
        # These workers presolve copies of the model, and may end the search on their word.
        parameters.use_lns = False
        parameters.ignore_subsolvers.append("*shaving*")
    return solver


def _fits(network: Network) -> bool:
    sizes = [(0, max(-low, high, 1)) for low, high in network.box]
    numbers = [value_range([(j, abs(c)) for j, c in row.terms], sizes)[1] for row in network.rows]
    numbers += [abs(offset) for group in network.groups for _, offset in group.members]
    return max(numbers + [high for _, high in sizes]) < _LARGEST


def _model_of(cp_model: Any, network: Network, target: Target, options: Options) -> Any:
    model = cp_model.CpModel()
    variables = [model.new_int_var(low, high, "") for low, high in network.box]

    def total(terms: Literals) -> Any:
        return cp_model.LinearExpr.weighted_sum([variables[j] for j, _ in terms], [c for _, c in terms])

    def literals(guards: Literals) -> list[Any]:
        return [variables[j] if value else ~variables[j] for j, value in guards]

    for terms, intervals, guards in network.rows:
        options.budget.tick()
        domain = cp_model.Domain.from_intervals([list(interval) for interval in intervals])
        model.add_linear_expression_in_domain(total(terms), domain).only_enforce_if(literals(guards))
    for members, guards in network.groups:
        values = [variables[j] + offset for j, offset in members]
        if not guards:
            model.add_all_different(values)
        for k in range(len(values) if guards else 0):
            options.budget.tick()
            for other in values[:k]:
                model.add(values[k] != other).only_enforce_if(literals(guards))
    if target.terms:
        model.minimize(total(target.terms))
        if target.cap is not None:
            model.proto.objective.domain.extend([-_LARGEST, max(-_LARGEST, min(target.cap, _LARGEST))])
    return model


class _Run:
    """One solve, on a thread of its own so that limits and Ctrl-C still reach the caller."""

    def __init__(self, cp_model: Any, model: Any, width: int, solver: Any, tick: Tick) -> None:
        self._tick = tick
        self._solver = solver
        self._queue: SimpleQueue[Any] = SimpleQueue()
        tell = self._queue.put

        def tell_bound(bound: float) -> None:
            tell(Step(0, bound=math.floor(bound) if abs(bound) < _LARGEST else None))

        class Listener(cp_model.CpSolverSolutionCallback):  # type: ignore[misc]
            def on_solution_callback(self) -> None:
                tell(Step(0, as_array([list(self.response_proto.solution)[:width]], width)))
                tell_bound(self.best_objective_bound)

        def solve() -> None:
            status = None
            try:
                status = self._solver.solve(model, Listener())
            finally:
                tell(status)

        self._solver.best_bound_callback = tell_bound
        self._thread = Thread(target=solve, daemon=True)
        try:
            self._thread.start()
        except RuntimeError:  # the system has no thread to spare
            raise GaveUp from None

    def news(self) -> Any:
        """Wait for a `Step` with a point or a bound, or for the status at the end."""
        while True:
            try:
                return self._queue.get(timeout=_POLL_SECONDS)
            except Empty:
                self._tick()

    def stop(self) -> None:
        # A stop that comes before the solver has started is lost, so it is repeated.
        while self._thread.is_alive():
            self._solver.stop_search()
            self._thread.join(_POLL_SECONDS)
