"""A first solution, or a best one, without the whole set: presolve, then search each independent part.

Whatever the search gives is checked against the problem as it was stated.
"""

from __future__ import annotations

from contextlib import closing

from ...engine import check_method
from ...errors import InputError, failed_check
from ...extras import require
from ...geometry import Vector, as_array, dot
from ...matrices import Matrix
from ...problem import INFEASIBLE, Problem
from ...problem.presolve import Part, independent_parts, presolve_problem
from ...runs import Ending, GaveUp, Options, no_tick, restated
from ...search import CP_SAT, Endless, Target, improving

LISTING_METHODS = ("auto", "native")
SEARCH_METHODS = (*LISTING_METHODS, CP_SAT)


def check_search_method(method: object, choices: tuple[str, ...] = SEARCH_METHODS) -> None:
    check_method(method, choices)


def first_point(problem: Problem, options: Options) -> Vector | None:
    options.budget.meter.begin("searching")
    try:
        return Minimisation(problem, [0] * len(problem.variables), options).run()
    except MemoryError as error:
        raise restated(error) from None


class _PartSearch:
    """The best `point` of one part so far, and a `bound` that none of its solutions is below.

    `proved_by` names the route that has shown that there is no better point, or none at all.
    """

    def __init__(self, part: Part, weights: Vector) -> None:
        self.part = part
        self.target = Target(tuple((k, weights[j]) for k, j in enumerate(part.columns) if weights[j]))
        self.point: Vector | None = None
        self.bound: int | None = None if self.target.terms else 0
        self.proved_by = "presolve"

    def run(self, options: Options, until_first: bool) -> None:
        problem = self.part.problem
        target = self.target
        found = 0
        if not problem.constraints and not problem.conditions:
            return self._settle_alone(until_first)
        with closing(Ending(improving(problem, Target() if until_first else target, options))) as search:
            for step in search:
                if (point := target.take(step.points)) is not None:
                    self._keep(point)
                    found += 1
                    if until_first or not target.terms:
                        return None
                if step.bound is not None and not until_first:
                    bound = step.bound if target.cap is None else min(step.bound, target.cap + 1)
                    self.bound = bound if self.bound is None else max(bound, self.bound)
                options.budget.show(found)
        self.bound = None if target.cap is None else target.cap + 1
        self.proved_by = search.result
        return None

    def _keep(self, point: Vector) -> None:
        if self.bound is not None and self.target.value_at(point) < self.bound:
            raise failed_check("the search gave a point that is better than its own bound")
        self.point = point

    def _settle_alone(self, until_first: bool) -> None:
        """The part is one variable with its range, which presolve has found not to be empty."""
        self.point = self.part.problem.corner
        for _, weight in self.target.terms:
            (variable,) = self.part.problem.variables
            if (end := variable.lower if weight > 0 else variable.upper) is not None:
                self.point = [end]
                self.bound = weight * end
            elif not until_first:
                raise Endless(self.point, [-weight])


class Minimisation:
    def __init__(self, problem: Problem, weights: Vector, options: Options) -> None:
        self._problem, self._weights, self._options = problem, weights, options
        self._parts: list[_PartSearch] | None = None
        self.proved_by = "presolve"

    def run(self) -> Vector | None:
        if self._options.method == CP_SAT:
            require("ortools.sat.python.cp_model", "ortools")
        tick = self._options.budget.tick
        tick()
        if (presolved := presolve_problem(self._problem, tick)) is INFEASIBLE:
            return None
        self._back = presolved.back
        weights, self._constant = self._back.pulled_back(self._weights)
        parts = sorted(independent_parts(presolved.problem, tick), key=lambda part: len(part.columns))
        self._parts = [_PartSearch(part, weights) for part in parts]
        # An objective that falls without end in one part counts only if every other part has a solution.
        for until_first in (True, False) if len(parts) > 1 else (False,):
            for search in self._parts:
                tick()
                if search.point is None or search.target.terms:
                    self._search(search, until_first)
                if search.point is None:
                    self.proved_by = search.proved_by
                    return None
        self.proved_by = _weakest([search.proved_by for search in self._parts])
        point = self.point()
        if point is None or dot(self._weights, point) != self.bound():
            raise failed_check("the best point does not have the value that was proved best")
        return point

    def point(self) -> Vector | None:
        if self._parts is None or any(search.point is None for search in self._parts):
            return None
        row = self._side_by_side([(search.part, search.point) for search in self._parts])
        point: Vector = self._back.points(row, no_tick)[0].tolist()
        if not self._problem.is_solved_by(point):
            raise failed_check("the search gave a point that is no solution")
        return point

    def bound(self) -> int | None:
        if self._parts is None or any(search.bound is None for search in self._parts):
            return None
        return self._constant + sum(search.bound or 0 for search in self._parts)

    def _search(self, search: _PartSearch, until_first: bool) -> None:
        try:
            search.run(self._options, until_first)
        except Endless as endless:
            self._check_endless(search, endless)
            raise
        except GaveUp:  # Our own searches never all give up.
            raise InputError(
                'CP-SAT cannot take this model, which may need numbers past 2^53; use the method "auto"'
            ) from None

    def _check_endless(self, search: _PartSearch, endless: Endless) -> None:
        points = [(each.part, endless.point if each is search else each.point) for each in self._parts or ()]
        point = self._back.points(self._side_by_side(points), no_tick)[0].tolist()
        step = self._side_by_side([(search.part, endless.direction)])
        direction = self._back.directions(step, no_tick)[0].tolist()
        if dot(self._weights, direction) >= 0 or not self._problem.is_solved_far(point, direction):
            raise failed_check("the objective was found unbounded without a valid reason")

    def _side_by_side(self, vectors: list[tuple[Part, Vector | None]]) -> Matrix:
        """Return them as one row of the presolved problem, which is zero in other parts."""
        row = [0] * len(self._back.given)
        for part, vector in vectors:
            for j, value in zip(part.columns, vector or (), strict=True):
                row[j] = value
        return as_array([row], len(row))


def _weakest(routes: list[str]) -> str:
    """Return CP-SAT's name if any part rests on its word, or else that of the last part that was searched."""
    searched = [route for route in routes if route != "presolve"]
    return CP_SAT if CP_SAT in routes else (searched or ["presolve"])[-1]
