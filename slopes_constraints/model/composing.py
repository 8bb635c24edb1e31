"""The sums and calls of one constraint, on positions and in whole numbers.

Fractions are moved out of each call: (x/2) * y becomes (x * y) / 2, and abs(x/2 - y) becomes abs(x - 2y) / 2.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from math import lcm, prod

from ..errors import ModelError
from ..geometry import Interval, Terms
from ..numerals import Rational
from ..problem import LinearConstraint, integer_constraint, merged_ranges
from ..problem.conditions import (
    Composer,
    Element,
    Enforced,
    Function,
    OnSums,
    Product,
    Quotient,
    SideCondition,
    Sum,
)
from .constraints import Confined, Constraint, Linear
from .expressions import Call, Variable, calls_in

# Coefficients by position, and a constant.
_Placed = tuple[dict[int, Rational], Rational]


class Composition:
    def __init__(self, width: int, position_of: Callable[[Variable], int]) -> None:
        self._composer = Composer(width)
        self._position_of = position_of
        # For each call, a whole sum and what that is to be divided by.
        self._values: dict[Call, tuple[Sum, int]] = {}

    def call(self, kind: type[Function], *arguments: Sum) -> Sum:
        """Return its value, which is a number if its arguments are numbers for which it has one."""
        if not any(terms for terms, _ in arguments):
            function = kind((((), 0), *arguments))
            if all(need.is_met(()) for need in function.needs()):
                return (), function.value_at(())
        return self._composer.call(kind, *arguments)

    def condition(self, body: SideCondition) -> SideCondition:
        return self._composer.condition(body)

    def comparison(self, item: Constraint) -> Enforced:
        ((terms, constant),) = self._placed([(item._terms, 0)])
        return Enforced(comparison_of(item, terms, item._rhs - constant), (), item._comparison == "!=")

    def confined(self, item: Confined) -> tuple[Terms, list[Interval]]:
        """Return terms, and the rising ranges in which their sum must lie."""
        ((terms, constant),), scale = _scaled(self._placed([item._sum]))
        if scale > 1:
            raise ModelError("a sum that must lie in a set needs whole coefficients")
        return terms, merged_ranges((low - constant, high - constant) for low, high in item._ranges)

    def whole_sums(self, sums: Sequence[Linear], kind: type[OnSums]) -> list[Sum]:
        whole, scale = _scaled(self._placed(sums))
        if scale > 1 and not kind.is_scale_free:
            raise ModelError(f"{kind.word} needs whole coefficients")
        return whole

    def needs(self, sums: Sequence[Linear]) -> list[Enforced]:
        """Return what must hold for every call in these sums to have a value, even one that cancels."""
        results = [j for call in calls_in(sums) for j, _ in self._values[call][0][0]]
        return _unsettled(self._composer.needs(results))

    def needs_in_text(self, body: SideCondition) -> list[Enforced]:
        """Return those of the calls that the body still has, which its text therefore implies."""
        return _unsettled(self._composer.needs(body.own_positions()))

    def _placed(self, sums: Sequence[Linear]) -> list[_Placed]:
        for call in calls_in(sums):
            if call not in self._values:
                self._values[call] = self._value_of(call._kind, list(map(self._substituted, call._arguments)))
        return list(map(self._substituted, sums))

    def _substituted(self, each: Linear) -> _Placed:
        terms, constant = each
        placed: dict[int, Rational] = {}
        for leaf, coefficient in terms.items():
            if isinstance(leaf, Call):
                (result, number), denominator = self._values[leaf]
                weight = Fraction(coefficient, denominator)
                constant += weight * number
                for j, _ in result:
                    placed[j] = placed.get(j, 0) + weight
            else:
                placed[self._position_of(leaf)] = coefficient
        return placed, constant

    def _value_of(self, kind: type[Function], arguments: list[_Placed]) -> tuple[Sum, int]:
        if kind is Product:
            factors = [_scaled([each]) for each in arguments]
            return self.call(kind, *(each[0] for each, _ in factors)), prod(scale for _, scale in factors)
        if kind is Element:
            index, scale = _scaled(arguments[:1])
            if scale > 1:
                raise ModelError("the index of element needs whole coefficients")
            entries, scale = _scaled(arguments[1:])
            return self.call(kind, *index, *entries), scale
        whole, scale = _scaled(arguments)
        return self.call(kind, *whole), 1 if kind is Quotient else scale


def comparison_of(item: Constraint, terms: dict[int, Rational], rhs: Rational) -> LinearConstraint:
    """Return its row on these terms. For `!=` that is the row that must fail."""
    return integer_constraint(
        terms, "=" if item._comparison == "!=" else item._comparison, rhs, item._modulus
    )


def _scaled(sums: list[_Placed]) -> tuple[list[Sum], int]:
    """Return them times the least number that makes all whole, and that number."""
    scale = lcm(*{n.denominator for terms, constant in sums for n in (constant, *terms.values())})
    whole = [
        (tuple(sorted([(j, int(c * scale)) for j, c in terms.items() if c])), int(constant * scale))
        for terms, constant in sums
    ]
    return whole, scale


def _unsettled(needs: list[Enforced]) -> list[Enforced]:
    return [need for need in needs if need.constraint.terms or not need.is_met(())]
