"""Which lines belong together. A line continues the one above where one of the two cannot stand alone."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import pairwise

from ...doubts import Doubts
from ...runs import Tick
from ..conditions import KINDS_BY_WORD
from .markers import Span
from .sums import RULE_WORDS
from .tokens import Token

_RELATIONS = frozenset({"=", "!=", "<=", ">=", "<", ">", "≡", "≢"})
_SIGNS = frozenset({"+", "-"})
_NEED_A_LEFT_SIDE = _RELATIONS | {"*", "/", "^", "%", ")", "}", "]", "mod"}
_NEED_A_RIGHT_SIDE = _RELATIONS | _SIGNS | {"*", "/", "//", "^", "%", "(", "{", "[", "mod", ","}
_DECLARATIONS = ("integer", "natural", "boolean")
_OBJECTIVE = re.compile(r"(?i)(min|max)(imi[sz]e)?")


class _Paragraph:
    """Lines that are read as one. The other attributes describe its last statement."""

    def __init__(self, first: Span) -> None:
        self.tokens: list[Token] = []
        self.label = first.label
        self.last_span = first
        self.opening, self.depth, self.has_relation = "", 0, False
        # Where a line with a sign in front was joined to a whole constraint.
        self.joined_at: int | None = None

    def extend(self, span: Span, tokens: list[Token], doubts: Doubts) -> None:
        for token in tokens:
            if not self.tokens or self.tokens[-1].kind == ";":
                self.opening, self.depth, self.has_relation = token.word, 0, False
                self.joined_at = None
            if self.joined_at is not None and token.kind in _RELATIONS:
                self._part_at(self.joined_at, doubts)
            self.depth += (token.kind in ("(", "{", "[")) - (token.kind in (")", "}", "]"))
            self.has_relation |= token.kind in _RELATIONS or token.kind == "{"
            if token.kind == "(" and self.tokens and self.tokens[-1].word.lower() in RULE_WORDS:
                self.has_relation = True
            self.tokens.append(token)
        self.last_span = span

    def _part_at(self, place: int, doubts: Doubts) -> None:
        """Another relation has come, so the joined line more likely began a constraint of its own."""
        first = self.tokens[place]
        doubt = "this line is read as the start of a new constraint; if so, end the line above with ;"
        doubts.add("chain", first.line.number, doubt)
        self.tokens.insert(place, Token(";", ";", first.line, first.column))
        self.joined_at = None

    def is_continued_by(self, span: Span, tokens: list[Token], doubts: Doubts) -> bool:
        last, first = self.tokens[-1], tokens[0]
        if last.kind == ";":
            return False
        stands_alone = any(
            token.kind in _RELATIONS or token.kind == "{" for token in _first_statement(tokens)
        ) or (first.word.lower() in RULE_WORDS and [token.kind for token in tokens[1:2]] == ["("])
        if last.kind == "," and self.depth <= 0 and self.has_relation and (stands_alone or span.is_marked):
            return False
        if span.is_marked:
            return False
        if self.depth > 0 or last.kind in _NEED_A_RIGHT_SIDE or first.kind in _NEED_A_LEFT_SIDE:
            return True
        if _OBJECTIVE.fullmatch(self.opening) and not self.has_relation:
            is_bare = last.kind == ":" or last.word == self.opening
            return not stands_alone and (is_bare or first.kind in _SIGNS)
        if first.word in ("if", "only_if") and self.has_relation and not stands_alone:
            return True
        if [token.kind for token in tokens[:2]] == ["(", "mod"]:
            return True
        if first.kind not in _SIGNS or self.opening in (*_DECLARATIONS, *KINDS_BY_WORD):
            return False
        above = self.last_span
        if not self.has_relation:
            if self.opening.lower() == "subject":
                return False
            if re.fullmatch(r"[^\W\d_]{3}\S*", above.text.strip()):
                doubt = f"{above.text.strip():.40} is read as a term of the next line; start a heading with #"
                doubts.add("heading", above.line.number, doubt)
            return True
        if not stands_alone:
            self.joined_at = self.joined_at or len(self.tokens)
            # In a list with dashes, "- z" could be an entry that lacks its relation.
            return not (_has_dash(span) and _has_dash(above) and above.line is self.tokens[0].line)
        if self.joined_at:
            return True
        is_indented = first.column > self.tokens[0].column and last.kind != "number"
        if (first.kind == "+" and self.tokens[0].kind != "+") or (_has_dash(span) and is_indented):
            doubt = (
                f"this line starts with {first.text} and is read as a new constraint; end the line above "
                f"with ; if so, or with the {first.text} to continue it"
            )
            doubts.add("start", span.line.number, doubt)
        return False

    def closed(self) -> tuple[str | None, list[Token]]:
        if self.tokens[-1].kind == "," and self.has_relation:
            self.tokens.pop()
        return self.label, [*self.tokens, Token("end", "", self.last_span.line, self.last_span.end + 1)]


def paragraphs_of(spans: list[Span], doubts: Doubts, tick: Tick) -> Iterator[tuple[str | None, list[Token]]]:
    """Yield the label and the tokens of lines that belong together, with an "end" after them."""
    _doubt_dashes(spans, doubts)
    paragraph, is_forced = None, False
    for span in spans:
        text = span.text
        # A backslash joins lines. A full stop may end a sentence, but "3." alone could be a cut-off decimal.
        cut = text.endswith("\\") or (text.endswith(".") and not text.endswith(".."))
        tokens = span.line.tokens(span.start, span.end - cut, tick)
        if not tokens:
            continue
        if paragraph and not is_forced and not paragraph.is_continued_by(span, tokens, doubts):
            yield paragraph.closed()
            paragraph = None
        paragraph = paragraph or _Paragraph(span)
        paragraph.extend(span, tokens, doubts)
        is_forced = text.endswith("\\")
    if paragraph:
        yield paragraph.closed()


def _first_statement(tokens: list[Token]) -> list[Token]:
    return tokens[: next((k for k, token in enumerate(tokens) if token.kind == ";"), None)]


def _has_dash(span: Span) -> bool:
    return not span.is_marked and re.match(r"\s*[-–]\s", span.text) is not None


def _doubt_dashes(spans: list[Span], doubts: Doubts) -> None:
    # For each relation, the line with a dash that starts it: its own, or the first since the one before.
    starts: list[Span | None] = []
    since: list[Span] = []
    for span in spans:
        if not span.text.lstrip().startswith(_DECLARATIONS):
            since.append(span)
        if since and re.search(r"[=<>≤≥⩽⩾≦≧≡≢≠]", span.text):
            starts.append(next(filter(_has_dash, (since[0], span)), None))
            since = []
    listed = [one for one, other in pairwise(starts) if one and other]
    if len(starts) == 1 and starts[0] is spans[0] and (spans[0].line.number > 1 or doubts.source):
        listed = spans[:1]
    if listed:
        doubt = (
            "the - that starts this line is read as a minus; write -x without a space if so, or * for a list"
        )
        doubts.add("dash", listed[0].line.number, doubt)
