"""What the generators of a solution set answer: decompositions, optima and minimal points."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import lcm
from typing import TYPE_CHECKING, Literal

import numpy as np

from ..engine import minimal_rows
from ..errors import InputError
from ..geometry import (
    Vector,
    as_array,
    coordinate_map,
    dot,
    exact_product,
    exact_sum,
    plus_multiple,
    sorted_rows,
)
from ..matrices import Matrix
from ..numerals import Rational, int_if_whole, record_text
from ..problem import LinearConstraint, inequalities_of
from ..runs import Tick

if TYPE_CHECKING:
    from .solutions import SolutionSet


@dataclass(frozen=True, slots=True)
class Decomposition:
    """A solution as `s.particular[particular] + basis @ s.basis + free @ s.free`."""

    particular: int
    basis: tuple[int, ...]
    free: tuple[int, ...]

    __repr__ = record_text


@dataclass(frozen=True, slots=True)
class Optimum:
    """The best `value` of an objective and a `point` that has it. Both are None unless it is "optimal"."""

    status: Literal["optimal", "unbounded", "infeasible"]
    value: Rational | None = None
    point: dict[str, int] | None = None

    __repr__ = record_text


def _slack_changes(rows: Matrix, inequalities: Sequence[LinearConstraint]) -> Matrix:
    width = rows.shape[1]
    normals = [[c.signs[0] * entry for entry in c.dense(width)] for c in inequalities]
    return exact_product(rows, as_array(normals, width).T)


def _slacks(rows: Matrix, inequalities: Sequence[LinearConstraint]) -> Matrix:
    constants = as_array([[-c.signs[0] * c.rhs for c in inequalities]], len(inequalities))
    return exact_sum(_slack_changes(rows, inequalities), constants)


def meeting(rows: Matrix, inequalities: Sequence[LinearConstraint]) -> Matrix:
    """Return the rows that meet all the inequalities."""
    return sorted_rows(rows[(_slacks(rows, inequalities) >= 0).all(axis=1)])


def decomposition(solutions: SolutionSet, point: Vector) -> Decomposition:
    """Take basis vectors off while every slack allows. What is left has the slacks of a particular row."""
    inequalities = inequalities_of(solutions.declarations, solutions.constraints)
    left = [inequality.slack(point) for inequality in inequalities]
    costs = _slack_changes(solutions.basis, inequalities)
    multipliers = [0] * len(costs)
    fitting = np.arange(len(costs))
    while len(fitting := fitting[(costs[fitting] <= as_array([left], len(left))).all(axis=1)]):
        i, fitting = int(fitting[0]), fitting[1:]
        cost = costs[i].tolist()
        multipliers[i] = min((room // c for room, c in zip(left, cost, strict=True) if c > 0), default=0)
        left = plus_multiple(left, -multipliers[i], cost)
        point = plus_multiple(point, -multipliers[i], solutions.basis[i].tolist())
    same = (_slacks(solutions.particular, inequalities) == as_array([left], len(left))).all(axis=1)
    for start in np.flatnonzero(same).tolist():
        free = _coordinates(
            solutions.free.tolist(), plus_multiple(point, -1, solutions.particular[start].tolist())
        )
        if free is not None:
            return Decomposition(start, tuple(multipliers), free)
    raise InputError("the rows of this solution set do not generate the solution; were they edited?")


def _coordinates(lines: list[Vector], vector: Vector) -> tuple[int, ...] | None:
    if not lines:
        return None if any(vector) else ()
    rows, denominator = coordinate_map(lines)
    weights = tuple(dot(row, vector) // denominator for row in rows)
    return weights if [dot(weights, column) for column in zip(*lines, strict=True)] == vector else None


def optimum(solutions: SolutionSet, weights: Sequence[Rational], constant: Rational, sign: int) -> Optimum:
    """Minimise for `sign` 1, and maximise for -1."""
    if not len(solutions.particular):
        return Optimum("infeasible")
    scale = lcm(*(weight.denominator for weight in weights))
    column = as_array([[int(sign * scale * weight)] for weight in weights], 1)
    if exact_product(solutions.free, column).any() or (exact_product(solutions.basis, column) < 0).any():
        return Optimum("unbounded")
    values = exact_product(solutions.particular, column)[:, 0]
    best = int(values.argmin())
    point = dict(zip(solutions.variables, solutions.particular[best].tolist(), strict=True))
    return Optimum("optimal", int_if_whole(Fraction(sign * int(values[best]), scale) + constant), point)


def require_floor(solutions: SolutionSet) -> None:
    falling = (solutions.basis < 0).any(axis=0) | (solutions.free != 0).any(axis=0)
    if falling.any():
        name = solutions.variables[int(falling.argmax())]
        raise InputError(f"{name} can fall without end; minimal solutions need a lower bound on it")


def minimal_points(solutions: SolutionSet, tick: Tick) -> Matrix:
    """A nonzero solution lies above its particular row or, if that is zero, above a basis vector."""
    nonzero = (solutions.particular != 0).any(axis=1)
    candidates = solutions.particular[nonzero]
    if not nonzero.all():
        candidates = np.vstack([candidates, solutions.basis])
    plain = all(c.relation == "=" for c in solutions.constraints) and all(
        d.lower == 0 and d.upper is None for d in solutions.declarations
    )
    return sorted_rows(candidates if plain else minimal_rows(candidates, tick))
