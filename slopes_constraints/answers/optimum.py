"""The best value of a linear objective, and how it is read from the generators of the solutions."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import lcm
from typing import ClassVar, Literal

from ..geometry import as_array, exact_product
from ..numerals import Rational, int_if_whole, record_text
from ..problem import read_objective
from .generators import Generators


@dataclass(frozen=True, slots=True)
class Optimum:
    """The best `value` of an objective and a `point` that has it. Both are None unless it is "optimal"."""

    status: Literal["optimal", "unbounded", "infeasible"]
    value: Rational | None = None
    point: dict[str, int] | None = None

    complete: ClassVar[bool] = True

    __repr__ = record_text

    @property
    def bound(self) -> Rational | None:
        """The value that no solution betters. For a proved optimum it is `value`."""
        return self.value


@dataclass(frozen=True, slots=True)
class IncompleteOptimum:
    """What a stopped optimisation had found. It is not proved to be the best.

    `point` is the best solution so far and `value` its objective; both are None if none was found. No
    solution is better than `bound`, which is None if no such value is known yet.
    """

    value: Rational | None
    point: dict[str, int] | None
    bound: Rational | None

    complete: ClassVar[bool] = False
    status: ClassVar[str] = "unproved"

    __repr__ = record_text


def optimum_among(found: Generators, names: Sequence[str], objective: object, sign: int) -> Optimum:
    """Minimise for `sign` 1, and maximise for -1.

    A direction or a line that improves the objective does so without end. If none does, one of the points is
    best.
    """
    weights, constant = read_objective(objective, names)
    if not len(found.points):
        return Optimum("infeasible")
    scale = lcm(*(weight.denominator for weight in weights))
    column = as_array([[int(sign * scale * weight)] for weight in weights], 1)
    if exact_product(found.lines, column).any() or (exact_product(found.directions, column) < 0).any():
        return Optimum("unbounded")
    values = exact_product(found.points, column)[:, 0]
    best = int(values.argmin())
    point = dict(zip(names, found.points[best].tolist(), strict=True))
    return Optimum("optimal", int_if_whole(Fraction(sign * int(values[best]), scale) + constant), point)
