"""The Model, and the questions that it answers."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Unpack

from ..answers import (
    LISTING_METHODS,
    Optimum,
    SolutionSet,
    at_its_optimum,
    check_search_method,
    count_of,
    first_point,
    lazy_points,
    minimal_points,
    optimum_of,
    solution_set_of,
)
from ..doubts import Doubts
from ..errors import InputError, ModelError
from ..matrices import Matrix
from ..problem import Problem, narrowed_by_user, read_positions
from ..problem.forms import StandardForm, standardise
from ..problem.text import (
    Text,
    doubt_slips,
    read_bare_statements,
    read_statements,
)
from ..runs import Options, RunOptions, ThreadOptions, Tick, run_options
from ..search import Point
from .additions import Additions
from .conflicts import conflict_of
from .stated import StatedModel, linear_problem_of


class Model(StatedModel):
    """Linear constraints and side conditions over named natural, integer and Boolean variables.

    >>> model = Model()
    >>> x, y = model.natural("x"), model.natural("y")
    >>> model.add(2 * x >= 3 * y)
    >>> model.solve().basis.tolist()
    [[1, 0], [2, 1], [3, 2]]
    """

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
        max_solutions: int | None = None,
        **options: Unpack[ThreadOptions],
    ) -> SolutionSet:
        """Return all the solutions, as a few rows that generate the others.

        Args:
            method: "auto", "slopes", "subset-sum", "completion" or "triangulation". All give the same set.
            time_limit: Stop after this many seconds.
            max_solutions: Stop on finding more rows than this.
            options: `threads`, `memory_limit`, `progress` and `executor`.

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
        checked = run_options(method, max_solutions, time_limit=time_limit, **options)
        return solution_set_of(self._problem(), checked)

    def first(self, *, method: str = "auto", **options: Unpack[RunOptions]) -> dict[str, int] | None:
        """Return some solution, without looking for the others.

        Args:
            method: "auto"; "native", which never asks CP-SAT; or "cp_sat", which leaves it the search.
            options: `time_limit`, `threads`, `memory_limit`, `progress` and `executor`.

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
        point = first_point(self._problem(), _search_options(method, options))
        return None if point is None else dict(zip(self._variables, point, strict=True))

    def minimize(self, objective: object, *, method: str = "auto", **options: Unpack[RunOptions]) -> Optimum:
        """Return the least value of an objective and a solution that has it, without listing others.

        Args:
            objective: An expression, its text, a weight for each variable, or weights by name.
            method: "auto"; "native", which never asks CP-SAT; or "cp_sat", which leaves it the search.
            options: `time_limit`, `threads`, `memory_limit`, `progress` and `executor`.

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
        return optimum_of(self._problem(), objective, "minimize", _search_options(method, options))

    def maximize(self, objective: object, *, method: str = "auto", **options: Unpack[RunOptions]) -> Optimum:
        """Return the greatest value of an objective and a solution that has it, without listing others.

        Args:
            objective: An expression, its text, a weight for each variable, or weights by name.
            method: "auto"; "native", which never asks CP-SAT; or "cp_sat", which leaves it the search.
            options: `time_limit`, `threads`, `memory_limit`, `progress` and `executor`.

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
        return optimum_of(self._problem(), objective, "maximize", _search_options(method, options))

    def optimize(self, *, method: str = "auto", **options: Unpack[RunOptions]) -> Optimum:
        """Return the optimum of the objective that the model's text stated.

        Args:
            method: "auto"; "native", which never asks CP-SAT; or "cp_sat", which leaves it the search.
            options: `time_limit`, `threads`, `memory_limit`, `progress` and `executor`.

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
        return optimum_of(self._problem(), objective, sense, _search_options(method, options))

    def count(self, *, method: str = "auto", **options: Unpack[RunOptions]) -> int | float:
        """Return how many solutions there are, exactly, and without listing them where they are many.

        Args:
            method: "native" never asks CP-SAT. With "auto" it may end a search in which ours find nothing.
            options: `time_limit`, `threads`, `memory_limit`, `progress` and `executor`.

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
        check_search_method(method, LISTING_METHODS)
        return count_of(self._problem(), run_options(method, **options))

    def points(
        self,
        lower: object = None,
        upper: object = None,
        *,
        on: object = None,
        minimize: object = None,
        maximize: object = None,
        method: str = "auto",
        **options: Unpack[RunOptions],
    ) -> Iterator[Point]:
        """Yield each solution once, lazily, without solving for a basis. The points are not sorted.

        Args:
            lower: Narrower lower bounds: one value for all, one for each, or a mapping by name.
            upper: Narrower upper bounds, likewise.
            on: Variables, vectors or names. Then it yields each assignment of these that some solution has,
                once. No variable needs a bound then, and the points may never end.
            minimize: An objective, as `minimize` takes it. Then it yields only the solutions within the
                bounds that have its least value, which is proved during the call.
            maximize: Likewise, for the greatest value.
            method: As for `count`.
            options: `time_limit`, `threads`, `memory_limit`, `progress` and `executor`.
                Time counts from the call, and covers the optimum too.

        Returns:
            An iterator of tuples, in the order of `on`, or else in declared order of the variables.

        Raises:
            InputError: An argument is invalid, the objective is unbounded, or without `on` the solutions
                are endless.
            LimitExceeded: A limit stopped the run.

        >>> model = Model()
        >>> x, y = model.natural("x"), model.natural("y")
        >>> model.add(x == 2 * y)
        >>> sorted(model.points(upper=4))
        [(0, 0), (2, 1), (4, 2)]
        >>> sorted(model.points(upper=4, on=[y]))
        [(0,), (1,), (2,)]
        >>> list(model.points(upper=4, maximize=x + y))
        [(4, 2)]
        """
        check_search_method(method, LISTING_METHODS)
        checked = run_options(method, **options)
        problem = narrowed_by_user(self._problem(), lower, upper)
        shown = None if on is None else read_positions(on, problem.names)
        if minimize is not None and maximize is not None:
            raise InputError("give minimize or maximize, not both")
        if minimize is not None:
            problem = at_its_optimum(problem, minimize, "minimize", checked)
        if maximize is not None:
            problem = at_its_optimum(problem, maximize, "maximize", checked)
        return lazy_points(problem, shown, checked)

    def conflict(self, *, method: str = "auto", **options: Unpack[RunOptions]) -> list[str] | None:
        """Say why there is no solution: constraints that cannot all hold, of which none can be spared.

        What a variable was declared with always holds, and is listed only if it leaves the variable no value.
        There may be other conflicts, and smaller ones.

        Args:
            method: "auto"; "native", which never asks CP-SAT; or "cp_sat", which leaves it the search.
            options: `time_limit`, `threads`, `memory_limit`, `progress` and `executor`.

        Returns:
            None if the model has a solution. Otherwise each constraint's name, or its text if it has none.

        Raises:
            InputError: An option is invalid, or minimality cannot be proved while a variable of a side
                condition has no declared bounds. The message then lists the constraints.
            LimitExceeded: A limit stopped the run. It has no `partial`.

        >>> model = Model()
        >>> x, y = model.natural("x"), model.natural("y")
        >>> model.add(x + y <= 3, name="capacity")
        >>> model.add(y >= 1, x >= 5)
        >>> model.conflict()
        ['capacity', 'x >= 5']
        """
        return conflict_of(self, _search_options(method, options))

    def minimal_solutions(self, **options: Unpack[RunOptions]) -> Matrix:
        """Return the nonzero solutions with no other nonzero solution at or below them in every variable.

        Upper bounds only prune this search, so it is far cheaper than `solve()` where they are wide.

        Args:
            options: `time_limit`, `threads`, `memory_limit`, `progress` and `executor`.

        Returns:
            An array of sorted rows.

        Raises:
            InputError: A variable has no lower bound.
            LimitExceeded: A limit stopped the run.

        >>> model = Model()
        >>> x, y = model.natural("x"), model.natural("y")
        >>> model.add(x + y >= 1)
        >>> model.minimal_solutions().tolist()
        [[0, 1], [1, 0]]
        """
        return minimal_points(self._problem(), run_options(**options))


def _search_options(method: str, options: RunOptions) -> Options:
    check_search_method(method)
    return run_options(method, **options)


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


def model_of(problem: Problem) -> Model:
    model = Model()
    model._take_over(problem)
    return model
