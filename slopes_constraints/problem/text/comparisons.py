"""The comparisons of constraint text, and which of them are congruences.

chain       = side relation side {relation side}
side        = sum ["mod" term | "(" "mod" sum ")"]

A side `term % number` makes a congruence too, if it is only said to equal or differ from numbers or its like.
"""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise

from .sentences import Compared, NamedSum, Test
from .sums import CONGRUENCE_ADVICE, SumParser
from .tokens import Token

COMPARISONS: dict[str, Test] = {
    "=": "=",
    "≡": "=",
    "!=": "!=",
    "≢": "!=",
    "<=": "<=",
    ">=": ">=",
    "<": "<",
    ">": ">",
}


@dataclass(frozen=True, slots=True)
class Side:
    """With a `modulus`, `value` is the dividend. If the `marker` is a "%", it may mean the `remainder`."""

    value: NamedSum
    modulus: int | None
    marker: Token
    remainder: NamedSum | None = None


class ComparisonParser(SumParser):
    def chain(self, first: Side) -> list[Compared]:
        sides, relations = [first], []
        while relation := self.take(*COMPARISONS):
            relations.append(relation)
            sides.append(self.side())
        if not relations:
            raise self.expected("=, <=, >=, <, > or !=")
        for relation in relations if len(relations) > 1 else ():
            if COMPARISONS[relation.kind] == "!=":
                raise self.error(
                    "!= does not chain; state each pair, or use all_different(x, y, z)", relation
                )
        return self.comparisons(sides, relations)

    def comparisons(self, sides: list[Side], relations: list[Token]) -> list[Compared]:
        if any(side.remainder for side in sides) and not _is_congruence(sides, relations):
            sides = [self.as_remainder(side) for side in sides]
        modulus = self.shared_modulus(sides, relations)
        statements: list[Compared] = []
        for (left, right), relation in zip(pairwise(sides), relations, strict=True):
            difference = NamedSum(dict(left.value.terms), left.value.constant)
            self.accumulate(difference, -1, right.value, relation)
            statements.append(Compared(difference, COMPARISONS[relation.kind], modulus))
        return statements

    def as_remainder(self, side: Side) -> Side:
        if side.remainder is None:
            return side
        if not side.value.terms:  # x = 1 % 3 is more likely a congruence than x = 1.
            raise self.error(f"compare a remainder with a number; {CONGRUENCE_ADVICE}", side.marker)
        return Side(side.remainder, None, side.marker)

    def shared_modulus(self, sides: list[Side], relations: list[Token]) -> int | None:
        marked = [side for side in sides if side.modulus]
        for relation in relations:
            if marked and COMPARISONS[relation.kind] not in ("=", "!="):
                raise self.error(f"an inequality has no modulus; {CONGRUENCE_ADVICE}", relation)
            if not marked and relation.kind in ("≡", "≢"):
                raise self.error(
                    f"{relation.kind} needs a modulus, as in x {relation.kind} 1 mod 3", relation
                )
        if not marked:
            return None
        if len({side.modulus for side in marked}) > 1:
            raise self.error("the sides of a congruence have different moduli", marked[-1].marker)
        # Only a closing "mod" covers the whole statement. In x % 3 = y, y might mean the remainder itself.
        closing = sides[-1].modulus and sides[-1].marker.kind == "mod"
        if not closing and any(side.value.terms and not side.modulus for side in sides):
            raise self.error(f"compare a remainder with a number; {CONGRUENCE_ADVICE}", marked[0].marker)
        return marked[0].modulus

    def side(self) -> Side:
        first = self.term()
        is_one_term = self.next.kind not in ("+", "-")
        value = self.sum(first)
        if call := value.last_remainder:
            if not is_one_term or self.next.kind == "mod":
                raise self.error(f"{CONGRUENCE_ADVICE}; or bracket a remainder: x + (y % 3)", call.place)
            dividend, divisor = call.arguments
            return Side(dividend, self.modulus(divisor, call.place), call.place, value)
        bracketed = self.at_bracketed_modulus() and self.take("(")
        if marker := self.take("mod"):
            modulus = self.modulus(self.sum() if bracketed else self.term(), marker)
            if bracketed:
                self.expect(")", "')'")
            elif self.next.kind in ("+", "-"):
                raise self.error("put a sum after mod in parentheses, as in mod (10^9 + 7)", self.next)
            return Side(value, modulus, marker)
        return Side(value, None, self.next)

    def modulus(self, value: NamedSum, marker: Token) -> int:
        if value.terms or value.constant.denominator != 1 or value.constant < 1:
            raise self.error("the modulus must be a positive integer", marker)
        return value.constant.numerator


def _is_congruence(sides: list[Side], relations: list[Token]) -> bool:
    if any(side.marker.kind == "mod" for side in sides) or any(r.kind in ("≡", "≢") for r in relations):
        return True
    if any(COMPARISONS[relation.kind] not in ("=", "!=") for relation in relations):
        return False
    has_one_modulus = len({side.modulus for side in sides if side.modulus}) == 1
    return has_one_modulus and all(side.modulus or not side.value.terms for side in sides)
