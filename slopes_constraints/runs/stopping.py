"""Passes a stop up through the layers.

`LimitExceeded.partial` must be in the caller's terms, so a layer that translates an answer raises a new error
with its own partial result, or with none. The new error also lets go of the search's frames and their memory.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from ..errors import LimitExceeded
from .tuning import tuning


def salvaged_rows(width: int) -> int:
    """How many rows of a result an error may keep, where all of them would take too much memory."""
    return tuning.salvaged_entries // (1 + width) + 1


def out_of_memory() -> LimitExceeded:
    return LimitExceeded("memory_limit", "the machine ran out of memory")


def restated(error: LimitExceeded | MemoryError, collect: Callable[[], Any] | None = None) -> LimitExceeded:
    """Return a new error for the same limit, whose `partial` is what `collect` returns, or None."""
    cause = out_of_memory() if isinstance(error, MemoryError) else error
    return LimitExceeded(cause.limit, str(cause), collect)


@contextmanager
def without_partial() -> Iterator[None]:
    """Wrap an inner run whose rows would mean nothing to the caller."""
    try:
        yield
    except LimitExceeded as error:
        raise restated(error) from None
