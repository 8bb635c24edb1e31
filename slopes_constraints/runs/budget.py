"""What every long loop is handed. Through its `tick` the limits, progress and watchers reach the loop."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from time import monotonic

from .limits import Limits
from .progress import Meter
from .reports import Progress
from .ticks import Tick
from .tuning import tuning


class Budget:
    def __init__(
        self,
        time_limit: float | None = None,
        max_solutions: int | None = None,
        memory_limit: int | None = None,
        progress: Callable[[Progress], object] | None = None,
    ) -> None:
        self.limits = Limits(time_limit, max_solutions, memory_limit)
        self.meter = Meter(progress)
        self._watchers: tuple[Tick, ...] = ()
        self._due = self.limits.start
        self._progress_due = self._due + tuning.progress_seconds

    def tick(self) -> None:
        """Raise `LimitExceeded` if a limit is passed. Cheap enough for any loop."""
        now = monotonic()
        if now < self._due:
            return
        limits = self.limits
        limits.check(now)
        for watcher in self._watchers:
            watcher()
        self._due = min(monotonic() + tuning.poll_seconds, limits.start + limits.time_limit)
        if now >= self._progress_due:
            self._progress_due = now + tuning.progress_seconds
            limits.check_machine()
            self.meter.tell(now - limits.start)

    @contextmanager
    def watched_by(self, watcher: Tick) -> Iterator[None]:
        """Call it every few milliseconds while the block runs. It may raise to end the block."""
        before = self._watchers
        self._watchers = (*before, watcher)
        try:
            yield
        finally:
            self._watchers = before

    def foresee(self, fraction: float) -> None:
        """Take how much of the phase is done, or -1 if that is not known, and tick."""
        self.meter.fraction = fraction
        self.tick()

    def show(self, found: int, fraction: float = -1.0) -> None:
        """As `report`, for a count that `max_solutions` does not apply to."""
        self.meter.found = found
        self.foresee(fraction)

    def report(self, found: int, fraction: float = -1.0) -> float:
        """Take a search's count so far, tick, and return the seconds until the next report is due."""
        self.meter.found = found
        self.limits.check_count(self.meter.solutions)
        self.foresee(fraction)
        return tuning.poll_seconds

    def settle(self, count: int) -> None:
        """Count the solutions of a finished block."""
        self.recount(self.meter.settled + count)

    def recount(self, count: int) -> None:
        """Replace the count of the solutions of all finished blocks."""
        self.meter.settled = count
        self.meter.found = 0
        self.limits.check_count(count)

    def room(self) -> int:
        """How many solutions the current block may have."""
        if (most := self.limits.max_solutions) is None:
            return sys.maxsize
        return min(max(0, most - self.meter.settled), sys.maxsize - 1)
