"""The methods of `CpSolver`, on a response of ours or of its own."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from importlib import import_module
from time import monotonic
from typing import Any

from ortools.sat.python import cp_model, cp_model_helper

from slopes_constraints.search import CP_SAT

from ..contents import Contents
from ..proto import checked, serialised
from .outcome import Outcome
from .parameters import can_honour, with_seconds_spent
from .solving import Listeners, Solving
from .values import float_value_at, truth_at, value_at


def _field(name: str) -> property:
    return property(lambda solver: getattr(solver.response_proto, name), doc="As in the response.")


class SlopesSolver(cp_model.CpSolver):  # type: ignore[misc]
    """Stands where `cp_model.CpSolver()` stood, with the same parameters, statuses, values and callbacks.

    It takes every `CpModel`. Our searches start at once, and CP-SAT joins with the same parameters if they do
    not end within milliseconds. What we cannot read, such as scheduling, is CP-SAT's from the start.

    Attributes:
        answered_by: After `solve`, "cp_sat" or the name of our route.

    >>> from ortools.sat.python import cp_model
    >>> cp = cp_model.CpModel()
    >>> x, y = cp.new_int_var(0, 9, "x"), cp.new_int_var(0, 9, "y")
    >>> _ = cp.add_multiplication_equality(24, [x, y])
    >>> cp.minimize(2 * x + y)
    >>> solver = SlopesSolver()
    >>> solver.status_name(solver.solve(cp)), solver.objective_value
    ('OPTIMAL', 14.0)
    """

    parameters: Any

    def __init__(self) -> None:
        super().__init__()
        self.answered_by: str | None = None
        self._response: Any = None
        self._point: list[int] = []
        self._outcome: Outcome | None = None

    def solve(self, model: Any, solution_callback: Any = None) -> Any:
        """Solve the model, which is not changed.

        Args:
            model: A `CpModel`.
            solution_callback: A `CpSolverSolutionCallback`, or None.

        Returns:
            CP-SAT's status. It is `MODEL_INVALID` for a model that CP-SAT refuses.

        Raises:
            InputError: `model` is no `CpModel`.

        >>> cp = cp_model.CpModel()
        >>> _ = cp.add(2 * cp.new_int_var(0, 9, "x") == 7)
        >>> SlopesSolver().solve(cp) == cp_model.INFEASIBLE
        True
        """
        start = monotonic()
        self._response = self.answered_by = None
        self._outcome = None
        if not checked(model).validate():
            self._race(model, solution_callback, start)
        if self._response is not None:
            return self._response.status
        parameters = self.parameters
        self.parameters = with_seconds_spent(parameters, monotonic() - start)
        try:
            status = super().solve(model, solution_callback)
        finally:
            self.parameters = parameters
        self._keep(super().response_proto, CP_SAT)
        return status

    def stop_search(self) -> None:
        """Stop the solve that is running, from any thread."""
        if self._outcome:
            self._outcome.stop()
        super().stop_search()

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

    def _race(self, model: Any, callback: Any, start: float) -> None:
        """Keep no response if the model is for CP-SAT alone."""
        try:
            contents = Contents(serialised(model))
        except OverflowError:
            return
        if not can_honour(self.parameters, contents.proto):
            return
        outcome = self._outcome = Outcome(contents.proto, start)
        listeners = Listeners(callback, self.best_bound_callback)
        if (status := Solving(model, contents, self.parameters, listeners, outcome).status()) is not None:
            self._keep(outcome.response(status), outcome.route)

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
