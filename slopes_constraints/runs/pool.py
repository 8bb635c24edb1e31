"""The user's executor or Dask client, and the limits that travel with each task."""

from __future__ import annotations

import os
import sys
import tempfile
from collections.abc import Callable
from concurrent.futures import (
    FIRST_COMPLETED,
    Future,
    ProcessPoolExecutor,
    ThreadPoolExecutor,
    wait,
)
from contextlib import suppress
from functools import partial
from time import monotonic, time
from typing import Any

from ..errors import LimitExceeded
from .budget import Budget
from .options import available_threads, is_dask_client

Task = Callable[[Budget], Any]

_WAIT_SECONDS = 0.02
_ASK_SECONDS = 0.2


class Pool:
    """Leaving its `with` block cancels the tasks that wait, and tells those that run to stop.

    An Executor cannot stop a running task. So tasks look now and then for a file if they are on this
    machine, and for a flag in the scheduler under Dask. With any other executor they have only their limits.
    """

    def __init__(self, executor: Any, budget: Budget) -> None:
        self._budget, self._executor = budget, executor
        self._running: dict[Future[Any], Any] = {}
        self._is_wanted: Callable[[], bool] | None = None
        self._end: Callable[[], object] | None = None
        self.workers: int = getattr(executor, "_max_workers", None) or available_threads()
        if is_dask_client(executor):
            self._executor = executor.get_executor(pure=False)
            self.workers = max(2, sum(executor.nthreads().values()))
            flag = sys.modules["distributed"].Event(client=executor)
            flag.set()
            self._is_wanted, self._end = partial(_is_set, flag.name), flag.clear
        elif isinstance(executor, ThreadPoolExecutor | ProcessPoolExecutor):
            with suppress(OSError):
                handle, path = tempfile.mkstemp(prefix="slopes-run-")
                os.close(handle)
                self._is_wanted, self._end = partial(os.path.exists, path), partial(os.remove, path)

    def __enter__(self) -> Pool:
        self._budget.open_pools += 1
        return self

    def __exit__(self, *_: object) -> None:
        self._budget.open_pools -= 1
        for future in self._running:
            future.cancel()
        if self._end:
            with suppress(OSError):
                self._end()

    def __bool__(self) -> bool:
        return bool(self._running)

    def submit(self, task: Task, label: Any) -> None:
        budget = self._budget
        budget.tick()
        limits = budget.seconds_left(), time(), budget.max_solutions, budget.memory_limit
        self._running[self._executor.submit(partial(run_task, task, self._is_wanted, *limits))] = label

    def finished(self) -> list[tuple[Any, Any]]:
        """Wait a moment, and return the label and the result of each task that has ended."""
        done = wait(self._running, _WAIT_SECONDS, FIRST_COMPLETED).done
        return [(self._running.pop(future), future.result()) for future in done]


def _is_set(name: str) -> bool:
    from distributed import Event

    return bool(Event(name).is_set())  # type: ignore[no-untyped-call]


def run_task(
    task: Task,
    is_wanted: Callable[[], bool] | None,
    seconds: float,
    sent: float,
    max_solutions: int | None,
    memory_limit: int | None,
) -> Any:
    # Where the caller can end a task, it does so at the time limit, and the machines' clocks need not agree.
    budget = Budget(
        None if is_wanted else max(0, seconds - max(0, time() - sent)) + 1, max_solutions, memory_limit
    )
    due = monotonic() + _ASK_SECONDS

    def ask() -> None:
        nonlocal due
        if is_wanted and monotonic() >= due:
            due = monotonic() + _ASK_SECONDS
            if not is_wanted():
                raise LimitExceeded("cancelled", "the run has ended")

    budget.on_tick = ask
    return task(budget)
