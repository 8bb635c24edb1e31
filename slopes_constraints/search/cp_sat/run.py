"""One run of CP-SAT that can be stopped.

It would swallow Ctrl-C. On a thread of its own, it leaves the caller's free for that and for the limits.
"""

from __future__ import annotations

from collections.abc import Generator
from math import inf
from queue import Empty, SimpleQueue
from threading import Event, Thread
from typing import Any

from ortools.sat.python import cp_model

from ...runs import GaveUp, Tick, run_tuning
from ..tuning import tuning


def solver_for(threads: int, presolves: bool = True) -> Any:
    solver = cp_model.CpSolver()
    parameters = solver.parameters
    parameters.num_workers = threads
    parameters.catch_sigint_signal = False
    parameters.absolute_gap_limit = 0
    if not presolves:
        parameters.cp_model_presolve = False
        # These workers presolve copies of the model, and may end the search on their word.
        parameters.use_lns = False
        parameters.ignore_subsolvers.append("*shaving*")
    return solver


def news_of_run(
    solver: Any, model: Any, width: int, tick: Tick, wait: float = run_tuning.poll_seconds
) -> Generator[list[int] | float, None, Any]:
    """Yield the first `width` values of each solution, and each bound. Return the status.

    After `wait` seconds without news, it yields the bound -inf. Closing it stops the run.
    """
    queue: SimpleQueue[list[int] | float | None] = SimpleQueue()
    statuses = []
    # A listing waits for its reader, who hands back a ticket for each point.
    tickets: SimpleQueue[None] = SimpleQueue()
    for _ in range(tuning.unread_points):
        tickets.put(None)
    is_closed = Event()

    class Listener(cp_model.CpSolverSolutionCallback):  # type: ignore[misc]
        def on_solution_callback(self) -> None:
            queue.put(list(self.response_proto.solution)[:width])
            queue.put(self.best_objective_bound)
            if not is_closed.is_set():
                tickets.get()

    def solve() -> None:
        try:
            statuses.append(solver.solve(model, Listener()))
        finally:
            queue.put(None)

    solver.best_bound_callback = queue.put
    thread = Thread(target=solve, daemon=True)
    try:
        thread.start()
    except RuntimeError:  # the system has no thread to spare
        raise GaveUp from None
    try:
        while True:
            tick()
            try:
                news = queue.get(timeout=wait)
            except Empty:
                news = -inf
            if news is None:
                return statuses[0] if statuses else cp_model.MODEL_INVALID
            if isinstance(news, list):
                tickets.put(None)
            yield news
            if queue.empty() and news != -inf:  # Waking for each point would cost more than CP-SAT does.
                thread.join(tuning.gathering_seconds)
    finally:
        is_closed.set()
        tickets.put(None)
        # A stop that comes before the solver has started is lost, so it is repeated.
        while thread.is_alive():
            solver.stop_search()
            thread.join(run_tuning.poll_seconds)
