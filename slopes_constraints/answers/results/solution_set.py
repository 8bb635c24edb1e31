"""The answer to a model."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from math import inf
from typing import Any, ClassVar, Unpack

import numpy as np

from ...errors import InputError, ModelError
from ...extras import require
from ...matrices import Matrix
from ...numerals import Rational, whole_number
from ...problem import Declaration, LinearConstraint, Problem, in_declared_order, narrowed_by_user, read_point
from ...problem.forms import rows_satisfying
from ...runs import RunOptions, no_tick, run_options
from ...search import Point
from ..routes import Generators, lazy_points, least_nonzero_sums
from .decomposition import Decomposition, decompose_point
from .display import ROLES, summary_html, summary_text
from .optimum import Optimum, optimum_among


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class SolutionSet:
    """Every solution is a row of `particular`, plus a natural combination of the rows of `basis`, plus an
    integer combination of the rows of `free`; and every such sum is a solution. No row is redundant.

    Each array has sorted rows and one column for each variable. It is int64, or of dtype object when an
    entry does not fit. An infeasible model has no row in any of them.

    >>> import slopes_constraints as sc
    >>> s = sc.solve("3x = 5y + 1")
    >>> s.particular.tolist(), s.basis.tolist(), (7, 4) in s
    ([[2, 1]], [[5, 3]], True)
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

    def __len__(self) -> int:
        """The number of solutions. An infinite set raises `ModelError`."""
        if not self.is_finite:
            raise ModelError(
                "this set is infinite; particular and basis generate it, and points(upper=...) lists a part"
            )
        return len(self.particular)

    def __iter__(self) -> Iterator[Point]:
        """Yield the solutions as tuples, in sorted order. An infinite set raises `ModelError`."""
        return (tuple(self.particular[row].tolist()) for row in range(len(self)))

    def __contains__(self, point: object) -> bool:
        """Say whether the values, in declared order or by name, are a solution."""
        return self._fault(read_point(point, self.variables)) is None

    def count(self) -> int | float:
        """Return how many solutions there are, or `math.inf`.

        >>> import slopes_constraints as sc
        >>> sc.solve("x + y = 3").count(), sc.solve("x = y").count()
        (4, inf)
        """
        return len(self.particular) if self.is_finite else inf

    def decompose(self, point: object) -> Decomposition:
        """Write a solution in terms of the generators. Where there are several ways, this is one.

        Args:
            point: A value for each variable, in declared order or by name.

        Returns:
            A `Decomposition`: which particular row, and how often each other row is added.

        Raises:
            InputError: The point is no solution. The message says which constraint it breaks.

        >>> import slopes_constraints as sc
        >>> s = sc.solve("3x = 5y + 1")
        >>> s.decompose([12, 7])
        Decomposition(particular=0, basis=(2,), free=())
        """
        values = read_point(point, self.variables)
        if fault := self._fault(values):
            raise InputError(f"the point is no solution: {fault}")
        return decompose_point(self._generators(), self._problem(), list(map(int, values)))

    def minimal_solutions(self) -> Matrix:
        """Return the nonzero solutions with no other nonzero solution at or below them in every variable.

        Returns:
            An array of sorted rows.

        Raises:
            InputError: A variable has no lower bound.

        >>> import slopes_constraints as sc
        >>> s = sc.solve("3x = 5y + 1")
        >>> s.minimal_solutions().tolist()
        [[2, 1]]
        """
        return least_nonzero_sums(self._generators(), self._problem(), no_tick)

    def minimize(self, objective: object) -> Optimum:
        """Return the least value of a linear objective on the set.

        Args:
            objective: An expression, its text, a weight for each variable, or weights by name.

        Returns:
            An `Optimum`.

        Raises:
            InputError: A weight is no exact number, or a name is no variable's.

        >>> import slopes_constraints as sc
        >>> s = sc.solve("3x = 5y + 1")
        >>> s.minimize([1, 1])
        Optimum(status='optimal', value=3, point={'x': 2, 'y': 1})
        """
        return optimum_among(self._generators(), self._problem(), objective, "minimize")

    def maximize(self, objective: object) -> Optimum:
        """Return the greatest value of a linear objective on the set.

        Args:
            objective: An expression, its text, a weight for each variable, or weights by name.

        Returns:
            An `Optimum`.

        Raises:
            InputError: A weight is no exact number, or a name is no variable's.

        >>> import slopes_constraints as sc
        >>> s = sc.solve("3x = 5y + 1")
        >>> s.maximize([1, 1])
        Optimum(status='unbounded', value=None, point=None)
        """
        return optimum_among(self._generators(), self._problem(), objective, "maximize")

    def points(
        self, lower: object = None, upper: object = None, **options: Unpack[RunOptions]
    ) -> Iterator[Point]:
        """Yield each solution within the bounds once, lazily.

        Args:
            lower: Narrower lower bounds: one value for all, one for each, or a mapping by name.
            upper: Narrower upper bounds, likewise.
            options: As for `Model.points`.

        Returns:
            An iterator of tuples, in declared order of the variables.

        Raises:
            InputError: The constraints and bounds together leave a variable unbounded.
            LimitExceeded: A limit stopped the run.

        >>> import slopes_constraints as sc
        >>> s = sc.solve("3x = 5y + 1")
        >>> sorted(s.points(upper=10))
        [(2, 1), (7, 4)]
        """
        checked = run_options("native", **options)
        problem = narrowed_by_user(self._problem(), lower, upper)
        if self.is_finite:
            rows = rows_satisfying(self.particular, problem.bound_constraints())
            return (tuple(row.tolist()) for row in rows)
        return lazy_points(problem, None, checked)

    def as_dicts(self, rows: Iterable[object]) -> list[dict[str, int]]:
        """Return rows, such as `basis` or `points(...)`, as dictionaries by name.

        Raises:
            InputError: A row has the wrong length, or an entry that is no integer.

        >>> import slopes_constraints as sc
        >>> s = sc.solve("3x = 5y + 1")
        >>> s.as_dicts(s.basis)
        [{'x': 5, 'y': 3}]
        """
        names = self.variables
        listed = (in_declared_order(row, names, "a row") for row in rows)
        return [{name: whole_number(x, name) for name, x in zip(names, row, strict=True)} for row in listed]

    def to_pandas(self) -> Any:
        """Return the rows as a pandas frame, with a column for each variable and their roles as the index.

        Raises:
            MissingExtra: pandas is not installed.

        >>> import slopes_constraints as sc
        >>> sc.solve("3x = 5y + 1").to_pandas().loc["basis"].to_dict()
        {'x': 5, 'y': 3}
        """
        pandas = require("pandas", "pandas")
        by_role = self._rows_by_role()
        roles = pandas.Index([role for role, rows in by_role.items() for _ in range(len(rows))], name="role")
        rows = np.vstack(list(by_role.values()))
        return pandas.DataFrame(rows, roles, list(self.variables), rows.dtype)

    def __eq__(self, other: object) -> bool:
        """Two sets are equal when they have the same names and the same rows."""
        if not isinstance(other, SolutionSet):
            return NotImplemented
        same_rows = (np.array_equal(getattr(self, role), getattr(other, role)) for role in ROLES)
        return self.variables == other.variables and all(same_rows)

    def __repr__(self) -> str:
        return summary_text(self.variables, self._rows_by_role())

    def _repr_html_(self) -> str:
        return summary_html(self.variables, self._rows_by_role())

    def _rows_by_role(self) -> dict[str, Matrix]:
        return {role: getattr(self, role) for role in ROLES}

    def _generators(self) -> Generators:
        return Generators(self.particular, self.basis, self.free)

    def _problem(self) -> Problem:
        """The linear part of the model that was solved."""
        return Problem(self.declarations, self.constraints)

    def _fault(self, values: Sequence[Rational]) -> str | None:
        """Say why the values are no solution, or return None if they are one."""
        for name, value in zip(self.variables, values, strict=True):
            if value.denominator != 1:
                return f"{name} is not an integer"
        point = list(map(int, values))
        for condition in self._problem().all_rows():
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
