"""A first solution, or a best one, without the whole set: presolve, then search each independent part."""

from __future__ import annotations

from contextlib import closing
from fractions import Fraction
from math import gcd, lcm

from ..errors import LimitExceeded, SlopesError
from ..geometry import Vector, as_array
from ..numerals import Rational, int_if_whole
from ..problem import Part, Problem, independent_parts, presolve_problem, read_objective
from ..runs import Options, no_tick, restated
from ..search import CP_SAT_ADVICE, Endless, Target, improving, misses_cp_sat
from .optimum import IncompleteOptimum, Optimum


def first_point(problem: Problem, options: Options) -> Vector | None:
    options.budget.begin("searching")
    try:
        return _Minimisation(problem, [0] * len(problem.variables), options).run()
    except MemoryError as error:
        raise restated(error) from None


def optimum_of(problem: Problem, objective: object, sign: int, options: Options) -> Optimum:
    """Minimise for `sign` 1, and maximise for -1. After a limit, `partial` is an `IncompleteOptimum`."""
    names = problem.names
    weights, constant = read_objective(objective, names)
    unit = Fraction(gcd(*(w.numerator for w in weights)) or 1, sign * lcm(*(w.denominator for w in weights)))
    whole = [w.numerator * (unit.denominator // w.denominator) // unit.numerator for w in weights]
    minimisation = _Minimisation(problem, whole, options)

    def value_at(point: Vector) -> Rational:
        return int_if_whole(sum([w * x for w, x in zip(weights, point, strict=True)], constant))

    options.budget.begin("optimising")
    try:
        point = minimisation.run()
    except Endless:
        return Optimum("unbounded")
    except (LimitExceeded, MemoryError) as error:
        stop, point, least = restated(error), minimisation.point(), minimisation.bound()
        bound = None if least is None else int_if_whole(least * unit + constant)
        partial = IncompleteOptimum(None, None, bound)
        if point is not None:
            partial = IncompleteOptimum(value_at(point), dict(zip(names, point, strict=True)), bound)
        advice = f"; {CP_SAT_ADVICE}" * misses_cp_sat(len(names))
        raise LimitExceeded(stop.limit, f"{stop}{advice}", lambda: partial) from None
    if point is None:
        return Optimum("infeasible")
    return Optimum("optimal", value_at(point), dict(zip(names, point, strict=True)))


class _PartSearch:
    """The best `point` of one part so far, and a `bound` that none of its solutions is below."""

    def __init__(self, part: Part, weights: Vector) -> None:
        self.part = part
        self.target = Target(tuple((k, weights[j]) for k, j in enumerate(part.columns) if weights[j]))
        self.point: Vector | None = None
        self.bound: int | None = None if self.target.terms else 0

    def run(self, options: Options, until_first: bool) -> None:
        problem, target, found = self.part.problem, self.target, 0
        if not problem.constraints and not problem.conditions:
            return self._settle_alone(until_first)
        with closing(improving(problem, Target() if until_first else target, options)) as search:
            for step in search:
                if (point := target.take(step.points)) is not None:
                    self.point, found = point, found + 1
                    if until_first or not target.terms:
                        return None
                if step.bound is not None and not until_first:
                    bound = step.bound if target.cap is None else min(step.bound, target.cap + 1)
                    self.bound = bound if self.bound is None else max(bound, self.bound)
                options.budget.show(found, -1)
        self.bound = None if target.cap is None else target.cap + 1
        return None

    def _settle_alone(self, until_first: bool) -> None:
        """The part is one variable with its range, which presolve has found not to be empty."""
        self.point = self.part.problem.corner
        for _, weight in self.target.terms:
            (variable,) = self.part.problem.variables
            if (end := variable.lower if weight > 0 else variable.upper) is not None:
                self.point, self.bound = [end], weight * end
            elif not until_first:
                raise Endless


class _Minimisation:
    def __init__(self, problem: Problem, weights: Vector, options: Options) -> None:
        self._problem, self._weights, self._options = problem, weights, options
        self._parts: list[_PartSearch] | None = None

    def run(self) -> Vector | None:
        tick = self._options.budget.tick
        tick()
        if (presolved := presolve_problem(self._problem, tick)) is None:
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
                    search.run(self._options, until_first)
                if search.point is None:
                    return None
        return self.point()

    def point(self) -> Vector | None:
        if self._parts is None or any(search.point is None for search in self._parts):
            return None
        row = [0] * len(self._back.given)
        for search in self._parts:
            for j, value in zip(search.part.columns, search.point or (), strict=True):
                row[j] = value
        point: Vector = self._back.points(as_array([row], len(row)), no_tick)[0].tolist()
        if not self._problem.is_solved_by(point):
            raise SlopesError("the search gave a point that is no solution; please report this model")
        return point

    def bound(self) -> int | None:
        if self._parts is None or any(search.bound is None for search in self._parts):
            return None
        return self._constant + sum(search.bound or 0 for search in self._parts)
