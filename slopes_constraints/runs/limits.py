"""What a run may spend: time, memory and rows."""

from __future__ import annotations

import math
import numbers
from collections.abc import Callable
from time import monotonic

from ..errors import InputError, LimitExceeded
from ..numerals import count_argument
from .platform import available_bytes, resident_bytes
from .stopping import out_of_memory
from .tuning import tuning


class Limits:
    """Its clock starts when it is made. `grown` counts the bytes gained since the run became slow."""

    __slots__ = (
        "_memory_at_start",
        "_memory_when_slow",
        "grown",
        "max_solutions",
        "memory_limit",
        "start",
        "time_limit",
    )

    def __init__(self, time_limit: float | None, max_solutions: int | None, memory_limit: int | None) -> None:
        self.time_limit = math.inf
        self.max_solutions = max_solutions
        self.memory_limit = memory_limit
        if time_limit is not None:
            if not isinstance(time_limit, numbers.Real) or not float(min(time_limit, 1e300)) >= 0:
                raise InputError(f"time_limit is {time_limit!r:.60}; give a number of seconds, or None")
            self.time_limit = float(min(time_limit, 1e300))
        if max_solutions is not None:
            self.max_solutions = count_argument(max_solutions, "max_solutions", 0)
        if memory_limit is not None:
            self.memory_limit = count_argument(memory_limit, "memory_limit", 1)
            self._memory_at_start = resident_bytes()
        self._memory_when_slow: int | None = None
        self.grown = 0
        self.start = monotonic()

    def seconds_left(self) -> float:
        return max(0, self.time_limit - (monotonic() - self.start))

    def check(self, now: float) -> None:
        if now - self.start >= self.time_limit:
            raise LimitExceeded("time_limit", f"stopped at the time limit of {self.time_limit:g} s")
        self.reserve(0)

    def check_count(self, solutions: int) -> None:
        if self.max_solutions is not None and solutions > self.max_solutions:
            raise LimitExceeded("max_solutions", f"there are more than {self.max_solutions:,} solutions")

    def check_machine(self) -> None:
        """Stop before the system does. The answer would take more memory again than the search has."""
        resident = resident_bytes()
        self._memory_when_slow = min(resident, self._memory_when_slow or resident)
        self.grown = resident - self._memory_when_slow
        if self.grown > tuning.large_bytes and self.grown > 2 * available_bytes():
            raise out_of_memory()

    def reserve(self, size: int) -> None:
        """Raise `LimitExceeded` unless `size` more bytes fit."""
        limit = self.memory_limit
        if limit is not None and resident_bytes() - self._memory_at_start + size > limit:
            raise LimitExceeded("memory_limit", f"stopped at the memory limit of {limit:,} bytes")
        if size > tuning.large_bytes and size > available_bytes():
            raise out_of_memory()

    def reserve_answer(self, size: int, description: str, advice: str) -> None:
        """As `reserve`, with an error that says what would not fit, and what to ask instead."""
        try:
            self.reserve(size)
        except LimitExceeded:
            cause = "run this machine out of memory" if size > available_bytes() else "pass the memory limit"
            reason = f"{description}, whose {_size_text(size)} would {cause}; {advice}"
            raise LimitExceeded("memory_limit", reason) from None


class LookAhead:
    """A watcher that asks, once a run has grown large or long, whether its answer can fit at all.

    `look` is given some seconds to find the answer's size, and returns whether it did, or raises.
    """

    def __init__(self, limits: Limits, look: Callable[[float], bool] | None) -> None:
        self._limits = limits
        self._look = look
        self._due = 0.0

    def __call__(self) -> None:
        seconds = monotonic() - self._limits.start
        is_large = self._limits.grown > tuning.look_bytes or seconds > tuning.look_seconds
        if self._look and is_large and seconds > self._due:
            self._due = 2 * seconds
            allowance = max(tuning.shortest_look, tuning.share_of_looking * seconds)
            if self._look(min(allowance, self._limits.seconds_left())):
                self._look = None

    def look_last(self) -> None:
        """Look now, unless the size is known. The error of a limit that came first should give it."""
        if self._look:
            self._look(tuning.shortest_look)


def _size_text(size: int) -> str:
    if size >= 2**50:
        return "petabytes"
    unit = max(size.bit_length() - 1, 10) // 10
    return f"{size / 1024**unit:,.1f} {' KMGT'[unit]}iB"
