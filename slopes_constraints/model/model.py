"""The Model: where variables are declared and constraints collected."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, Self

import numpy as np

from ..answers import SolutionSet, lazy_points, minimal_points, solution_set_of
from ..errors import ModelError
from ..matrices import Matrix
from ..problem import (
    Condition,
    Declaration,
    LinearConstraint,
    Problem,
    StandardForm,
    checked_declaration,
    checked_declarations,
    integer_constraint,
    narrowed_by_user,
    standardise,
)
from ..runs import Budget, Progress, checked_options
from ..search import Point
from .expressions import Constraint, Expression, Variable
from .vectors import ExpressionVector


class Model:
    """Linear constraints over named natural and integer variables.

    >>> model = Model()
    >>> x, y = model.natural("x"), model.natural("y")
    >>> model.add(2 * x >= 3 * y)
    >>> model.solve().basis.tolist()
    [[1, 0], [2, 1], [3, 2]]
    """

    def __init__(self) -> None:
        self._variables: dict[str, Variable] = {}
        self._constraints: list[LinearConstraint] = []
        self._conditions: list[Condition] = []

    @property
    def variables(self) -> tuple[Variable, ...]:
        """The variables in declared order, which is the order of a solution's columns."""
        return tuple(self._variables.values())

    def __getitem__(self, name: str) -> Variable:
        """Return the variable of this name."""
        if name not in self._variables:
            raise ModelError(f"the model has no variable named {name!r}")
        return self._variables[name]

    def __contains__(self, name: object) -> bool:
        return name in self._variables

    def natural(self, name: str, lower: object = None, upper: object = None) -> Variable:
        """Declare a variable over 0, 1, 2, ...

        Args:
            name: Printable text that no other variable of the model has.
            lower: An inclusive lower bound, or None.
            upper: An inclusive upper bound, or None.

        Returns:
            The variable, to build expressions from.

        Raises:
            ModelError: The name is taken, or a bound is no exact number or `lower` is negative.

        >>> Model().natural("x", upper=9)
        x
        """
        return self._declare([checked_declaration(name, "natural", lower, upper)])[0]

    def integer(self, name: str, lower: object = None, upper: object = None) -> Variable:
        """Declare a variable of either sign.

        Args:
            name: Printable text that no other variable of the model has.
            lower: An inclusive lower bound, or None.
            upper: An inclusive upper bound, or None.

        Returns:
            The variable, to build expressions from.

        Raises:
            ModelError: The name is taken, or a bound is no exact number.

        >>> Model().integer("t", -5, 5)
        t
        """
        return self._declare([checked_declaration(name, "integer", lower, upper)])[0]

    def naturals(self, name: str, count: int, lower: object = None, upper: object = None) -> ExpressionVector:
        """Declare the naturals `name[0]` to `name[count - 1]`.

        Args:
            name: What their names start with.
            count: How many.
            lower: Inclusive lower bounds: None, one value, or one for each.
            upper: Inclusive upper bounds, likewise.

        Returns:
            An `ExpressionVector` of them.

        Raises:
            ModelError: A name is taken, or the count or a bound is invalid.

        >>> Model().naturals("x", 2, upper=[4, 9])
        [x[0], x[1]]
        """
        return ExpressionVector(self._declare(checked_declarations(name, count, "natural", lower, upper)))

    def integers(self, name: str, count: int, lower: object = None, upper: object = None) -> ExpressionVector:
        """Declare the integers `name[0]` to `name[count - 1]`.

        Args:
            name: What their names start with.
            count: How many.
            lower: Inclusive lower bounds: None, one value, or one for each.
            upper: Inclusive upper bounds, likewise.

        Returns:
            An `ExpressionVector` of them.

        Raises:
            ModelError: A name is taken, or the count or a bound is invalid.

        >>> Model().integers("x", 2, upper=[4, 9])
        [x[0], x[1]]
        """
        return ExpressionVector(self._declare(checked_declarations(name, count, "integer", lower, upper)))

    def add(self, *constraints: Constraint | bool | np.bool_ | Iterable[object]) -> None:
        """Add constraints. If one is refused, none is added.

        Args:
            constraints: Constraints, or iterables of them. True and False are accepted, since a comparison
                that happens to hold no variable gives them.

        Raises:
            ModelError: One is no constraint, or has a variable of another model.

        >>> model = Model()
        >>> x, y = model.natural("x"), model.natural("y")
        >>> model.add(x + y == 3, [x <= 2, y % 2 == 1])
        >>> model
        <Model: 2 variables, 3 constraints>
        """
        self._constraints += list(self._normalised(constraints))

    def standard_form(self) -> StandardForm:
        """Return the system AX = 0 over the naturals that stands for the model.

        Raises:
            ModelError: The model has side conditions, which no such system can state.

        >>> model = Model()
        >>> x, y = model.natural("x"), model.natural("y")
        >>> model.add(2 * x == 3 * y + 1)
        >>> model.standard_form().matrix.tolist()
        [[2, -3, -1]]
        """
        return standardise(linear_problem_of(self)).form()

    def solve(
        self,
        method: str = "auto",
        time_limit: float | None = None,
        *,
        threads: int | None = None,
        max_solutions: int | None = None,
        memory_limit: int | None = None,
        progress: Callable[[Progress], object] | None = None,
        executor: Any = None,
    ) -> SolutionSet:
        """Return all the solutions, as a few rows that generate the others.

        Args:
            method: "auto", "slopes", "subset-sum", "completion" or "triangulation". All give the same set.
            time_limit: Stop after this many seconds.
            max_solutions: Stop on finding more rows than this.
            threads: How many to use; by default the cores available.
            memory_limit: Stop once the process has grown by this many bytes.
            progress: A function that is given a `Progress` ten times a second.
            executor: A `concurrent.futures.Executor` or a Dask `Client`, which gets the work as tasks.

        Returns:
            A `SolutionSet`. An infeasible model gives one with no rows.

        Raises:
            InputError: An option is invalid.
            LimitExceeded: A limit stopped the run. Its `partial` is None or `IncompleteSolutions`.

        >>> model = Model()
        >>> x, y = model.natural("x"), model.natural("y")
        >>> model.add(3 * x == 5 * y + 1)
        >>> model.solve().particular.tolist()
        [[2, 1]]
        """
        budget = Budget(time_limit, max_solutions, memory_limit, progress)
        return solution_set_of(self._problem(), checked_options(budget, method, threads, executor))

    def points(
        self, lower: object = None, upper: object = None, *, time_limit: float | None = None
    ) -> Iterator[Point]:
        """Yield each solution once, lazily, without solving for a basis. The order is fixed but unsorted.

        Args:
            lower: Narrower lower bounds: one value for all, one for each, or a mapping by name.
            upper: Narrower upper bounds, likewise.
            time_limit: Stop after this many seconds from the call.

        Returns:
            An iterator of tuples, in declared order of the variables.

        Raises:
            InputError: The constraints and bounds together leave a variable unbounded.
            LimitExceeded: The time ran out.

        >>> model = Model()
        >>> x, y = model.natural("x"), model.natural("y")
        >>> model.add(x == 2 * y)
        >>> sorted(model.points(upper=4))
        [(0, 0), (2, 1), (4, 2)]
        """
        tick = Budget(time_limit).tick
        return lazy_points(narrowed_by_user(self._problem(), lower, upper), tick)

    def minimal_solutions(self, *, time_limit: float | None = None) -> Matrix:
        """Return the nonzero solutions with no other nonzero solution at or below them in every variable.

        Upper bounds only prune this search, so it is far cheaper than `solve()` where they are wide.

        Args:
            time_limit: Stop after this many seconds.

        Returns:
            An array of sorted rows.

        Raises:
            InputError: A variable has no lower bound.
            LimitExceeded: The time ran out.

        >>> model = Model()
        >>> x, y = model.natural("x"), model.natural("y")
        >>> model.add(x + y >= 1)
        >>> model.minimal_solutions().tolist()
        [[0, 1], [1, 0]]
        """
        return minimal_points(self._problem(), Budget(time_limit))

    def copy(self) -> Self:
        """Return a model on the same variables, to which more can be added without changing this one.

        >>> model = Model()
        >>> x, y = model.natural("x"), model.natural("y")
        >>> twin = model.copy()
        >>> twin.add(x <= y)
        >>> model
        <Model: 2 variables, 0 constraints>
        """
        twin = object.__new__(type(self))
        vars(twin).update(vars(self))
        twin._variables = dict(self._variables)
        twin._constraints, twin._conditions = list(self._constraints), list(self._conditions)
        return twin

    __copy__ = copy

    def __repr__(self) -> str:
        return f"<Model: {len(self._variables)} variables, {len(self._constraints)} constraints>"

    def __setstate__(self, state: dict[str, Any]) -> None:
        # A stored pickle may have no side conditions, or have them under the name `_holes`.
        vars(self).update(state)
        vars(self).setdefault("_conditions", vars(self).pop("_holes", []))

    def _problem(self) -> Problem:
        variables = tuple(variable._declaration for variable in self._variables.values())
        return Problem(variables, tuple(self._constraints), tuple(self._conditions))

    def _take_over(self, problem: Problem) -> None:
        """Fill an empty model."""
        self._declare(problem.variables)
        self._constraints += problem.constraints
        self._conditions += problem.conditions

    def _declare(self, declared: Sequence[Declaration]) -> list[Variable]:
        for new in declared:
            if new.name in self._variables:
                raise ModelError(f"the model already has a variable named {new.name}")
        variables = [Variable(d, position) for position, d in enumerate(declared, len(self._variables))]
        self._variables.update((variable.name, variable) for variable in variables)
        return variables

    def _normalised(self, items: Iterable[object]) -> Iterator[LinearConstraint]:
        for item in items:
            if isinstance(item, Constraint):
                for variable in item._terms:
                    if self._variables.get(variable.name) is not variable:
                        raise ModelError(f"the variable {variable.name} belongs to another model")
                terms = {variable._position: coefficient for variable, coefficient in item._terms.items()}
                yield integer_constraint(terms, item._comparison, item._rhs, item._modulus)
            elif isinstance(item, bool | np.bool_):
                if not item:
                    yield LinearConstraint((), "=", 1)
            elif isinstance(item, np.ndarray):
                yield from self._normalised(item.flat)
            elif isinstance(item, str):
                raise ModelError(f"{item!r:.60} is text; slopes_constraints.solve() reads constraint text")
            elif isinstance(item, Iterable) and not isinstance(item, bytes | Mapping):
                yield from self._normalised(item)
            else:
                advice = "; compare it with ==, <= or >=" if isinstance(item, Expression) else ""
                raise ModelError(f"{item!r:.60} is not a constraint{advice}")


def model_of(problem: Problem) -> Model:
    model = Model()
    model._take_over(problem)
    return model


def problem_of(model: Model) -> Problem:
    """Return everything that the model says now. Later additions to it do not show."""
    if not isinstance(model, Model):
        raise ModelError(f"expected a Model, not {type(model).__name__}")
    return model._problem()


def linear_problem_of(model: Model) -> Problem:
    """As `problem_of`, for a caller that cannot honour side conditions and must not drop them."""
    problem = problem_of(model)
    if problem.conditions:
        names = " and ".join(problem.variables[j].name for j in list(problem.conditions[0].terms)[:3])
        raise ModelError(f"a domain or != on {names} has holes, which linear constraints cannot state")
    return problem
