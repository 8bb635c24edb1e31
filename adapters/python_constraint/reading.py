"""A Problem taken apart into domains and rules. The Problem is not changed."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from copy import copy
from typing import Any, NamedTuple

import constraint as host

from slopes_constraints.errors import InputError
from slopes_constraints.native import core
from slopes_constraints.runs import Tick

from .hook import stated_constraints, stated_values
from .rules import HostRule, is_built_in, rules_of
from .strings import StringReader
from .tuning import tuning
from .values import INTEGERS, are_among, are_integral, kinds_of, without_repeats

# A constraint as the library holds it, with its variables.
Placed = tuple[Any, list[Hashable]]


class HostProblem(NamedTuple):
    """The `domains` have no repeats, and rise for the `integers`. The rules are in the user's order."""

    domains: dict[Hashable, list[Any]]
    integers: set[Hashable]
    rules: list[HostRule]


def read_problem(problem: Any, tick: Tick) -> HostProblem:
    if not isinstance(problem, host.Problem):
        raise InputError(f"expected a python-constraint Problem, not {type(problem).__name__}")
    return statement_of(*parts_of(problem), tick)


def parts_of(problem: Any) -> tuple[dict[Hashable, Any], list[Placed]]:
    """Return copies of the domains, and the constraints with the strings as we read them."""
    domains = {name: host.Domain(stated_values(domain)) for name, domain in problem._variables.items()}
    placed = [(constraint, list(scope or domains)) for constraint, scope in stated_constraints(problem)]
    if unknown := [name for _, scope in placed for name in scope if name not in domains]:
        raise InputError(f"a constraint is put on {unknown[0]!r:.60}, which is not a variable")
    if texts := getattr(problem, "_str_constraints", ()):
        reader = StringReader({name: kinds_of(values) for name, values in domains.items()})
        placed += [each for text in texts for each in reader.constraints_of(text)]
    if not all(is_built_in(constraint) for constraint, _ in placed):
        placed = _prepared(domains, placed)
    return domains, placed


def constraints_by_variable(names: Iterable[Hashable], placed: list[Placed]) -> dict[Hashable, list[Placed]]:
    watching: dict[Hashable, list[Placed]] = {name: [] for name in names}
    for each in placed:
        for name in each[1]:
            watching[name].append(each)
    return watching


def _prepares_itself(constraint: Any) -> bool:
    """The inherited method only narrows a lone variable, as we do. It would take False for 0 there."""
    return not is_built_in(constraint) and type(constraint).preProcess is not host.Constraint.preProcess


def _prepared(domains: dict[Hashable, Any], placed: list[Placed]) -> list[Placed]:
    """Let copies of the user's own kinds of constraint prepare themselves, as the library would."""
    placed = [(c if is_built_in(c) else copy(c), scope) for c, scope in placed]
    watching = constraints_by_variable(domains, placed)
    for constraint, scope in list(placed):
        if all(domains.values()) and _prepares_itself(constraint):
            constraint.preProcess(scope, domains, placed, watching)
    for domain in domains.values():
        domain.resetState()
    return placed


def statement_of(given: Mapping[Hashable, Any], placed: Iterable[Placed], tick: Tick) -> HostProblem:
    """A constraint on one variable, or on none, is applied to the domains at once."""
    kinds = {name: kinds_of(values) for name, values in given.items()}
    integers = {name for name in given if are_integral(kinds[name])}
    known_integers = {name for name in integers if are_among(kinds[name], INTEGERS)}
    domains = {}
    for name, values in given.items():
        if kinds[name] == {int}:
            domains[name] = sorted(set(values))
        elif name in integers:
            domains[name] = sorted(without_repeats(values), key=int)
        else:
            domains[name] = without_repeats(values)
    rules = []
    for constraint, scope in placed:
        tick()
        for rule in rules_of(constraint, list(scope), given, known_integers):
            if not rule.scope:
                domains = domains if rule.test() else {name: [] for name in domains}
            elif len(set(rule.scope)) > 1 or not _narrow(domains[rule.scope[0]], rule, tick):
                rules.append(rule)
    return HostProblem(domains, integers, rules)


def _narrow(values: list[Any], rule: HostRule, tick: Tick) -> bool:
    """Drop the values that the rule refuses. Return False if it raised, since another may yet guard it."""
    if rule.formula is not None:
        sifted = core.sifted(rule.formula, len(rule.scope), tuple(values), tick)
        if sifted is not None:
            values[:] = sifted
            return True
    test = rule.compiled().test
    kept, is_settled = [], True
    for count, value in enumerate(values):
        if not count % tuning.values_between_ticks:
            tick()
        try:
            if not test(*[value] * len(rule.scope)):
                continue
        except Exception:
            is_settled = False
        kept.append(value)
    values[:] = kept
    return is_settled
