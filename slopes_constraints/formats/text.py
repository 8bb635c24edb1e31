"""Constraint text, read by recursive descent.

line        = [statement] {";" [statement]}
statement   = ("integer" | "natural") name {"," name} | side relation side {relation side}
side        = sum ["mod" term | "(" "mod" sum ")"] | term "%" factor
sum         = term {("+" | "-") term}
term        = factor {["*" | "/"] factor}
factor      = {"+" | "-"} (number | name | "(" sum ")") ["^" factor]
"""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import pairwise
from typing import Any

from ..answers import SolutionSet
from ..errors import InputError, ParseError
from ..model import Constraint, Model
from ..numerals import MAX_DIGITS, Rational, from_digits, int_if_whole
from ..problem import Comparison
from ..runs import Progress
from .tokens import Line, Token

__all__ = ["parse", "solve"]

MAX_NESTING = 100

_MAX_BITS = MAX_DIGITS * 3322 // 1000  # 3.322 is just above log2(10)
_TOO_LARGE = f"a number has more than the limit of {MAX_DIGITS:,} digits"
_COMPARISONS: dict[str, Comparison] = {"=": "=", "≡": "=", "<=": "<=", ">=": ">=", "<": "<", ">": ">"}
_DECLARING_WORDS = {"int", "integer", "integers", "nat", "natural", "naturals", "free", "var"}
_CONGRUENCE_ADVICE = "write a congruence as x + y = 1 mod 3, or as (x + y) % 3 = 1"


def solve(
    text: str,
    method: str = "auto",
    time_limit: float | None = None,
    *,
    threads: int | None = None,
    max_solutions: int | None = None,
    memory_limit: int | None = None,
    progress: Callable[[Progress], object] | None = None,
    executor: Any = None,
) -> SolutionSet:
    """Return all the solutions of constraint text.

    Args:
        text: Constraints, one for each line or between semicolons, as `parse` reads them.
        method: "auto", "slopes", "subset-sum", "completion" or "triangulation". All give the same set.
        time_limit: Stop after this many seconds.
        max_solutions: Stop on finding more rows than this.
        threads: How many to use; by default the cores available.
        memory_limit: Stop once the process has grown by this many bytes.
        progress: A function that is given a `Progress` ten times a second.
        executor: A `concurrent.futures.Executor` or a Dask `Client`, which gets the work as tasks.

    Returns:
        A `SolutionSet`. An infeasible model gives one with no rows.

    Raises:
        ParseError: The text cannot be read.
        InputError: An option is invalid.
        LimitExceeded: A limit stopped the run. Its `partial` is None or `IncompleteSolutions`.

    >>> solve("3x = 2y + 1").particular.tolist()
    [[1, 1]]
    """
    return parse(text).solve(
        method,
        time_limit,
        threads=threads,
        max_solutions=max_solutions,
        memory_limit=memory_limit,
        progress=progress,
        executor=executor,
    )


def parse(text: str, source: str | None = None) -> Model:
    """Return the model that constraint text states.

    Args:
        text: Constraints and declarations, one for each line or between semicolons.
        source: What to call the text in an error, such as the name of its file.

    Returns:
        A `Model`. Its variables keep their order of first appearance, and are natural unless declared.

    Raises:
        ParseError: The text cannot be read. The error has the line and the column.

    >>> parse("integer z; 2x + z = 1 mod 3")
    <Model: 2 variables, 1 constraints>
    """
    if not isinstance(text, str):
        raise InputError(f"constraint text must be a str, not {type(text).__name__}")
    kinds: dict[str, str | None] = {}
    statements: list[_Statement] = []
    for number, line in enumerate(
        re.split(r"\r\n?|[\n\v\f\x85\u2028\u2029]", text.removeprefix("\ufeff")), 1
    ):
        statements += _LineParser(Line(line, number, source), kinds).statements()
    model = Model()
    for name, kind in kinds.items():
        (model.integer if kind == "integer" else model.natural)(name)
    model.add(
        Constraint(
            {model[name]: coefficient for name, coefficient in difference.terms.items()},
            comparison,
            -difference.constant,
            modulus,
        )
        for difference, comparison, modulus in statements
    )
    return model


