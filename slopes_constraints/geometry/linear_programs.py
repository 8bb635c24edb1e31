"""Exact linear programming: the primal simplex method with integer pivoting and Bland's rule.

The tableau is kept as integers over one denominator, so nothing is rounded. Bland's rule cannot cycle. Each
bound and each emptiness comes with the multipliers that prove it.
"""

from __future__ import annotations

from collections.abc import Sequence
from copy import copy
from typing import NamedTuple

from ..errors import failed_check
from ..runs import Tick
from .lattice import Rows, Vector, identity
from .reasons import Multiple, constant_sum
from .sparse import Terms, signed, terms_of


class Ceiling(NamedTuple):
    """The floor of a form's greatest value. `scale` times the form, plus the inequalities times their
    `multipliers`, is a constant."""

    value: int
    scale: int
    multipliers: Terms


class Polyhedron:
    """The real points where every inequality is nonnegative, and the values that some forms take there.

    An inequality or a form is a row of coefficients followed by a constant. If there is no point, `emptiness`
    has multipliers that make a negative constant of the inequalities.
    """

    def __init__(self, inequalities: Rows, forms: Rows, dimension: int, tick: Tick) -> None:
        self._given = [*forms, *inequalities]
        # Each row, over the denominator, gives a form or a slack from the slacks that are now zero.
        self._rows = [list(row) for row in self._given]
        self._forms, self._denominator, self._tick = len(forms), 1, tick
        self._row_labels, self._column_labels = list(range(len(self._rows))), [-1] * dimension
        # Labels from this one on are the equations of sections, whose slacks stay zero.
        self._first_equation = len(self._given)
        self._unbounded: set[int] = set()
        self.holds_a_line = False
        for column in reversed(range(dimension)):
            self._eliminate_coordinate(column)
        self.emptiness = self._reach_a_vertex()
        if self.emptiness is not None and constant_sum(self._multiples(self.emptiness)) >= 0:
            raise failed_check("a linear program was found infeasible without a valid reason")

    @property
    def is_empty(self) -> bool:
        return self.emptiness is not None

    def integer_range(self, form: int) -> tuple[int | None, int | None]:
        """Return the least and the greatest integer in the form's range; None where there is no end."""
        below, above = self._checked_ceiling(form, -1), self._checked_ceiling(form, 1)
        return None if below is None else -below, above

    def ceiling(self, form: int, sign: int) -> Ceiling | None:
        """Maximise the form times the sign. The caller must check the result; None means there is no end."""
        if form in self._unbounded:
            return None
        while (column := self._entering(form, sign)) is not None:
            blocking = self._blocking(column)
            if blocking is None:
                return None
            self._pivot(blocking, column)
        value = sign * self._rows[form][-1] // self._denominator
        return Ceiling(value, self._denominator, self._multipliers(form, sign))

    def highest_vertex(self, form: int) -> Vector:
        """Return every form's value, times one positive number, where this one is greatest.

        The form must have a greatest value. Where the polyhedron holds a line, this is one of many points.
        """
        self.ceiling(form, 1)
        return [row[-1] for row in self._rows[: self._forms]]

    def section(self, form: int, value: int) -> Polyhedron:
        """Return the part where the form has this value, which must lie in its range."""
        part = copy(self)
        row = [*self._rows[form][:-1], self._rows[form][-1] - value * self._denominator]
        sign = -1 if row[-1] > 0 else 1
        equation = [*self._given[form][:-1], self._given[form][-1] - value]
        part._given = [*self._given, [sign * entry for entry in equation]]
        part._rows = [*self._rows, [sign * entry for entry in row]]
        part._row_labels = [*self._row_labels, len(self._given)]
        part._column_labels = list(self._column_labels)
        last = len(self._rows)
        if row[-1]:
            part._lift(last)
        elif moving := [j for j, label in enumerate(self._column_labels) if row[j] and self._may_rise(label)]:
            part._pivot(last, moving[0])
        return part

    def _checked_ceiling(self, form: int, sign: int) -> int | None:
        if (ceiling := self.ceiling(form, sign)) is None:
            return None
        multiples = [_multiple(self._given[form], ceiling.scale, sign), *self._multiples(ceiling.multipliers)]
        if constant_sum(multiples) // ceiling.scale > ceiling.value:
            raise failed_check("a linear program gave a bound without a valid reason")
        return ceiling.value

    def _multipliers(self, row: int, sign: int) -> Terms:
        """Return the multiples of the slacks that cancel a row of the tableau, but for its constant."""
        pairs = zip(self._column_labels, self._rows[row][:-1], strict=True)
        return tuple([(label - self._forms, -sign * entry) for label, entry in pairs if entry])

    def _multiples(self, multipliers: Terms) -> list[Multiple]:
        multiples = []
        for number, multiplier in multipliers:
            label = number + self._forms
            sign = -1 if multiplier < 0 and not self._may_rise(label) else 1
            multiples.append(_multiple(self._given[label], sign * multiplier, sign))
        return multiples

    def _may_rise(self, label: int) -> bool:
        return label < self._first_equation

    def _reach_a_vertex(self) -> Terms | None:
        """Make every slack nonnegative, or return the multipliers that show that one cannot be."""
        for i in self._slacks():
            if self._rows[i][-1] < 0 and not self._lift(i):
                return (self._row_labels[i] - self._forms, self._denominator), *self._multipliers(i, 1)
        return None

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

    def _lift(self, target: int) -> bool:
        """Raise a negative slack to zero, and say whether it got there."""
        while (column := self._entering(target, 1)) is not None:
            blocking, own = self._blocking(column), self._rows[target]
            other = None if blocking is None else self._rows[blocking]
            if blocking is None or other is None or own[-1] * other[column] <= other[-1] * own[column]:
                self._pivot(target, column)
                return True
            self._pivot(blocking, column)
        return False

    def _entering(self, objective: int, sign: int) -> int | None:
        labels = self._column_labels
        improving = (j for j, entry in enumerate(self._rows[objective][:-1]) if sign * entry > 0)
        column = min(improving, key=labels.__getitem__, default=None)
        return column if column is not None and self._may_rise(labels[column]) else None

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


def _multiple(row: Sequence[int], multiplier: int, sign: int) -> Multiple:
    return multiplier, signed(terms_of(row[:-1]), sign), sign * row[-1]


def coordinate_polyhedron(inequalities: Rows, dimension: int, tick: Tick) -> Polyhedron:
    """Return the polyhedron whose forms are its own coordinates."""
    return Polyhedron(inequalities, identity(dimension + 1)[:dimension], dimension, tick)
