"""The arithmetic of constraint text, read by recursive descent.

sum         = term {("+" | "-") term}
term        = factor {["*" | "/" | "//" | "%"] factor}
factor      = {"+" | "-"} (number | name | call | "(" sum ")") ["^" factor]
call        = ("abs" | "maximum" | "minimum") "(" sum {"," sum} ")" | "element" "(" list "," sum ")"
list        = "[" [sum {"," sum} [","]] "]"

The `*` may be left out only beside a number, since words side by side are more often prose than a product.
"""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from typing import TypeVar

from ...errors import ParseError
from ...numerals import MAX_DIGITS, Rational, from_digits, int_if_whole
from ...runs import Tick
from ..conditions import (
    KINDS_BY_WORD,
    Absolute,
    Element,
    Function,
    Maximum,
    Minimum,
    Product,
    Quotient,
    Remainder,
)
from .sentences import NamedCall, NamedSum, Text
from .tokens import Token

MAX_NESTING = 100
CONGRUENCE_ADVICE = "write a congruence as x + y = 1 mod 3, or as (x + y) % 3 = 1"
NONLINEAR_OBJECTIVE = (
    "an objective must be linear; give its value a variable, as in z == x * y, and optimise z"
)
# With those of `KINDS_BY_WORD`, the words that state a constraint where a bracket follows.
RULE_WORDS = ("any_of", "table", "automaton")

_Item = TypeVar("_Item")
_FUNCTIONS: dict[str, type[Function]] = {
    "abs": Absolute,
    "maximum": Maximum,
    "max": Maximum,
    "minimum": Minimum,
    "min": Minimum,
    "element": Element,
}
_MAX_BITS = MAX_DIGITS * 3322 // 1000  # 3.322 is just above log2(10)
_TOO_LARGE = f"a number has more than the limit of {MAX_DIGITS:,} digits"
_DECLARING_WORDS = {"int", "integer", "integers", "nat", "natural", "naturals", "free", "var"} | {
    "bool",
    "boolean",
    "booleans",
    "bin",
    "binary",
}


def _size(number: Rational) -> int:
    return max(number.numerator.bit_length(), number.denominator.bit_length())


