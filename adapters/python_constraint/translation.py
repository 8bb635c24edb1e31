"""Some variables and their rules as a `Problem` on codes, and the way back to checked values."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import combinations, pairwise, takewhile
from math import prod
from typing import Any

import numpy as np

from slopes_constraints.geometry import Interval, runs_of, value_range
from slopes_constraints.matrices import Matrix
from slopes_constraints.problem import Declaration, LinearConstraint, Literals, Problem, integer_constraint
from slopes_constraints.problem.conditions import AllDifferent, Opaque, SideCondition, Within
from slopes_constraints.runs import Tick

from .coding import Coding
from .equality import numbers_tell_different, numbers_tell_equal
from .facts import FactFinder
from .rules import HostRule
from .tracing import Facts


class Translation:
    """The variables of `problem` are the `names`, and then helpers that those determine.

    The most constrained come first, since the search breaks ties by their order.
    """

    def __init__(
        self, finder: FactFinder, names: Iterable[Hashable], rules: list[HostRule], tick: Tick
    ) -> None:
        uses = Counter(name for rule in rules for name in rule.scope)
        given = list(names)
        self.names = sorted(given, key=lambda name: -uses[name])
        self._places = {name: j for j, name in enumerate(self.names)}
        self._given = [self._places[name] for name in given]
        self._rules = rules = [rule.compiled() for rule in rules]
        self._tick = tick
        self._codings = list(map(finder.coding_of, self.names))
        facts = list(map(finder.facts_of, rules))
        self._code_sparse_domains_by_place(facts)
        self._box = [(coding.codes[0], coding.codes[-1]) for coding in self._codings]
        self._constraints: list[LinearConstraint] = []
        self._conditions: list[SideCondition] = []
        self._opaque: list[Opaque] = []
        # For each name, the variable that holds its value's number.
        self._numbered = list(map(self._number_variable, range(len(self.names))))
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
        """Return the problem's linear constraints that use only the values of integers, renumbered."""
        new = {self._numbered[j]: places[n] for j, n in enumerate(self.names) if self._codings[j].is_integer}
        return [
            integer_constraint({new[j]: c for j, c in row.terms}, row.relation, row.rhs, row.modulus)
            for row in self._constraints
            if all(j in new for j, _ in row.terms)
        ]

    def solutions_among(self, points: Matrix) -> Iterator[tuple[Any, ...]]:
        """Return the values at those of the points that every function accepts, in the names' given order."""
        columns = points[:, : len(self.names)].T.tolist()
        for j, coding in enumerate(self._codings):
            if not coding.is_plain and coding.decoder:
                columns[j] = list(map(coding.decoder.__getitem__, columns[j]))
        solutions = zip(*[columns[j] for j in self._given], strict=True)
        try:
            if all(
                self._accepts_all(self._rules[number], points, columns) for number in sorted(self._undecided)
            ):
                return solutions
        except Exception:
            self._tick()  # It may have been ours.
        pairs = zip(solutions, zip(*columns, strict=True), strict=True)
        return (solution for solution, values in pairs if self._is_solution(values))

    def _accepts_all(self, rule: HostRule, points: Matrix, columns: list[list[Any]]) -> bool:
        self._tick()
        scope = [self._places[name] for name in rule.scope]
        sizes = [self._box[j][1] - self._box[j][0] + 1 for j in scope]
        if len(points) < 100 or 4 * prod(sizes) > len(points) or points.dtype == object:
            return _holds_throughout(rule.test, [columns[j] for j in scope])
        # The same few values come again and again, and one row with them is enough.
        rows = np.full(prod(sizes), -1)
        rows[np.ravel_multi_index([points[:, j] - self._box[j][0] for j in scope], sizes)] = np.arange(
            len(points)
        )
        chosen = rows[rows >= 0].tolist()
        return _holds_throughout(rule.test, [list(map(columns[j].__getitem__, chosen)) for j in scope])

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

    def _number_variable(self, j: int) -> int:
        coding = self._codings[j]
        if coding.spacing == 1:
            return j
        helper = self._helper((coding.numbers[0], coding.numbers[-1]))
        self._confine({j: 1, helper: -coding.spacing}, [(0, coding.spacing - 1)])
        return helper

    def _add_rule(self, number: int, rule: HostRule, facts: Facts | None) -> None:
        scope = [self._places[name] for name in rule.scope]
        numbered = [self._numbered[j] for j in scope]
        if rule.kind == "rows":
            for row in rule.detail:
                self._constraints.append(
                    integer_constraint(_summed(row.terms, numbered), row.relation, row.rhs, row.modulus)
                )
        elif rule.kind == "different":
            self._add_different(number, scope, rule.detail)
        elif rule.kind == "equal":
            self._add_equal(number, scope, rule.detail)
        elif rule.kind == "some":
            self._add_count(scope, *rule.detail)
        else:
            if facts is not None:
                self._add_facts(facts, numbered)
            if facts is None or not facts.are_tight:
                self._add_opaque(number, scope, rule.test, rule.kind == "partial")
            else:
                self._undecided.add(number)

    def _add_different(self, number: int, scope: list[int], differ: Callable[[Any, Any], bool]) -> None:
        if len(scope) > 1 and numbers_tell_different([self._codings[j] for j in scope]):
            self._conditions.append(AllDifferent(tuple((((self._numbered[j], 1),), 0) for j in scope)))
        else:
            for pair in combinations(scope, 2):
                self._add_opaque(number, list(pair), differ, False)

    def _add_equal(self, number: int, scope: list[int], agree: Callable[[Any, Any], bool]) -> None:
        if numbers_tell_equal([self._codings[j] for j in scope]):
            pairs = pairwise(self._numbered[j] for j in scope)
            self._constraints += [integer_constraint({a: 1, b: -1}, "=", 0) for a, b in pairs if a != b]
        else:
            # Equality need not be transitive, so each is compared with the first, as in the library.
            for j in scope[1:]:
                self._add_opaque(number, [scope[0], j], agree, False)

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
                self._conditions.append(Within(((j, 1),), runs_of(codes), when))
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
        condition = Within(tuple(terms.items()), values)
        hull, rest = condition.within(self._box)
        self._constraints += hull
        if rest or keeps_holes:
            self._conditions.append(rest or condition)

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


def _holds_throughout(test: Callable[..., Any], columns: list[list[Any]]) -> bool:
    # `all` would take a StopIteration from the test for the end of the rows.
    return len(list(takewhile(bool, map(test, *columns)))) == len(columns[0])


def _on_distinct(test: Callable[..., Any], places: list[int]) -> Callable[..., Any]:
    return lambda *values: test(*[values[k] for k in places])


def _summed(terms: Iterable[tuple[int, int]], scope: list[int]) -> dict[int, int]:
    """Return terms on places in a scope as terms on variables."""
    total: dict[int, int] = {}
    for place, c in terms:
        total[scope[place]] = total.get(scope[place], 0) + c
    return {j: c for j, c in total.items() if c}
