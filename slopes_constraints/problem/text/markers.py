"""What stands around a line's statements: list markers, labels and equation numbers.

`(2)` is also a factor, and `- ` a sign. The rest of the text often settles which is meant. Where it does not,
the line gets the likelier reading and a doubt.
"""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise

from ...doubts import Doubts
from ...runs import Tick
from .tokens import QUOTED, Line

RELATION = re.compile(
    r"[=<>≤≥⩽⩾≦≧≡≢≠\uff1c-\uff1e]|\b(?i:all_?different|any_of)\s*\(|\bin\s*\{"
    r"|\b(?i:table|automaton|inverse|circuit)\s*\(\s*(?:\[|(?m:$))"
)

_NUMBER = r"[0-9]{1,4}(?:\.[0-9]{1,3})*[a-z']?"
_COUNTER = rf"(?:{_NUMBER}|[A-Za-z]|[ivx]{{1,5}}|[IVX]{{1,5}})"
_BULLET = re.compile(r"\s*(?:[•◦▪▫●○■‣\u2043∙①-⑳]\s*|[*·]\s+)")
# None of these can start a statement.
_MARKER = re.compile(
    rf"\s*(?:{_COUNTER}\)\s*|{_COUNTER}\.\s+|\[{_COUNTER}\]:?\s*|\({_COUNTER}\)[:.]\s+"
    r"|s\.t\.:?\s+|such that\s+)"
)
_LABEL = re.compile(r'\s*(\w[^:;=<>≤≥+*/^%,"]{0,60}):\s+')
_QUOTED_LABEL = re.compile(rf"\s*({QUOTED}):\s+")
_SEMICOLON = re.compile(rf"{QUOTED}|(;)")
_CALL_WITH_LISTS = re.compile(
    r"(?i)\b(?:any_of|table|automaton|element|all_?different|m(?:ax|in)(?:imum)?)\s*\("
)
_GRAMMAR = re.compile(
    r"(?i)(if|only|when\w*|unless|for\w*|not|either|or|case|else|otherwise|integers?|naturals?|booleans?|free"
    r"|subject|(min|max)(imi[sz]e)?)\b"
)
_LEADING = re.compile(rf"\s*\(({_COUNTER})\)\s+(?=\S)")
_BARE_NUMBER = re.compile(r"\s*([0-9]{1,4})\s+(?=\S)")
_CLOSING = re.compile(rf"\[{_COUNTER}\]|\(\*+\)|\((?i:eq|eqn|equation|no)\.? ?{_NUMBER}\)")
_TAG = re.compile(rf"\(({_NUMBER}|(?!mod\b)[^\W\d]\w*(?: [^\W\d]\w*)*)\)")
_ENDS_A_VALUE = re.compile(
    r"(?<!\bmod)(?<!\bif)(?<!only_if)(?<!different)(?<=[^-+−–*×·⋅/^%=<>≤≥⩽⩾≦≧≡≢≠(,;:~ \t])$"
)
_WORD = re.compile(r"[^\W\d]\w*")


@dataclass(slots=True)
class Span:
    """The part of a line that holds statements. With a marker in front, it cannot continue the line above."""

    line: Line
    start: int
    end: int
    is_marked: bool = False
    label: str | None = None
    # Whether it starts or ends inside a call that wraps. There `[1]` is a list, and no marker.
    starts_inside: bool = False
    ends_inside: bool = False

    @property
    def text(self) -> str:
        return self.line.text[self.start : self.end]

    def skip(self, count: int) -> None:
        self.start, self.is_marked = self.start + count, True


def spans_without_markers(lines: list[Line], doubts: Doubts, tick: Tick) -> list[Span]:
    """Return a span for each line that is more than a comment, and for each label after a semicolon."""
    spans: list[Span] = []
    depth = 0
    for line in lines:
        tick()
        if code := line.code:
            _doubt_comment(line, code, doubts)
            span = Span(line, 0, len(code), starts_inside=depth > 0)
            if not depth:
                _skip_plain_markers(span, spans[-1] if spans else None)
            depth = _depth_after(span.text, depth)
            spans += _split_at_labels(span) if ";" in code else [span]
            spans[-1].ends_inside = depth > 0
    words = Counter(word for span in spans for word in _WORD.findall(span.text))
    outside = [span for span in spans if not span.starts_inside]
    _skip_leading_numbers(outside, words, doubts)
    _cut_closing_tags([span for span in spans if not span.ends_inside], words, doubts, tick)
    _doubt_bare_numbers(outside, doubts)
    return spans