@dataclass(slots=True)
class _Sum:
    terms: dict[str, Rational] = field(default_factory=dict)
    constant: Rational = 0


@dataclass(frozen=True, slots=True)
class _Side:
    value: _Sum
    modulus: int | None
    marker: Token  # the "mod" or "%", where there is a modulus


# The left side minus the right, how that compares with zero, and the modulus.
_Statement = tuple[_Sum, Comparison, int | None]


def _size(number: Rational) -> int:
    return max(number.numerator.bit_length(), number.denominator.bit_length())


class _LineParser:
    def __init__(self, line: Line, kinds: dict[str, str | None]) -> None:
        self.line = line
        self.kinds = kinds  # every name seen so far, with its declared kind
        self.tokens = line.tokens()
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
        return self.line.error(reason, token.column)

    def statements(self) -> list[_Statement]:
        statements: list[_Statement] = []
        while self.next.kind != "end":
            if self.take(";"):
                continue
            if keyword := self.take("integer", "natural"):
                self.declaration(keyword.kind)
            else:
                statements += self.chain()
            if self.next.kind not in (";", "end"):
                raise self.expected("';' or the end of the line")
        return statements

    def declaration(self, kind: str) -> None:
        while True:
            name = self.expect("name", "a variable's name")
            if self.kinds.get(name.text) not in (None, kind):
                raise self.error(f"{name.text} is declared both natural and integer", name)
            self.kinds[name.text] = kind
            if not self.take(","):
                return

    def chain(self) -> list[_Statement]:
        sides, relations = [self.side()], []
        while relation := self.take(*_COMPARISONS):
            relations.append(relation)
            sides.append(self.side())
        if not relations:
            raise self.expected("=, <=, >=, < or >")
        modulus = self.shared_modulus(sides, relations)
        statements: list[_Statement] = []
        for (left, right), relation in zip(pairwise(sides), relations, strict=True):
            difference = _Sum(dict(left.value.terms), left.value.constant)
            self.accumulate(difference, -1, right.value, relation)
            statements.append((difference, _COMPARISONS[relation.kind], modulus))
        return statements

    def shared_modulus(self, sides: list[_Side], relations: list[Token]) -> int | None:
        marked = [side for side in sides if side.modulus]
        for relation in relations:
            if marked and _COMPARISONS[relation.kind] != "=":
                raise self.error(f"an inequality has no modulus; {_CONGRUENCE_ADVICE}", relation)
            if not marked and relation.kind == "≡":
                raise self.error("≡ needs a modulus, as in x ≡ 1 mod 3", relation)
        if not marked:
            return None
        if len({side.modulus for side in marked}) > 1:
            raise self.error("the sides of a congruence have different moduli", marked[-1].marker)
        # Only a closing "mod" covers the whole statement. In x % 3 = y, y might mean the remainder itself.
        closing = sides[-1].modulus and sides[-1].marker.kind == "mod"
        if not closing and any(side.value.terms and not side.modulus for side in sides):
            raise self.error(f"compare a remainder with a number; {_CONGRUENCE_ADVICE}", marked[0].marker)
        return marked[0].modulus

    def side(self) -> _Side:
        value = self.term()
        if marker := self.take("%"):
            modulus = self.modulus(self.factor(), marker)
            if self.next.kind in ("+", "-", "*", "/", "%"):
                raise self.error(_CONGRUENCE_ADVICE, self.next)
            return _Side(value, modulus, marker)
        value = self.sum(value)
        bracketed = self.at_bracketed_modulus() and self.take("(")
        if marker := self.take("mod"):
            modulus = self.modulus(self.sum(self.term()) if bracketed else self.term(), marker)
            if bracketed:
                self.expect(")", "')'")
            elif self.next.kind in ("+", "-"):
                raise self.error("put a sum after mod in parentheses, as in mod (10^9 + 7)", self.next)
            return _Side(value, modulus, marker)
        return _Side(value, None, self.next)

    def at_bracketed_modulus(self) -> bool:
        return self.next.kind == "(" and self.tokens[self.position + 1].kind == "mod"

    def modulus(self, value: _Sum, marker: Token) -> int:
        if value.terms or value.constant.denominator != 1 or value.constant < 1:
            raise self.error("the modulus must be a positive integer", marker)
        return value.constant.numerator

    def sum(self, total: _Sum) -> _Sum:
        """Add the terms that follow to the first."""
        while sign := self.take("+", "-"):
            self.accumulate(total, 1 if sign.kind == "+" else -1, self.term(), sign)
        if self.next.kind == "%":
            raise self.error(_CONGRUENCE_ADVICE, self.next)
        return total

    def term(self) -> _Sum:
        value = self.factor()
        while True:
            operator = self.take("*", "/")
            if not operator and (self.next.kind not in ("name", "(") or self.at_bracketed_modulus()):
                return value
            place, before = operator or self.next, self.tokens[self.position - 1]
            if place.kind == "(" and before.kind == "name":
                raise self.error(f"write {before.text}[1] for an index, or * for a product", place)
            if place.kind == before.kind == "name" and before.text.lower() in _DECLARING_WORDS:
                raise self.error("declare variables as 'integer x, y' or 'natural z'", before)
            other = self.factor()
            if place.kind == "/":
                if other.terms:
                    raise self.error(f"division by {next(iter(other.terms))} is not linear", place)
                if not other.constant:
                    raise self.error("division by zero", place)
                other = _Sum({}, Fraction(1, other.constant))
            if value.terms and other.terms:
                names = f"{next(iter(value.terms))} and {next(iter(other.terms))}"
                raise self.error(f"the product of {names} is not linear", place)
            scale, scaled = (value.constant, other) if other.terms else (other.constant, value)
            value = self.accumulate(_Sum(), scale, scaled, place)

    def factor(self) -> _Sum:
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
        return self.accumulate(_Sum(), -1, value, start) if negative else value

    def atom(self) -> _Sum:
        if token := self.take("name"):
            self.kinds.setdefault(token.text, None)
            return _Sum({token.text: 1})
        if token := self.take("number"):
            whole, _, decimals = token.text.replace("_", "").partition(".")
            if len(whole) + len(decimals) > MAX_DIGITS:
                raise self.error(_TOO_LARGE, token)
            digits = from_digits(whole + decimals)
            return _Sum({}, int_if_whole(Fraction(digits, 10 ** len(decimals))) if decimals else digits)
        self.expect("(", "a number, a variable or '('")
        value = self.sum(self.term())
        self.expect(")", "')'")
        return value

    def power(self, base: _Sum, exponent: _Sum, caret: Token) -> _Sum:
        if name := next(iter(base.terms | exponent.terms), None):
            raise self.error(f"a power with the variable {name} is not linear", caret)
        if exponent.constant.denominator != 1:
            raise self.error("an exponent must be an integer", caret)
        times = exponent.constant.numerator
        if times < 0 and not base.constant:
            raise self.error("division by zero", caret)
        if (_size(base.constant) - 1) * abs(times) > _MAX_BITS:
            raise self.error(_TOO_LARGE, caret)
        return _Sum({}, self.checked(Fraction(base.constant) ** times, caret))

    def accumulate(self, total: _Sum, scale: Rational, addend: _Sum, place: Token) -> _Sum:
        for name, coefficient in addend.terms.items():
            total.terms[name] = self.checked(total.terms.get(name, 0) + scale * coefficient, place)
        total.constant = self.checked(total.constant + scale * addend.constant, place)
        return total

    def checked(self, number: Rational, place: Token) -> Rational:
        if _size(number) > _MAX_BITS:
            raise self.error(_TOO_LARGE, place)
        return int_if_whole(number)
