"""Which format a problem is in, and its reader. A known suffix decides; without one, the content does."""

from __future__ import annotations

import os
import re
from typing import NamedTuple

from ..doubts import Doubts
from ..errors import InputError
from ..model import RELATION, Model
from ..runs import Tick, no_tick
from .decoding import decode_text
from .json_reading import Answer, read_json
from .normaliz import read_normaliz
from .tables.delimited import delimited_grid
from .tables.grid import TableOptions
from .tables.reading import table_model
from .titles import parse_past_title

FORMATS = ("text", "normaliz", "csv", "json")

# Tables take options and JSON gives an answer, so `read_any_format` calls their readers itself.
_READERS = {"text": parse_past_title, "normaliz": read_normaliz}
_BY_SUFFIX = {".in": "normaliz", ".csv": "csv", ".tsv": "csv", ".tab": "csv", ".json": "json"}
_ZIP_ARCHIVE, _OLD_WORKBOOK = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
# A relation in a cell of its own, after two numbers, belongs to a table.
_RELATION_CELL = re.compile(
    r'[0-9,;\t]"?([,;\t])"?(?:[=<>≤≥]=?)"?\1"?[-−+]?[0-9.,]+"?[ \t\r]*$', re.MULTILINE
)


class ReadOptions(NamedTuple):
    format: str | None = None
    encoding: str | None = None
    table: TableOptions = TableOptions()


def read_any_format(
    content: bytes | str, source: str | None, options: ReadOptions | None = None, tick: Tick = no_tick
) -> Model | Answer:
    """JSON gives an answer, and the other formats a model."""
    options, doubts = options or ReadOptions(), Doubts(source)
    if isinstance(content, bytes) and content.startswith(_OLD_WORKBOOK):
        raise InputError(f"{source} is an old or encrypted workbook; save it as .xlsx, .ods or .csv")
    if isinstance(content, bytes) and content.startswith(_ZIP_ARCHIVE):
        from .tables.workbooks import workbook_grid  # Loading zipfile would slow every start.

        model = table_model(workbook_grid(content, options.table.worksheet, doubts, tick), options.table)
    else:
        text = content if isinstance(content, str) else decode_text(content, source, options.encoding)
        is_table = options.table != TableOptions()
        name = options.format or _format_of(text, source or "", is_table)
        if options.table.worksheet is not None or (is_table and name != "csv"):
            raise InputError(
                f"{source or 'the text'} is read as {name}, which has no such header, column or sheet"
            )
        if name == "json":
            return read_json(text, source, tick)
        if name == "csv":
            model = table_model(delimited_grid(text, doubts, tick), options.table)
        else:
            model = _READERS[name](text, doubts, tick)
    if not model.variables:
        raise InputError(f"{source or 'the text'} has no variables to solve for")
    doubts.issue()
    return model


def _format_of(text: str, source: str, has_table_options: bool) -> str:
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
    if has_table_options and source:
        return "csv"
    if source and code.strip() and re.fullmatch(r"[-+−0-9./ \n]*", code):
        raise InputError(f"{source} holds only numbers; say what they are with --from csv or --from normaliz")
    start = code[:100_000]
    has_cells = re.search(r'[0-9]"?[ ]*[,;\t]+[ ]*"?[-−+]?[0-9]', start) is not None
    is_table = has_cells and (
        not RELATION.search(code) or (_RELATION_CELL.search(start) and "+" not in start)
    )
    return "csv" if source and is_table else "text"
