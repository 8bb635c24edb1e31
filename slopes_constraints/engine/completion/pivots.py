"""Which columns a completion solves for. The others span the simplicial cone that it starts from.

The choice changes no answer, but can change the time tenfold. The rules come from timing every choice on
random systems.
"""

from __future__ import annotations

from fractions import Fraction

from ...geometry import Echelon, Vector, cancelled, positive_at
from ...runs import Tick
from ..tuning import tuning


def with_cheap_pivots(
    form: Echelon, allowed: list[int], fixed: int, constant: int | None, tick: Tick
) -> Echelon:
    """Exchange pivots, except the first `fixed`, for `allowed` columns. `constant` holds right-hand sides."""
    if len(form.rows) == 1 and allowed and not fixed:
        # The start also holds points where the pivot is negative. Those come from the other terms on its
        # side, so the pivot with the largest share of its side's total leaves the fewest to cut off.
        (row,) = form.rows
        sides = [sum(entry for entry in row if (entry > 0) == positive) for positive in (False, True)]
        return _exchanged(form, 0, min(allowed, key=lambda j: Fraction(sides[row[j] > 0], row[j])))
    if (
        constant is not None
        and constant not in form.pivots
        and not fixed
        and len(form.rows) <= tuning.vertex_rows
    ):
        return _at_a_vertex(form, allowed, constant, tick)
    # Exchanging a pivot for a smaller entry of its row lowers the determinant.
    for i in [*range(fixed, len(form.rows))] * 2:
        tick()
        row = form.rows[i]
        size, j = min(((abs(row[j]), j) for j in allowed if row[j]), default=(row[form.pivots[i]], 0))
        if size < row[form.pivots[i]]:
            form = _exchanged(form, i, j)
    return form


def _at_a_vertex(form: Echelon, allowed: list[int], constant: int, tick: Tick) -> Echelon:
    """Start at a vertex of the polyhedron, and move to neighbours while that lowers the determinant.

    From a corner outside the polyhedron, a lift walks through every lattice point on the way in, one sum
    each.
    """
    for _ in range(3 * len(form.rows)):
        tick()
        # A row's pivot is negative at the corner when its constant is positive.
        steps = [
            (row[j], i, j)
            for i, row in enumerate(form.rows)
            if row[constant] > 0
            for j in allowed
            if row[j] < 0
        ]
        if not steps:
            break
        form = _exchanged(form, *min(steps)[1:])
    for _ in range(3 * len(form.rows)):
        tick()
        best, size, pivot = None, 1, 1
        for j in allowed:
            i = _first_to_vanish(form.rows, j, constant)
            if i is not None and form.rows[i][j] * pivot < size * form.rows[i][form.pivots[i]]:
                best, size, pivot = (i, j), form.rows[i][j], form.rows[i][form.pivots[i]]
        if best is None:
            break
        form = _exchanged(form, *best)
    return form


def _first_to_vanish(rows: list[Vector], column: int, constant: int) -> int | None:
    """The simplex method's ratio test: the row whose pivot first falls to zero as this column grows."""
    first = None
    for i, row in enumerate(rows):
        if row[column] > 0 >= row[constant] and (
            first is None or row[constant] * rows[first][column] > rows[first][constant] * row[column]
        ):
            first = i
    return first


def _exchanged(form: Echelon, i: int, column: int) -> Echelon:
    row = positive_at(form.rows[i], column)
    rows = [cancelled(old, row, column) if old[column] and k != i else old for k, old in enumerate(form.rows)]
    rows[i] = row
    return Echelon(rows, [*form.pivots[:i], column, *form.pivots[i + 1 :]])
