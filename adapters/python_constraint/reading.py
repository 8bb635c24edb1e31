"""A Problem taken apart into domains and rules. The Problem is not changed."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from copy import copy
from typing import Any, NamedTuple

import constraint as host

from slopes_constraints.errors import InputError
from slopes_constraints.runs import Tick

from .rules import Rule, has_integers, is_built_in, rules_of
from .strings import constraints_of

# A constraint as the library holds it, with its variables.
Placed = tuple[Any, list[Hashable]]

_VALUES_BETWEEN_TICKS = 256


class Statement(NamedTuple):
    """The `domains` have no repeats, and are sorted for the `integers`. The rules are in the user's order."""

    domains: dict[Hashable, list[Any]]
    integers: set[Hashable]
    rules: list[Rule]


def read_problem(problem: Any, tick: Tick) -> Statement:
    if not isinstance(problem, host.Problem):
        raise InputError(f"expected a python-constraint Problem, not {type(problem).__name__}")
    domains = {
        name: [*values, *getattr(values, "_hidden", ())] for name, values in problem._variables.items()
    }
    placed = [(constraint, list(scope or domains)) for constraint, scope in problem._constraints]
    if unknown := [name for _, scope in placed for name in scope if name not in domains]:
        raise InputError(f"a constraint is put on {unknown[0]!r:.60}, which is not a variable")
    if texts := getattr(problem, "_str_constraints", ()):
        integers = {name for name, values in domains.items() if has_integers(values)}
        placed += [each for text in texts for each in constraints_of(text, domains, integers)]
    if not all(is_built_in(constraint) for constraint, _ in placed):
        domains = {name: host.Domain(values) for name, values in domains.items()}
        placed = _prepared(domains, placed)
    return statement_of(domains, placed, tick)


def _prepared(domains: dict[Hashable, Any], placed: list[Placed]) -> list[Placed]:
    """Let copies of the user's own kinds of constraint prepare themselves, as the library would."""
    placed = [(c if is_built_in(c) else copy(c), scope) for c, scope in placed]
    watching: dict[Hashable, list[Placed]] = {name: [] for name in domains}
    for each in placed:
        for name in each[1]:
            watching[name].append(each)
    for constraint, scope in list(placed):
        if all(domains.values()) and not is_built_in(constraint):
            constraint.preProcess(scope, domains, placed, watching)
    for domain in domains.values():
        domain.resetState()
    return placed


def statement_of(given: Mapping[Hashable, Any], placed: Iterable[Placed], tick: Tick) -> Statement:
    """A constraint on one variable, or on none, is applied to the domains at once."""
    integers = {name for name, values in given.items() if has_integers(values)}
    domains = {
        name: sorted(set(values)) if name in integers else _distinct(values) for name, values in given.items()
    }
    rules = []
    for constraint, scope in placed:
        tick()
        for rule in rules_of(constraint, list(scope), given, integers):
            if not rule.scope:
                domains = domains if rule.test() else {name: [] for name in domains}
            elif len(set(rule.scope)) > 1 or not _narrow(domains[rule.scope[0]], rule, tick):
                rules.append(rule)
    return Statement(domains, integers, rules)


def _narrow(values: list[Any], rule: Rule, tick: Tick) -> bool:
    """Drop the values that the rule refuses. Return False if it raised, since another may yet guard it."""
    kept, is_settled = [], True
    for count, value in enumerate(values):
        if not count % _VALUES_BETWEEN_TICKS:
            tick()
        try:
            if not rule.test(*[value] * len(rule.scope)):
                continue
        except Exception:
            is_settled = False
        kept.append(value)
    values[:] = kept
    return is_settled


def _distinct(values: list[Any]) -> list[Any]:
    """Drop repeated values, which need not be hashable."""
    try:
        return list(dict.fromkeys(values))
    except TypeError:
        return [value for i, value in enumerate(values) if value not in values[:i]]
