"""Gives the generators of a problem their names, as a `SolutionSet`."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

from ..answers import Caps, Generators, all_solutions, by_listing
from ..engine import check_method
from ..errors import LimitExceeded
from ..geometry import sorted_rows
from ..problem import Declaration, LinearConstraint, Problem
from ..runs import Budget, checked_options
from ..search import Segment
from .solutions import IncompleteSolutions, SolutionSet


def solution_set(
    variables: tuple[Declaration, ...],
    constraints: tuple[LinearConstraint, ...],
    budget: Budget,
    method: str = "auto",
    threads: int | None = None,
    caps: Caps | None = None,
    executor: Any = None,
) -> SolutionSet:
    """`caps` is as in `all_solutions`."""
    problem = Problem(variables, constraints)
    options = checked_options(budget, method, threads, executor)
    check_method(method)
    return _named(problem, lambda: all_solutions(problem, options, caps))


def listed(
    variables: tuple[Declaration, ...],
    constraints: tuple[LinearConstraint, ...],
    runs: Iterator[Segment],
    budget: Budget,
) -> SolutionSet:
    return _named(Problem(variables, constraints), lambda: by_listing(runs, len(variables), budget))


def _named(problem: Problem, solve: Callable[[], Generators]) -> SolutionSet:
    try:
        found = solve()
    except LimitExceeded as error:
        stop = error

        def collect() -> IncompleteSolutions | None:
            names, found = tuple(variable.name for variable in problem.variables), stop.partial
            return found and IncompleteSolutions(
                names, sorted_rows(found.points), found.directions, found.lines
            )

        raise LimitExceeded(error.limit, str(error), collect) from None
    return SolutionSet(found.points, found.directions, found.lines, problem.variables, problem.constraints)
