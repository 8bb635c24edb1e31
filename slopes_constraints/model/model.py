"""The Model: where variables are declared and constraints collected."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import Any, Self

import numpy as np

from ..answers import (
    Optimum,
    SolutionSet,
    check_search_method,
    count_of,
    first_point,
    lazy_points,
    minimal_points,
    optimum_of,
    solution_set_of,
)
from ..doubts import Doubts
from ..errors import ModelError
from ..matrices import Matrix
from ..problem import (
    Hull,
    LinearConstraint,
    Problem,
    SideCondition,
    StandardForm,
    narrowed_by_user,
    read_positions,
    recovered_hull,
    standardise,
    sum_text,
)
from ..runs import Budget, Options, Progress, Tick, checked_options
from ..search import Point
from .additions import Additions, Objective, expression_from_text
from .constraints import Statement
from .declared import DeclaredVariables
from .expressions import Expression
from .from_sympy import is_sympy, sympy_sum_text
from .text import Text, doubt_slips, problem_lines, read_bare_statements, read_statements, written_name


class Model(DeclaredVariables):
    """Linear constraints and side conditions over named natural, integer and Boolean variables.

    >>> model = Model()
    >>> x, y = model.natural("x"), model.natural("y")
    >>> model.add(2 * x >= 3 * y)
    >>> model.solve().basis.tolist()
    [[1, 0], [2, 1], [3, 2]]
    """

    def __init__(self) -> None:
        super().__init__()
        self._constraints: list[LinearConstraint] = []
        self._conditions: list[SideCondition] = []
        self._objective: Objective | None = None
        self._hulls: tuple[Hull, ...] = ()

    @property
    def objective(self) -> Objective | None:
        """What its text asked for, as "minimize" or "maximize" and an expression, or None."""
        return self._objective

    def add(self, *constraints: Statement | str | bool | np.bool_ | Iterable[object]) -> None:
        """Add constraints. If one is refused, none is added.

        Args:
            constraints: Constraints, constraint text, SymPy relations, or iterables of them. True and False
                are accepted, since a comparison that happens to hold no variable gives them.

        Raises:
            ModelError: One is no constraint, or has a variable of another model.
            ParseError: Text cannot be read, or has a name that neither it nor the model declares.

        >>> model = Model()
        >>> x, y = model.natural("x"), model.natural("y")
        >>> model.add(x + y == 3, [x != 2, "y = 1 mod 2"])
        >>> model
        <Model: 2 variables, 3 constraints>
        """
        additions = Additions(self._variables, self._objective)
        additions.take(constraints)
        self._keep(additions)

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

    def first(
        self,
        *,
        method: str = "auto",
        time_limit: float | None = None,
        threads: int | None = None,
        memory_limit: int | None = None,
        progress: Callable[[Progress], object] | None = None,
        executor: Any = None,
    ) -> dict[str, int] | None:
        """Return some solution, without looking for the others.

        Args:
            method: "auto"; "native", which never asks CP-SAT; or "cp_sat", which leaves it the search.
            time_limit: Stop after this many seconds.
            threads: How many to use; by default the cores available.
            memory_limit: Stop once the process has grown by this many bytes.
            progress: A function that is given a `Progress` ten times a second.
            executor: A `concurrent.futures.Executor` or a Dask `Client`, which gets the work as tasks.

        Returns:
            The value of each variable by name, or None if it is proved that there is no solution.

        Raises:
            InputError: An option is invalid.
            LimitExceeded: A limit stopped the run.

        >>> model = Model()
        >>> x, y = model.natural("x"), model.natural("y")
        >>> model.add(3 * x + 5 * y == 11)
        >>> model.first()
        {'x': 2, 'y': 1}
        """
        point = first_point(
            self._problem(), _search_options(time_limit, threads, memory_limit, progress, executor, method)
        )
        return None if point is None else dict(zip(self._variables, point, strict=True))

    def minimize(
        self,
        objective: object,
        *,
        method: str = "auto",
        time_limit: float | None = None,
        threads: int | None = None,
        memory_limit: int | None = None,
        progress: Callable[[Progress], object] | None = None,
        executor: Any = None,
    ) -> Optimum:
        """Return the least value of an objective and a solution that has it, without listing others.

        Args:
            objective: An expression, its text, a weight for each variable, or weights by name.
            method: "auto"; "native", which never asks CP-SAT; or "cp_sat", which leaves it the search.
            time_limit: Stop after this many seconds.
            threads: How many to use; by default the cores available.
            memory_limit: Stop once the process has grown by this many bytes.
            progress: A function that is given a `Progress` ten times a second.
            executor: A `concurrent.futures.Executor` or a Dask `Client`, which gets the work as tasks.

        Returns:
            An `Optimum`, which is proved. Its `status` is "optimal", "unbounded" or "infeasible".

        Raises:
            InputError: The objective or an option is invalid.
            LimitExceeded: A limit stopped the run. Its `partial` has the best `point` so far, that
                point's `value`, and a `bound` that no solution betters.

        >>> model = Model()
        >>> x, y = model.natural("x"), model.natural("y")
        >>> model.add(3 * x + 5 * y == 22)
        >>> model.minimize(x + y)
        Optimum(status='optimal', value=6, point={'x': 4, 'y': 2})
        """
        options = _search_options(time_limit, threads, memory_limit, progress, executor, method)
        return self._optimum(objective, "minimize", options)

    def maximize(
        self,
        objective: object,
        *,
        method: str = "auto",
        time_limit: float | None = None,
        threads: int | None = None,
        memory_limit: int | None = None,
        progress: Callable[[Progress], object] | None = None,
        executor: Any = None,
    ) -> Optimum:
        """Return the greatest value of an objective and a solution that has it, without listing others.

        Args:
            objective: An expression, its text, a weight for each variable, or weights by name.
            method: "auto"; "native", which never asks CP-SAT; or "cp_sat", which leaves it the search.
            time_limit: Stop after this many seconds.
            threads: How many to use; by default the cores available.
            memory_limit: Stop once the process has grown by this many bytes.
            progress: A function that is given a `Progress` ten times a second.
            executor: A `concurrent.futures.Executor` or a Dask `Client`, which gets the work as tasks.

        Returns:
            An `Optimum`, which is proved. Its `status` is "optimal", "unbounded" or "infeasible".

        Raises:
            InputError: The objective or an option is invalid.
            LimitExceeded: A limit stopped the run. Its `partial` has the best `point` so far, that
                point's `value`, and a `bound` that no solution betters.

        >>> model = Model()
        >>> x, y = model.natural("x"), model.natural("y")
        >>> model.add(3 * x + 5 * y == 22)
        >>> model.maximize("2x - y")
        Optimum(status='optimal', value=6, point={'x': 4, 'y': 2})
        """
        options = _search_options(time_limit, threads, memory_limit, progress, executor, method)
        return self._optimum(objective, "maximize", options)

    def optimize(
        self,
        *,
        method: str = "auto",
        time_limit: float | None = None,
        threads: int | None = None,
        memory_limit: int | None = None,
        progress: Callable[[Progress], object] | None = None,
        executor: Any = None,
    ) -> Optimum:
        """Return the optimum of the objective that the model's text stated.

        Args:
            method: "auto"; "native", which never asks CP-SAT; or "cp_sat", which leaves it the search.
            time_limit: Stop after this many seconds.
            threads: How many to use; by default the cores available.
            memory_limit: Stop once the process has grown by this many bytes.
            progress: A function that is given a `Progress` ten times a second.
            executor: A `concurrent.futures.Executor` or a Dask `Client`, which gets the work as tasks.

        Returns:
            An `Optimum`, which is proved. Its `status` is "optimal", "unbounded" or "infeasible".

        Raises:
            InputError: The objective or an option is invalid.
            LimitExceeded: A limit stopped the run. Its `partial` has the best `point` so far, that
                point's `value`, and a `bound` that no solution betters.

        >>> import slopes_constraints as sc
        >>> sc.parse("maximize 2x + 3y; 3x + 5y <= 11").optimize().point
        {'x': 2, 'y': 1}
        """
        if self._objective is None:
            raise ModelError("the model has no objective; pass one to minimize() or maximize()")
        sense, objective = self._objective
        return self._optimum(
            objective, sense, _search_options(time_limit, threads, memory_limit, progress, executor, method)
        )

    def count(
        self,
        *,
        time_limit: float | None = None,
        threads: int | None = None,
        memory_limit: int | None = None,
        progress: Callable[[Progress], object] | None = None,
        executor: Any = None,
    ) -> int | float:
        """Return how many solutions there are, exactly, and without listing them where they are many.

        Args:
            time_limit: Stop after this many seconds.
            threads: How many to use; by default the cores available.
            memory_limit: Stop once the process has grown by this many bytes.
            progress: A function that is given a `Progress` ten times a second.
            executor: A `concurrent.futures.Executor` or a Dask `Client`, which gets the work as tasks.

        Returns:
            An int of any size, or `math.inf`.

        Raises:
            InputError: An option is invalid.
            LimitExceeded: A limit stopped the run. It has no `partial`.

        >>> model = Model()
        >>> model.add(sum(model.naturals("x", 5)) == 200)
        >>> model.count()
        70058751
        """
        return count_of(
            self._problem(), _search_options(time_limit, threads, memory_limit, progress, executor)
        )

    def points(
        self,
        lower: object = None,
        upper: object = None,
        *,
        on: object = None,
        time_limit: float | None = None,
        threads: int | None = None,
        memory_limit: int | None = None,
        progress: Callable[[Progress], object] | None = None,
        executor: Any = None,
    ) -> Iterator[Point]:
        """Yield each solution once, lazily, without solving for a basis. The points are not sorted.

        Args:
            lower: Narrower lower bounds: one value for all, one for each, or a mapping by name.
            upper: Narrower upper bounds, likewise.
            on: Variables, vectors or names. Then it yields each assignment of these that some solution has,
                once. No variable needs a bound then, and the points may never end.
            time_limit: Stop after this many seconds from the call.
            threads: How many to use; by default the cores available.
            memory_limit: Stop once the process has grown by this many bytes.
            progress: A function that is given a `Progress` ten times a second.
            executor: A `concurrent.futures.Executor` or a Dask `Client`, which gets the work as tasks.

        Returns:
            An iterator of tuples, in the order of `on`, or else in declared order of the variables.

        Raises:
            InputError: An argument is invalid, or without `on` the solutions are endless.
            LimitExceeded: A limit stopped the run.

        >>> model = Model()
        >>> x, y = model.natural("x"), model.natural("y")
        >>> model.add(x == 2 * y)
        >>> sorted(model.points(upper=4))
        [(0, 0), (2, 1), (4, 2)]
        >>> sorted(model.points(upper=4, on=[y]))
        [(0,), (1,), (2,)]
        """
        options = _search_options(time_limit, threads, memory_limit, progress, executor)
        problem = narrowed_by_user(self._problem(), lower, upper)
        return lazy_points(problem, None if on is None else read_positions(on, problem.names), options)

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
        count = len(self._constraints) + len(self._conditions)
        goal = f", to {self._objective[0]}" if self._objective else ""
        return f"<Model: {len(self._variables)} variables, {count} constraints{goal}>"

    def __str__(self) -> str:
        """The model as constraint text, which `parse` reads back."""
        lines = list(problem_lines(self._problem()))
        if self._objective:
            weights, constant = self._objective[1]._by_name()
            terms = ((written_name(name), weight) for name, weight in weights.items())
            lines.append(f"{self._objective[0]}: {sum_text(terms, constant)}")
        return "\n".join(lines)

    def __setstate__(self, state: dict[str, Any]) -> None:
        # A stored pickle may have no objective and no side conditions, or have them under the name `_holes`.
        vars(self).update(state)
        vars(self).setdefault("_conditions", vars(self).pop("_holes", []))
        vars(self).setdefault("_objective", None)
        vars(self).setdefault("_hulls", ())
        # Or it has a cone's generators, but does not say which constraints came from them.
        if generators := vars(self).pop("_generators", ()):
            self._hulls = (recovered_hull(generators, self._constraints),)

    def _problem(self) -> Problem:
        variables = tuple(variable._declaration for variable in self._variables.values())
        return Problem(variables, tuple(self._constraints), tuple(self._conditions), self._hulls)

    def _take_over(self, problem: Problem) -> None:
        """Fill an empty model."""
        self._declare(problem.variables)
        self._constraints += problem.constraints
        self._conditions += problem.conditions
        self._hulls = problem.hulls

    def _keep(self, additions: Additions) -> None:
        self._variables.update(additions.variables)
        self._constraints += additions.constraints
        self._conditions += additions.conditions
        self._objective = additions.objective

    def _optimum(self, objective: object, sense: str, options: Options) -> Optimum:
        sign = 1 if sense == "minimize" else -1
        objective = sympy_sum_text(objective) if is_sympy(objective) else objective
        stated = expression_in(self, objective) if isinstance(objective, str) else objective
        return optimum_of(self._problem(), stated, sign, options)


def _search_options(
    time_limit: float | None,
    threads: int | None,
    memory_limit: int | None,
    progress: Callable[[Progress], object] | None,
    executor: Any,
    method: str = "auto",
) -> Options:
    check_search_method(method)
    return checked_options(Budget(time_limit, None, memory_limit, progress), method, threads, executor)


def model_from_text(text: str, doubts: Doubts, tick: Tick) -> Model:
    stated = read_statements(text, doubts, tick)
    model = _model_stating(stated, tick)
    doubt_slips(stated, doubts)
    return model


def model_from_bare_line(text: str, tick: Tick) -> Model:
    """For a line of another format, which has no labels and no slips of its own."""
    return _model_stating(read_bare_statements(text, tick), tick)


def _model_stating(text: Text, tick: Tick) -> Model:
    model, additions = Model(), Additions({}, None)
    additions.take_text(text, True, tick)
    model._keep(additions)
    return model


def expression_in(model: Model, text: str) -> Expression:
    return expression_from_text(text, model._variables)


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
        shown = list(dict.fromkeys(problem.conditions[0].positions))[:3]
        names = " and ".join(problem.variables[j].name for j in shown) or "constants"
        raise ModelError(
            f"the side condition on {names} leaves holes, which linear constraints cannot state; "
            "this call takes no !=, all_different, only_if or domain with gaps"
        )
    return problem
