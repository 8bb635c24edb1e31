"""The ways to ask for a python-constraint Problem's solutions."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, Unpack

import constraint as host

from slopes_constraints.runs import Budget, WatchOptions

from .dictionaries import Assignment
from .hook import take_over_preparation
from .listing import assignments
from .minimal import MinimalSearch
from .reading import constraints_by_variable, parts_of, read_problem, statement_of


def solutions(
    problem: Any, *, time_limit: float | None = None, **options: Unpack[WatchOptions]
) -> Iterator[Assignment]:
    """Find all the solutions of a Problem lazily, with native pruning.

    Sums and strings are taken at their meaning, so there may be solutions that the library loses. A
    function is also called on symbols, and must give the same result whenever it has the same arguments.

    Args:
        problem: A python-constraint `Problem`, which is not changed.
        time_limit: Seconds, or None for no limit. Time between two solutions counts too.
        options: `memory_limit` and `progress`.

    Yields:
        Each solution once, as a dictionary like the library's own.

    Raises:
        InputError: `problem` is no `Problem`, a constraint is malformed, or `time_limit` is invalid.
        LimitExceeded: A limit stopped the run.

    >>> from constraint import ExactSumConstraint, Problem
    >>> problem = Problem()
    >>> problem.addVariables("xy", range(100))
    >>> problem.addConstraint(ExactSumConstraint(11, [3, 5]), "xy")
    >>> list(solutions(problem))
    [{'x': 2, 'y': 1}]
    """
    budget = Budget(time_limit, None, **options)
    return assignments(read_problem(problem, budget.tick), budget)


def minimal_solutions(
    problem: Any, *, time_limit: float | None = None, **options: Unpack[WatchOptions]
) -> list[Assignment]:
    """Find the solutions of a Problem whose integer variables are componentwise minimal and not all zero.

    Args:
        problem: A python-constraint `Problem`, which is read as by `solutions` and is not changed.
        time_limit: Seconds, or None for no limit.
        options: `memory_limit` and `progress`.

    Returns:
        A list of dictionaries. Minimal values come once for each way to assign the other variables.

    Raises:
        InputError: `problem` is no `Problem`, a constraint is malformed, or `time_limit` is invalid.
        LimitExceeded: A limit stopped the run.

    >>> from constraint import ExactSumConstraint, Problem
    >>> problem = Problem()
    >>> problem.addVariables("xyz", range(6))
    >>> problem.addConstraint(ExactSumConstraint(0, [1, 1, -1]), "xyz")
    >>> minimal_solutions(problem)
    [{'x': 0, 'y': 1, 'z': 1}, {'x': 1, 'y': 0, 'z': 1}]
    """
    budget = Budget(time_limit, None, **options)
    return MinimalSearch(read_problem(problem, budget.tick), budget).solutions()


class SlopesSolver(host.Solver):  # type: ignore[misc]
    """Our search as one of the library's solvers. It reads a Problem as `solutions` does.

    Args:
        time_limit: Seconds for each call, or None for no limit.

    Raises:
        InputError: `time_limit` is invalid. The Problem's calls raise `LimitExceeded` when it runs out.

    >>> from constraint import Problem
    >>> problem = Problem(SlopesSolver())
    >>> problem.addVariables("xy", range(1000))
    >>> problem.addConstraint(lambda x, y: 101 * x + 103 * y == 511, "xy")
    >>> problem.getSolutions()
    [{'x': 2, 'y': 3}]
    """

    def __init__(self, time_limit: float | None = None) -> None:
        Budget(time_limit)
        self._time_limit = time_limit

    def getSolutionIter(self, domains: Any, constraints: Any, vconstraints: Any) -> Iterator[Assignment]:
        """Return the solutions lazily. The Problem's method of this name calls it.

        >>> problem = host.Problem(SlopesSolver())
        >>> problem.addVariable("x", [1])
        >>> list(problem.getSolutionIter())
        [{'x': 1}]
        """
        budget = Budget(self._time_limit)
        return assignments(statement_of(domains, constraints, budget.tick), budget)

    def getSolutions(self, domains: Any, constraints: Any, vconstraints: Any) -> list[Assignment]:
        """Return all the solutions. The Problem's method of this name calls it.

        >>> problem = host.Problem(SlopesSolver())
        >>> problem.addVariable("x", [1])
        >>> problem.getSolutions()
        [{'x': 1}]
        """
        return list(self.getSolutionIter(domains, constraints, vconstraints))

    def getSolution(self, domains: Any, constraints: Any, vconstraints: Any) -> Assignment | None:
        """Return one solution, or None. The Problem's method of this name calls it.

        >>> problem = host.Problem(SlopesSolver())
        >>> problem.addVariable("x", [1])
        >>> problem.getSolution()
        {'x': 1}
        """
        return next(self.getSolutionIter(domains, constraints, vconstraints), None)


def _arguments_of(problem: Any) -> tuple[Any, Any, Any]:
    domains, placed = parts_of(problem)
    return domains, placed, constraints_by_variable(domains, placed)


take_over_preparation(SlopesSolver, _arguments_of)
