"""The cells of CSV, TSV and their like. The separator is worked out from the text."""

from __future__ import annotations

import csv
import io
import re
import threading

from ...doubts import Doubts
from ...numerals import MAX_DIGITS
from ...runs import Tick
from ..tuning import tuning
from .grid import Grid, record_of

_SEPARATOR_LINE = re.compile(r'\s*"?sep=(.)"?[,;\t]*$', re.MULTILINE | re.IGNORECASE)
# Without the space, a row that starts with #N/A or #1 would pass for a comment.
_COMMENT = re.compile(r"(?m)^[ \t]*#+( .*)?$")
_MARKDOWN_RULE = re.compile(r"(?m)^[ |:]*---[-|: ]*$")
# The csv module has one limit on a field's size for the whole process.
_FIELD_LIMIT_LOCK = threading.Lock()


def delimited_grid(text: str, doubts: Doubts, tick: Tick) -> Grid:
    comments = [(line, row) for line, row in enumerate(text.split("\n"), 1) if _COMMENT.match(row)]
    text = _MARKDOWN_RULE.sub("", _COMMENT.sub("", text))
    if declared := _SEPARATOR_LINE.match(text):
        separator = declared[1]
        text = "\n" * declared[0].count("\n") + text[declared.end() :]
    else:
        separator = _separator_of(text)
    grid = Grid(doubts, tick, separator in ", ", is_spaced=separator == " ")
    if separator == '"':
        raise grid.error("a quotation mark cannot be the separator")
    for line, row in comments:
        tick()
        grid.comments.append(record_of(line, row.strip().split(separator.strip(" ") or None)))
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)
    with _FIELD_LIMIT_LOCK:
        before = csv.field_size_limit(3 * MAX_DIGITS)
        try:
            for cells in reader:
                # Between spaces a cell cannot be empty, so a closing space adds none.
                grid.add(reader.line_num, filter(None, cells) if grid.is_spaced else cells)
        except csv.Error as error:
            reason = f"a cell is past the limit of {MAX_DIGITS:,} digits" if "limit" in str(error) else error
            raise grid.error(f"this is not CSV: {reason}", reader.line_num) from None
        finally:
            csv.field_size_limit(before)
    return grid


def _separator_of(text: str) -> str:
    """The last row of numbers decides, as the first line may be a title and the last a footnote."""
    lines = text.rstrip(" \n\t,;").rsplit("\n", tuning.separator_lines)[-tuning.separator_lines :]
    lines = [re.sub(r'"[^"]*"', "0", line).rstrip(" \t,;") for line in lines]
    rows = [line for line in lines if re.search(r"[0-9] *[\t;,|]|[\t;,|] *[-+−]?[0-9]", line)]
    is_spaced = re.fullmatch(r"(\S+ +)?[-+−0-9./eE]+( +[-+−0-9./eE]+)+", lines[-1].strip()) is not None
    last = lines[-1] if is_spaced or not rows else rows[-1]
    separator = next((mark for mark in "\t;,|" if mark in last), " " if " " in last.strip() else ",")
    # A row of a label and decimal commas has both marks. So has a row of commas with a remark.
    if separator in "\t;" and "," in last and not re.search(r"[0-9]\s*[\t;]\s*\S", last):
        return separator if all(separator in line for line in lines if line) and len(lines) > 1 else ","
    return separator
