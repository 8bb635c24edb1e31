"""Some variables and their rules as a `Problem` on codes, and the way back to checked values."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from itertools import combinations, pairwise
from math import prod
from operator import eq, ne
from typing import Any

import numpy as np

from slopes_constraints.geometry import Interval, runs_of, value_range
from slopes_constraints.matrices import Matrix
from slopes_constraints.problem import (
    AllDifferent,
    Condition,
    Declaration,
    LinearConstraint,
    Literals,
    Opaque,
    Problem,
    SideCondition,
    integer_constraint,
)
from slopes_constraints.runs import Tick

from .coding import Coding
from .inspection import is_traceable
from .reading import Statement
from .rules import Rule
from .tracing import Facts, trace

# A pair of variables with so few values costs less to ask about than to trace.
_FEW_PAIRS = 150


class Translation:
    """The variables of `problem` are the `names`, and then helpers that those determine.

    The most constrained come first, since the search breaks ties by their order.
    """

    def __init__(
        self, statement: Statement, names: Iterable[Hashable], rules: list[Rule], tick: Tick
    ) -> None:
        uses = Counter(name for rule in rules for name in rule.scope)
        self.names = sorted(names, key=lambda name: -uses[name])
        self._places = {name: j for j, name in enumerate(self.names)}
        self._integers, self._rules, self._tick = statement.integers, rules, tick
        self._codings = [Coding(statement.domains[name], name in self._integers) for name in self.names]
        self._traces: dict[Hashable, Facts | None] = {}
        facts = list(map(self._facts_of, rules))
        self._code_sparse_domains_by_place(facts)
        self._box = [(coding.codes[0], coding.codes[-1]) for coding in self._codings]
        self._constraints: list[LinearConstraint] = []
        self._conditions: list[SideCondition] = []
        self._opaque: list[Opaque] = []
        # The numbers of the rules that must be asked about each solution.
        self._undecided: set[int] = set()
        for number, (rule, known) in enumerate(zip(rules, facts, strict=True)):
            tick()
            self._add_rule(number, rule, known)
        called = {j for opaque in self._opaque for j in opaque.scope}
        for j, coding in enumerate(self._codings):
            if coding.has_holes:
                self._confine({j: 1}, runs_of(coding.codes), keeps_holes=j in called)
        self.problem = Problem(
            self._declarations(), tuple(self._constraints), (*self._conditions, *self._opaque)
        )

    def rows_on(self, places: Mapping[Hashable, int]) -> list[LinearConstraint]:
        """Return the problem's linear constraints that use no helper and no place for a code, renumbered."""
        new = {j: places[name] for j, name in enumerate(self.names) if self._codings[j].is_numeric}
        return [
            integer_constraint({new[j]: c for j, c in row.terms}, row.relation, row.rhs, row.modulus)
            for row in self._constraints
            if all(j in new for j, _ in row.terms)
        ]

    def solutions_among(self, points: Matrix) -> Iterable[tuple[Any, ...]]:
        """Return the values of `names` at those of the problem's points that every function accepts."""
        columns = points[:, : len(self.names)].T.tolist()
        for j, coding in enumerate(self._codings):
            if not coding.is_plain and coding.decoder:
                columns[j] = list(map(coding.decoder.__getitem__, columns[j]))
        try:
            if all(
                self._accepts_all(self._rules[number], points, columns) for number in sorted(self._undecided)
            ):
                return zip(*columns, strict=True)
        except Exception:
            self._tick()  # It may have been ours.
        return filter(self._is_solution, zip(*columns, strict=True))

    def _accepts_all(self, rule: Rule, points: Matrix, columns: list[list[Any]]) -> bool:
        self._tick()
        scope = [self._places[name] for name in rule.scope]
        sizes = [self._box[j][1] - self._box[j][0] + 1 for j in scope]
        if len(points) < 100 or 4 * prod(sizes) > len(points) or points.dtype == object:
            return all(map(rule.test, *(columns[j] for j in scope)))
        # The same few values come again and again, and one row with them is enough.
        rows = np.full(prod(sizes), -1)
        rows[np.ravel_multi_index([points[:, j] - self._box[j][0] for j in scope], sizes)] = np.arange(
            len(points)
        )
        chosen = rows[rows >= 0].tolist()
        return all(map(rule.test, *(map(columns[j].__getitem__, chosen) for j in scope)))

    def _is_solution(self, values: tuple[Any, ...]) -> bool:
        """A function's error counts only where no other rule refuses the values."""
        self._tick()
        errors = []
        for number in sorted(self._undecided):
            rule = self._rules[number]
            try:
                if not rule.test(*[values[self._places[name]] for name in rule.scope]):
                    return False
            except Exception as error:
                errors.append(error)
        if errors:
            raise errors[0]
        return True

    def _facts_of(self, rule: Rule) -> Facts | None:
        codings = [self._codings[self._places[name]] for name in rule.scope]
        arguments = tuple(coding.argument for coding in codings)
        is_small = len(codings) == 2 and len(codings[0].codes) * len(codings[1].codes) <= _FEW_PAIRS
        if rule.kind != "function" or is_small or not any(arguments):
            return None
        self._tick()
        function, has_only_numbers = rule.detail or rule.test, None not in arguments
        if (key := (_identity_of(function), arguments)) not in self._traces:
            can_trace = (has_only_numbers or not rule.detail) and is_traceable(function, has_only_numbers)
            self._traces[key] = trace(function, arguments) if can_trace else None
        return self._traces[key]

    def _code_sparse_domains_by_place(self, facts: list[Facts | None]) -> None:
        pairs = zip(self._rules, facts, strict=True)
        linear = {
            n
            for rule, known in pairs
            if rule.kind in ("rows", "different", "equal") or (known and known.allowed)
            for n in rule.scope
        }
        for j, (name, coding) in enumerate(zip(self.names, self._codings, strict=True)):
            if name not in linear and coding.has_holes:
                self._codings[j] = Coding(coding.values, False, by_place=True)

    def _add_rule(self, number: int, rule: Rule, facts: Facts | None) -> None:
        scope = [self._places[name] for name in rule.scope]
        if rule.kind == "rows":
            for row in rule.detail:
                self._constraints.append(
                    integer_constraint(_summed(row.terms, scope), row.relation, row.rhs, row.modulus)
                )
        elif rule.kind in ("different", "equal"):
            self._add_comparisons(number, rule, scope)
        elif rule.kind == "some":
            self._add_count(scope, *rule.detail)
        else:
            if facts is not None:
                self._add_facts(facts, scope)
            if facts is None or not facts.are_tight:
                self._add_opaque(number, scope, rule.test, rule.kind == "partial")
            else:
                self._undecided.add(number)

    def _add_comparisons(self, number: int, rule: Rule, scope: list[int]) -> None:
        first = self._codings[scope[0]].values
        share_codes = self._integers.issuperset(rule.scope) or all(
            self._codings[j].values == first for j in scope
        )
        if share_codes and rule.kind == "different":
            self._conditions.append(AllDifferent(tuple((((j, 1),), 0) for j in scope)))
        elif share_codes:
            self._constraints += [
                integer_constraint({a: 1, b: -1}, "=", 0) for a, b in pairwise(scope) if a != b
            ]
        else:
            for pair in combinations(scope, 2) if rule.kind == "different" else pairwise(scope):
                self._add_opaque(number, list(pair), ne if rule.kind == "different" else eq, False)

    def _add_count(self, scope: list[int], passes: Callable[[Any], bool], least: int, most: int) -> None:
        flags = []
        for j in scope:
            flags.append(self._helper((0, 1)))
            coding = self._codings[j]
            for outcome in (0, 1):
                codes = [
                    code for code, x in zip(coding.codes, coding.values, strict=True) if passes(x) == outcome
                ]
                when: Literals = ((flags[-1], outcome),)
                self._conditions.append(Condition({j: 1}, runs_of(codes), when))
        total = dict.fromkeys(flags, 1)
        self._constraints += integer_constraint(total, ">=", least), integer_constraint(total, "<=", most)

    def _add_facts(self, facts: Facts, scope: list[int]) -> None:
        scope = list(scope)
        for terms, constant, divisor in facts.quotients:
            dividend = _summed(terms, scope)
            low, high = value_range(dividend.items(), self._box)
            scope.append(self._helper(((low + constant) // divisor, (high + constant) // divisor)))
            self._confine(dividend | {scope[-1]: -divisor}, [(-constant, divisor - 1 - constant)])
        for form, values in facts.allowed.items():
            self._confine(_summed(form, scope), values)

    def _confine(
        self, terms: dict[int, int], values: Sequence[tuple[Any, Any]], keeps_holes: bool = False
    ) -> None:
        least, most = value_range(terms.items(), self._box)
        clipped = [
            (max(low, least), min(high, most)) for low, high in values if low <= most and high >= least
        ]
        condition = Condition(terms, clipped)
        self._constraints += condition.hull_within(least, most)
        if keeps_holes or not condition.is_linear:
            self._conditions.append(condition)

    def _add_opaque(self, number: int, scope: list[int], test: Callable[..., Any], is_partial: bool) -> None:
        distinct = tuple(dict.fromkeys(scope))
        if len(distinct) < len(scope):
            test = _on_distinct(test, [distinct.index(j) for j in scope])
        decoders = tuple(self._codings[j].decoder for j in distinct)
        self._opaque.append(Opaque(distinct, test, decoders, is_partial, self._undecided, number))

    def _helper(self, ends: Interval) -> int:
        self._box.append(ends)
        return len(self._box) - 1

    def _declarations(self) -> tuple[Declaration, ...]:
        return tuple(Declaration(f"x{j}", "integer", *ends) for j, ends in enumerate(self._box))


def _on_distinct(test: Callable[..., Any], places: list[int]) -> Callable[..., Any]:
    return lambda *values: test(*[values[k] for k in places])


def _summed(terms: Iterable[tuple[int, int]], scope: list[int]) -> dict[int, int]:
    """Return terms on places in a scope as terms on variables."""
    total: dict[int, int] = {}
    for place, c in terms:
        total[scope[place]] = total.get(scope[place], 0) + c
    return {j: c for j, c in total.items() if c}


def _identity_of(function: Any) -> Hashable:
    """Return what lambdas made in one loop share if they are alike. The rules keep all of it alive."""
    try:
        cells = [cell.cell_contents for cell in function.__closure__ or ()]
        parts = (
            function.__code__,
            function.__globals__,
            function.__kwdefaults__,
            *cells,
            *(function.__defaults__ or ()),
        )
    except (AttributeError, ValueError):
        return id(function)
    return type(function), *map(id, parts)
