"""Cut a line of constraint text into tokens."""

from __future__ import annotations

import json
import re
import unicodedata
from dataclasses import dataclass
from typing import NamedTuple

from ...errors import ParseError
from ...runs import Tick

KEYWORDS = frozenset({"integer", "natural", "mod"})

QUOTED = r'"(?:[^"\\]|\\.)+"'
_TOKEN = re.compile(
    rf"""\s*(?:(?P<range>\.\.)
    | (?P<number>[0-9]+(?:_[0-9]+)*(?:\.[0-9]+)?|\.[0-9]+)
    | (?P<name>[^\W\d]\w*)
    | (?P<quoted>{QUOTED})
    | (?P<symbol>==|<=|>=|=<|=>|!=|<>|\*\*|//|.))""",
    re.VERBOSE | re.DOTALL,
)
_CODE = re.compile(rf'(?:[^#"]+|{QUOTED}|")*+')
_INDICES = re.compile(r"(?:\[[0-9]+\])*")
_EXPONENT = re.compile(r"[eE][-+−]?[0-9]")
_JOINERS = "\u200c\u200d"
_WITHOUT_JOINERS = dict.fromkeys(map(ord, _JOINERS))
_PLAIN_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")
_SYMBOLS = {symbol: symbol for symbol in ("<=", ">=", "!=", "..", "//", *"=<>≡≢+-*/^%(),;:~{}[]")} | {
    "<>": "!=",
    "≠": "!=",
    "!": "~",
    "¬": "~",
    "==": "=",
    "≤": "<=",
    "⩽": "<=",
    "≦": "<=",
    "≥": ">=",
    "⩾": ">=",
    "≧": ">=",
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
class Line:
    text: str
    number: int
    source: str | None

    @property
    def code(self) -> str:
        """The line without its comment."""
        match = _CODE.match(self.text)
        return match[0].rstrip() if match else ""

    def error(self, reason: str, column: int) -> ParseError:
        return ParseError(reason, self.number, column, self.text, self.source)

    def tokens(self, start: int, end: int, tick: Tick) -> list[Token]:
        """Cut up the text between these offsets."""
        code, tokens = self.text[:end].rstrip(), []
        while match := _TOKEN.match(code, start):
            tick()
            kind = str(match.lastgroup)
            text, column, start = match[kind], match.start(kind) + 1, match.end()
            if kind == "name":
                start = _end_of_name(code, start)
                text = self._name(code[column - 1 : start], column)
                tokens.append(Token(text if text in KEYWORDS else kind, text, self, column))
            elif kind == "quoted":
                tokens.append(Token("name", self.unquoted(text, column), self, column, True))
            elif kind == "number":
                if _EXPONENT.match(code, start):
                    advice = f"write *10^n for a power of ten, or * before the variable {code[start]}"
                    reason = f"{code[start]} straight after a number is ambiguous here; {advice}"
                    raise self.error(reason, column)
                tokens.append(Token(kind, text, self, column))
            elif text in _SYMBOLS:
                tokens.append(Token(_SYMBOLS[text], text, self, column))
            else:
                raise self.error(_advice_for(text), column)
        return tokens

    def _name(self, text: str, column: int) -> str:
        if not text.isascii():
            composed = unicodedata.normalize("NFC", text.translate(_WITHOUT_JOINERS))
            # Without a mark to compose, a letter such as the ohm sign stays as it was typed.
            text = text if re.fullmatch(r"[\w\[\]]+", text) and len(text) == len(composed) else composed
        if not text.partition("[")[0].translate(_PLAIN_SUBSCRIPTS).isidentifier():
            raise self.error(f"{text:.40} is not a name; use letters, digits and _", column)
        return text

    def unquoted(self, text: str, column: int) -> str:
        try:
            name = str(json.loads(text))
        except ValueError:
            name = ""
        if not name.strip() or not name.isprintable():
            raise self.error("a quoted name must be printable text, with \\\\ for a backslash", column)
        return name


class Token(NamedTuple):
    kind: str  # "number", "name", "end", a keyword, or a symbol in its plain spelling
    text: str
    line: Line
    column: int
    is_quoted: bool = False

    @property
    def word(self) -> str:
        """Its text, where that may be a word of the grammar."""
        return "" if self.is_quoted else self.text

    def touches(self, following: Token) -> bool:
        return self.line is following.line and self.column + len(self.text) == following.column

    def error(self, reason: str) -> ParseError:
        return self.line.error(reason, self.column)


def _advice_for(symbol: str) -> str:
    plain = unicodedata.normalize("NFKC", symbol)
    if plain in _SYMBOLS:
        return f"write {plain} for {symbol}"
    hint = "; leave out the currency" if unicodedata.category(symbol[0]) == "Sc" else ""
    return _ADVICE.get(symbol, f"unexpected character {symbol!r}{hint}")


def _end_of_name(code: str, end: int) -> int:
    """Go on past combining marks, which a regular expression does not count as letters, and past indices."""
    while end < len(code) and (
        code[end].isalnum() or code[end] in f"_{_JOINERS}" or unicodedata.category(code[end])[0] == "M"
    ):
        end += 1
    indices = _INDICES.match(code, end)
    return indices.end() if indices else end
