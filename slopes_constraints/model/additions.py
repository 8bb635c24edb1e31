"""What one call adds to a model, checked and turned into the data of a `Problem` before any of it is kept."""

from __future__ import annotations

from collections import ChainMap
from collections.abc import Iterable, Mapping
from math import lcm

import numpy as np

from ..doubts import Doubts
from ..errors import ModelError
from ..numerals import Rational
from ..problem import LinearConstraint, Literals, checked_declaration, integer_constraint
from ..problem.conditions import AllDifferent, AnyOf, Enforced, OnSums, SideCondition, Within
from ..problem.text import Compared, NamedSum, Sentence, Text, is_sympy, read_statements, sympy_text
from ..runs import Tick, no_tick
from .constraints import Conditional, Constraint, Distinct, VariableTerms
from .expressions import Boolean, Expression, Variable

# "minimize" or "maximize", and what.
Objective = tuple[str, Expression]


class Additions:
    def __init__(self, known: dict[str, Variable], objective: Objective | None) -> None:
        self.variables: dict[str, Variable] = {}
        self.constraints: list[LinearConstraint] = []
        self.conditions: list[SideCondition] = []
        self.objective = objective
        self._known = known

    def take(self, items: Iterable[object], when: Literals = ()) -> None:
        for item in items:
            if isinstance(item, Constraint):
                self._compare(item, when)
            elif isinstance(item, Distinct):
                self._relate(AllDifferent, item._sums, when)
            elif isinstance(item, Conditional):
                literals = {*when, *((self._position(variable), value) for variable, value in item._when)}
                if len(dict(literals)) == len(literals):  # Otherwise b and ~b are both asked for.
                    self.take(item._constraints, tuple(sorted(literals)))
            elif isinstance(item, bool | np.bool_):
                if not item:
                    self._compare(Constraint({}, "=", 1), when)
            elif isinstance(item, np.ndarray):
                self.take(item.flat, when)
            elif isinstance(item, str):
                doubts = Doubts(None)
                self.take_text(read_statements(item, doubts), declares_all=False)
                doubts.issue()
            elif is_sympy(item):
                self.take([sympy_text(item, declares=False)])
            elif isinstance(item, Iterable) and not isinstance(item, bytes | Mapping):
                self.take(item, when)
            else:
                advice = "; compare it with ==, <= or >=" if isinstance(item, Expression) else ""
                raise ModelError(f"{item!r:.60} is not a constraint{advice}")

    def take_text(self, text: Text, declares_all: bool, tick: Tick = no_tick) -> None:
        """With `declares_all` a new name is a natural. Without, the text must declare it."""
        variables = ChainMap(self.variables, self._known) if self._known else self.variables
        for name in text.mentions:
            tick()
            kind = text.kinds.get(name)
            if name in variables:
                if kind and not _is_of_kind(variables[name], kind):
                    raise text.error_at(name, f"the model already has {name}, and it is not {kind}")
            elif kind or declares_all:
                upper = 1 if kind == "boolean" else None
                declared = checked_declaration(
                    name, "integer" if kind == "integer" else "natural", None, upper
                )
                self.variables[name] = (Boolean if upper else Variable)(
                    declared, len(self._known) + len(self.variables)
                )
            else:
                raise text.error_at(name, f"the model has no variable named {name}")
        for rule in text.rules:
            tick()
            try:
                self.take([_constraint_of(rule, variables)])
                if rule.call:
                    self._call(rule, variables)
            except ModelError as error:
                raise rule.start.error(str(error)) from None
            if rule.allowed:
                self._confine(rule, variables)
            if rule.alternatives:
                self._offer(rule, variables)
        if text.objective:
            if self.objective:
                raise ModelError("the model has an objective already")
            self.objective = text.objective[0], _expression_of(text.objective[1], variables)

    def _position(self, variable: Variable) -> int:
        if (
            self._known.get(variable.name) is not variable
            and self.variables.get(variable.name) is not variable
        ):
            raise ModelError(f"the variable {variable.name} belongs to another model")
        return variable._position

    def _by_position(self, terms: VariableTerms) -> dict[int, Rational]:
        return {self._position(variable): coefficient for variable, coefficient in terms.items()}

    def _compare(self, item: Constraint, when: Literals) -> None:
        test = item._comparison
        row = integer_constraint(
            self._by_position(item._terms), "=" if test == "!=" else test, item._rhs, item._modulus
        )
        if test != "!=" and not when:
            self.constraints.append(row)
        else:
            self.conditions.append(Enforced(row, when, test == "!="))

    def _confine(self, rule: Sentence, variables: Mapping[str, Variable]) -> None:
        """Keep a sum within the rule's ranges."""
        assert rule.allowed is not None
        value, ranges = rule.allowed
        if any(number.denominator != 1 for number in (value.constant, *value.terms.values())):
            raise rule.start.error("a sum that must lie in a set needs whole coefficients")
        if (when := _literals_of(rule, variables)) is None:
            return
        terms = dict(sorted((variables[name]._position, int(c)) for name, c in value.terms.items() if c))
        intervals: list[tuple[int, int]] = []
        for low, high in sorted(
            (low - int(value.constant), high - int(value.constant)) for low, high in ranges
        ):
            if intervals and low <= intervals[-1][1] + 1:
                low, high = intervals[-1][0], max(high, intervals.pop()[1])
            intervals.append((low, high))
        if not when:
            self.constraints.append(integer_constraint(terms, ">=", intervals[0][0]))
            self.constraints.append(integer_constraint(terms, "<=", intervals[-1][1]))
        if when or len(intervals) > 1:
            self.conditions.append(Within(tuple(terms.items()), intervals, when))

    def _offer(self, rule: Sentence, variables: Mapping[str, Variable]) -> None:
        def row(compared: Compared) -> LinearConstraint:
            assert compared.comparison != "!="
            terms = {variables[name]._position: c for name, c in compared.difference.terms.items()}
            return integer_constraint(
                terms, compared.comparison, -compared.difference.constant, compared.modulus
            )

        if (when := _literals_of(rule, variables)) is not None:
            self.conditions.append(AnyOf(tuple(tuple(map(row, each)) for each in rule.alternatives), when))

    def _call(self, rule: Sentence, variables: Mapping[str, Variable]) -> None:
        assert rule.call is not None
        kind, sums = rule.call
        if (when := _literals_of(rule, variables)) is not None:
            self._relate(kind, [(_terms_of(value, variables), value.constant) for value in sums], when)

    def _relate(
        self, kind: type[OnSums], given: Iterable[tuple[VariableTerms, Rational]], when: Literals
    ) -> None:
        sums = [(self._by_position(terms), constant) for terms, constant in given]
        scale = lcm(*(n.denominator for terms, constant in sums for n in (constant, *terms.values())))
        if scale > 1 and not kind.is_scale_free:
            raise ModelError(f"{kind.word} needs whole coefficients")
        scaled = tuple(
            (tuple(sorted((j, int(c * scale)) for j, c in terms.items() if c)), int(constant * scale))
            for terms, constant in sums
        )
        if len(scaled) > 1:  # Text has at least two, and fewer always differ.
            self.conditions.append(kind(scaled, when))


