"""The solver that users see. It hands a model to the race, or else to CP-SAT alone."""

from __future__ import annotations

from time import monotonic
from typing import Any

from ortools.sat.python import cp_model

from slopes_constraints.search import CP_SAT

from ..contents import Contents
from ..proto import checked, serialised
from .outcome import Outcome
from .parameters import can_honour, with_seconds_spent
from .responses import RespondingSolver
from .solving import Listeners, Solving


class SlopesSolver(RespondingSolver):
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

    def __init__(self) -> None:
        super().__init__()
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
        self._keep(cp_model.CpSolver.response_proto.fget(self), CP_SAT)
        return status

    def stop_search(self) -> None:
        """Stop the solve that is running, from any thread. It then returns what it has found.

        >>> from threading import Timer
        >>> solver = SlopesSolver()
        >>> Timer(0, solver.stop_search).start()
        """
        if self._outcome:
            self._outcome.stop()
        super().stop_search()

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
