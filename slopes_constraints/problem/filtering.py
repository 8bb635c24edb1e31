"""Checks side conditions on many points at once."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np

from ..geometry import as_array, exact_product, exact_sum
from ..matrices import Matrix
from .conditions import AllDifferent, AnyOf, Condition, Enforced, Opaque, SideCondition

_WORK_OF_A_PASS, _WORK_OF_A_TERM, _WORK_OF_AN_OPAQUE_CALL = 3e-5, 1e-8, 1e-6


def rows_meeting(points: Matrix, conditions: Sequence[SideCondition]) -> Matrix:
    for condition in conditions:
        if not len(points):
            break
        meets = _meets(points, condition)
        for j, value in condition.when:
            meets |= points[:, j] != value
        points = points[meets]
    return points


def _meets(points: Matrix, condition: SideCondition) -> Matrix:
    """Say for each point whether it meets the condition, if that applies."""
    if isinstance(condition, Opaque):
        return np.array(list(map(condition.holds, points.tolist())), dtype=bool)
    if isinstance(condition, AnyOf):
        is_met = np.zeros(len(points), dtype=bool)
        for alternative in condition.alternatives:
            left = np.flatnonzero(~is_met)
            for constraint in alternative:
                left = left[_meets(points[left], Enforced(constraint))] if len(left) else left
            is_met[left] = True
        return is_met
    if isinstance(condition, AllDifferent):
        if len(condition.sums) < 2:
            return np.ones(len(points), dtype=bool)
        values = np.sort(np.stack([_values(points, *each) for each in condition.sums], axis=1), axis=1)
        return np.asarray((values[:, 1:] != values[:, :-1]).all(axis=1))
    if isinstance(condition, Condition):
        ends = as_array(condition.intervals, 2)
        sums = _values(points, condition.terms.items(), 0)
        kind = np.result_type(ends, sums)
        ends, sums = ends.astype(kind), sums.astype(kind)
        return np.asarray(np.searchsorted(ends[:, 0], sums, "right") > np.searchsorted(ends[:, 1], sums))
    constraint = condition.constraint
    excess = _values(points, constraint.terms, -constraint.rhs)
    if constraint.modulus:
        excess = excess % as_array([[constraint.modulus]], 1)[0]
    relation = constraint.relation
    holds = excess == 0 if relation == "=" else excess <= 0 if relation == "<=" else excess >= 0
    return np.asarray(holds != condition.is_negated)


def _values(points: Matrix, terms: Iterable[tuple[int, int]], constant: int) -> Matrix:
    terms = list(terms)
    sums = exact_product(points[:, [j for j, _ in terms]], as_array([[c] for _, c in terms], 1))
    return exact_sum(sums, as_array([[constant]], 1))[:, 0]


def filtering_work(conditions: Sequence[SideCondition]) -> tuple[float, float]:
    """Foresee the seconds of `rows_meeting`: for a call, and for each point."""
    passes = sum(sum(map(len, c.alternatives)) if isinstance(c, AnyOf) else 1 for c in conditions)
    calls = sum(isinstance(condition, Opaque) for condition in conditions)
    terms = 4 * passes + sum(len(condition.positions) for condition in conditions)
    return _WORK_OF_A_PASS * passes, _WORK_OF_A_TERM * terms + _WORK_OF_AN_OPAQUE_CALL * min(calls, 6)
