"""What each column of a table is for: labels, a variable, relations, right-hand sides or remarks."""

from __future__ import annotations

import re
from itertools import pairwise

from ..record import TableOptions
from .grid import Grid
from .header import split_header
from .headings import (
    AMOUNTS,
    COMPARISONS,
    COUNTERS,
    INDICES,
    LABELS,
    LIMITS,
    REMARKS,
    RIGHT_SIDES,
    ROW_BOUNDS,
    TOTALS,
    holds_mathematics,
    key_of,
    looks_like_a_symbol,
    looks_like_a_value,
)

_SETTLE_LABELS = "say --label-columns {0} or --label-columns {1} (label_columns=)"


class Layout:
    """The first `labels` columns hold no numbers of the model. `variables` and the others are positions."""

    def __init__(self, grid: Grid, options: TableOptions) -> None:
        self.grid, self.options = grid, options
        self.header, self.body = split_header(grid, options.header)
        self._make_room_for_row_names()
        self.top = self.header or self.body[0]
        self.width = max(len(record.cells) for record in (self.top, *self.body))
        self.labels = self._count_labels()
        self._take_commented_rows()
        self.variables = [j for j in range(self.labels, self.width) if not self._is_passed_over(j)]
        self.relations: int | None = None
        self.sides: int | None = None

    def heading(self, column: int) -> str:
        return self.header.cell(column) if self.header else ""

    def cells(self, column: int) -> list[str]:
        self.grid.tick()
        return [cell for record in self.body if (cell := record.cell(column))]

    def find_sides(self) -> None:
        """Take the relations and the right-hand sides out of the `variables`."""
        for j in self.variables[1:]:
            first = next((cell for record in self.body if (cell := record.cell(j))), "")
            if key_of(first) in COMPARISONS:
                self.relations = j
                self.variables.remove(j)
                break
        if self.variables:
            self.sides = self._column_of_sides()
        if self.sides is not None:
            self.variables.remove(self.sides)
        for heading in map(self.heading, self.variables if self.options.rhs != "none" else ()):
            if key_of(heading) in ROW_BOUNDS:
                self._doubt(
                    f"{heading:.40} is read as a variable; rename it if so, or else give each bound a row "
                    "of its own, with a column of <= and >="
                )

    def _doubt(self, doubt: str) -> None:
        self.grid.doubts.add("column", self.top.line, doubt)

    def _make_room_for_row_names(self) -> None:
        """R leaves out the heading of its row names."""
        header = self.header
        if not header or not header.cells[0] or any(r.length != header.length + 1 for r in self.body):
            return
        if all(r.cells[0][:1].isalpha() and len(r.cells) == r.length for r in self.body):
            header.cells, header.length = ["", *header.cells], header.length + 1

    def _count_labels(self) -> int:
        if (count := self.options.label_columns) is None:
            count = 0
            while count < self.width - 1 and self._is_labels(count):
                count += 1
        if count >= self.width:
            raise self.grid.error("every column would be labels", self.top.line)
        return count

    def _is_labels(self, column: int) -> bool:
        cells = self.cells(column)
        heading = self.heading(column)
        key = key_of(heading)
        settle = _SETTLE_LABELS.format(column + 1, column)
        name = f"column {column + 1} ({heading:.40})" if heading else f"column {column + 1}"
        is_unnamed = self.header is not None and not heading
        if not cells:
            return is_unnamed or key in LABELS
        if all(map(looks_like_a_value, cells)):
            counts = _counts_rows(cells, 1)
            if is_unnamed or key in INDICES or key.startswith("unnamed"):
                if not counts and not all(re.fullmatch(r"#\d+|\(\d+\)|\d+[.)]", cell) for cell in cells):
                    self._doubt(f"the numbers of {name} are passed over as labels; {settle}")
                return True
            if all(re.fullmatch(r"#\d+|\d+\)", cell) for cell in cells):
                return True
            is_long = len(cells) == len(self.body) and _counts_rows(cells, 2 if cells[0] == "0" else 3)
            if key in COUNTERS or (is_long and not looks_like_a_symbol(heading)):
                self._doubt(f"{name} may be labels, but is read as a variable; {settle}")
            return False
        if is_unnamed or key in LABELS:
            return True
        if any(looks_like_a_value(cell) and not cell.startswith("#") for cell in cells):
            return False
        if column and (key in COMPARISONS or key_of(cells[0]) in COMPARISONS):
            return False
        is_typo = looks_like_a_symbol(heading) and looks_like_a_symbol(self.heading(column + 1))
        if is_typo or not any(re.match(r"#? ?[^\W\d]", cell) for cell in cells):
            self._doubt(f"{name} has no plain number, and is passed over as labels; {settle}")
        return True

    def _take_commented_rows(self) -> None:
        """A line that starts with # and goes on as a row does is a label, or a row that was struck out."""
        grid = self.grid
        for comment in grid.comments:
            numbers = [cell for cell in comment.cells[1:] if looks_like_a_value(cell)]
            if comment is self.header or not numbers or comment.length < self.width - 1:
                continue
            if self.labels and comment.length >= self.width and re.match(r"(?i)#\s+of\b", comment.cells[0]):
                self.body.append(comment)
                doubt = "this line starts with # but is read as a row; put its label in quotes, or remove it"
            else:
                doubt = (
                    "this row is passed over as a comment; put its label in quotes to keep it, or remove it"
                )
            grid.doubts.add("comment", comment.line, doubt)
        self.body.sort(key=lambda record: record.line)
        for record in self.body if self.labels and self.options.label_columns is None else ():
            if re.match(r"#+[^\W\d]", record.cells[0]):
                doubt = (
                    "this line starts with # but is read as a row; put a space after # to make it a comment"
                )
                grid.doubts.add("comment", record.line, doubt)

    def _is_passed_over(self, column: int) -> bool:
        """It is a gap between two columns, or holds remarks."""
        heading = self.heading(column)
        if heading and key_of(heading) not in REMARKS:
            return False
        if not self.header:
            return False
        cells = self.cells(column)
        if any(looks_like_a_value(cell) or key_of(cell) in COMPARISONS for cell in cells):
            return False
        if not heading and cells:
            return False
        for record in self.body:
            if holds_mathematics(cell := record.cell(column)):
                self.grid.doubts.add("remark", record.line, f"the remark {cell!r:.40} is passed over")
        return True

    def _column_of_sides(self) -> int | None:
        last = self.variables[-1]
        chosen = self.options.rhs
        if chosen is not None:
            named = [j for j in self.variables if self.heading(j) == chosen]
            if not named and chosen not in ("last", "none"):
                raise self.grid.error(
                    f"no column is headed {chosen:.40}; give a heading, last or none", self.top.line
                )
            return named[0] if named else last if chosen == "last" else None
        keys = {j: key_of(self.heading(j)) for j in self.variables}
        if any(key in RIGHT_SIDES or key in COMPARISONS for j, key in keys.items() if j != last):
            reason = "the column of right-hand sides must be the last, or be named with --rhs (rhs=)"
            raise self.grid.error(reason, self.top.line)
        if self.relations is not None:
            after = [j for j in self.variables if j > self.relations]
            if len(after) != 1:
                reason = (
                    "one column of right-hand sides must follow the relations, or be named with --rhs (rhs=)"
                )
                raise self.grid.error(reason, self.top.line)
            return last
        if keys[last] in RIGHT_SIDES or keys[last] in COMPARISONS:
            return last
        return self._guess_at_sides(last, keys) if len(keys) > 1 else None

    def _guess_at_sides(self, last: int, keys: dict[int, str]) -> int | None:
        heading = self.heading(last)
        key = keys[last]
        settle = "say --rhs last or --rhs none (rhs=)"
        words = set(re.findall(r"[^\W\d_]+", heading.lower()))
        others = [self.heading(j) for j in keys if j != last]
        is_suggested = key in TOTALS | AMOUNTS | LIMITS and not (key == "b" and "a" in keys.values())
        is_suggested |= bool(words & (TOTALS | RIGHT_SIDES)) and not any(
            words & set(other.lower().split()) for other in others
        )
        signs = {cell[0] in "-−–" for cell in self.cells(last) if cell.strip("0.")}
        if is_suggested and signs != {True}:
            reading = f"{heading:.40} is read as the right-hand side"
            if key in LIMITS:
                reading += ", as an equality, unless a column of <= or >= stands before it"
            self._doubt(f"{reading}; {settle}")
            return last
        name = f"the last column ({heading:.40})" if heading else "the last column"
        stands_out = (
            len(heading) > 2 and not looks_like_a_symbol(heading) and all(map(looks_like_a_symbol, others))
        )
        if totals := [j for j, each in keys.items() if each in TOTALS and j != last]:
            heading = self.heading(totals[0])
            self._doubt(f"{heading:.40} is read as a variable; say --rhs {heading:.40} or --rhs none (rhs=)")
        elif is_suggested or stands_out or self._has_row_of_one_sign(last):
            self._doubt(f"{name} is read as a variable, and each right-hand side is 0; {settle}")
        return None

    def _has_row_of_one_sign(self, last: int) -> bool:
        """Such a row would only force its variables to zero."""
        for record in self.body:
            self.grid.tick()
            cells = [cell for cell in map(record.cell, self.variables) if cell.strip("0.")]
            if record.cell(last).strip("0.") and len({cell[0] in "-−–" for cell in cells}) == 1:
                return True
        return False


def _counts_rows(cells: list[str], least: int) -> bool:
    if (
        len(cells) < least
        or cells[0] not in ("0", "1")
        or not all(re.fullmatch(r"[0-9]{1,9}", c) for c in cells)
    ):
        return False
    return all(int(after) == int(before) + 1 for before, after in pairwise(cells))
