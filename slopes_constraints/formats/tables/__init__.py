"""Tables of coefficients: CSV and TSV, workbooks and pandas frames.

Each source becomes a `Grid` of text cells. `layout.py` finds its header and what each column is for.
"""

import re

from ...model import RELATION, Model
from ..record import Document, Format, TableOptions
from ..tuning import tuning

_ADJACENT_CELLS = r'[0-9]"?[ ]*[,;\t]+[ ]*"?[-−+]?[0-9]'
# A relation in a cell of its own, after two numbers, belongs to a table.
_RELATION_CELL = r'(?m)[0-9,;\t]"?([,;\t])"?(?:[=<>≤≥]=?)"?\1"?[-−+]?[0-9.,]+"?[ \t\r]*$'


def _content_of_file(document: Document) -> str:
    """Return the text without its comments. Text that was typed is never taken for a table."""
    return re.sub(r"#.*|\Asep=.*", "", document.text) if document.doubts.source else ""


def _is_delimited(document: Document) -> bool:
    if document.doubts.source and document.table != TableOptions():
        return True
    content = _content_of_file(document)
    start = content[: tuning.sniffed_characters]
    if not re.search(_ADJACENT_CELLS, start):
        return False
    return not RELATION.search(content) or ("+" not in start and bool(re.search(_RELATION_CELL, start)))


def _is_only_numbers(document: Document) -> bool:
    content = _content_of_file(document)
    return bool(content.strip() and re.fullmatch(r"[-+−0-9./ \n]*", content))


def _read_delimited(document: Document) -> Model:
    from .delimited import delimited_grid
    from .reading import table_model

    return table_model(delimited_grid(document.text, document.doubts, document.tick), document.table)


def _read_workbook(document: Document) -> Model:
    from .reading import table_model
    from .workbooks import workbook_grid

    grid = workbook_grid(document.data, document.table.worksheet, document.doubts, document.tick)
    return table_model(grid, document.table)


CSV = Format(
    "csv",
    "a table (CSV, TSV)",
    suffixes=(".csv", ".tsv", ".tab"),
    recognises=_is_delimited,
    read=_read_delimited,
    table_options=("header", "label_columns", "rhs"),
)
BARE_NUMBERS = Format(
    "bare numbers",
    recognises=_is_only_numbers,
    refusal="{source} holds only numbers; say what they are with --from csv or --from normaliz",
)
WORKBOOK = Format(
    "workbook",
    "a workbook (.xlsx, .ods)",
    signature=b"PK\x03\x04",
    read=_read_workbook,
    table_options=TableOptions._fields,
)
OLD_WORKBOOK = Format(
    "old workbook",
    signature=b"\xd0\xcf\x11\xe0",
    refusal="{source} is an old or encrypted workbook; save it as .xlsx, .ods or .csv",
)