class SumParser:
    """Reads tokens up to an "end". `stated` gets each new name, with where it first stands, and each call."""

    def __init__(self, tokens: list[Token], stated: Text, tick: Tick) -> None:
        self.tokens, self.stated, self.tick = tokens, stated, tick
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
        self.stated.mentions.setdefault(name.text, name)
        return name.text

    def sum(self, total: NamedSum | None = None) -> NamedSum:
        """Read one, or add the terms that follow to its first."""
        total = total or self.term()
        while sign := self.take("+", "-"):
            addend = self.term()
            self.accumulate(total, 1 if sign.kind == "+" else -1, addend, sign)
            total.last_remainder = addend.last_remainder
        return total

    def linear_sum(self) -> NamedSum:
        value = self.sum()
        for key in value.terms:
            if isinstance(key, NamedCall):
                raise self.error(NONLINEAR_OBJECTIVE, key.place)
        return value

    def term(self) -> NamedSum:
        value = self.factor()
        while True:
            operator = self.take("*", "/", "//", "%")
            if not operator and not self.at_factor():
                return value
            place = operator or self.next
            if not operator:
                self.check_juxtaposition()
            is_written = operator or (value.terms and self.is_after_coefficient())
            other = self.factor()
            if place.kind in ("//", "%"):
                value = self.divided(value, other, place)
                continue
            if place.kind == "/":
                other = self.inverse(other, place)
            if not value.terms or not other.terms:
                scale, scaled = (value.constant, other) if other.terms else (other.constant, value)
                value = self.accumulate(NamedSum(), scale, scaled, place)
            elif is_written:
                value = self.called(Product, [value, other], place)
            else:
                names = f"{next(iter(value.terms))} and {next(iter(other.terms))}"
                raise self.error(f"write * for the product of {names}", place)

    def check_juxtaposition(self) -> None:
        before = self.tokens[self.position - 1]
        if before.kind != "name":
            return
        if self.next.kind == "(":
            raise self.error(_advice_on_call(before), self.next)
        if before.word.lower() in _DECLARING_WORDS:
            raise self.error("declare variables as 'integer x, y', 'natural z' or 'boolean b'", before)

    def is_after_coefficient(self) -> bool:
        """As after the 2 of `x * 2y`."""
        before = self.tokens[self.position - 1]
        return (
            before.kind == "number"
            and self.tokens[self.position - 2].kind == "*"
            and before.touches(self.next)
        )

    def inverse(self, divisor: NamedSum, place: Token) -> NamedSum:
        if divisor.terms:
            name = next(iter(divisor.terms))
            raise self.error(f"division by {name} need not be whole; write // to round down", place)
        if not divisor.constant:
            raise self.error("division by zero", place)
        return NamedSum({}, Fraction(1, divisor.constant))

    def divided(self, dividend: NamedSum, divisor: NamedSum, place: Token) -> NamedSum:
        value = self.called(Quotient if place.kind == "//" else Remainder, [dividend, divisor], place)
        if place.kind == "%" and not divisor.terms:
            value.last_remainder = self.stated.calls[-1]
        elif place.kind == "%":
            before = place.line.text[: place.column - 1]
            if not before.strip():
                raise self.error("a comment starts with #; for a remainder, end the line above with %", place)
            if not dividend.terms and before[-1].isdigit():
                raise self.error("write a percentage as a decimal, or a remainder with spaces: 20 % x", place)
        return value

    def called(self, kind: type[Function] | None, arguments: list[NamedSum], place: Token) -> NamedSum:
        self.stated.calls.append(NamedCall(kind, arguments, place))
        return NamedSum({self.stated.calls[-1]: 1})

    def call(self, word: Token) -> NamedSum:
        kind = _FUNCTIONS[word.word.lower()]
        self.position += 1
        if kind is Element:
            entries = self.bracketed(self.sum, "a list, as in element([4, y, 2], i)")
            self.expect(",", "',' and an index")
            arguments = [self.sum(), *entries]
            self.expect(")", "')'")
            return self.called(kind, arguments, word)
        arguments = self.bracketed(self.sum, "a list") if self.next.kind == "[" else self.listed(self.sum)
        self.expect(")", "',' or ')'")
        if kind is Absolute:
            if len(arguments) != 1:
                raise self.error("abs takes one argument", word)
        elif not arguments or (len(arguments) == 1 and self.may_be_a_vector(word, arguments[0])):
            raise self.error(f"list each entry, as in {word.text}(x[0], x[1], x[2])", word)
        return self.called(kind, arguments, word)

    def may_be_a_vector(self, word: Token, argument: NamedSum) -> bool:
        """`max(x)` may also be meant as an objective."""
        has_entries = any(f"{key}[{j}]" in self.stated.mentions for key in argument.terms for j in (0, 1))
        return has_entries or word.word.lower() in ("max", "min")

    def listed(self, item: Callable[[], _Item]) -> list[_Item]:
        items = [item()]
        while self.take(","):
            items.append(item())
        return items

    def bracketed(self, item: Callable[[], _Item], description: str, brackets: str = "[]") -> list[_Item]:
        opening, closing = brackets[0], brackets[1]
        self.expect(opening, description)
        items = []
        while not self.take(closing):
            items.append(item())
            if self.next.kind != closing:
                self.expect(",", f"',' or '{closing}'")
        return items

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
            if self.next.kind == "(" and token.word.lower() in _FUNCTIONS and not self.at_bracketed_modulus():
                return self.call(token)
            return NamedSum({self.mention(token): 1})
        if token := self.take("number"):
            whole, _, decimals = token.text.replace("_", "").partition(".")
            if len(whole) + len(decimals) > MAX_DIGITS:
                raise self.error(_TOO_LARGE, token)
            digits = from_digits(whole + decimals)
            return NamedSum({}, int_if_whole(Fraction(digits, 10 ** len(decimals))) if decimals else digits)
        self.expect("(", "a number, a variable or '('")
        value = self.sum()
        self.expect(")", "')'")
        value.last_remainder = None
        return value

    def power(self, base: NamedSum, exponent: NamedSum, caret: Token) -> NamedSum:
        if base.terms or exponent.terms:
            return self.called(None, [base, exponent], caret)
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


def _advice_on_call(name: Token) -> str:
    word = name.word.lower()
    if word in ("inverse", "circuit"):
        return f"{word} is only printed, for a model from CP-SAT; text cannot state it"
    if word in KINDS_BY_WORD or word in RULE_WORDS:
        return f"{word} is a constraint, and cannot stand in a sum"
    return (
        f"{name.text:.40} is none of abs, maximum, minimum, element, all_different, {', '.join(RULE_WORDS)}; "
        f"write {name.text:.40}[1] for an index, or * for a product"
    )
