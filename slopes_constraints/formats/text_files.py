"""Constraint text from a file, whose first line may be a title."""

from __future__ import annotations

import re
from contextlib import suppress

from ..doubts import Doubts
from ..errors import ParseError
from ..model import OPENING_WORDS, RELATION, Model, model_from_text
from ..runs import Tick
from .decoding import TITLE_WORD
from .record import Format

_STATES_A_DOMAIN = re.compile(
    r"(?i)\b(all|are|is|be|over|variables?|unknowns|in the)\b.*\b(integers?|free|reals?|positive"
    r"|negative|distinct|different|binary|even|odd)\b"
)
_GOES_ON = re.compile(r"\s*[=<>≤≥]")
_STARTS_WITH_A_SIGN = re.compile(r"[ \t]*[-+−–]")


def _parse_past_title(text: str, doubts: Doubts, tick: Tick) -> Model:
    """Pass over a first line of prose, unless it names a variable: it may be a mistyped declaration."""
    title, _, rest = text.lstrip().partition("\n")
    line = text[: len(text) - len(text.lstrip())].count("\n") + 1
    is_prose = (
        TITLE_WORD.search(title) and not RELATION.search(title) and not re.search(r"[+*]|^#|^[-−–]\w", title)
    )
    if doubts.source is None or not is_prose or not RELATION.search(rest) or _GOES_ON.match(rest):
        return model_from_text(text, doubts, tick)
    words = re.findall(r"[^\W\d][\w\[\]]*", title)
    rest = "\n" * line + rest
    is_word = len(title.split()) == 1 and not re.search(r"[0-9]|-$", title)
    may_be_a_term = is_word and _STARTS_WITH_A_SIGN.match(rest, line) and title.strip().isidentifier()
    # "Maximize profit" is a title unless profit is a variable.
    if is_word or words[0].lower() in OPENING_WORDS:
        with suppress(ParseError):
            model = model_from_text(rest, Doubts(doubts.source), tick)
            if not any(word in model for word in words) and not _STATES_A_DOMAIN.search(title):
                may_be_a_statement = not is_word and title[0].islower()
                return _past_title(title, line, rest, bool(may_be_a_term or may_be_a_statement), doubts, tick)
    try:
        model = model_from_text(text, doubts, tick)
    except ParseError as error:
        if error.line != line and not _is_faulty_alone(title, tick):
            raise
        refusal = error
    else:
        is_joined = words[0] in model and not re.search(r"[0-9]", title)
        if is_joined and not set(words) & set(re.findall(r"\w+", rest)):
            doubt = f"{title.strip()!r:.60} is read as the start of a sum; if it is a title, start it with #"
            doubts.add("heading", line, doubt)
        return model
    doubts.forget()
    if _STATES_A_DOMAIN.search(title):
        advice = "declare variables as 'integer x, y'; if this line is a title, start it with #"
        raise ParseError(advice, line, source=doubts.source)
    model = _past_title(title, line, rest, False, doubts, tick)
    if named := next((word for word in words if word in model), None):
        cause = f"{refusal.reason}; " if refusal.line == line else ""
        reason = f"{cause}this line names the variable {named}, so if it is a title, start it with #"
        raise ParseError(reason, line, refusal.column if cause else None, title, doubts.source)
    return model


def _is_faulty_alone(title: str, tick: Tick) -> bool:
    """Say whether the line is no statement, and no start of a sum either."""
    for attempt in title, f"{title} + 0 = 0":
        with suppress(ParseError):
            model_from_text(attempt, Doubts(None), tick)
            return False
    return True


def _past_title(title: str, line: int, rest: str, is_doubtful: bool, doubts: Doubts, tick: Tick) -> Model:
    if is_doubtful or re.search(r"[0-9]|\s[-−–/](\s|$)", title):
        doubts.add(
            "title", line, f"{title.strip()!r:.60} is passed over as a title; if it is one, start it with #"
        )
    return model_from_text(rest, doubts, tick)


TEXT = Format(
    "text",
    "constraint text",
    recognises=lambda _: True,
    read=lambda document: _parse_past_title(document.text, document.doubts, document.tick),
)
