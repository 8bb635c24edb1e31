"""The options of one call, checked once at the door and then passed whole."""

from __future__ import annotations

import os
import sys
from typing import Any, NamedTuple

from ..errors import InputError
from ..numerals import count_argument
from .budget import Budget

_MAX_THREADS = 256


class Options(NamedTuple):
    """What a call may spend, how it is to solve, and where. `threads` is None unless the user set it."""

    budget: Budget
    method: str = "auto"
    threads: int | None = None
    executor: Any = None

    @property
    def local_threads(self) -> int:
        """How many threads work that stays in this process gets."""
        return self.threads or min(available_threads(), _MAX_THREADS)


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
        threads = min(count_argument(threads, "threads", 1), _MAX_THREADS)
    return Options(budget, method, threads, executor)


def is_dask_client(executor: object) -> bool:
    return isinstance(executor, getattr(sys.modules.get("distributed"), "Client", ()))


def is_closed_client(executor: Any) -> bool:
    return is_dask_client(executor) and executor.status in ("closing", "closed", "failed")


def refuse_closed_client(executor: object) -> None:
    if is_closed_client(executor):
        raise InputError("the Dask client is closed; keep it open until the call returns") from None


def available_threads() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
