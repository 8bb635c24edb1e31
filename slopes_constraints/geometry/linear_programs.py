"""Exact linear programming: the primal simplex method with integer pivoting and Bland's rule.

The tableau is kept as integers over one denominator, so nothing is rounded. Bland's rule cannot cycle.
"""

from __future__ import annotations

from copy import copy

from ..runs import Tick
from .lattice import Rows, Vector, identity


class Polyhedron:
    """The real points where every inequality is nonnegative, and the values that some forms take there.

    An inequality or a form is a row of coefficients followed by a constant.
    """

    def __init__(self, inequalities: Rows, forms: Rows, dimension: int, tick: Tick) -> None:
        # Each row, over the denominator, gives a form or a slack from the slacks that are now zero.
        self._rows = [list(row) for row in (*forms, *inequalities)]
        self._forms, self._denominator, self._tick = len(forms), 1, tick
        self._row_labels, self._column_labels = list(range(len(self._rows))), [-1] * dimension
        self._unbounded: set[int] = set()
        self.holds_a_line = False
        for column in reversed(range(dimension)):
            self._eliminate_coordinate(column)
        self.is_empty = not all(self._rows[i][-1] >= 0 or self._lift(i) is not None for i in self._slacks())

    def integer_range(self, form: int) -> tuple[int | None, int | None]:
        """Return the least and the greatest integer in the form's range; None where there is no end."""
        if form in self._unbounded:
            return None, None
        below, above = self._floor_of_maximum(form, -1), self._floor_of_maximum(form, 1)
        return None if below is None else -below, above

    def highest_vertex(self, form: int) -> Vector:
        """Return every form's value, times one positive number, where this one is greatest.

        The form must have a greatest value. Where the polyhedron holds a line, this is one of many points.
        """
        self._floor_of_maximum(form, 1)
        return [row[-1] for row in self._rows[: self._forms]]

    def section(self, form: int, value: int) -> Polyhedron:
        """Return the part where the form has this value, which must lie in its range."""
        part = copy(self)
        row = [*self._rows[form][:-1], self._rows[form][-1] - value * self._denominator]
        part._rows = [*self._rows, [-entry for entry in row] if row[-1] > 0 else row]
        part._row_labels, part._column_labels = [*self._row_labels, -1], list(self._column_labels)
        last = len(self._rows)
        if row[-1]:
            column = part._lift(last)
        elif (column := next((j for j, entry in enumerate(row) if entry), None)) is not None:
            part._pivot(last, column)
        if column is not None:
            part._drop_column(column)
        return part

    def _slacks(self) -> range:
        return range(self._forms, len(self._rows))

    def _eliminate_coordinate(self, column: int) -> None:
        pivot = next((i for i in self._slacks() if self._rows[i][column]), None)
        if pivot is None:
            self.holds_a_line = True
            self._unbounded.update(i for i in range(self._forms) if self._rows[i][column])
            self._drop_column(column)
        else:
            self._pivot(pivot, column)
            del self._rows[pivot], self._row_labels[pivot]

    def _drop_column(self, column: int) -> None:
        self._rows = [row[:column] + row[column + 1 :] for row in self._rows]
        del self._column_labels[column]

    def _floor_of_maximum(self, form: int, sign: int) -> int | None:
        while (column := self._entering(form, sign)) is not None:
            blocking = self._blocking(column)
            if blocking is None:
                return None
            self._pivot(blocking, column)
        return sign * self._rows[form][-1] // self._denominator

    def _lift(self, target: int) -> int | None:
        """Raise a negative slack to zero, and return its new column. None if it cannot get there."""
        while (column := self._entering(target, 1)) is not None:
            blocking, own = self._blocking(column), self._rows[target]
            other = None if blocking is None else self._rows[blocking]
            if blocking is None or other is None or own[-1] * other[column] <= other[-1] * own[column]:
                self._pivot(target, column)
                return column
            self._pivot(blocking, column)
        return None

    def _entering(self, objective: int, sign: int) -> int | None:
        improving = (j for j, entry in enumerate(self._rows[objective][:-1]) if sign * entry > 0)
        return min(improving, key=self._column_labels.__getitem__, default=None)

    def _blocking(self, column: int) -> int | None:
        """Return the nonnegative slack that first falls to zero as the column grows."""
        best, room, rate = None, 0, 0
        for i in self._slacks():
            row = self._rows[i]
            if row[column] < 0 <= row[-1]:
                gap = row[-1] * rate + room * row[column]
                if best is None or gap < 0 or (not gap and self._row_labels[i] < self._row_labels[best]):
                    best, room, rate = i, row[-1], -row[column]
        return best

    def _pivot(self, leaving: int, column: int) -> None:
        # Rows are replaced and never changed, so a section can share them.
        old = self._denominator
        sign = 1 if self._rows[leaving][column] > 0 else -1
        pivot = [sign * entry for entry in self._rows[leaving]]
        new = pivot[column]
        self._tick()
        for i, row in enumerate(self._rows):
            if i == leaving:
                changed: Vector = [-entry for entry in pivot]
                changed[column] = sign * old
            elif (factor := row[column]) or new != old:
                changed = [(entry * new - factor * p) // old for entry, p in zip(row, pivot, strict=True)]
                changed[column] = sign * factor
            else:
                continue
            self._rows[i] = changed
            if i % 64 == 63:
                self._tick()
        self._denominator = new
        labels = self._row_labels, self._column_labels
        labels[0][leaving], labels[1][column] = labels[1][column], labels[0][leaving]


def coordinate_polyhedron(inequalities: Rows, dimension: int, tick: Tick) -> Polyhedron:
    """Return the polyhedron whose forms are its own coordinates."""
    return Polyhedron(inequalities, identity(dimension + 1)[:dimension], dimension, tick)
