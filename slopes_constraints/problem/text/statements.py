"""The statements of constraint text.

line        = [statement] {";" [statement]}
statement   = ("integer" | "natural" | "boolean") name {"," name}
            | ("minimize" | "maximize") [":"] sum ["subject to" statement]
            | (rule | name "," name {"," name} relation side) [condition]
rule        = side relation side {relation side}
            | word "(" sum "," sum {"," sum} ")"
            | sum "in" "{" sum [".." sum] {"," sum [".." sum]} "}"
            | "any_of" "(" alternative {"," alternative} ")"
alternative = "{" side relation side {"," side relation side} "}"
side        = sum ["mod" term | "(" "mod" sum ")"] | term "%" factor
condition   = ("if" | "only_if") (literals | "(" literals ")")
literals    = ["not" | "~"] name {("and" | ",") ["not" | "~"] name}

A `word` is that of a kind of side condition, such as all_different.
Only `integer`, `natural` and `mod` are reserved. The other words name variables too, and are read as words
of the grammar only where no product or sum could stand.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from itertools import pairwise, takewhile
from typing import Literal

from ...errors import ParseError
from ...runs import Tick
from ..conditions import KINDS_BY_WORD, OnSums
from ..constraints import Comparator
from .sums import CONGRUENCE_ADVICE, NamedSum, SumParser
from .tokens import Token

Test = Comparator | Literal["!="]

_COMPARISONS: dict[str, Test] = {
    "=": "=",
    "≡": "=",
    "!=": "!=",
    "≢": "!=",
    "<=": "<=",
    ">=": ">=",
    "<": "<",
    ">": ">",
}
_SENSES = {stem + ending: f"{stem}imize" for stem in ("min", "max") for ending in ("", "imize", "imise")}

# The words that can start a statement and be prose as well.
OPENING_WORDS = frozenset({"boolean", "subject", *_SENSES, *KINDS_BY_WORD})


@dataclass(frozen=True, slots=True)
class Compared:
    """How the left side minus the right compares with zero."""

    difference: NamedSum
    comparison: Test
    modulus: int | None


@dataclass(frozen=True, slots=True)
class Sentence:
    """Comparisons, a `call` of a kind on sums, a sum with its `allowed` ranges, or `alternatives`.

    It applies if the named Booleans have the values `when`.
    """

    start: Token
    comparisons: list[Compared] = field(default_factory=list)
    call: tuple[type[OnSums], list[NamedSum]] | None = None
    allowed: tuple[NamedSum, list[tuple[int, int]]] | None = None
    when: list[tuple[Token, int]] = field(default_factory=list)
    alternatives: list[list[Compared]] = field(default_factory=list)


@dataclass(slots=True)
class Text:
    """All that a text says. Names are in order of first appearance."""

    mentions: dict[str, Token] = field(default_factory=dict)
    kinds: dict[str, str] = field(default_factory=dict)
    rules: list[Sentence] = field(default_factory=list)
    objective: tuple[str, NamedSum] | None = None
    paragraphs: list[list[Token]] = field(default_factory=list)
    list_heads: list[Token] = field(default_factory=list)  # the x of each `x, y >= 0`

    def error_at(self, name: str, reason: str) -> ParseError:
        return self.mentions[name].error(reason)


@dataclass(frozen=True, slots=True)
class _Side:
    value: NamedSum
    modulus: int | None
    marker: Token  # the "mod" or "%", where there is a modulus


class StatementParser(SumParser):
    def __init__(self, tokens: list[Token], stated: Text, tick: Tick) -> None:
        super().__init__(tokens, stated.mentions, tick)
        self.stated = stated

    def statements(self) -> None:
        while self.next.kind != "end":
            if self.take(";"):
                continue
            if self.at_words("subject", "to"):
                self.position += 2
                self.take(":")
                continue
            word, after = self.next.word, self.tokens[self.position + 1].kind
            if word in ("integer", "natural") or (word == "boolean" and after == "name"):
                self.position += 1
                self.declaration(word)
            elif word.lower() in _SENSES and self.at_objective(after):
                self.objective()
                if self.at_words("subject", "to"):
                    continue
            else:
                self.rule()
            if self.next.kind not in (";", "end"):
                raise self.expected("';' or the end of the line")

    def declaration(self, kind: str) -> None:
        while True:
            name = self.expect("name", "a variable's name")
            if (before := self.stated.kinds.setdefault(self.mention(name), kind)) != kind:
                both = " and ".join(sorted((before, kind), reverse=True))
                raise self.error(f"{name.text} is declared both {both}", name)
            if not self.take(","):
                return

    def at_objective(self, after: str) -> bool:
        """In `max - x = 3`, max is a variable."""
        rest = list(takewhile(lambda token: token.kind != ";", self.tokens[self.position :]))
        if any(one.word.lower() == "subject" and other.word.lower() == "to" for one, other in pairwise(rest)):
            return True
        return after in ("name", "number", ":") or not any(token.kind in _COMPARISONS for token in rest)

    def objective(self) -> None:
        word = self.expect("name", "minimize or maximize")
        if self.stated.objective:
            raise self.error("this is a second objective; a model has one", word)
        self.take(":")
        self.stated.objective = _SENSES[word.text.lower()], self.sum(self.term())

    def rule(self) -> None:
        start = self.next
        is_call = any(self.at_words(word, "(") for word in KINDS_BY_WORD)
        if is_call and self.tokens[self.position + 2].kind != "mod":
            rule = Sentence(start, call=(KINDS_BY_WORD[start.word.lower()], self.arguments()))
        elif self.at_words("any_of", "(", "{"):
            rule = Sentence(start, alternatives=self.alternatives())
        elif self.at_list_of_names():
            rule = Sentence(start, self.comparison_of_each())
        elif (side := self.side()).modulus is None and self.at_words("in", "{"):
            rule = Sentence(start, allowed=(side.value, self.ranges()))
        else:
            rule = Sentence(start, self.chain(side))
        if self.at_condition():
            rule.when.extend(self.condition())
        self.stated.rules.append(rule)

    def at_list_of_names(self) -> bool:
        """As in `x, y >= 0`. It stands on one line, since a heading may end in a comma."""
        last = self.position
        while self.tokens[last].kind == "name" and self.tokens[last + 1].kind == ",":
            last += 2
        if last == self.position or self.tokens[last].kind != "name":
            return False
        relation = self.tokens[last + 1]
        return relation.kind in _COMPARISONS and relation.line is self.next.line

    def comparison_of_each(self) -> list[Compared]:
        self.stated.list_heads.append(self.next)
        names = [self.side()]
        while self.take(","):
            names.append(self.side())
        relation = self.tokens[self.position]
        self.position += 1
        right = self.side()
        return [compared for name in names for compared in self.comparisons([name, right], [relation])]

    def alternatives(self) -> list[list[Compared]]:
        self.position += 2
        alternatives: list[list[Compared]] = []
        while not alternatives or self.take(","):
            start = self.expect("{", "'{'")
            alternatives.append(self.chain(self.side()))
            while self.take(","):
                alternatives[-1] += self.chain(self.side())
            self.expect("}", "',' or '}'")
            if any(compared.comparison == "!=" for compared in alternatives[-1]):
                raise self.error("in any_of, write != as two alternatives, with < and >", start)
        self.expect(")", "',' or ')'")
        return alternatives

    def ranges(self) -> list[tuple[int, int]]:
        self.position += 2
        ranges: list[tuple[int, int]] = []
        while not ranges or self.take(","):
            start, low = self.next, self.whole_number()
            ranges.append((low, self.whole_number() if self.take("..") else low))
            if ranges[-1][1] < low:
                raise self.error("this range runs backwards", start)
        self.expect("}", "',' or '}'")
        return ranges

    def whole_number(self) -> int:
        start, value = self.next, self.sum(self.term())
        if value.terms or value.constant.denominator != 1:
            raise self.error("a set lists integers and ranges, as in {1, 3, 5..9}", start)
        return value.constant.numerator

    def arguments(self) -> list[NamedSum]:
        start = self.next
        self.position += 2
        sums = [self.sum(self.term())]
        while self.take(","):
            sums.append(self.sum(self.term()))
        self.expect(")", "',' or ')'")
        if len(sums) < 2:
            raise self.error(f"list each entry, as in {start.word}(x[0], x[1], x[2])", start)
        return sums

    def condition(self) -> list[tuple[Token, int]]:
        self.position += 1
        bracketed = self.take("(")
        literals = []
        while True:
            is_word = self.next.word == "not" and self.tokens[self.position + 1].kind == "name"
            is_negated = self.take("name" if is_word else "~")
            name = self.expect("name", "a Boolean's name")
            self.mention(name)
            literals.append((name, 0 if is_negated else 1))
            if not self.take("name" if self.next.word == "and" else ","):
                break
        if self.next.kind in _COMPARISONS:
            raise self.error("a condition is made of Booleans, as in 'if a and not b'", self.next)
        if bracketed:
            self.expect(")", "')'")
        return literals

    def chain(self, first: _Side) -> list[Compared]:
        sides, relations = [first], []
        while relation := self.take(*_COMPARISONS):
            relations.append(relation)
            sides.append(self.side())
        if not relations:
            raise self.expected("=, <=, >=, <, > or !=")
        for relation in relations if len(relations) > 1 else ():
            if _COMPARISONS[relation.kind] == "!=":
                raise self.error(
                    "!= does not chain; state each pair, or use all_different(x, y, z)", relation
                )
        return self.comparisons(sides, relations)

    def comparisons(self, sides: list[_Side], relations: list[Token]) -> list[Compared]:
        modulus = self.shared_modulus(sides, relations)
        statements: list[Compared] = []
        for (left, right), relation in zip(pairwise(sides), relations, strict=True):
            difference = NamedSum(dict(left.value.terms), left.value.constant)
            self.accumulate(difference, -1, right.value, relation)
            statements.append(Compared(difference, _COMPARISONS[relation.kind], modulus))
        return statements

    def shared_modulus(self, sides: list[_Side], relations: list[Token]) -> int | None:
        marked = [side for side in sides if side.modulus]
        for relation in relations:
            if marked and _COMPARISONS[relation.kind] not in ("=", "!="):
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

    def side(self) -> _Side:
        value = self.term()
        if marker := self.take("%"):
            modulus = self.modulus(self.factor(), marker)
            if self.next.kind in ("+", "-", "*", "/", "%"):
                raise self.error(CONGRUENCE_ADVICE, self.next)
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

    def modulus(self, value: NamedSum, marker: Token) -> int:
        if value.terms or value.constant.denominator != 1 or value.constant < 1:
            raise self.error("the modulus must be a positive integer", marker)
        return value.constant.numerator