def is_plain_label(name: str) -> bool:
    """Say whether it reads back as a label without quotes."""
    is_words = re.fullmatch(r"\w+( \w+)*", name) and _LABEL.match(f"{name}: ")
    return bool(is_words) and not _GRAMMAR.match(name) and not _MARKER.match(name)


def _depth_after(text: str, depth: int) -> int:
    """Count the brackets that are open, from a call with lists on."""
    if not depth and ("(" not in text or not _CALL_WITH_LISTS.search(text)):
        return 0
    bare = re.sub(QUOTED, "", text)
    return max(0, depth + sum(map(bare.count, "([{")) - sum(map(bare.count, ")]}")))


def _split_at_labels(span: Span) -> list[Span]:
    parts = [span]
    for match in _SEMICOLON.finditer(span.line.text, span.start, span.end):
        rest = Span(span.line, match.end(), parts[-1].end)
        if match[1] and _take_label(rest):
            parts[-1].end = match.end()
            parts.append(rest)
    return parts


def _take_label(span: Span) -> bool:
    line = span.line
    if match := _QUOTED_LABEL.match(line.text, span.start, span.end):
        span.label = line.unquoted(match[1], match.start(1) + 1)
    elif (match := _LABEL.match(line.text, span.start, span.end)) and not _GRAMMAR.match(match[1]):
        span.label = " ".join("".join(c if c.isprintable() else " " for c in match[1]).split())
    else:
        return False
    span.skip(match.end() - span.start)
    return True


def _doubt_comment(line: Line, code: str, doubts: Doubts) -> None:
    if code[-1].isalnum() and re.match(r"#[0-9]", line.text[len(code) :]):
        doubt = '# starts a comment, so the rest is passed over; put a space before it, or quote: "a#1"'
        doubts.add("comment", line.number, doubt)


def _skip_plain_markers(span: Span, above: Span | None) -> None:
    bullet = _BULLET.match(span.text)
    is_product = above and not RELATION.search(above.text) and not above.is_marked and "*" in above.text
    if bullet and not (is_product and bullet[0].strip() == "*"):
        span.skip(bullet.end())
    # In a sum that wraps, "y) = 3" closes a bracket.
    is_in_brackets = above and above.text.count("(") > above.text.count(")")
    if not is_in_brackets and (marker := _MARKER.match(span.text)):
        span.skip(marker.end())
    _take_label(span)


def _counts_up(tags: list[str]) -> bool:
    """Say whether the tags are several, and each follows the one before as numbers or letters do."""
    roman = ["i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x"]
    if len(tags) > 1 and [tag.lower() for tag in tags] == roman[: len(tags)]:
        return True
    stem = tags[0].rstrip("0123456789") if tags and tags[0][-1].isdigit() else "".join(tags[:1])[:-1]
    ends = [tag.removeprefix(stem) if tag.startswith(stem) else "" for tag in tags]
    if not all(end.isdecimal() or len(end) == 1 for end in ends):
        return False
    values = [int(end) if end.isdecimal() else ord(end) for end in ends]
    return len(tags) > 1 and all(after == before + 1 for before, after in pairwise(values))


def _is_a_list(tags: list[str]) -> bool:
    return _counts_up(tags) and tags[0][-1] in "1aAiI" and (tags[0] == "1" or not tags[0].isdigit())


