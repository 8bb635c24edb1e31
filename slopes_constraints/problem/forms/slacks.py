"""The slacks of many points in many inequalities at once. A slack is by how much a point meets one."""

from __future__ import annotations

from collections.abc import Sequence

from ...geometry import as_array, exact_product, exact_sum, sorted_rows
from ...matrices import Matrix
from ..constraints import LinearConstraint


def slack_changes(directions: Matrix, inequalities: Sequence[LinearConstraint]) -> Matrix:
    """Return what a step along each row adds to each slack."""
    width = directions.shape[1]
    normals = [[c.signs[0] * entry for entry in c.dense(width)] for c in inequalities]
    return exact_product(directions, as_array(normals, width).T)


def slacks_at(points: Matrix, inequalities: Sequence[LinearConstraint]) -> Matrix:
    constants = as_array([[-c.signs[0] * c.rhs for c in inequalities]], len(inequalities))
    return exact_sum(slack_changes(points, inequalities), constants)


def rows_satisfying(points: Matrix, inequalities: Sequence[LinearConstraint]) -> Matrix:
    """Return the rows that meet all the inequalities, sorted."""
    return sorted_rows(points[(slacks_at(points, inequalities) >= 0).all(axis=1)])
