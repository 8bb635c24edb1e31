"""The arithmetic of constraint text, read by recursive descent.

sum         = term {("+" | "-") term}
term        = factor {["*" | "/"] factor}
factor      = {"+" | "-"} (number | name | "(" sum ")") ["^" factor]
"""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction

from ...errors import ParseError
from ...numerals import MAX_DIGITS, Rational, from_digits, int_if_whole
from ...runs import Tick
from .tokens import Token

MAX_NESTING = 100
CONGRUENCE_ADVICE = "write a congruence as x + y = 1 mod 3, or as (x + y) % 3 = 1"

_MAX_BITS = MAX_DIGITS * 3322 // 1000  # 3.322 is just above log2(10)
_TOO_LARGE = f"a number has more than the limit of {MAX_DIGITS:,} digits"
_DECLARING_WORDS = {"int", "integer", "integers", "nat", "natural", "naturals", "free", "var"} | {
    "bool",
    "boolean",
    "booleans",
    "bin",
    "binary",
}


@dataclass(slots=True)
class NamedSum:
    terms: dict[str, Rational] = field(default_factory=dict)
    constant: Rational = 0


def _size(number: Rational) -> int:
    return max(number.numerator.bit_length(), number.denominator.bit_length())


class SumParser:
    """Reads tokens up to an "end". `mentions` gets each new name, with where it first stands."""

    def __init__(self, tokens: list[Token], mentions: dict[str, Token], tick: Tick) -> None:
        self.tokens, self.mentions, self.tick = tokens, mentions, tick
        self.position = 0
        self.depth = 0

    @property
    def next(self) -> Token:
        return self.tokens[self.position]

    def take(self, *kinds: str) -> Token | None:
        token = self.next
        if token.kind not in kinds:
            return None
        self.position += 1
        return token

    def expect(self, kind: str, description: str) -> Token:
        token = self.take(kind)
        if token is None:
            raise self.expected(description)
        return token

    def expected(self, description: str) -> ParseError:
        found = "the end of the line" if self.next.kind == "end" else f"'{self.next.text:.40}'"
        return self.error(f"expected {description}, found {found}", self.next)

    def error(self, reason: str, token: Token) -> ParseError:
        return token.error(reason)

    def at_bracketed_modulus(self) -> bool:
        return self.next.kind == "(" and self.tokens[self.position + 1].kind == "mod"

    def at_words(self, *words: str) -> bool:
        return tuple(t.word.lower() for t in self.tokens[self.position : self.position + len(words)]) == words

    def at_condition(self) -> bool:
        """`if` is a variable's name too, but no product goes on as a condition does."""
        if self.next.word not in ("if", "only_if"):
            return False
        after = [token.kind for token in self.tokens[self.position + 1 : self.position + 3]]
        return after[0] in ("name", "~", "(") and after != ["(", "mod"]

    def at_factor(self) -> bool:
        if self.next.kind == "(":
            return not self.at_bracketed_modulus()
        if self.next.kind != "name":
            return False
        return not (self.at_condition() or self.at_words("subject", "to") or self.at_words("in", "{"))

    def mention(self, name: Token) -> str:
        self.mentions.setdefault(name.text, name)
        return name.text

    def sum(self, total: NamedSum) -> NamedSum:
        """Add the terms that follow to the first."""
        while sign := self.take("+", "-"):
            self.accumulate(total, 1 if sign.kind == "+" else -1, self.term(), sign)
        if self.next.kind == "%":
            raise self.error(CONGRUENCE_ADVICE, self.next)
        return total

    def term(self) -> NamedSum:
        value = self.factor()
        while True:
            operator = self.take("*", "/")
            if not operator and not self.at_factor():
                return value
            place, before = operator or self.next, self.tokens[self.position - 1]
            if place.kind == "(" and before.kind == "name":
                raise self.error(f"write {before.text}[1] for an index, or * for a product", place)
            if place.kind == before.kind == "name" and before.word.lower() in _DECLARING_WORDS:
                raise self.error("declare variables as 'integer x, y', 'natural z' or 'boolean b'", before)
            other = self.factor()
            if place.kind == "/":
                if other.terms:
                    raise self.error(f"division by {next(iter(other.terms))} is not linear", place)
                if not other.constant:
                    raise self.error("division by zero", place)
                other = NamedSum({}, Fraction(1, other.constant))
            if value.terms and other.terms:
                names = f"{next(iter(value.terms))} and {next(iter(other.terms))}"
                raise self.error(f"the product of {names} is not linear", place)
            scale, scaled = (value.constant, other) if other.terms else (other.constant, value)
            value = self.accumulate(NamedSum(), scale, scaled, place)

    def factor(self) -> NamedSum:
        start, negative = self.next, False
        if self.depth > MAX_NESTING:
            raise self.error(f"nesting is deeper than the limit of {MAX_NESTING}", start)
        self.depth += 1
        while sign := self.take("+", "-"):
            negative ^= sign.kind == "-"
        value = self.atom()
        if caret := self.take("^"):
            value = self.power(value, self.factor(), caret)
        self.depth -= 1
        return self.accumulate(NamedSum(), -1, value, start) if negative else value

    def atom(self) -> NamedSum:
        if token := self.take("name"):
            return NamedSum({self.mention(token): 1})
        if token := self.take("number"):
            whole, _, decimals = token.text.replace("_", "").partition(".")
            if len(whole) + len(decimals) > MAX_DIGITS:
                raise self.error(_TOO_LARGE, token)
            digits = from_digits(whole + decimals)
            return NamedSum({}, int_if_whole(Fraction(digits, 10 ** len(decimals))) if decimals else digits)
        self.expect("(", "a number, a variable or '('")
        value = self.sum(self.term())
        self.expect(")", "')'")
        return value

    def power(self, base: NamedSum, exponent: NamedSum, caret: Token) -> NamedSum:
        if name := next(iter(base.terms | exponent.terms), None):
            raise self.error(f"a power with the variable {name} is not linear", caret)
        if exponent.constant.denominator != 1:
            raise self.error("an exponent must be an integer", caret)
        times = exponent.constant.numerator
        if times < 0 and not base.constant:
            raise self.error("division by zero", caret)
        if (_size(base.constant) - 1) * abs(times) > _MAX_BITS:
            raise self.error(_TOO_LARGE, caret)
        return NamedSum({}, self.checked(Fraction(base.constant) ** times, caret))

    def accumulate(self, total: NamedSum, scale: Rational, addend: NamedSum, place: Token) -> NamedSum:
        for name, coefficient in addend.terms.items():
            total.terms[name] = self.checked(total.terms.get(name, 0) + scale * coefficient, place)
        total.constant = self.checked(total.constant + scale * addend.constant, place)
        return total

    def checked(self, number: Rational, place: Token) -> Rational:
        self.tick()
        if _size(number) > _MAX_BITS:
            raise self.error(_TOO_LARGE, place)
        return int_if_whole(number)
