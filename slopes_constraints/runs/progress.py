"""How far a run has come."""

from __future__ import annotations

from collections.abc import Callable

from ..errors import InputError
from .reports import Progress


class Meter:
    """`settled` counts the solutions of finished blocks, and `found` those of the current one.

    `fraction` is how much of the phase is done, or -1 if that is not known.
    """

    __slots__ = ("_earlier", "_phase", "found", "fraction", "listener", "settled")

    def __init__(self, listener: Callable[[Progress], object] | None) -> None:
        if listener is not None and not callable(listener):
            raise InputError("progress must be a function of one argument, or None")
        self.listener = listener
        self.settled = self._earlier = 0
        self.begin("presolve")

    @property
    def solutions(self) -> int:
        """How many this system has so far."""
        return self.settled + self.found

    def begin(self, phase: str) -> None:
        self._phase = phase
        self.fraction = -1.0
        self.found = 0

    def next_system(self) -> None:
        """Let `max_solutions` count from nothing again."""
        self._earlier += self.settled
        self.settled = 0

    def tell(self, seconds: float) -> None:
        if self.listener:
            fraction = min(self.fraction, 1.0) if self.fraction >= 0 else None
            self.listener(Progress(self._phase, self._earlier + self.solutions, fraction, seconds))
