"""Equations and rules as text: one for each line or between semicolons, after any declarations.

ac: +, *
precedence: * > - > + > 1 > 0
X + 0 = X     # a comment
"""

from __future__ import annotations

import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from ..errors import InputError, ParseError
from ..rewriting import RewriteSystem, read_equation
from ..unification import ASSOCIATIVE, COMMUTATIVE, Arities, TermPair, Theory
from .ari import parse_ari

_DECLARATION = re.compile(r"(?i)\s*(ac|c|precedence)\s*:(?:\s+(.*)|(\W.*))?$")
_STATEMENT = re.compile(r'(?:"(?:[^"\\]|\\.)*"|[^;])+')
_COMMENT = re.compile(r'("(?:[^"\\]|\\.)*")|(?:^|\s)#.*')
_ARI = re.compile(r"(?m)^\s*\((format|meta-info)\s")
_LOOSE = ("->", "=>", "<->", "<=>", "=", "==")
_SYMBOL = re.compile(r'"(?:[^"\\]|\\.)*"|[^\s,]+')


@dataclass(slots=True)
class Presentation:
    """`are_rules` is false if any is written with =."""

    theory: Theory
    equations: list[TermPair] = field(default_factory=list)
    precedence: list[str] = field(default_factory=list)
    are_rules: bool = True


def symbols_of(text: str) -> list[str]:
    """Return the symbols of a list with commas, spaces or > between them. Quotes protect any."""
    if not re.search(r'[\s,"]', text.strip()):
        return list(filter(None, text.strip().split(">")))
    words = (word for word in _SYMBOL.findall(text) if word != ">")
    try:
        return [json.loads(word) if word[0] == '"' else word for word in words]
    except ValueError:
        raise InputError(f"{text!r:.60} has a bad quoted name") from None


def parse_presentation(text: str, source: str | None, ac: Sequence[str], c: Sequence[str]) -> Presentation:
    """Read text or ARI. `ac` and `c` add to what it declares."""
    if _ARI.search(text):
        system = parse_ari(text, source)
        symbols = system.theory._signature.symbols
        theory = Theory([*ac, *symbols(ASSOCIATIVE)], None, [*c, *symbols(COMMUTATIVE)])
        return Presentation(theory, [rule._sides for rule in system.rules])
    declared: dict[str, list[str]] = {"ac": list(ac), "c": list(c), "precedence": []}
    statements = []
    for number, line in enumerate(text.split("\n"), 1):
        for statement in filter(str.strip, _STATEMENT.findall(_COMMENT.sub(lambda m: m[1] or "", line))):
            if match := _DECLARATION.match(statement):
                declared[match[1].lower()] += symbols_of(match[2] or match[3] or "")
            else:
                statements.append((number, statement.strip()))
    found = Presentation(Theory(declared["ac"], None, declared["c"]), precedence=declared["precedence"])
    arities = Arities(found.theory._signature)
    for number, statement in statements:
        try:
            found.equations.append(read_equation(statement, arities))
        except InputError as error:
            reason, column = (
                (error.reason, error.column) if isinstance(error, ParseError) else (str(error), None)
            )
            raise ParseError(reason, number, column, statement, source) from None
        found.are_rules &= found.theory.term(statement).head == "->"
    if not statements:
        raise InputError(f"{source or 'the text'} has no equation or rule")
    return found


def rule_lines(system: RewriteSystem) -> Iterator[str]:
    """Yield text that `parse_presentation` reads back."""
    for word, kind in ("ac", ASSOCIATIVE), ("c", COMMUTATIVE):
        if symbols := system.theory._signature.symbols(kind):
            names = (
                s if re.fullmatch(r'[^\s,;">#]+', s) else json.dumps(s, ensure_ascii=False) for s in symbols
            )
            yield f"{word}: {', '.join(names)}"
    for rule in system.rules:
        sides = (f"({side})" if side.head in _LOOSE and side.args else str(side) for side in rule._sides)
        yield " -> ".join(sides)
