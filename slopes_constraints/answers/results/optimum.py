"""The best value of a linear objective, and how it is read from the generators of the solutions."""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction
from math import lcm
from typing import Any, ClassVar, Literal

from ...errors import failed_check
from ...geometry import as_array, exact_product
from ...numerals import Rational, int_if_whole, record_text
from ...problem import Problem, read_objective
from ..routes import Generators


@dataclass(frozen=True)
class Optimum:
    """The best `value` of an objective and a `point` that has it. Both are None unless it is "optimal".

    `proved_by` is "cp_sat" if the status rests on CP-SAT's word, and otherwise names our own route. It is
    None in a stored result that does not say, and is no part of equality.
    """

    status: Literal["optimal", "unbounded", "infeasible"]
    value: Rational | None = None
    point: dict[str, int] | None = None
    proved_by: str | None = field(default=None, compare=False, repr=False)

    complete: ClassVar[bool] = True

    __repr__ = record_text

    def __setstate__(self, state: dict[str, Any] | list[Any]) -> None:
        # A stored pickle may list the first three fields.
        named = state if isinstance(state, dict) else zip(("status", "value", "point"), state, strict=True)
        vars(self).update(named)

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


def optimum_among(found: Generators, problem: Problem, objective: object, sense: str) -> Optimum:
    """`sense` is "minimize" or "maximize".

    A direction or a line that improves the objective does so without end. If none does, one of the points is
    best.
    """
    weights, constant = read_objective(objective, problem.names)
    if not len(found.points):
        return Optimum("infeasible", proved_by="basis")
    sign = 1 if sense == "minimize" else -1
    scale = lcm(*(weight.denominator for weight in weights))
    column = as_array([[int(sign * scale * weight)] for weight in weights], 1)
    if exact_product(found.lines, column).any() or (exact_product(found.directions, column) < 0).any():
        return Optimum("unbounded", proved_by="basis")
    values = exact_product(found.points, column)[:, 0]
    best = int(values.argmin())
    point = found.points[best].tolist()
    if not problem.is_solved_by(point):
        raise failed_check("the best row of this solution set is no solution")
    value = int_if_whole(Fraction(sign * int(values[best]), scale) + constant)
    return Optimum("optimal", value, dict(zip(problem.names, point, strict=True)), "basis")
