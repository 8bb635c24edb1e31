"""CP-SAT's own answers about a CpModel, within a `Budget`."""

from __future__ import annotations

from concurrent.futures import ThreadPoolExecutor, wait
from typing import Any

from ortools.sat.python import cp_model

from slopes_constraints.errors import InputError
from slopes_constraints.problem import Terms
from slopes_constraints.runs import Budget

Point = tuple[int, ...]

_POLL_SECONDS = 0.02
_LARGEST = 2**61


class Referee:
    """A point is the values of the first `width` variables. `cp` has no objective, and is not changed."""

    def __init__(self, cp: Any, width: int, threads: int) -> None:
        if fault := cp.validate():
            raise InputError(f"CP-SAT refuses this model: {fault:.300}")
        self._cp, self._width, self._threads = cp, width, threads

    def accepts(self, point: Point, budget: Budget) -> bool:
        cp = self._cp.clone()
        if max(map(abs, point), default=0) > _LARGEST:
            return False
        for j, value in enumerate(point):
            cp.add(cp.get_int_var_from_proto_index(j) == value)
        return self._solve(cp, budget) is not None

    def best(self, terms: Terms, budget: Budget) -> Point | None:
        """Return a point where the sum is least, or None if there is no solution."""
        cp = self._cp.clone()
        if sum(abs(c) for _, c in terms) > _LARGEST:
            raise InputError("the objective is too large for CP-SAT's 64-bit integers")
        if terms:
            variables = [cp.get_int_var_from_proto_index(j) for j, _ in terms]
            cp.minimize(cp_model.LinearExpr.weighted_sum(variables, [c for _, c in terms]))
        return self._solve(cp, budget)

    def list_into(self, points: set[Point], most: int, budget: Budget) -> bool:
        """Return whether those are all. It stops past `most`, and a limit leaves the points so far."""
        width = self._width

        class Lister(cp_model.CpSolverSolutionCallback):  # type: ignore[misc]
            def on_solution_callback(self) -> None:
                points.add(tuple(self.response_proto.solution)[:width])
                if len(points) > most:
                    self.stop_search()

        solver = cp_model.CpSolver()
        solver.parameters.enumerate_all_solutions, solver.parameters.num_workers = True, 1
        status = _run(solver, self._cp, Lister(), budget)
        return status in (cp_model.OPTIMAL, cp_model.INFEASIBLE) and len(points) <= most

    def _solve(self, cp: Any, budget: Budget) -> Point | None:
        solver = cp_model.CpSolver()
        solver.parameters.num_workers, solver.parameters.absolute_gap_limit = self._threads, 0
        status = _run(solver, cp, None, budget)
        if status not in (cp_model.OPTIMAL, cp_model.INFEASIBLE):
            raise InputError(f"CP-SAT ended as {solver.status_name(status)} {cp.validate():.300}".strip())
        return tuple(solver.response_proto.solution)[: self._width] if status == cp_model.OPTIMAL else None


def _run(solver: Any, cp: Any, callback: Any, budget: Budget) -> Any:
    """CP-SAT would swallow Ctrl-C.

    On a thread of its own, it leaves this one free for that and the limits.
    """
    budget.tick()
    solver.parameters.catch_sigint_signal = False
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(solver.solve, cp, callback)
        try:
            while not wait([running], _POLL_SECONDS).done:
                budget.tick()
            return running.result()
        finally:
            while not running.done():  # A stop that comes before the solver has started is lost.
                solver.stop_search()
                wait([running], _POLL_SECONDS)
