"""Which format an input is in. Its first bytes decide, or else the user, the suffix and the text, in turn."""

from __future__ import annotations

import os
from typing import NamedTuple

from ..doubts import Doubts
from ..errors import InputError
from ..model import Model
from ..runs import Tick, no_tick
from .decoding import decode_text
from .record import Document, Format, StoredAnswer, TableOptions
from .registry import FORMATS


class ReadOptions(NamedTuple):
    format: str | None = None
    encoding: str | None = None
    table: TableOptions = TableOptions()


def read_any_format(
    content: bytes | str, source: str | None, options: ReadOptions | None = None, tick: Tick = no_tick
) -> Model | StoredAnswer:
    form, document = detect(content, source, options or ReadOptions(), tick)
    if form.read is None:
        raise InputError(form.refusal.format(source=source, stem=os.path.splitext(source or "")[0]))
    subject = source or "the text"
    for option, value in document.table._asdict().items():
        if value is not None and option not in form.table_options:
            raise InputError(f"{subject} is read as {form.name}, which has no such header, column or sheet")
    found = form.read(document)
    if isinstance(found, Model) and not found.variables:
        raise InputError(f"{subject} has no variables to solve for")
    document.doubts.issue()
    return found


def detect(
    content: bytes | str, source: str | None, options: ReadOptions, tick: Tick
) -> tuple[Format, Document]:
    data = content if isinstance(content, bytes) else b""
    for form in FORMATS:
        if form.signature and data.startswith(form.signature):
            return form, Document(data, "", options.table, Doubts(source), tick)
    text = content if isinstance(content, str) else decode_text(content, source, options.encoding)
    document = Document(data, text, options.table, Doubts(source), tick)
    suffix = os.path.splitext(source or "")[1].lower()
    if options.format:
        fitting = (form for form in FORMATS if form.name == options.format)
    elif any(suffix in form.suffixes for form in FORMATS):
        fitting = (form for form in FORMATS if suffix in form.suffixes)
    else:
        fitting = (form for form in FORMATS if form.recognises and form.recognises(document))
    return next(fitting), document
