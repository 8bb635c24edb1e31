"""What `CpSolver` tells after a solve, from a response that need not be its own."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from importlib import import_module
from typing import Any

from ortools.sat.python import cp_model, cp_model_helper

from .values import float_value_at, truth_at, value_at


def _field(name: str) -> property:
    return property(lambda solver: getattr(solver.response_proto, name), doc="As in the response.")


class RespondingSolver(cp_model.CpSolver):  # type: ignore[misc]
    """Each version of `CpSolver` keeps its response in another private field, so every reader is replaced."""

    parameters: Any

    def __init__(self) -> None:
        super().__init__()
        self.answered_by: str | None = None
        self._response: Any = None
        self._point: list[int] = []

    @property
    def response_proto(self) -> Any:
        """The response to the last solve."""
        if self._response is None:
            raise RuntimeError("solve() has not been called.")
        return self._response

    def value(self, expression: Any) -> int:
        """Return the value of a variable or a linear expression in the solution."""
        return value_at(self._solution(), expression)

    def float_value(self, expression: Any) -> float:
        """As `value`, for an expression whose coefficients need not be whole."""
        return float_value_at(self._solution(), expression)

    def boolean_value(self, literal: Any) -> bool:
        """Return the truth of a literal in the solution."""
        return truth_at(self._solution(), literal)

    def values(self, variables: Any) -> Any:
        """Return `value` for each entry of a pandas Series or Index, as a Series."""
        return _series(self.value, variables)

    def float_values(self, expressions: Any) -> Any:
        """As `values`, by `float_value`."""
        return _series(self.float_value, expressions)

    def boolean_values(self, variables: Any) -> Any:
        """As `values`, by `boolean_value`."""
        return _series(self.boolean_value, variables)

    def status_name(self, status: Any = None) -> str:
        """Return the name of a status, or else of the last one."""
        return str(super().status_name(self.response_proto.status if status is None else status))

    def solution_info(self) -> str:
        """Return what found the solution, or why the model is invalid."""
        return str(self.response_proto.solution_info)

    def response_stats(self) -> str:
        """Return the response as CP-SAT prints it."""
        return str(cp_model_helper.CpSatHelper.solver_response_stats(self.response_proto))

    def sufficient_assumptions_for_infeasibility(self) -> Sequence[int]:
        """Return the indices of assumptions that cannot all hold."""
        return list(self.response_proto.sufficient_assumptions_for_infeasibility)

    objective_value = _field("objective_value")
    best_objective_bound = _field("best_objective_bound")
    wall_time = _field("wall_time")
    user_time = _field("user_time")
    deterministic_time = _field("deterministic_time")
    num_booleans = _field("num_booleans")
    num_branches = _field("num_branches")
    num_conflicts = _field("num_conflicts")
    num_binary_propagations = _field("num_binary_propagations")
    num_integer_propagations = _field("num_integer_propagations")
    solve_info = _field("solution_info")
    solve_log = _field("solve_log")

    def _keep(self, response: Any, route: str) -> None:
        self._response = response
        self._point = list(response.solution)
        self.answered_by = route

    def _solution(self) -> list[int]:
        return self._point if self.response_proto is not None else []


def _series(value_of: Callable[[Any], object], entries: Any) -> Any:
    pd = import_module("pandas")  # OR-Tools needs it too.

    index = entries.index if isinstance(entries, pd.Series) else entries
    return pd.Series([value_of(entry) for entry in entries], index=index)
