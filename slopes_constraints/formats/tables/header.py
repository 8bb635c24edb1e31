"""Where a table's rows of numbers start, and which row names its columns."""

from __future__ import annotations

import re
from itertools import pairwise

from ..tuning import tuning
from .grid import Grid, Record
from .headings import (
    COMPARISONS,
    LABELS,
    RIGHT_SIDES,
    TOTALS,
    holds_mathematics,
    key_of,
    looks_like_a_value,
)

_SETTLE = "say --header yes or --header no (header=True or False)"


def split_header(grid: Grid, has_header: bool | None) -> tuple[Record | None, list[Record]]:
    """Return the header, if there is one, and the rows below it. Titles and an empty left margin are gone."""
    records = grid.records
    count = next((i for i, record in enumerate(records) if not _is_text(grid, record)), len(records))
    if count == len(records) and not (has_header and count > 1):
        raise grid.error("there is no row of numbers", records[-1].line if records else 1)
    count = min(count, len(records) - 1)
    above, body = records[:count], records[count:]
    is_single = all(_filled(record) == 1 and len(record.cells) == len(body[0].cells) for record in body)
    titles = 0
    while titles < count and (has_header is False or (_filled(above[titles]) == 1 and not is_single)):
        titles += 1
    # Under a header, a line of text is a row with a label and no numbers.
    at = next((i for i in reversed(range(titles, count)) if _filled(above[i]) > 1 or is_single), None)
    header = None
    if at is not None:
        header, body, above = above[at], above[at + 1 :] + body, above[:at]
        prices = [cell for cell in header.cells if re.fullmatch(r"[$€£¥] ?[\d.,]+|[\d.,]+ ?[$€£¥]", cell)]
        if prices and above and _filled(above[-1]) > 1:
            raise grid.error(f"{prices[0]!r:.40} is not a number; leave out the currency", header.line)
        if above and _filled(above[-1]) >= _filled(header) > 1:
            raise grid.error(
                "this is a second row of text as wide as the matrix; keep one header", header.line
            )
        if (
            all(cell[0].isdigit() for cell in header.cells[1:] if cell)
            and len(header.cells) > 1
            and not has_header
        ):
            grid.doubts.add(
                "header", header.line, f"this row has no plain number, so it is the header; {_SETTLE}"
            )
    elif has_header or (has_header is None and _names_columns(grid, body)):
        header, body = body[0], body[1:]
    elif has_header is None:
        header = _commented_header(grid, body)
    for title in above:
        if any(map(holds_mathematics, title.cells)):
            doubt = (
                "this line is passed over as a title, numbers and signs too; if it is one, start it with '# '"
            )
            grid.doubts.add("title", title.line, doubt)
    if not body:
        raise grid.error("there is no row of numbers", records[-1].line)
    shown = [header, *body] if header and header not in grid.comments else body
    margin = min(next(j for j, cell in enumerate(record.cells) if cell) for record in shown)
    for record in shown if margin else ():
        record.cells, record.length = record.cells[margin:], record.length - margin
    if header is None and has_header is None and len(body) > 1 and _counts_columns(grid, body[0]):
        doubt = f"this row counts up as column numbers do, and is read as an equation; {_SETTLE}"
        grid.doubts.add("header", body[0].line, doubt)
    return header, body


def _filled(record: Record) -> int:
    return sum(map(bool, record.cells))


def _is_text(grid: Grid, record: Record) -> bool:
    """Say whether the row is a title or a header, and no row of the matrix."""
    if len(record.cells) > 1 and all(looks_like_a_value(cell) for cell in record.cells if cell):
        return False
    return all(grid.number(record, j) is None for j in range(len(record.cells)))


def _names_columns(grid: Grid, body: list[Record]) -> bool:
    """Say whether the first row is a header although it holds numbers."""
    first, *rest = body
    if not rest:
        return False
    last = key_of(first.cells[-1])
    if (
        last in RIGHT_SIDES
        or last in TOTALS
        or (last in COMPARISONS and first.cells[-1] != rest[0].cells[-1])
    ):
        return True
    has_corner = not first.cells[0] and all(record.cells[0] for record in rest)
    if has_corner and first.cells[1:] == list(map(str, range(len(first.cells) - 1))):  # pandas' own
        if [record.cells[0] for record in rest] != list(map(str, range(len(rest)))):
            grid.doubts.add("header", first.line, f"this row is taken for pandas' header; {_SETTLE}")
        return True
    is_labelled = all(record.cells[0] and grid.number(record, 0) is None for record in rest)
    if is_labelled and (has_corner or key_of(first.cells[0]) in LABELS):
        grid.doubts.add("header", first.line, f"this row of numbers is taken for the header; {_SETTLE}")
        return True
    if has_corner and [record.cells[0] for record in rest[:2]] in (["0", "1"], ["1", "2"]):
        grid.doubts.add(
            "header", first.line, f"this row, whose first cell is empty, is an equation; {_SETTLE}"
        )
    return False


def _counts_columns(grid: Grid, record: Record) -> bool:
    numbers = [n for j in range(len(record.cells)) if (n := grid.number(record, j)) is not None]
    if len(numbers) < 2 or any(after != before + 1 for before, after in pairwise(numbers)):
        return False
    return numbers[0] == 0 or numbers[0] >= tuning.first_year or (numbers[0] == 1 and record.length > 2)


def _commented_header(grid: Grid, body: list[Record]) -> Record | None:
    """Return the last opening comment if it fits as a header, which is how NumPy writes one."""
    for comment in [c for c in grid.comments if c.line < grid.records[0].line][-1:]:
        cells = [re.sub(r"^#+ *", "", comment.cells[0]), *comment.cells[1:]]
        cells = cells[1:] if grid.is_spaced else cells
        fits = len(cells) == max(len(record.cells) for record in body) > 1
        is_marked = fits and key_of(cells[-1]) in RIGHT_SIDES | TOTALS | {"="}
        if fits and not any(map(looks_like_a_value, cells)) and (is_marked or not grid.is_spaced):
            comment.cells, comment.length = cells, len(cells)
            return comment
    return None
