"""The options of one call, checked once at the door and then passed whole."""

from __future__ import annotations

import sys
from collections.abc import Callable
from typing import Any, NamedTuple, TypedDict

from ..errors import InputError
from ..numerals import count_argument
from .budget import Budget
from .platform import available_threads
from .reports import Progress
from .tuning import tuning


# A call that takes some options by position declares the others by one of the first three.
class WatchOptions(TypedDict, total=False):
    memory_limit: int | None
    progress: Callable[[Progress], object] | None


class PoolOptions(WatchOptions, total=False):
    executor: Any


class ThreadOptions(PoolOptions, total=False):
    threads: int | None


class RunOptions(ThreadOptions, total=False):
    time_limit: float | None


class Options(NamedTuple):
    """What a call may spend, how it is to solve, and where. `threads` is None unless the user set it."""

    budget: Budget
    method: str = "auto"
    threads: int | None = None
    executor: Any = None

    @property
    def local_threads(self) -> int:
        """How many threads work that stays in this process gets."""
        return self.threads or min(available_threads(), tuning.most_threads)

    def sends_away(self, work: float) -> bool:
        """Whether so many seconds of work go to the executor."""
        return self.executor is not None and work > tuning.local_work


def run_options(
    method: str = "auto",
    max_solutions: int | None = None,
    /,
    *,
    time_limit: float | None = None,
    threads: int | None = None,
    memory_limit: int | None = None,
    progress: Callable[[Progress], object] | None = None,
    executor: Any = None,
) -> Options:
    """Check the `RunOptions` of a public call, and start its clock."""
    return checked_options(
        Budget(time_limit, max_solutions, memory_limit, progress), method, threads, executor
    )


def checked_options(budget: Budget, method: str, threads: int | None, executor: Any) -> Options:
    """Raise `InputError` for bad threads or a bad executor. Each question checks its own `method`."""
    if executor is not None and is_dask_client(executor):
        refuse_closed_client(executor)
    elif executor is not None:
        from concurrent.futures import Executor  # Loading it would slow every start.

        if not isinstance(executor, Executor):
            raise InputError(
                f"executor is {executor!r:.60}; give a concurrent.futures.Executor or a Dask Client"
            )
    if threads is not None:
        threads = min(count_argument(threads, "threads", 1), tuning.most_threads)
    return Options(budget, method, threads, executor)


def is_dask_client(executor: object) -> bool:
    return isinstance(executor, getattr(sys.modules.get("distributed"), "Client", ()))


def is_closed_client(executor: Any) -> bool:
    return is_dask_client(executor) and executor.status in ("closing", "closed", "failed")


def refuse_closed_client(executor: object) -> None:
    if is_closed_client(executor):
        raise InputError("the Dask client is closed; keep it open until the call returns") from None
