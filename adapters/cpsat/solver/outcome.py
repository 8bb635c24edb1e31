"""What a solve has found so far, and CP-SAT's own response that says it."""

from __future__ import annotations

from math import ceil
from time import monotonic
from typing import Any

from ortools.sat import cp_model_pb2
from ortools.sat.python import cp_model, cp_model_helper

from slopes_constraints.geometry import Terms, value_at

from ..meanings import sum_of

# From 9.15 on, the response is no protobuf.
_Response = getattr(cp_model_helper, "CpSolverResponse", cp_model_pb2.CpSolverResponse)
# Below it, a few operations on floats err by far less than a quarter.
_EXACT = 2**44


class Outcome:
    """`point` is the latest solution, or None. No solution has `terms` of the objective below `bound`.

    `listed` counts the solutions of a listing. `of_host` is CP-SAT's response, if that ended the search.
    """

    def __init__(self, proto: Any, start: float) -> None:
        objective = proto.objective
        self.has_objective = proto.HasField("objective")
        self.terms: Terms = sum_of(objective.vars, objective.coeffs)[0] if self.has_objective else ()
        self.point: list[int] | None = None
        self.listed = 0
        self.bound = 0
        self.route = "propagation"
        self.of_host: Any = None
        self.is_stopped = False
        self._response: Any = _Response()
        self._responded: list[int] | None = None
        self._scale = objective.scaling_factor or 1.0
        self._offset = objective.offset
        self._start = start

    def stop(self) -> None:
        self.is_stopped = True

    def seconds(self) -> float:
        return monotonic() - self._start

    def objective_value(self) -> float:
        return self.scaled(value_at(self.terms, self.point)) if self.point is not None else 0.0

    def objective_bound(self) -> float:
        return self.scaled(self.bound)

    def scaled(self, total: int) -> float:
        """Return the objective as it was stated, given the sum of its `terms`."""
        return float(self._scale * (total + self._offset)) + 0.0  # The sum turns -0.0 into 0.0.

    def bound_from(self, stated: float) -> int | None:
        """Return a bound on the sum of the `terms`, given one on the objective, if floats can tell it."""
        total = stated / self._scale - self._offset
        is_exact = abs(total) + abs(self._offset) < _EXACT
        return ceil(total - 0.25) if self.terms and is_exact else None

    def response_so_far(self) -> Any:
        """It is kept, since the fields of a response do not keep it alive."""
        if self._responded is not self.point:
            self._responded = self.point
            self._response = self._filled(_Response(), cp_model.FEASIBLE)
        return self._response

    def response(self, status: Any) -> Any:
        response = self.of_host
        if response is None:
            response = _Response()
            response.solution_info = self.route
        elif hasattr(response, "ClearField"):
            response.ClearField("solution")
        else:
            response.solution.clear()
        return self._filled(response, status)

    def _filled(self, response: Any, status: Any) -> Any:
        response.status = status
        response.wall_time = response.user_time = self.seconds()
        response.solution.extend(self.point or ())
        if self.has_objective and status != cp_model.INFEASIBLE:
            response.objective_value = self.objective_value()
            response.best_objective_bound = self.objective_bound()
            response.inner_objective_lower_bound = self.bound
        return response
