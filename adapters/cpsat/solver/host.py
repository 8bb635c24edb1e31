"""CP-SAT's one run in a race, as the steps of a contender."""

from __future__ import annotations

from contextlib import closing
from math import inf
from operator import sub
from time import monotonic, process_time, thread_time
from typing import Any

from ortools.sat.python import cp_model

from slopes_constraints.geometry import as_array
from slopes_constraints.runs import LOG, Ending, GaveUp, Step, Tick, run_tuning
from slopes_constraints.search import CP_SAT, Search, SeenRows, news_of_run

from ..contents import Contents
from ..tuning import tuning
from .outcome import Outcome


class HostRun(cp_model.CpSolver):  # type: ignore[misc]
    """`given` has its points. It lists some solutions many times."""

    def __init__(self, parameters: Any) -> None:
        super().__init__()
        self.parameters = parameters
        self.has_ended = False
        self.given = SeenRows()
        self._clocks = _clocks()
        self._seconds = 0.0
        self._heard = 0

    def solve(self, model: Any, listener: Any) -> Any:
        status = super().solve(model, listener)
        self.has_ended = True
        return status

    def seconds_per_point(self) -> float:
        return self._seconds / (1 + self._heard)

    def steps(self, cp: Any, contents: Contents, outcome: Outcome, tick: Tick) -> Search:
        """Raise `GaveUp` if it fails, or gives a point that is no solution."""
        width = len(contents.box)
        points: list[list[int]] = []
        bound = None

        def step() -> Step:
            block = as_array(points[-1:] if outcome.has_objective else points, width)
            points.clear()
            if not len(block):
                return Step(self._lap(), bound=bound)
            if not contents.is_solved_by(block):
                LOG.warning("CP-SAT gave a point that is no solution, and is not asked again")
                raise GaveUp
            outcome.route = CP_SAT
            return Step(self._lap(), self.given.new_rows(block), bound=bound)

        with closing(Ending(news_of_run(self, cp, width, tick, tuning.turn_of_host))) as run:
            start = monotonic()
            for news in run:
                if isinstance(news, list):
                    points.append(news)
                    self._heard += 1
                elif news != -inf:
                    bound = outcome.bound_from(news)
                # Points are checked much faster together.
                if news == -inf or monotonic() - start > run_tuning.longest_turn:
                    yield step()
                    start = monotonic()
        if run.result == cp_model.MODEL_INVALID:
            raise GaveUp
        yield step()

    def _lap(self) -> float:
        """Return how long it has run since the last call. On a busy machine that is less than has passed."""
        before = self._clocks
        self._clocks = _clocks()
        seconds = max(0.0, min(map(sub, self._clocks, before)))
        self._seconds += seconds
        return seconds


def _clocks() -> tuple[float, float]:
    return monotonic(), process_time() - thread_time()