def _skip_leading_numbers(spans: list[Span], words: Counter[str], doubts: Doubts) -> None:
    found = [(span, match) for span in spans if (match := _LEADING.match(span.text))]
    tags = [match[1] for _, match in found]
    is_list, counts_up = _is_a_list(tags), _counts_up(tags)
    for span, match in found:
        tag, rest = match[1], span.text[match.end() :]
        if rest[0] in "*×·⋅/^%=<>≤≥" and not is_list:
            continue
        is_wide = not match[0].endswith(") ")
        # A number times a number, or a variable times a variable, would be no statement or an odd one.
        is_no_factor = rest[0].isdigit() or (not tag[0].isdigit() and rest[0] not in "+-−–(")
        is_alone = not tag[0].isdigit() and words[tag] == 1
        if is_list or is_no_factor or (tag == "1" and rest[0] not in "+-−–"):
            span.skip(match.end())
        elif counts_up or is_wide or is_alone or tag == "1":
            span.skip(match.end())
            doubts.add("number", span.line.number, _taken_for_a_label(tag))
        else:
            doubts.add("factor", span.line.number, _taken_for_a_factor(tag))


def _cut_closing_tags(spans: list[Span], words: Counter[str], doubts: Doubts, tick: Tick) -> None:
    found: list[tuple[Span, str, str]] = []
    for span in spans:
        tick()
        text = span.text.rstrip(".,") if span.text.endswith((").", "),")) else span.text
        opening = max(text.rfind("("), text.rfind("["), 0)
        before, tail = text[:opening], text[opening:]
        body = before.rstrip(" \t\u00a0.,…-")
        gap = before[len(body) :]
        # One hyphen is a minus. A run of hyphens or dots leads the eye to the number.
        if not gap or 0 < gap.count("-") < 3 or not _ENDS_A_VALUE.search(body[-12:]):
            continue
        if _CLOSING.fullmatch(tail):
            span.end = span.start + len(body)
        elif re.search(r"(?i)\babs$", body[-4:]) and not tail[1:2].isdigit():
            continue
        elif (match := _TAG.fullmatch(tail)) and not re.match(r"(?i)\s*(min|max)\w*:?\s*$", body):
            found.append((span, body, match[1]))
    tags = [tag for _, _, tag in found]
    is_list, counts_up, uses = _is_a_list(tags), _counts_up(tags), Counter(tags)
    for span, body, tag in found:
        is_wide = not span.text.startswith(" (", len(body))
        is_number = tag[0].isdigit()
        is_new_word = not is_number and words[tag] <= uses[tag]
        is_no_factor = not body[-1].isdigit() and body[-1] != ")"
        is_sure = is_list or tag == "1" or (counts_up and is_wide)
        if is_sure or is_wide or is_no_factor or counts_up or (is_new_word and len(tag) + len(tags) > 2):
            span.end = span.start + len(body)
            if not is_sure:
                doubts.add("number", span.line.number, _taken_for_a_label(tag))
        else:
            doubts.add("factor", span.line.number, _taken_for_a_factor(tag))


def _doubt_bare_numbers(spans: list[Span], doubts: Doubts) -> None:
    rules = [span for span in spans if RELATION.search(span.text)]
    numbered = [(span, match[1]) for span in spans if (match := _BARE_NUMBER.match(span.text))]
    # A sum that wraps may start further lines with numbers.
    tags = [tag for _, tag in numbered[:1]]
    for _, tag in numbered[1:]:
        if int(tag) == int(tags[-1]) + 1:
            tags.append(tag)
    spaces_its_products = any(re.search(r"\S\s*[-+] *[0-9]+ [^\W\d]", span.text) for span in spans)
    is_numbered = _is_a_list(tags) or (_counts_up(tags) and tags[0] != "0" and not spaces_its_products)
    if is_numbered and len(tags) >= len(rules) > 0 and not any(span.is_marked for span in rules):
        doubt = (
            f"the lines start with {tags[0]}, {tags[1]}, ..., read as part of the sums; number lines as 1)"
        )
        doubts.add("bare", numbered[0][0].line.number, doubt)
        return
    for span in spans:
        if not span.is_marked and (match := re.match(r"\s*([0-9]{1,4})(\t|\s+[-−–](?=\w))", span.text)):
            doubt = f"{match[1]} is read as part of the sum; if it numbers the line, write {match[1]})"
            doubts.add("bare", span.line.number, doubt)


def _taken_for_a_label(tag: str) -> str:
    return (
        f"({tag:.40}) is taken for a label and passed over; put # before it if so, or write * for a product"
    )


def _taken_for_a_factor(tag: str) -> str:
    return f"({tag:.40}) is read as part of the sum; drop the brackets if so, or put # before a label"
