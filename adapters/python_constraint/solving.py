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
    """Yield each solution once, lazily, as a dictionary like the library's own."""
    return _search_for(Parts(problem), Budget(time_limit).tick).solutions()


def minimal_solutions(problem: Any, *, time_limit: float | None = None) -> list[Assignment]:
    """Return the solutions whose integer variables are componentwise minimal and not all zero."""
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
