"""Splits a problem on its side conditions into *cases*: problems that have each of its solutions once.

A case may have more variables, after the problem's own. Those determine the new ones. Cases come lazily, and
each split settles a piece of a condition for good, so splitting again and again comes to an end.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from .conditions import Case, SideCondition
from .constraints import holds_far
from .problem import Problem


def cases_of(problem: Problem, number: int) -> Iterator[Problem]:
    """Split on one condition. Only simpler ones take its place."""
    condition = problem.conditions[number]
    others = _without(problem.conditions, number)
    return (_within(problem, case, others) for case in condition.split(len(problem.variables)))


def cases_without(problem: Problem, point: Sequence[int], direction: Sequence[int] = ()) -> Iterator[Problem]:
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
        for case in breach.split(len(problem.variables)):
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


def _without(conditions: tuple[SideCondition, ...], number: int) -> tuple[SideCondition, ...]:
    return conditions[:number] + conditions[number + 1 :]


def _within(problem: Problem, case: Case, others: tuple[SideCondition, ...]) -> Problem:
    return Problem(
        problem.variables + case.helpers, problem.constraints + case.constraints, case.conditions + others
    )
