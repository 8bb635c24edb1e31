"""A matrix from CSV or TSV.

Spreadsheets, pandas and NumPy differ in their separators, headers, row labels and spellings of numbers, so
the reader works these out from the text.
"""

from __future__ import annotations

import csv
import io
import re
import threading
from dataclasses import dataclass

from ..answers import ROLES
from ..errors import InputError, ParseError
from ..matrices import MAX_ENTRIES
from ..model import Model, model_of
from ..numerals import MAX_DIGITS, Rational
from ..problem import Problem, checked_declaration, integer_constraint
from .number_spellings import MAX_COLUMNS, read_local_number

_SEPARATOR_LINE = re.compile(r'\s*"?sep=(.)"?[,;\t]*$', re.MULTILINE | re.IGNORECASE)
# A number however it is dressed, or what a program writes for a missing one.
_VALUE = re.compile(r"(?i)[\W_]*\d[\W\d_]*|-?(nan|inf|n/?a|null|none)|#[A-Z/0]+[!?]?")
_RHS = ("rhs", "=")
# The csv module has one limit on a field's size for the whole process.
_FIELD_LIMIT_LOCK = threading.Lock()


@dataclass(slots=True)
class _Record:
    line: int
    cells: list[str]


def read_csv(text: str, source: str | None = None) -> Model:
    """Return the model AX = 0 over the naturals, or AX = b if the last column is headed `rhs`."""
    return _Sheet(text, source).model()


def read_rows(text: str, source: str) -> tuple[list[str], dict[str, list[list[int]]]]:
    """Return the names and the rows by role, from our own output or from a plain table of basis vectors."""
    sheet = _Sheet(text, source)
    if len(sheet.records) == 1 and sheet.records[0].cells[0] == "role":
        return [cell.removeprefix("'") for cell in sheet.records[0].cells[1:]], {"particular": []}
    _, names, labels, rows = sheet.table()
    roles = labels if labels and set(labels) <= set(ROLES) else ["basis"] * len(rows)
    by_role: dict[str, list[list[int]]] = {"particular": []} if roles is labels else {}
    for role, row, record in zip(roles, rows, sheet.records, strict=True):
        if any(entry.denominator != 1 for entry in row):
            raise sheet.error("a solution has an entry that is not an integer", record)
        by_role.setdefault(role, []).append(list(map(int, row)))
    return names, by_role


