"""Which format a problem is in, and its reader. A known suffix decides; without one, the content does."""

from __future__ import annotations

import os
import re
from contextlib import suppress

from ..errors import InputError, ParseError
from ..model import OPENING_WORDS, Model
from .csv_reading import read_csv
from .decoding import TITLE_WORD
from .json_reading import Answer, from_json
from .normaliz import read_normaliz
from .text import parse

FORMATS = ("text", "normaliz", "csv", "json")
RELATION = re.compile(r"[=<>≤≥⩽⩾≡≢≠]|\b(?i:all_?different)\s*\(")

_STATES_A_DOMAIN = re.compile(
    r"(?i)\b(all|are|over|variables?)\b.*\b(integers?|free|reals?|positive|negative)\b"
)
_BY_SUFFIX = {".in": "normaliz", ".csv": "csv", ".tsv": "csv", ".tab": "csv", ".json": "json"}


def read_any_format(text: str, source: str | None, form: str | None = None) -> Model | Answer:
    """Read the text in `form`, or in the format detected. JSON gives an answer, the rest a model."""
    form = form or _format_of(text, source or "")
    if form == "json":
        stored: Answer = from_json(text, source)
        return stored
    model = {"text": _parse_past_title, "normaliz": read_normaliz, "csv": read_csv}[form](text, source)
    if not model.variables:
        raise InputError(f"{source or 'the text'} has no variables to solve for")
    return model


def _format_of(text: str, source: str) -> str:
    stem, suffix = os.path.splitext(source)
    if suffix.lower() in (".mat", ".lat"):
        raise InputError(f"{source} belongs to a 4ti2 project; use slopes hilbert {stem}, or slopes zsolve")
    if suffix.lower() in _BY_SUFFIX:
        return _BY_SUFFIX[suffix.lower()]
    if re.match(r'\s*\{\s*["}]', text):
        return "json"
    if re.search(r"(?m)^[ \t]*(/\*|amb_space\s+(auto|[0-9]))", text):
        return "normaliz"
    code = re.sub(r"#.*|\Asep=.*", "", text)
    if source and code.strip() and re.fullmatch(r"[-+−0-9./ \n]*", code):
        raise InputError(f"{source} holds only numbers; say what they are with --from csv or --from normaliz")
    is_table = re.search(r'(?m)^[^\n]*[0-9]"?[ ]*[,;\t][ ]*"?[-−+]?[0-9]', code[:100_000]) is not None
    return "csv" if source and is_table and not RELATION.search(code) else "text"


def _parse_past_title(text: str, source: str | None) -> Model:
    """Pass over a first line of prose, unless it names a variable: it may be a mistyped declaration."""
    title, _, rest = text.lstrip().partition("\n")
    line = text[: len(text) - len(text.lstrip())].count("\n") + 1
    is_prose = TITLE_WORD.search(title) and not RELATION.search(title) and not re.search(r"[+*]", title)
    if source is None or not is_prose or not RELATION.search(rest):
        return parse(text, source)
    words = re.findall(r"[^\W\d][\w\[\]]*", title)
    if words[0].lower() in OPENING_WORDS:  # "Maximize profit" is a title unless profit is a variable.
        with suppress(ParseError):
            model = parse("\n" * line + rest, source)
            if not any(word in model for word in words) and not _STATES_A_DOMAIN.search(title):
                return model
    try:
        return parse(text, source)
    except ParseError as error:
        if error.line != line:
            raise
        if _STATES_A_DOMAIN.search(title):
            advice = "declare variables as 'integer x, y'; if this line is a title, start it with #"
            raise ParseError(advice, error.line, source=source) from None
        model = parse("\n" * line + rest, source)
        if named := next((word for word in words if word in model), None):
            reason = (
                f"{error.reason}; this line names the variable {named}, so if it is a title, start it with #"
            )
            raise ParseError(reason, error.line, error.column, error.text, source) from None
        return model
