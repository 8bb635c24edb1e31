"""Writes a solution as a sum of generators.

No direction lowers a slack. So a direction can be taken off a solution exactly when every slack has room for
it, and a solution from which none can be taken is a particular one, up to the free lattice.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...errors import InputError
from ...geometry import Vector, as_array, combination, coordinate_map, dot, plus_multiple
from ...numerals import record_text
from ...problem import Problem
from ...problem.forms import slack_changes, slacks_at
from ..routes import Generators


@dataclass(frozen=True, slots=True)
class Decomposition:
    """A solution as `s.particular[particular] + basis @ s.basis + free @ s.free`."""

    particular: int
    basis: tuple[int, ...]
    free: tuple[int, ...]

    __repr__ = record_text


def decompose_point(found: Generators, problem: Problem, point: Vector) -> Decomposition:
    """Take basis vectors off while every slack allows. What is left has the slacks of a particular row."""
    inequalities = problem.inequalities()
    left = [inequality.slack(point) for inequality in inequalities]
    costs = slack_changes(found.directions, inequalities)
    multipliers = [0] * len(costs)
    fitting = np.arange(len(costs))
    while len(fitting := fitting[(costs[fitting] <= as_array([left], len(left))).all(axis=1)]):
        i = int(fitting[0])
        fitting = fitting[1:]
        cost = costs[i].tolist()
        multipliers[i] = min((room // c for room, c in zip(left, cost, strict=True) if c > 0), default=0)
        left = plus_multiple(left, -multipliers[i], cost)
        point = plus_multiple(point, -multipliers[i], found.directions[i].tolist())
    same = (slacks_at(found.points, inequalities) == as_array([left], len(left))).all(axis=1)
    for start in np.flatnonzero(same).tolist():
        free = _coordinates(found.lines.tolist(), plus_multiple(point, -1, found.points[start].tolist()))
        if free is not None:
            return Decomposition(start, tuple(multipliers), free)
    raise InputError("the rows of this solution set do not generate the solution; were they edited?")


def _coordinates(lines: list[Vector], vector: Vector) -> tuple[int, ...] | None:
    """Return the integer weights that give the vector from the lines, or None if there are none."""
    if not lines:
        return None if any(vector) else ()
    rows, denominator = coordinate_map(lines)
    weights = tuple(dot(row, vector) // denominator for row in rows)
    return weights if combination(weights, lines) == vector else None
