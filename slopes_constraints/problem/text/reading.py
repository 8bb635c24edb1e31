"""A whole text: its lines, less their markers, joined where they wrap, and parsed."""

from __future__ import annotations

import re
from collections.abc import Container

from ...doubts import Doubts
from ...errors import ParseError
from ...runs import Tick, no_tick
from .markers import spans_without_markers
from .sentences import NamedSum, Text
from .slips import doubt_numbers, with_advice
from .statements import StatementParser
from .tokens import Line, Token
from .wrapping import paragraphs_of


def read_statements(text: str, doubts: Doubts, tick: Tick = no_tick) -> Text:
    rows = re.split(r"\r\n?|[\n\v\f\x85\u2028\u2029]", text.removeprefix("\ufeff"))
    lines = [Line(row, number, doubts.source) for number, row in enumerate(rows, 1)]
    stated = Text()
    try:
        for label, tokens in paragraphs_of(spans_without_markers(lines, doubts, tick), doubts, tick):
            StatementParser(tokens, stated, tick).statements(label)
            doubt_numbers(tokens, doubts)
            stated.paragraphs.append(tokens)
    except ParseError as error:
        raise with_advice(error) from None
    return stated


def read_bare_statements(text: str, tick: Tick) -> Text:
    """Read one line that has no markers."""
    parser = _parser_of(text, tick)
    parser.statements()
    return parser.stated


def read_sum(text: str, names: Container[str]) -> NamedSum:
    """Read a text that is one sum of these variables."""
    parser = _parser_of(text, no_tick)
    value = parser.linear_sum()
    parser.expect("end", "the end of the expression")
    if unknown := next((name for name in parser.stated.mentions if name not in names), None):
        raise parser.stated.error_at(unknown, f"the model has no variable named {unknown}")
    return value


def _parser_of(text: str, tick: Tick) -> StatementParser:
    line = Line(text, 1, None)
    end = len(line.code)
    return StatementParser([*line.tokens(0, end, tick), Token("end", "", line, end + 1)], Text(), tick)
