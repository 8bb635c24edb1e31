"""Lets several ways to one answer take turns. The first to end has given it.

No way wins everywhere, and which will is hard to foresee. So each *contender* has a clock, which its work
advances, and the one whose clock is behind goes next. The clock runs faster for one that expects to need much
longer than a rival, so a wrong guess costs only a bounded factor.

A contender is a generator. It does a short piece of work and yields a `Step`, until it returns its result or
raises `GaveUp`. Between two steps the caller can stop it, report progress, or let a rival have a turn.
"""

from __future__ import annotations

from collections.abc import Callable, Generator
from dataclasses import dataclass
from math import sqrt
from threading import Semaphore, Thread, get_ident
from time import monotonic
from typing import Generic, NamedTuple, TypeVar

from ..matrices import Matrix
from .budget import Budget
from .reports import LOG
from .tuning import tuning

_Result = TypeVar("_Result", covariant=True)
_Item = TypeVar("_Item")
_Value = TypeVar("_Value")


class Step(NamedTuple):
    work: float  # in seconds. Where they are estimated and not timed, the race is the same on every run.
    points: Matrix | None = None  # solutions, with a column for each variable
    left: float | None = None  # a guess at the work that remains
    bound: int | None = None  # no solution that is still wanted has a lower objective


class GaveUp(Exception):
    """Ends a contender that cannot take its problem, and leaves that to its rivals."""


class _Lost(Exception):
    """Unwinds a function that a rival has beaten."""


@dataclass(slots=True, eq=False)
class Contender(Generic[_Result]):
    """A `clock` that starts above zero holds it back until the others have done that much work."""

    name: str
    steps: Generator[Step, None, _Result]
    clock: float = 0.0
    share: float = 1.0
    left: float | None = None


class Race(Generic[_Value]):
    """`latest` is the contender that took the last turn. At the end that is the winner, if one is.

    A guess at the work that is left slows a contender down to `least_share` at most.
    """

    def __init__(self, contenders: list[Contender[_Value]], least_share: float = tuning.least_share) -> None:
        self.contenders = contenders
        self.latest: Contender[_Value] | None = None
        self._least_share = least_share
        self._results: list[_Value] = []

    def steps(self) -> Generator[Step, None, _Value]:
        """Yield every contender's steps, and return the first result. Raise `GaveUp` if all do."""
        try:
            while self.contenders:
                if (step := self._turn(self._next())) is not None:
                    yield step
                elif self._results:
                    return self._results[0]
            raise GaveUp
        finally:
            self.drop_all_but(None)

    def beside(self, favourite: Callable[[], _Value], budget: Budget) -> _Value:
        """Race a function that cannot yield, and costs nothing extra if it is quick.

        It runs on this thread, and its clock is the time since it began. The others get their turns when it
        ticks the budget. If it wins, `latest` is None.
        """
        start = monotonic()
        owner = get_ident()

        def give_turns() -> None:
            nonlocal owner
            if get_ident() != owner:
                return
            # A contender may tick this budget too, which must not begin another turn.
            owner = 0
            try:
                now = monotonic() - start
                while not self._results and self.contenders and self._next().clock <= now:
                    self._turn(self._next())
            finally:
                owner = get_ident()
            if self._results:
                raise _Lost

        try:
            with budget.watched_by(give_turns):
                result = favourite()
        except _Lost:
            return self._results[0]
        finally:
            self.drop_all_but(None)
        if self._results:  # The favourite kept the error with its partial result.
            return self._results[0]
        self.latest = None
        return result

    def drop_all_but(self, kept: Contender[_Value] | None) -> None:
        for contender in self.contenders:
            if contender is not kept:
                contender.steps.close()
        self.contenders = [kept] if kept else []

    def _next(self) -> Contender[_Value]:
        return min(self.contenders, key=lambda each: each.clock)

    def _turn(self, contender: Contender[_Value]) -> Step | None:
        """Return None if it has ended or given up."""
        self.latest = contender
        try:
            step = next(contender.steps)
        except StopIteration as end:
            LOG.debug("%s ended first", contender.name)
            self._results.append(end.value)
            return None
        except GaveUp:
            self.contenders.remove(contender)
            return None
        contender.left = step.left
        share = contender.share
        least = min((each.left for each in self.contenders if each.left is not None), default=None)
        if least is not None and step.left is not None and step.left > least:
            share *= max(self._least_share, sqrt(least / step.left))
        contender.clock += step.work / share
        return Step(step.work, step.points, least, step.bound)


class Ending(Generic[_Item, _Value]):
    """A generator for a loop, and its `result` once the loop has come to its end."""

    result: _Value

    def __init__(self, generator: Generator[_Item, None, _Value]) -> None:
        self._generator = generator
        self.close = generator.close

    def __iter__(self) -> Generator[_Item, None, None]:
        self.result = yield from self._generator


def turn_after(done: float) -> float:
    """Return the seconds of work for the next step of a contender that has done so many."""
    return min(tuning.longest_turn, tuning.first_turn + done)


def result_of(steps: Generator[object, None, _Value], budget: Budget) -> _Value:
    """Run a generator, such as a lone contender, to its end."""
    try:
        while True:
            budget.tick()
            next(steps)
    except StopIteration as end:
        result: _Value = end.value
        return result
    finally:
        steps.close()


def in_turns(function: Callable[[Budget], _Value], budget: Budget) -> Generator[Step, None, _Value]:
    """Make a contender of a function that ticks a budget of its own. Its steps are timed.

    It has a thread only so that it can be paused without losing work, and never runs beside the caller.
    """
    resumed, paused = Semaphore(0), Semaphore(0)
    results: list[_Value] = []
    errors: list[BaseException] = []
    is_cancelled = False

    def pause() -> None:
        if not is_cancelled and get_ident() == thread.ident and monotonic() >= start + tuning.poll_seconds:
            paused.release()
            resumed.acquire()
        if is_cancelled:
            raise _Lost

    def run() -> None:
        try:
            with budget.watched_by(pause):
                results.append(function(budget))
        except BaseException as error:
            errors.append(error)
        paused.release()

    thread = Thread(target=run, daemon=True)
    start = monotonic()
    try:
        thread.start()
    except RuntimeError:  # the system has no thread to spare
        raise GaveUp from None
    try:
        while paused.acquire() and not results:
            if errors:
                raise GaveUp if isinstance(errors[0], MemoryError) else errors[0]
            yield Step(monotonic() - start)
            start = monotonic()
            resumed.release()
        return results[0]
    finally:
        is_cancelled = True
        resumed.release()
        thread.join()
