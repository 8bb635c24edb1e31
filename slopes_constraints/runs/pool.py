"""The user's executor or Dask client, and the limits that travel with each task."""

from __future__ import annotations

import os
import sys
import tempfile
from collections.abc import Callable, Iterator
from concurrent.futures import (
    FIRST_COMPLETED,
    Future,
    ProcessPoolExecutor,
    ThreadPoolExecutor,
    wait,
)
from contextlib import contextmanager, suppress
from functools import partial
from time import monotonic, time
from typing import Any

from ..errors import InputError, LimitExceeded
from .budget import Budget
from .options import is_closed_client, is_dask_client, refuse_closed_client
from .platform import available_threads
from .tuning import tuning

Task = Callable[[Budget], Any]

# The budgets of the runs that have a pool open.
_OPEN: list[Budget] = []


def has_open_pool(budget: Budget) -> bool:
    return budget in _OPEN


class Pool:
    """Leaving its `with` block cancels the tasks that wait, and tells those that run to stop.

    An Executor cannot stop a running task. So tasks look now and then for a file if they are on this
    machine, and for a flag in the scheduler under Dask. Every task also carries the caller's limits, which
    end it under any other executor, and if the caller dies.
    """

    def __init__(self, executor: Any, budget: Budget) -> None:
        self._budget, self._executor, self._given = budget, executor, executor
        self._running: dict[Future[Any], Any] = {}
        self._is_wanted: Callable[[], bool] | None = None
        self._end: Callable[[], object] | None = None
        self.workers: int = getattr(executor, "_max_workers", None) or available_threads()
        if is_dask_client(executor):
            with self._while_open():
                self._executor = executor.get_executor(pure=False)
                self.workers = max(2, sum(executor.nthreads().values()))
                flag = sys.modules["distributed"].Event(client=executor)
                flag.set()
            self._is_wanted = partial(_is_set, flag.name)
            self._end = flag.clear
        elif isinstance(executor, ThreadPoolExecutor | ProcessPoolExecutor):
            with suppress(OSError):
                handle, path = tempfile.mkstemp(prefix="slopes-run-")
                os.close(handle)
                self._is_wanted, self._end = partial(os.path.exists, path), partial(os.remove, path)

    @property
    def task_count(self) -> int:
        """How many tasks keep the workers evenly busy."""
        return tuning.tasks_of_a_worker * self.workers

    def __enter__(self) -> Pool:
        _OPEN.append(self._budget)
        return self

    def __exit__(self, *_: object) -> None:
        _OPEN.remove(self._budget)
        if is_closed_client(self._given):
            return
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
        limits = budget.limits.seconds_left(), time(), budget.limits.max_solutions, budget.limits.memory_limit
        with self._while_open():
            try:
                future = self._executor.submit(partial(run_task, task, self._is_wanted, *limits))
            except RuntimeError as error:  # as after `shutdown`
                raise InputError(f"the executor takes no task: {error}") from None
        self._running[future] = label

    def finished(self) -> list[tuple[Any, Any]]:
        """Wait a moment, and return the label and the result of each task that has ended."""
        done = wait(self._running, tuning.wait_seconds, FIRST_COMPLETED).done
        with self._while_open():
            return [(self._running.pop(future), future.result()) for future in done]

    @contextmanager
    def _while_open(self) -> Iterator[None]:
        """A closed client fails in many ways, or leaves its tasks waiting for ever."""
        try:
            refuse_closed_client(self._given)
            yield
        except Exception:
            refuse_closed_client(self._given)
            raise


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
    waited = max(0, time() - sent)
    # A caller that can end its tasks still wants this one, if it is alive. So the clocks may just disagree.
    left = seconds if is_wanted and waited > seconds else max(0, seconds - waited)
    budget = Budget(left + tuning.grace_seconds, max_solutions, memory_limit)
    due = monotonic() + tuning.ask_seconds

    def ask() -> None:
        nonlocal due
        if is_wanted and monotonic() >= due:
            due = monotonic() + tuning.ask_seconds
            if not is_wanted():
                raise LimitExceeded("cancelled", "the run has ended")

    with budget.watched_by(ask):
        return task(budget)
