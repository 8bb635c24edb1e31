"""What constraint text says, in terms of names."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, Literal

from ...errors import ParseError
from ...geometry import Interval
from ...numerals import Rational
from ..conditions import Function, OnSums
from ..constraints import Comparator
from .tokens import Token

Test = Comparator | Literal["!="]


@dataclass(slots=True)
class NamedSum:
    """`last_remainder` is its last term, if that is a remainder by a number and has no brackets around it."""

    terms: dict[str | NamedCall, Rational] = field(default_factory=dict)
    constant: Rational = 0
    last_remainder: NamedCall | None = None


@dataclass(frozen=True, slots=True, eq=False)
class NamedCall:
    """A function of some sums. Without a `kind` it is a power."""

    kind: type[Function] | None
    arguments: list[NamedSum]
    place: Token

    def __str__(self) -> str:
        return f"the result of {self.place.text:.40}"


@dataclass(frozen=True, slots=True)
class Compared:
    """How the left side minus the right compares with zero."""

    difference: NamedSum
    comparison: Test
    modulus: int | None


@dataclass(slots=True)
class Sentence:
    """Comparisons, a `call` of a kind, a sum with its `allowed` ranges, `alternatives`, or a `literal`.

    A call has its sums and the kind's further fields. It applies if the Booleans have the values `when`.
    """

    start: Token
    comparisons: list[Compared] = field(default_factory=list)
    call: tuple[type[OnSums], list[NamedSum], tuple[Any, ...]] | None = None
    allowed: tuple[NamedSum, list[Interval]] | None = None
    alternatives: list[list[Sentence]] | None = None
    literal: tuple[Token, int] | None = None
    when: list[tuple[Token, int]] | None = None
    name: str | None = None


@dataclass(slots=True)
class Text:
    """All that a text says. Names are in order of first appearance, and a call follows those in it."""

    mentions: dict[str, Token] = field(default_factory=dict)
    kinds: dict[str, str] = field(default_factory=dict)
    values: dict[str, list[Interval]] = field(default_factory=dict)
    calls: list[NamedCall] = field(default_factory=list)
    rules: list[Sentence] = field(default_factory=list)
    objective: tuple[str, NamedSum] | None = None
    paragraphs: list[list[Token]] = field(default_factory=list)
    list_heads: list[Token] = field(default_factory=list)  # the x of each `x, y >= 0`

    def error_at(self, name: str, reason: str) -> ParseError:
        return self.mentions[name].error(reason)
