"""A table as rows of text cells."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field

from ...doubts import Doubts
from ...errors import InputError, ParseError
from ...matrices import MAX_ENTRIES
from ...numerals import Rational
from ...runs import Tick
from ..number_spellings import MAX_COLUMNS, read_local_number
from ..tuning import tuning

_MOST_OTHER_COLUMNS = 10


@dataclass(slots=True)
class Record:
    """A row without its closing empty cells. `length` counts those too."""

    line: int
    cells: list[str]
    length: int

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


@dataclass(slots=True)
class Grid:
    """The rows that are not blank. `comments` are the lines that start with #, cut into cells."""

    doubts: Doubts
    tick: Tick
    point_is_decimal: bool = True
    records: list[Record] = field(default_factory=list)
    comments: list[Record] = field(default_factory=list)
    is_spaced: bool = False
    _entries: int = 0
    _numbers: dict[str, Rational | None] = field(default_factory=lambda: {"": None})

    def add(self, line: int, cells: Iterable[str], length: int | None = None) -> None:
        self.tick()
        record = record_of(line, cells, length)
        self._entries += len(record.cells)
        if self._entries > MAX_ENTRIES or len(record.cells) > MAX_COLUMNS + _MOST_OTHER_COLUMNS:
            raise self.too_large(line)
        if record.cells:
            self.records.append(record)

    def error(self, reason: str, line: int = 1) -> ParseError:
        return ParseError(reason, line, source=self.doubts.source)

    def too_large(self, line: int) -> ParseError:
        limits = f"{MAX_COLUMNS:,} columns and {MAX_ENTRIES:,} entries"
        return self.error(f"the matrix is past the limits of {limits}", line)

    def number(self, record: Record, column: int) -> Rational | None:
        """Return None for a cell that is empty or no number, and refuse one that is ambiguous or rounded."""
        text = record.cell(column)
        if text in self._numbers:
            return self._numbers[text]
        self.tick()
        try:
            value = read_local_number(text, self.point_is_decimal)
        except InputError as error:
            raise self.error(f"cell {column + 1}: {error}", record.line) from None
        if len(self._numbers) < tuning.remembered_cells:
            self._numbers[text] = value
        return value


def record_of(line: int, cells: Iterable[str], length: int | None = None) -> Record:
    stripped = [cell.strip() for cell in cells]
    record = Record(line, stripped, len(stripped) if length is None else length)
    while stripped and not stripped[-1]:
        stripped.pop()
    return record
