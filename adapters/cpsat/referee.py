"""CP-SAT's own answers about a CpModel, within a `Budget`."""

from __future__ import annotations

from contextlib import closing
from typing import Any

from ortools.sat.python import cp_model

from slopes_constraints.errors import InputError
from slopes_constraints.geometry import Terms
from slopes_constraints.runs import Budget, Ending, result_of
from slopes_constraints.search import Point, news_of_run, solver_for

from .proto import valid

_LARGEST = 2**61


class Referee:
    """A point is the values of the first `width` variables. `cp` has no objective, and is not changed."""

    def __init__(self, cp: Any, width: int, threads: int) -> None:
        self._cp, self._width, self._threads = valid(cp), width, threads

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
        solver = solver_for(1)
        solver.parameters.enumerate_all_solutions = True
        with closing(Ending(news_of_run(solver, self._cp, self._width, budget.tick))) as run:
            for news in run:
                if isinstance(news, list):
                    points.add(tuple(news))
                if len(points) > most:
                    return False
        return run.result in (cp_model.OPTIMAL, cp_model.INFEASIBLE)

    def _solve(self, cp: Any, budget: Budget) -> Point | None:
        solver = solver_for(self._threads)
        status = result_of(news_of_run(solver, cp, 0, budget.tick), budget)
        if status not in (cp_model.OPTIMAL, cp_model.INFEASIBLE):
            raise InputError(f"CP-SAT ended as {solver.status_name(status)} {cp.validate():.300}".strip())
        return tuple(solver.response_proto.solution)[: self._width] if status == cp_model.OPTIMAL else None
