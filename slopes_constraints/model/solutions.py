"""The answer to a model."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from ..errors import InputError
from ..matrices import Matrix
from ..numerals import Rational, whole_number
from ..problem import Declaration, LinearConstraint, inequalities_of
from ..runs import Budget, no_tick
from ..search import Point, points_of, solution_segments
from .by_name import in_declared_order, read_objective, read_point, within
from .display import ROLES, summary_html, summary_text
from .generators import Decomposition, Optimum, decomposition, meeting, minimal_points, optimum, require_floor


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class SolutionSet:
    """Every solution is a row of `particular`, plus a natural combination of the rows of `basis`, plus an
    integer combination of the rows of `free`; and every such sum is a solution. No row is redundant.

    Each array has sorted rows and one column for each variable. It is int64, or of dtype object when an
    entry does not fit. An infeasible model has no row in any of them.
    """

    particular: Matrix
    basis: Matrix
    free: Matrix
    declarations: tuple[Declaration, ...]
    constraints: tuple[LinearConstraint, ...]
    has_holes: bool = False  # the model also ruled out values inside its ranges, which only the rows show

    complete: ClassVar[bool] = True

    @property
    def variables(self) -> tuple[str, ...]:
        """The names of the columns."""
        return tuple(declaration.name for declaration in self.declarations)

    @property
    def is_empty(self) -> bool:
        return not len(self.particular)

    @property
    def is_finite(self) -> bool:
        """If so, `particular` lists every solution."""
        return not len(self.basis) and not len(self.free)

    def __bool__(self) -> bool:
        return not self.is_empty

    def __contains__(self, point: object) -> bool:
        """Say whether the values, in declared order or by name, are a solution."""
        return self._fault(read_point(point, self.variables)) is None

    def decompose(self, point: object) -> Decomposition:
        """Write a solution in terms of the generators. Where there are several ways, this is one."""
        values = read_point(point, self.variables)
        if fault := self._fault(values):
            raise InputError(f"the point is no solution: {fault}")
        return decomposition(self, list(map(int, values)))

    def minimal_solutions(self) -> Matrix:
        """Return the nonzero solutions with no other nonzero solution at or below them in every variable."""
        require_floor(self)
        return minimal_points(self, no_tick)

    def minimize(self, objective: object) -> Optimum:
        """The objective is an expression, a weight for each variable, or weights by name."""
        return optimum(self, *read_objective(objective, self.variables), 1)

    def maximize(self, objective: object) -> Optimum:
        """The objective is an expression, a weight for each variable, or weights by name."""
        return optimum(self, *read_objective(objective, self.variables), -1)

    def points(
        self, lower: object = None, upper: object = None, *, time_limit: float | None = None
    ) -> Iterator[Point]:
        """Yield each solution within the bounds once, lazily, as `Model.points` does."""
        tick = Budget(time_limit).tick
        variables = within(self.declarations, lower, upper)
        if self.is_finite:
            rows = meeting(self.particular, inequalities_of(variables, ()))
            return (tuple(row.tolist()) for row in rows)
        return points_of(solution_segments(variables, self.constraints, tick), tick)

    def as_dicts(self, rows: Iterable[object]) -> list[dict[str, int]]:
        """Return rows, such as `basis` or `points(...)`, as dictionaries by name."""
        names = self.variables
        listed = (in_declared_order(row, names, "a row") for row in rows)
        return [{name: whole_number(x, name) for name, x in zip(names, row, strict=True)} for row in listed]

    def __eq__(self, other: object) -> bool:
        """Two sets are equal when they have the same names and the same rows."""
        if not isinstance(other, SolutionSet):
            return NotImplemented
        same_rows = (np.array_equal(getattr(self, role), getattr(other, role)) for role in ROLES)
        return self.variables == other.variables and all(same_rows)

    def __repr__(self) -> str:
        return summary_text(self)

    def _repr_html_(self) -> str:
        return summary_html(self)

    def _fault(self, values: Sequence[Rational]) -> str | None:
        for name, value in zip(self.variables, values, strict=True):
            if value.denominator != 1:
                return f"{name} is not an integer"
        point = list(map(int, values))
        for condition in (*inequalities_of(self.declarations, ()), *self.constraints):
            if not condition.holds(point):
                return f"it breaks {condition.text(self.variables):.200}"
        if self.has_holes:
            row = bisect_left(range(len(self.particular)), point, key=lambda i: self.particular[i].tolist())
            if self.particular[row : row + 1].tolist() != [point]:
                return "it is not one of the rows"
        return None


@dataclass(frozen=True, slots=True, eq=False)
class IncompleteSolutions:
    """What a stopped run had found. Sums of these rows are solutions, but other solutions may be missing."""

    variables: tuple[str, ...]
    particular: Matrix
    basis: Matrix
    free: Matrix

    complete: ClassVar[bool] = False
