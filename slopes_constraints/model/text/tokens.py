"""Cut a line of constraint text into tokens."""

from __future__ import annotations

import re
from dataclasses import dataclass

from ...errors import ParseError

KEYWORDS = frozenset({"integer", "natural", "mod"})

_TOKEN = re.compile(
    r"""(?P<space>\s+)
    | (?P<number>[0-9]+(?:_[0-9]+)*(?:\.[0-9]+)?|\.[0-9]+)
    | (?P<name>[^\W\d]\w*(?:\[[0-9]+\])*)
    | (?P<symbol>==|<=|>=|=<|=>|!=|<>|\*\*|.)""",
    re.VERBOSE | re.DOTALL,
)
_EXPONENT = re.compile(r"[eE][-+−]?[0-9]")
_SYMBOLS = {symbol: symbol for symbol in ("<=", ">=", "!=", *"=<>≡≢+-*/^%(),;:~")} | {
    "<>": "!=",
    "≠": "!=",
    "!": "~",
    "¬": "~",
    "==": "=",
    "≤": "<=",
    "⩽": "<=",
    "≥": ">=",
    "⩾": ">=",
    "**": "^",
    "−": "-",
    "–": "-",
    "×": "*",
    "·": "*",
    "⋅": "*",
}
_ADVICE = {
    "=<": "write <= for =<",
    "=>": "write >= for =>",
}


@dataclass(frozen=True, slots=True)
class Token:
    kind: str  # "number", "name", "end", a keyword, or a symbol in its plain spelling
    text: str
    column: int


@dataclass(frozen=True, slots=True)
class Line:
    text: str
    number: int
    source: str | None

    def error(self, reason: str, column: int) -> ParseError:
        return ParseError(reason, self.number, column, self.text, self.source)

    def tokens(self) -> list[Token]:
        code = self.text.partition("#")[0].rstrip()
        tokens = []
        for match in _TOKEN.finditer(code):
            kind, text, column = str(match.lastgroup), match.group(), match.start() + 1
            if kind == "space":
                continue
            if kind == "symbol":
                if text not in _SYMBOLS:
                    raise self.error(_ADVICE.get(text, f"unexpected character {text!r}"), column)
                kind = _SYMBOLS[text]
            elif kind == "number" and _EXPONENT.match(code, match.end()):
                letter = code[match.end()]
                advice = f"write *10^n for a power of ten, or * before the variable {letter}"
                raise self.error(f"{letter} straight after a number is ambiguous here; {advice}", column)
            elif kind == "name" and not text.partition("[")[0].isidentifier():
                raise self.error(f"{text:.40} is not a name; use letters, digits and _", column)
            elif text in KEYWORDS:
                kind = text
            tokens.append(Token(kind, text, column))
        return [*tokens, Token("end", "", len(code) + 1)]
