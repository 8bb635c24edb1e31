"""Checks side conditions on many points at once."""

from __future__ import annotations

from collections.abc import Sequence

from ...matrices import Matrix
from ..tuning import tuning
from .base import SideCondition


def rows_meeting(points: Matrix, conditions: Sequence[SideCondition]) -> Matrix:
    for condition in conditions:
        if not len(points):
            break
        meets = condition.are_met(points)
        for j, value in condition.when:
            meets |= points[:, j] != value
        points = points[meets]
    return points


def filtering_work(conditions: Sequence[SideCondition]) -> tuple[float, float]:
    """Foresee the seconds of `rows_meeting`: for a call, and for each point."""
    each = [condition.filtering_work() for condition in conditions]
    return sum(call for call, _ in each), min(sum(point for _, point in each), tuning.most_work_of_a_point)
