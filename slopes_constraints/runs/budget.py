"""Limits on a run, and reports of its progress."""

from __future__ import annotations

import math
import numbers
import sys
from collections.abc import Callable
from time import monotonic

from ..errors import InputError, LimitExceeded
from ..numerals import count_argument
from .memory import available_bytes, resident_bytes
from .reports import Progress
from .stopping import out_of_memory

_POLL_SECONDS = 0.004
_PROGRESS_SECONDS = 0.1
# Below this size, a run is not what exhausts a machine.
_LARGE_BYTES = 2**26
# A run looks ahead once it has grown so much or run so long, and again whenever its time has doubled.
_LOOK_BYTES, _LOOK_SECONDS = 2**24, 2.0
_SHORTEST_LOOK, _SHARE_OF_LOOKING = 0.04, 0.02


class Budget:
    """The limits of one run. Its clock starts when it is made."""

    def __init__(
        self,
        time_limit: float | None = None,
        max_solutions: int | None = None,
        memory_limit: int | None = None,
        progress: Callable[[Progress], object] | None = None,
    ) -> None:
        self.time_limit, self.max_solutions, self.memory_limit = math.inf, max_solutions, memory_limit
        if time_limit is not None:
            if not isinstance(time_limit, numbers.Real) or not float(min(time_limit, 1e300)) >= 0:
                raise InputError(f"time_limit is {time_limit!r:.60}; give a number of seconds, or None")
            self.time_limit = float(min(time_limit, 1e300))
        if max_solutions is not None:
            self.max_solutions = count_argument(max_solutions, "max_solutions", 0)
        if memory_limit is not None:
            self.memory_limit = count_argument(memory_limit, "memory_limit", 1)
            self._memory_at_start = resident_bytes()
        if progress is not None and not callable(progress):
            raise InputError("progress must be a function of one argument, or None")
        self.progress = progress
        self.on_tick: Callable[[], None] | None = None
        self.open_pools = 0
        # It is given some seconds to find the answer's size, and returns whether it did, or raises.
        self.look_ahead: Callable[[float], bool] | None = None
        self._next_look = 0.0
        self._start = self._due = monotonic()
        self._progress_due = self._start + _PROGRESS_SECONDS
        self._phase, self._fraction = "presolve", -1.0
        self._earlier = self._settled = self._found = 0
        self._memory_when_slow: int | None = None

    def begin(self, phase: str) -> None:
        self._phase, self._fraction, self._found = phase, -1.0, 0

    def settle(self, count: int) -> None:
        """Count the solutions of a finished block."""
        self._settled += count
        self._found = 0
        self._check_count()

    def recount(self, count: int) -> None:
        """Replace the count of the solutions of all finished blocks."""
        self._settled = 0
        self.settle(count)

    def next_system(self) -> None:
        """Let `max_solutions` count from nothing again."""
        self._earlier, self._settled = self._earlier + self._settled, 0

    @property
    def solutions(self) -> int:
        """How many this system has so far."""
        return self._settled + self._found

    def room(self) -> int:
        """How many solutions the current block may have."""
        if self.max_solutions is None:
            return sys.maxsize
        return min(max(0, self.max_solutions - self._settled), sys.maxsize - 1)

    def seconds_left(self) -> float:
        return self.time_limit - (monotonic() - self._start)

    def tick(self) -> None:
        """Raise `LimitExceeded` if a limit is passed. Cheap enough for any loop."""
        now = monotonic()
        if now < self._due:
            return
        seconds = now - self._start
        if seconds >= self.time_limit:
            raise LimitExceeded("time_limit", f"stopped at the time limit of {self.time_limit:g} s")
        self.reserve(0)
        if self.on_tick:
            self.on_tick()
        self._due = min(monotonic() + _POLL_SECONDS, self._start + self.time_limit)
        if now >= self._progress_due:
            self._progress_due = now + _PROGRESS_SECONDS
            self._check_machine(seconds)
            if self.progress:
                fraction = min(self._fraction, 1.0) if self._fraction >= 0 else None
                self.progress(Progress(self._phase, self._earlier + self.solutions, fraction, seconds))

    def reserve(self, size: int) -> None:
        """Raise `LimitExceeded` unless `size` more bytes fit."""
        limit = self.memory_limit
        if limit is not None and resident_bytes() - self._memory_at_start + size > limit:
            raise LimitExceeded("memory_limit", f"stopped at the memory limit of {limit:,} bytes")
        if size > _LARGE_BYTES and size > available_bytes():
            raise out_of_memory()

    def reserve_answer(self, size: int, description: str, advice: str) -> None:
        """As `reserve`, with an error that says what would not fit, and what to ask instead."""
        try:
            self.reserve(size)
        except LimitExceeded:
            cause = "run this machine out of memory" if size > available_bytes() else "pass the memory limit"
            reason = f"{description}, whose {_size_text(size)} would {cause}; {advice}"
            raise LimitExceeded("memory_limit", reason) from None

    def foresee(self, fraction: float) -> None:
        """Take how much of the phase is done, or -1 if that is not known, and tick."""
        self._fraction = fraction
        self.tick()

    def count(self, found: int) -> None:
        """As `report`, but the fraction stays."""
        self.report(found, self._fraction)

    def show(self, found: int, fraction: float) -> None:
        """As `report`, for a count that `max_solutions` does not apply to."""
        self._found, self._fraction = found, fraction
        self.tick()

    def report(self, found: int, fraction: float = -1.0) -> float:
        """Take a search's count so far, tick, and return the seconds until the next report is due."""
        self._found, self._fraction = found, fraction
        self._check_count()
        self.tick()
        return _POLL_SECONDS

    def _check_machine(self, seconds: float) -> None:
        """Stop before the system does. The answer would take more memory again than the search has."""
        resident = resident_bytes()
        self._memory_when_slow = min(resident, self._memory_when_slow or resident)
        grown = resident - self._memory_when_slow
        if grown > _LARGE_BYTES and grown > 2 * available_bytes():
            raise out_of_memory()
        if self.look_ahead and seconds > self._next_look and (grown > _LOOK_BYTES or seconds > _LOOK_SECONDS):
            self._next_look = 2 * seconds
            if self.look_ahead(
                min(max(_SHORTEST_LOOK, _SHARE_OF_LOOKING * seconds), max(0, self.seconds_left()))
            ):
                self.look_ahead = None

    def _check_count(self) -> None:
        if self.max_solutions is not None and self.solutions > self.max_solutions:
            raise LimitExceeded("max_solutions", f"there are more than {self.max_solutions:,} solutions")


def _size_text(size: int) -> str:
    if size >= 2**50:
        return "petabytes"
    unit = max(size.bit_length() - 1, 10) // 10
    return f"{size / 1024**unit:,.1f} {' KMGT'[unit]}iB"
