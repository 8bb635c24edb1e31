"""Lets rival searches take turns with a favourite that is slow. The first to finish gives the answer.

Only one runs at a time. A rival has its own thread only so that it can be paused without losing work.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from threading import Semaphore, Thread, get_ident
from time import monotonic

from ..errors import LimitExceeded
from ..runs import Budget
from .assemble import BasisPart

Search = Callable[[Budget], list[BasisPart]]

_HEAD_START = 0.04
_SHORTEST_TURN, _LONGEST_TURN = 0.004, 0.05
# After this many seconds the rivals' time grows only as the square root, so a long run loses little.
_FULL_SHARE_SECONDS = 2.0


class _Lost(Exception):
    """Unwinds a search that another has beaten."""


class _Rival:
    def __init__(self, search: Search, time_fraction: float, max_solutions: int | None) -> None:
        self.time_fraction, self.used, self.finished = time_fraction, 0.0, False
        self.parts: list[BasisPart] | None = None
        self.failure: BaseException | None = None
        self._search, self._max_solutions = search, max_solutions
        self._thread = Thread(target=self._run, daemon=True)
        self._resumed, self._paused = Semaphore(0), Semaphore(0)
        self._turn_end, self._cancelled = 0.0, False

    def take_turn(self, seconds: float) -> None:
        start = monotonic()
        self._turn_end = start + seconds
        if self._thread.ident:
            self._resumed.release()
        else:
            try:
                self._thread.start()
            except RuntimeError:  # the system has no thread to spare
                self.finished = True
                return
        self._paused.acquire()
        self.used += monotonic() - start

    def cancel(self) -> None:
        self._cancelled = True
        self._resumed.release()
        if self._thread.ident:
            self._thread.join()

    def _run(self) -> None:
        budget = Budget(max_solutions=self._max_solutions)
        budget.on_tick = self._pause
        try:
            parts = self._search(budget)
            # Passing max_solutions is a result: the favourite would pass it too.
            if all(part.stop is None or isinstance(part.stop, LimitExceeded) for part in parts):
                self.parts = parts
        except (_Lost, MemoryError):
            pass
        except BaseException as error:
            self.failure = error
        self.finished = True
        self._paused.release()

    def _pause(self) -> None:
        if not self._cancelled and get_ident() == self._thread.ident and monotonic() >= self._turn_end:
            self._paused.release()
            self._resumed.acquire()
        if self._cancelled:
            raise _Lost


def race(
    favourite: Search, others: list[tuple[Search, float]], budget: Budget
) -> tuple[list[BasisPart], int | None]:
    """Return the first answer, and the place in `others` of the rival that gave it, if one did."""
    start, owner = monotonic(), get_ident()
    rivals: list[_Rival] = []
    outer = budget.on_tick

    def give_turns() -> None:
        if outer:
            outer()
        past_head_start = monotonic() - start - _HEAD_START - sum(rival.used for rival in rivals)
        if past_head_start <= 0 or get_ident() != owner:
            return
        if not rivals:
            room = None if budget.max_solutions is None else budget.room()
            rivals.extend(_Rival(search, time_fraction, room) for search, time_fraction in others)
        earned = min(past_head_start, math.sqrt(past_head_start * _FULL_SHARE_SECONDS))
        for rival in rivals:
            owed = rival.time_fraction * earned - rival.used
            if owed >= _SHORTEST_TURN and not rival.finished:
                rival.take_turn(min(owed, _LONGEST_TURN))
            if rival.failure:
                raise rival.failure
            if rival.parts is not None:
                raise _Lost

    budget.on_tick = give_turns
    parts: list[BasisPart] = []
    try:
        parts = favourite(budget)
    except _Lost:
        pass
    finally:
        budget.on_tick = outer
        winner = next((place for place, rival in enumerate(rivals) if rival.parts is not None), None)
        for rival in rivals:
            rival.cancel()
    return (parts, None) if winner is None else (rivals[winner].parts or [], winner)
