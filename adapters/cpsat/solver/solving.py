"""One solve of a CpModel by the race, with the user's limits and callbacks."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import ExitStack, closing
from typing import Any, NamedTuple

from ortools.sat.python import cp_model

from slopes_constraints.errors import LimitExceeded, failed_check
from slopes_constraints.geometry import as_array, value_at, value_range
from slopes_constraints.runs import Budget, GaveUp, Options, Step
from slopes_constraints.search import CP_SAT, Target

from ..contents import Contents
from .callbacks import served
from .outcome import Outcome
from .parameters import threads_of
from .race import HostRace


class Listeners(NamedTuple):
    """Either may be None."""

    on_solution: Any
    on_bound: Callable[[float], None] | None


class _Stopped(Exception):
    """Unwinds the race."""


class Solving:
    def __init__(
        self, cp: Any, contents: Contents, parameters: Any, listeners: Listeners, outcome: Outcome
    ) -> None:
        self._cp = cp
        self._contents = contents
        self._parameters = parameters
        self._listeners = listeners
        self._outcome = outcome
        self._budget = Budget(max(0.0, parameters.max_time_in_seconds - outcome.seconds()))
        self._is_listening = False
        self._unchecked: list[int] | None = None

    def status(self) -> Any:
        """Return None if the model is CP-SAT's alone. No solution has then been given."""
        status = self._status_of_race()
        self._check()
        return status

    def _status_of_race(self) -> Any:
        outcome = self._outcome
        try:
            with self._budget.watched_by(self._check_stop):
                return self._by_race()
        except (_Stopped, LimitExceeded, KeyboardInterrupt) as stop:
            is_ours = isinstance(stop, _Stopped) or not self._is_listening
            if not (self._parameters.catch_sigint_signal if isinstance(stop, KeyboardInterrupt) else is_ours):
                raise
        except GaveUp:
            if outcome.point is None and not outcome.is_stopped:
                return None
        return cp_model.UNKNOWN if outcome.point is None else cp_model.FEASIBLE

    def _by_race(self) -> Any:
        outcome = self._outcome
        options = Options(self._budget, "native", threads_of(self._parameters))
        race = HostRace(
            self._cp,
            self._contents,
            self._parameters,
            outcome,
            options,
            self._listeners.on_solution is not None,
        )
        outcome.bound = value_range(outcome.terms, self._contents.box)[0]
        with ExitStack() as stack:
            if self._listeners.on_solution is not None:
                stack.enter_context(served(self._listeners.on_solution, outcome, len(self._contents.box)))
            for step in stack.enter_context(closing(race.steps())):
                if race.target is None:
                    self._take_all(step)
                elif self._take_best(step, race.target):
                    break
                self._check_stop()
        return self._status_at_end()

    def _take_all(self, step: Step) -> None:
        if step.points is None or not len(step.points):
            return
        self._outcome.listed += len(step.points)
        is_heard = self._listeners.on_solution is not None or self._parameters.stop_after_first_solution
        for point in (step.points if is_heard else step.points[-1:]).tolist():
            self._give(point)
            self._check_stop()
            self._budget.tick()

    def _take_best(self, step: Step, target: Target) -> bool:
        """Return whether nothing can be better than the latest point."""
        outcome = self._outcome
        if step.bound is not None:
            self._raise_bound(step.bound if target.cap is None else min(step.bound, target.cap + 1))
        if (point := target.take(step.points)) is not None:
            # A bound that came from CP-SAT may be wrong.
            outcome.bound = min(outcome.bound, target.value_at(point))
            self._unchecked = None if outcome.route == CP_SAT else point  # The race has checked its points.
            self._give(point)
        return not target.terms and outcome.point is not None

    def _give(self, point: list[int]) -> None:
        self._outcome.point = point
        if (callback := self._listeners.on_solution) is not None:
            self._check()
            self._is_listening = True
            callback.OnSolutionCallback()
            self._is_listening = False
        if self._parameters.stop_after_first_solution:
            self._outcome.stop()

    def _raise_bound(self, bound: int) -> None:
        if bound > self._outcome.bound:
            self._outcome.bound = bound
            if self._listeners.on_bound:
                self._listeners.on_bound(self._outcome.objective_bound())

    def _check_stop(self) -> None:
        if self._outcome.is_stopped:
            raise _Stopped

    def _check(self) -> None:
        """A first or a best point is checked before the user sees it."""
        point = self._unchecked
        self._unchecked = None
        if point and not self._contents.is_solved_by(as_array([point], len(point))):
            raise failed_check("the search gave a point that is no solution")

    def _status_at_end(self) -> Any:
        outcome = self._outcome
        of_host = outcome.of_host
        if outcome.point is None:
            if of_host is not None:
                return of_host.status
            # Only CP-SAT says which assumptions are to blame.
            return None if self._contents.proto.assumptions else cp_model.INFEASIBLE
        value = value_at(outcome.terms, outcome.point)
        if of_host is None:
            self._raise_bound(value)
            return cp_model.OPTIMAL
        if outcome.terms and of_host.status != cp_model.UNKNOWN:
            self._raise_bound(min(value, of_host.inner_objective_lower_bound))
        return cp_model.OPTIMAL if of_host.status == cp_model.OPTIMAL else cp_model.FEASIBLE