class _Sheet:
    """The nonempty rows of a table as cells of text, without comments and without an empty left margin."""

    def __init__(self, text: str, source: str | None) -> None:
        self.source = source
        # Without the space, a row that starts with #N/A would pass for a comment.
        opening = re.match(r"(?:[ \t]*(?:#+(?: .*)?)?\n)*", text)
        self.comment = (opening[0] if opening else "").rstrip().rpartition("\n")[2].strip()
        text = re.sub(r"(?m)^[ \t]*#+( .*)?$", "", text)
        if declared := _SEPARATOR_LINE.match(text):
            self.separator = declared[1]
            text = "\n" * declared[0].count("\n") + text[declared.end() :]
        else:
            # The last line decides, as the first may be a title.
            last = re.sub(r'"[^"]*"', "", text.strip(" \n\t,;").rpartition("\n")[2])
            self.separator = next((mark for mark in "\t;,|" if mark in last), " " if " " in last else ",")
            if self.separator in "\t;" and "," in last and not re.search(r"[0-9]\s*[\t;]\s*\S", last):
                self.separator = ","
        self.records = self.split(text)

    def error(self, reason: str, record: _Record | None = None) -> ParseError:
        return ParseError(reason, record.line if record else 1, source=self.source)

    def split(self, text: str) -> list[_Record]:
        reader = csv.reader(io.StringIO(text), delimiter=self.separator, skipinitialspace=True, strict=True)
        records, entries = [], 0
        with _FIELD_LIMIT_LOCK:
            before = csv.field_size_limit(3 * MAX_DIGITS)
            try:
                for cells in reader:
                    record = _Record(reader.line_num, [cell.strip() for cell in cells])
                    entries += len(cells)
                    if entries > MAX_ENTRIES or any(record.cells[MAX_COLUMNS + 2 :]):
                        limits = f"{MAX_COLUMNS:,} columns and {MAX_ENTRIES:,} entries"
                        raise self.error(f"the matrix is past the limits of {limits}", record)
                    while record.cells and not record.cells[-1]:
                        record.cells.pop()
                    if record.cells:
                        records.append(record)
            except csv.Error as error:
                reason = (
                    f"a cell is past the limit of {MAX_DIGITS:,} digits" if "limit" in str(error) else error
                )
                raise ParseError(f"this is not CSV: {reason}", reader.line_num, source=self.source) from None
            finally:
                csv.field_size_limit(before)
        margin = min((next(j for j, cell in enumerate(r.cells) if cell) for r in records), default=0)
        return [_Record(record.line, record.cells[margin:]) for record in records]

    def number(self, record: _Record, column: int) -> Rational | None:
        try:
            return read_local_number(record.cells[column], self.separator in ", ")
        except InputError as error:
            raise self.error(f"cell {column + 1}: {error}", record) from None

    def is_text(self, record: _Record) -> bool:
        """Say whether the row is a title or a header, and no row of the matrix."""
        if record.cells == ["", *map(str, range(len(record.cells) - 1))]:  # pandas' default header
            return True
        if len(record.cells) > 1 and all(_VALUE.fullmatch(cell) for cell in record.cells):
            return False
        return all(self.number(record, j) is None for j in range(len(record.cells)))

    def take_header(self) -> _Record | None:
        """Remove the rows of text on top, and return the header if there is one.

        It is the last of them, unless that is one cell over a wider matrix.
        """
        count = next((i for i, r in enumerate(self.records) if not self.is_text(r)), len(self.records))
        if count == len(self.records):
            raise self.error("there is no row of numbers", self.records[-1] if self.records else None)
        above, self.records = self.records[:count], self.records[count:]
        is_title = not above or len(above[-1].cells) == 1 < len(self.records[0].cells)
        if is_title:
            return self.commented_header()
        if len(above) > 1 and len(above[-2].cells) == len(above[-1].cells) > 1:
            raise self.error("this is a second row of text as wide as the matrix; keep one header", above[-1])
        return above[-1]

    def commented_header(self) -> _Record | None:
        """Return the last opening comment if it fits as a header, which is how NumPy writes one."""
        cells = [cell.strip() for cell in self.comment.lstrip("# ").split(self.separator.strip(" ") or None)]
        fits = len(cells) == len(self.records[0].cells) > 1 and not any(map(_VALUE.fullmatch, cells))
        return _Record(1, cells) if fits and (self.separator != " " or cells[-1].lower() in _RHS) else None

    def table(self) -> tuple[_Record, list[str], list[str], list[list[Rational]]]:
        """Return the first record, the names of the columns, the labels of the rows, and the rows."""
        header = self.take_header()
        first = header or self.records[0]
        labelled = header is not None and (
            not header.cells[0]
            or all(r.cells[0][:1].isalpha() and not _VALUE.fullmatch(r.cells[0]) for r in self.records)
        )
        columns = range(int(labelled), len(first.cells))
        rows = [self.row(record, columns, first) for record in self.records]
        names = [header.cells[j].removeprefix("'") if header else f"x{j + 1}" for j in columns]
        return first, names, [record.cells[0] for record in self.records if labelled], rows

    def model(self) -> Model:
        first, names, labels, rows = self.table()
        if labels and set(labels) <= set(ROLES):
            raise self.error("this is a list of solutions, not a matrix of constraints", first)
        has_rhs = bool(names) and names[-1].lower() in _RHS
        if any(name.lower() in _RHS for name in names[:-1]):
            raise self.error("the column of right-hand sides must be the last", first)
        sides = [row.pop() if has_rhs else 0 for row in rows]
        variables = {}
        for j, name in enumerate(names[: len(names) - has_rhs], bool(labels)):
            name = " ".join(name.split())
            if not name or not name.isprintable() or name in variables:
                reason = f"repeats the name {name:.40}" if name in variables else "needs a printable name"
                raise self.error(f"cell {j + 1} of the header {reason}", first)
            variables[name] = checked_declaration(name, "natural", None, None)
        constraints = (
            integer_constraint(dict(enumerate(r)), "=", rhs) for r, rhs in zip(rows, sides, strict=True)
        )
        return model_of(Problem(tuple(variables.values()), tuple(constraints)))

    def row(self, record: _Record, columns: range, first: _Record) -> list[Rational]:
        if len(record.cells) != columns.stop:
            counts = f"{len(record.cells)} cells, but line {first.line} has {columns.stop}"
            raise self.error(f"this row has {counts}", record)
        row = []
        for j in columns:
            value = self.number(record, j)
            if value is None:
                fault = (
                    f"is {record.cells[j]!r:.40}, not a number" if record.cells[j] else "is empty; write 0"
                )
                raise self.error(f"cell {j + 1} {fault}", record)
            row.append(value)
        return row
