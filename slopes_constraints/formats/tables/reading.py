"""A laid-out table as a model, or as the rows of a claimed answer. An empty cell is 0."""

from __future__ import annotations

import unicodedata

from ...answers import ROLES
from ...doubts import Doubts
from ...model import Model, model_of
from ...numerals import Rational
from ...problem import (
    Comparator,
    Declaration,
    LinearConstraint,
    Problem,
    checked_declaration,
    integer_constraint,
)
from ...runs import no_tick
from ..record import TableOptions
from .delimited import delimited_grid
from .grid import Grid, Record
from .headings import COMPARISONS, OTHER_ROWS, holds_mathematics, key_of, looks_like_a_value
from .layout import Layout


def table_model(grid: Grid, options: TableOptions) -> Model:
    """Each row is a constraint over the naturals."""
    layout = Layout(grid, options)
    if layout.labels and {record.cell(0) for record in layout.body} <= set(ROLES):
        raise grid.error("this is a list of solutions, not a matrix of constraints", layout.top.line)
    layout.find_sides()
    rows = [record for record in layout.body if not _is_subheading(layout, record)]
    constraints = tuple(_constraint(layout, record) for record in rows)
    variables = _declarations(layout)
    _doubt_empty_cells(layout, rows)
    return model_of(Problem(variables, constraints))


def read_rows(text: str, source: str) -> tuple[list[str], dict[str, list[list[int]]]]:
    """Return the names and the rows by role, from our own output or from a plain table of basis vectors."""
    grid = delimited_grid(text, Doubts(source), no_tick)
    if len(grid.records) == 1 and grid.records[0].cells[0] == "role":
        return [cell.removeprefix("'") for cell in grid.records[0].cells[1:]], {"particular": []}
    layout = Layout(grid, TableOptions())
    has_roles = layout.labels > 0 and {record.cell(0) for record in layout.body} <= set(ROLES)
    by_role: dict[str, list[list[int]]] = {"particular": []} if has_roles else {}
    for record in layout.body:
        _check_length(layout, record)
        row = [_entry(layout, record, j) for j in layout.variables]
        if any(entry.denominator != 1 for entry in row):
            raise grid.error("a solution has an entry that is not an integer", record.line)
        by_role.setdefault(record.cell(0) if has_roles else "basis", []).append(list(map(int, row)))
    _doubt_empty_cells(layout, layout.body)
    grid.doubts.issue()
    return [_name(layout, place) for place in range(len(layout.variables))], by_role


def _is_subheading(layout: Layout, record: Record) -> bool:
    if len(record.cells) > layout.labels:
        return False
    if any(map(holds_mathematics, record.cells)):
        doubt = "this line has only a label, and is passed over; if it is a remark, start it with '# '"
        layout.grid.doubts.add("remark", record.line, doubt)
    return True


def _check_length(layout: Layout, record: Record) -> None:
    """A row may end in empty cells, but must not be cut short or be longer than the first."""
    top = layout.top
    needed = max(*layout.variables[-1:], layout.sides or 0, 0) + 1
    if len(record.cells) > top.length or record.length < min(needed, top.length):
        count = min(record.length, max(len(record.cells), top.length))
        reason = f"this row has {count} cells, but line {top.line} has {min(top.length, layout.width)}"
        raise layout.grid.error(reason, record.line)


def _entry(layout: Layout, record: Record, column: int) -> Rational:
    value = layout.grid.number(record, column)
    cell = record.cell(column)
    if value is None and cell:
        reason = f"cell {column + 1} is {cell!r:.40}, not a number"
        if column == layout.labels and not looks_like_a_value(cell):
            reason += f"; if this column is labels, say --label-columns {column + 1} (label_columns=)"
        raise layout.grid.error(reason, record.line)
    return value or 0


def _constraint(layout: Layout, record: Record) -> LinearConstraint:
    grid = layout.grid
    grid.tick()
    _check_length(layout, record)
    cells = enumerate(map(record.cell, layout.variables))
    terms = {
        place: _entry(layout, record, layout.variables[place])
        for place, cell in cells
        if cell != "0" and cell
    }
    rhs = 0 if layout.sides is None else _entry(layout, record, layout.sides)
    comparison = _comparison(layout, record)
    if layout.sides is not None and not record.cell(layout.sides):
        grid.doubts.add("side", record.line, "the right-hand side is empty, and is read as 0; write 0 if so")
    elif _has_label_of_other_row(layout, record):
        doubt = (
            f"the row {record.cell(0):.40} is read as an equation, like the others; remove or rename it, "
            "or transpose the table if it holds right-hand sides"
        )
        grid.doubts.add("row", record.line, doubt)
    return integer_constraint(terms, comparison, rhs)


def _has_label_of_other_row(layout: Layout, record: Record) -> bool:
    key = key_of(record.cell(0))
    is_a_sum_with_its_side = layout.sides is not None and key.startswith(("total", "sum"))
    return layout.labels > 0 and layout.relations is None and key in OTHER_ROWS and not is_a_sum_with_its_side


def _comparison(layout: Layout, record: Record) -> Comparator:
    if layout.relations is None:
        return COMPARISONS.get("" if layout.sides is None else key_of(layout.heading(layout.sides)), "=")
    if (key := key_of(cell := record.cell(layout.relations))) not in COMPARISONS:
        reason = f"cell {layout.relations + 1} is {cell!r:.40}, not one of =, <=, >=, < and >"
        raise layout.grid.error(reason, record.line)
    return COMPARISONS[key]


def _name(layout: Layout, place: int) -> str:
    return layout.heading(layout.variables[place]).removeprefix("'") if layout.header else f"x{place + 1}"


def _declarations(layout: Layout) -> tuple[Declaration, ...]:
    variables: dict[str, Declaration] = {}
    for place, column in enumerate(layout.variables):
        name = " ".join(_name(layout, place).split())
        composed = unicodedata.normalize("NFC", name)
        if not name or not name.isprintable() or composed in variables:
            reason = f"repeats the name {name:.40}" if composed in variables else "needs a printable name"
            if not name and column == layout.width - 1:
                reason += ", or --rhs last (rhs=) if it heads right-hand sides"
            raise layout.grid.error(f"cell {column + 1} of the header {reason}", layout.top.line)
        variables[composed] = checked_declaration(name, "natural", None, None)
    return tuple(variables.values())


def _doubt_empty_cells(layout: Layout, rows: list[Record]) -> None:
    """Where zeros are written out, or a whole column is empty, an empty cell may be a missing one."""
    grid = layout.grid
    gaps = []
    has_zero = False
    is_used = set[int]()
    for record in rows:
        grid.tick()
        cells = list(map(record.cell, layout.variables))
        has_zero = has_zero or "0" in cells or "0.0" in cells
        if "" in cells:
            gaps.append((record.line, layout.variables[cells.index("")]))
            is_used.update(j for j, cell in zip(layout.variables, cells, strict=True) if cell)
    for line, column in gaps if has_zero else ():
        grid.doubts.add("empty", line, f"cell {column + 1} is empty though others hold 0; it is read as 0")
    for column in () if len(gaps) < len(rows) else (j for j in layout.variables if j not in is_used):
        doubt = f"column {column + 1} is empty, and is read as a variable; remove it, or write a 0 in it"
        grid.doubts.add("unused", layout.top.line, doubt)
