"""What a text says about names, as the variables, expressions and statements that Python would build."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from ..errors import ModelError
from ..geometry import Interval
from ..problem import checked_declaration, merged_ranges, with_values
from ..problem.conditions import Product
from ..problem.text import NamedCall, NamedSum, Sentence, Text, Token
from ..runs import Tick
from .constraints import Alternatives, Conditional, Confined, Constraint, Linear, Related, Statement
from .expressions import Boolean, Call, Expression, Variable, linear_terms


def new_variables(
    text: Text, known: Mapping[str, Variable], width: int, declares_all: bool, tick: Tick
) -> Iterator[tuple[Variable, list[Interval]]]:
    """Yield each, from position `width` on, with the ranges of any values that it is declared with."""
    for name in text.mentions:
        tick()
        kind = text.kinds.get(name)
        if name in known:
            if kind and not _is_of_kind(known[name], kind):
                raise text.error_at(name, f"the model already has {name}, and it is not {kind}")
            if name in text.values:
                raise text.error_at(name, f"the model already has {name}; write its set without '{kind}'")
            continue
        if not kind and not declares_all:
            raise text.error_at(name, f"the model has no variable named {name}")
        upper = 1 if kind == "boolean" else None
        declared = checked_declaration(name, "integer" if kind == "integer" else "natural", None, upper)
        ranges: list[Interval] = []
        if name in text.values:
            try:
                declared, ranges = with_values(declared, merged_ranges(text.values[name]))
            except ModelError as error:
                raise text.error_at(name, str(error)) from None
        yield (Boolean if upper else Variable)(declared, width), ranges
        width += 1


def _is_of_kind(variable: Variable, kind: str) -> bool:
    return variable._is_boolean if kind == "boolean" else variable._declaration.kind == kind


class Translation:
    def __init__(self, text: Text, variables: Mapping[str, Variable], tick: Tick) -> None:
        self._variables = variables
        self._calls: dict[NamedCall, Expression] = {}
        for call in text.calls:
            tick()
            try:
                self._calls[call] = self._value_of(call)
            except ModelError as error:
                raise call.place.error(str(error)) from None

    def expression(self, value: NamedSum) -> Expression:
        parts = (
            (c, self._variables[key] if isinstance(key, str) else self._calls[key])
            for key, c in value.terms.items()
        )
        return Expression(tuple(parts), value.constant)

    def statements(self, rule: Sentence) -> tuple[Statement, ...]:
        parts: list[Statement] = []
        for compared in rule.comparisons:
            terms, constant = self._linear(compared.difference)
            parts.append(Constraint(terms, compared.comparison, -constant, compared.modulus))
        if rule.call:
            kind, sums, fields = rule.call
            parts.append(Related(tuple(map(self._linear, sums)), kind, fields))
        if rule.allowed:
            value, ranges = rule.allowed
            parts.append(Confined(self._linear(value), tuple(ranges)))
        if rule.alternatives:
            options = (
                [part for each in option for part in self.statements(each)] for option in rule.alternatives
            )
            parts.append(Alternatives(tuple(map(tuple, options))))
        if rule.literal:
            token, side = rule.literal
            parts.append(Constraint({self._boolean(token): 1}, "=", side))
        if not rule.when:
            return tuple(parts)
        return (Conditional(tuple(parts), tuple((self._boolean(token), side) for token, side in rule.when)),)

    def _boolean(self, token: Token) -> Variable:
        variable = self._variables[token.text]
        if not variable._is_boolean:
            raise token.error(f"{token.text} is not a Boolean; declare it as 'boolean {token.text}'")
        return variable

    def _linear(self, value: NamedSum) -> Linear:
        if self._calls:
            return linear_terms(self.expression(value))
        return {self._variables[name]: c for name, c in value.terms.items()}, value.constant  # type: ignore[index]

    def _value_of(self, call: NamedCall) -> Expression:
        if call.kind not in (None, Product):
            return Call(call.kind, map(self._linear, call.arguments))
        one, other = map(self.expression, call.arguments)
        return one * other if call.kind else one**other
