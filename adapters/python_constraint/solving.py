"""The solutions of a python-constraint Problem. Ours is the search; the library judges what is not linear."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import Any

import constraint as host

from slopes_constraints.answers import minimal_assignments
from slopes_constraints.problem import LinearConstraint
from slopes_constraints.runs import Budget, Tick
from slopes_constraints.search import Assignment, MixedSearch, forward_check

from .reading import Check, Parts, watchers

_Solver = getattr(host, "OptimizedBacktrackingSolver", host.BacktrackingSolver)


def solutions(problem: Any, *, time_limit: float | None = None) -> Iterator[Assignment]:
    """Find all the solutions of a Problem lazily, taking its linear constraints through their lattice.

    Sums and strings are taken at their meaning, so there may be solutions that the library loses. A string
    that is not linear is run as Python, as the library does.

    Args:
        problem: A python-constraint `Problem`, which is not changed.
        time_limit: Seconds, or None for no limit. Time between two solutions counts too.

    Yields:
        Each solution once, as a dictionary like the library's own.

    Raises:
        InputError: `problem` is no `Problem`, a constraint is malformed, or `time_limit` is invalid.
        LimitExceeded: The time ran out.

    >>> from constraint import ExactSumConstraint, Problem
    >>> problem = Problem()
    >>> problem.addVariables("xy", range(100))
    >>> problem.addConstraint(ExactSumConstraint(11, [3, 5]), "xy")
    >>> list(solutions(problem))
    [{'x': 2, 'y': 1}]
    """
    return _search_for(Parts(problem), Budget(time_limit).tick).solutions()


def minimal_solutions(problem: Any, *, time_limit: float | None = None) -> list[Assignment]:
    """Find the solutions of a Problem whose integer variables are componentwise minimal and not all zero.

    Args:
        problem: A python-constraint `Problem`, which is read as by `solutions` and is not changed.
        time_limit: Seconds, or None for no limit.

    Returns:
        A list of dictionaries. Minimal values come once for each way to assign the other variables.

    Raises:
        InputError: `problem` is no `Problem`, a constraint is malformed, or `time_limit` is invalid.
        LimitExceeded: The time ran out.

    >>> from constraint import ExactSumConstraint, Problem
    >>> problem = Problem()
    >>> problem.addVariables("xyz", range(6))
    >>> problem.addConstraint(ExactSumConstraint(0, [1, 1, -1]), "xyz")
    >>> minimal_solutions(problem)
    [{'x': 0, 'y': 1, 'z': 1}, {'x': 1, 'y': 0, 'z': 1}]
    """
    budget = Budget(time_limit)
    return minimal_assignments(_search_for(Parts(problem), budget.tick), budget)


def _search_for(parts: Parts, tick: Tick) -> MixedSearch:
    return MixedSearch(parts.domains, parts.integers, parts.rows, _HostConstraints(parts, tick), tick)


class _HostConstraints:
    """The Problem's other constraints and the library's solver, as the search's `OpaqueConstraints`."""

    def __init__(self, parts: Parts, tick: Tick) -> None:
        self._domains, self._integers, self._checks, self._tick = (
            parts.domains,
            parts.integers,
            parts.checks,
            tick,
        )
        self._checks_by_names: dict[tuple[Hashable, ...], list[Check]] = {}

    def __bool__(self) -> bool:
        return bool(self._checks)

    def involve(self, name: Hashable) -> bool:
        return bool(self._checks_on((name,)))

    def allow(self, assignment: Assignment, names: tuple[Hashable, ...]) -> bool:
        return all(check(scope, self._domains, assignment, False) for check, scope in self._checks_on(names))

    def assignments(
        self, names: Iterable[Hashable], fixed: Assignment, rows: Sequence[LinearConstraint] = ()
    ) -> Iterator[Assignment]:
        """Let the library's solver assign `names`, beside the `fixed` values, under the checks and `rows`."""
        own = {name: host.Domain(self._domains[name]) for name in names}
        if not own:
            return iter([{}])
        domains = self._domains | own
        # Of a variable that this solver does not assign, a row needs only the range.
        ends = {name: [domains[name][0], domains[name][-1]] for name in self._integers if rows} | own

        def row_check(row: LinearConstraint) -> Check:
            def check(_scope: Any, _domains: Any, assignment: Assignment, forwardcheck: Any = False) -> bool:
                self._tick()
                prunable = own if forwardcheck else ()
                return forward_check([row], self._integers, ends, assignment, prunable, host.Domain.hideValue)

            return check, [self._integers[j] for j, _ in row.terms]

        def beside_fixed(constraint: Any, scope: list[Hashable]) -> Check:
            # The solver restores only its own domains, so no other may be pruned.
            may_prune = all(name in own or name in fixed for name in scope)

            def check(_scope: Any, _domains: Any, assignment: Assignment, forwardcheck: Any = False) -> Any:
                self._tick()
                return constraint(scope, domains, fixed | assignment, may_prune and forwardcheck)

            return check, scope

        checks = [*map(row_check, rows), *(beside_fixed(*check) for check in self._checks)]
        found: Iterator[Assignment] = _Solver().getSolutionIter(own, checks, watchers(checks, list(own)))
        return found

    def _checks_on(self, names: tuple[Hashable, ...]) -> list[Check]:
        if names not in self._checks_by_names:
            wanted = set(names)
            self._checks_by_names[names] = [
                check for check in self._checks if not wanted.isdisjoint(check[1])
            ]
        return self._checks_by_names[names]
