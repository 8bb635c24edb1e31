"""The cells of an .xlsx or .ods workbook. A formula gives the value that the spreadsheet stored for it."""

from __future__ import annotations

import io
import warnings
import zipfile
from collections.abc import Callable
from functools import partial
from typing import Any

from ...doubts import Doubts
from ...errors import InputError, SlopesError
from ...extras import require
from ...runs import Tick
from ..decoding import MAX_BYTES
from ..number_spellings import MAX_COLUMNS
from .cell_values import cell_text
from .grid import Grid
from .headings import looks_like_a_value

# Each worksheet that holds something, by name, with what fills a grid from it.
_Sheets = dict[str, Callable[[Grid], None]]

_MOST_CELLS = 5_000_000
_NO_VALUE = "has a formula but no value; open the workbook in a spreadsheet and save it"


def workbook_grid(data: bytes, worksheet: str | None, doubts: Doubts, tick: Tick) -> Grid:
    grid = Grid(doubts, tick, point_is_decimal=False)
    try:
        with warnings.catch_warnings(action="ignore"):  # The libraries warn of styles and extensions.
            _fill(grid, _sheets_of(data, tick), worksheet)
    except (SlopesError, MemoryError):
        raise
    except Exception as error:  # A damaged archive or its XML can fail in any way inside those libraries.
        raise InputError(f"{doubts.source} cannot be read as a workbook: {error!s:.200}") from None
    return grid


def _fill(grid: Grid, sheets: _Sheets, worksheet: str | None) -> None:
    listed = ", ".join(sheets)
    if not sheets or (worksheet is not None and worksheet not in sheets):
        raise InputError(
            f"{grid.doubts.source} has no such worksheet; those with cells are: {listed or 'none'}"
        )
    chosen = next(iter(sheets)) if worksheet is None else worksheet
    if worksheet is None and len(sheets) > 1:
        doubt = (
            f"of the worksheets {listed:.200} only {chosen} is read; choose one with --worksheet (worksheet=)"
        )
        grid.doubts.add("sheet", None, doubt)
    sheets[chosen](grid)


def _sheets_of(data: bytes, tick: Tick) -> _Sheets:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_BYTES:
            raise InputError(f"the workbook unpacks to more than the limit of {MAX_BYTES // 2**20} MiB")
        is_open_document = "content.xml" in archive.namelist()
    return _ods_sheets(data) if is_open_document else _xlsx_sheets(data, tick)


class _TickingStream(io.BytesIO):
    """The parser unpacks as it goes, so each read is a chance to stop it."""

    def __init__(self, data: bytes, tick: Tick) -> None:
        super().__init__(data)
        self._tick = tick

    def read(self, size: int | None = -1, /) -> bytes:
        self._tick()
        return super().read(size)


def _xlsx_sheets(data: bytes, tick: Tick) -> _Sheets:
    load = require("openpyxl", "workbooks").load_workbook
    formulas = load(_TickingStream(data, tick))

    def fill(name: str, grid: Grid) -> None:
        sheet, values = formulas[name], None
        for merged in sheet.merged_cells.ranges:
            _doubt_merging(grid, merged.min_row, cell_text(merged.start_cell.value))
        for line, row in enumerate(sheet.iter_rows(), 1):
            cells = []
            for cell in row:
                if cell.data_type == "f":
                    values = values or load(_TickingStream(data, tick), data_only=True)[name]
                    cell = values[cell.coordinate]
                    if cell.value is None and cell.data_type != "str":
                        raise grid.error(f"cell {cell.coordinate} {_NO_VALUE}", line)
                # A spreadsheet holds every number as a float, so a long one has lost digits.
                cells.append(cell_text(float(cell.value) if type(cell.value) is int else cell.value))
            grid.add(line, cells)

    sheets: _Sheets = {}
    for sheet in formulas.worksheets:
        if sheet.max_row * sheet.max_column > _MOST_CELLS:
            raise InputError(
                f"the worksheet {sheet.title} spans more than the limit of {_MOST_CELLS:,} cells"
            )
        if any(value is not None for row in sheet.iter_rows(values_only=True) for value in row):
            sheets[sheet.title] = partial(fill, sheet.title)
    return sheets


def _ods_sheets(data: bytes) -> _Sheets:
    tables = require("odfdo", "workbooks").Document(io.BytesIO(data)).body.tables
    filled = ".//table:table-cell[@office:value-type or @table:formula or text:p]"
    return {table.name: partial(_fill_from_ods, table) for table in tables if table.get_elements(filled)}


def _fill_from_ods(table: Any, grid: Grid) -> None:
    line, total = 1, 0
    for row in table.xpath(".//table:table-row"):
        grid.tick()
        cells, repeats = _ods_cells(row, grid, line), _repeats(row, "rows")
        if (total := total + len(cells) * repeats) > _MOST_CELLS:
            raise grid.error(f"the worksheet has more than the limit of {_MOST_CELLS:,} cells", line)
        for offset in range(repeats if cells else 0):
            grid.add(line + offset, cells, MAX_COLUMNS)
        line += repeats


def _ods_cells(row: Any, grid: Grid, line: int) -> list[str]:
    """A run of equal cells is stored once, and an empty one may reach to the edge of the sheet."""
    cells: list[str] = []
    waiting = 0
    for cell in row.xpath("table:table-cell | table:covered-table-cell"):
        attributes, repeats = cell.attributes, _repeats(cell, "columns")
        text = " ".join(paragraph.text_recursive for paragraph in cell.xpath("text:p"))
        is_error = attributes.get("calcext:value-type") == "error" or text.startswith(("#", "Err:"))
        if "office:value" in attributes and not is_error:
            text = cell_text(float(attributes["office:value"]))
        elif "table:formula" in attributes and "office:value-type" not in attributes and not text:
            raise grid.error(f"cell {len(cells) + waiting + 1} {_NO_VALUE}", line)
        elif attributes.get("office:value-type") in ("date", "time"):
            text = f"the date or time {text}"
        if any(int(attributes.get(f"table:number-{way}-spanned", 1)) > 1 for way in ("rows", "columns")):
            _doubt_merging(grid, line, text)
        if not text or cell.tag == "table:covered-table-cell":
            waiting += repeats
            continue
        if len(cells) + waiting + repeats > 2 * MAX_COLUMNS:
            raise grid.too_large(line)
        cells += [""] * waiting + [text] * repeats
        waiting = 0
    return cells


def _repeats(element: Any, way: str) -> int:
    return max(1, int(element.attributes.get(f"table:number-{way}-repeated", 1)))


def _doubt_merging(grid: Grid, line: int, text: str) -> None:
    if looks_like_a_value(text):
        doubt = "a merged cell's number counts in its first cell only, and the others are 0; unmerge it"
        grid.doubts.add("merged", line, doubt)