def _literals_of(rule: Sentence, variables: Mapping[str, Variable]) -> Literals | None:
    """Return None if they contradict each other, so that the rule never applies."""
    when = tuple(sorted({(variables[token.text]._position, side) for token, side in rule.when}))
    return when if len(dict(when)) == len(when) else None


def _is_of_kind(variable: Variable, kind: str) -> bool:
    return variable._is_boolean if kind == "boolean" else variable._declaration.kind == kind


def _expression_of(value: NamedSum, variables: Mapping[str, Variable]) -> Expression:
    return Expression(tuple((c, variables[name]) for name, c in value.terms.items()), value.constant)


def _terms_of(value: NamedSum, variables: Mapping[str, Variable]) -> VariableTerms:
    return {variables[name]: c for name, c in value.terms.items()}


def _constraint_of(rule: Sentence, variables: Mapping[str, Variable]) -> Conditional:
    for token, _ in rule.when:
        if not variables[token.text]._is_boolean:
            reason = f"{token.text} is not a Boolean; declare it as 'boolean {token.text}'"
            raise token.error(reason)
    parts: list[object] = [
        Constraint(_terms_of(c.difference, variables), c.comparison, -c.difference.constant, c.modulus)
        for c in rule.comparisons
    ]
    return Conditional(tuple(parts), tuple((variables[token.text], value) for token, value in rule.when))
