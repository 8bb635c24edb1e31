"""Splits a problem on its side conditions into *cases*: problems that have each of its solutions once.

A case may have more variables, after the problem's own. Those determine the new ones. Cases come lazily, and
each split settles a piece of a condition for good, so splitting again and again comes to an end.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

from ..errors import InputError
from ..geometry import Ends
from ..runs import Tick
from .bounds import closed_ranges, implied_ranges
from .conditions import Case, NeedsBounds, SideCondition
from .constraints import holds_far
from .outcomes import INFEASIBLE
from .problem import Problem


class CannotSplit(InputError):
    """A condition that is not linear piece by piece has an unbounded variable."""


def cases_of(problem: Problem, number: int, tick: Tick) -> Iterator[Problem]:
    """Split on one condition. Only simpler ones take its place."""
    condition = problem.conditions[number]
    others = _without(problem.conditions, number)
    return (_within(problem, case, others) for case in _split(condition, problem, tick))


def cases_without(
    problem: Problem, point: Sequence[int], tick: Tick, direction: Sequence[int] = ()
) -> Iterator[Problem]:
    """Split on what a point breaks, and again in one case whose linear rows allow it, while there is one.

    The point must break a condition. With a direction, it is one far along that, as for `holds_far`.
    """
    direction = direction or [0] * len(point)
    around: Problem | None = problem
    while around:
        problem = around
        around = None
        breaches = enumerate(condition.breach(point, direction) for condition in problem.conditions)
        number, breach = next((number, breach) for number, breach in breaches if breach)
        is_whole = breach is problem.conditions[number]
        others = _without(problem.conditions, number) if is_whole else problem.conditions
        for case in _split(breach, problem, tick):
            # Cases that differ only in their conditions can all allow the point. None may be lost.
            if (
                not around
                and not case.helpers
                and all(holds_far(c, point, direction) for c in case.constraints)
            ):
                around = _within(problem, case, others)
            else:
                yield _within(problem, case, others)


class Cases:
    """The problems that are still to be looked at, depth first. At the start that is the whole one."""

    def __init__(self, problem: Problem) -> None:
        self._pending = [iter([problem])]

    def __iter__(self) -> Iterator[Problem]:
        while self._pending:
            if case := next(self._pending[-1], None):
                yield case
            else:
                self._pending.pop()

    def add(self, cases: Iterator[Problem]) -> None:
        self._pending.append(cases)


class _NoSolution(Exception):
    """The ranges show that the problem has none."""


class _LazyBox(Sequence[Ends]):
    """The ranges of a problem's variables. Few kinds of condition look at them."""

    def __init__(self, problem: Problem, tick: Tick) -> None:
        self._problem = problem
        self._tick = tick

    def __len__(self) -> int:
        return len(self._problem.variables)

    def __getitem__(self, position: Any) -> Any:
        return self._ends[position]

    @cached_property
    def _ends(self) -> list[Ends]:
        ranges = closed_ranges(self._problem, implied_ranges(self._problem, self._tick), self._tick)
        if ranges is INFEASIBLE:
            raise _NoSolution
        return list(zip(ranges.lower, ranges.upper, strict=True))


def _split(condition: SideCondition, problem: Problem, tick: Tick) -> Iterator[Case]:
    try:
        yield from condition.split(_LazyBox(problem, tick))
    except _NoSolution:
        return
    except NeedsBounds as lack:
        name = problem.variables[lack.position].name
        raise CannotSplit(
            f"nothing bounds {name}, and a product, quotient or remainder of variables needs bounds here; "
            "give its variables upper and lower bounds"
        ) from None


def _without(conditions: tuple[SideCondition, ...], number: int) -> tuple[SideCondition, ...]:
    return conditions[:number] + conditions[number + 1 :]


def _within(problem: Problem, case: Case, others: tuple[SideCondition, ...]) -> Problem:
    return Problem(
        problem.variables + case.helpers, problem.constraints + case.constraints, case.conditions + others
    )
