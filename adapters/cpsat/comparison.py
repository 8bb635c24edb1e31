"""`cross_check`: our answers about a model beside CP-SAT's own."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, fields
from itertools import islice
from math import inf
from typing import Any, Literal, Unpack

from ortools.sat.python import cp_model

from slopes_constraints.answers import count_of, first_point, lazy_points, optimum_of
from slopes_constraints.errors import InputError, LimitExceeded
from slopes_constraints.model import Model, problem_of
from slopes_constraints.numerals import Rational, clear_denominators, count_argument, count_text, to_text
from slopes_constraints.problem import Problem, read_objective
from slopes_constraints.runs import Budget, Options, ThreadOptions, run_options
from slopes_constraints.search import Point

from .meanings import sum_of
from .proto import intervals_of, snapshot
from .reading import from_cp_model
from .referee import Referee
from .restating import Restated, restated_for_cp_sat

Status = Literal["agreed", "differing", "undecided"]
# The sense, as 1 for a minimum and -1 for a maximum; the weights; and a constant.
_Objective = tuple[int, list[Rational], Rational]

_WINDOW = "CP-SAT needs bounds, so it saw only a window of the solutions"


@dataclass(frozen=True, slots=True)
class Comparison:
    """How our answer to one question compares with CP-SAT's.

    Attributes:
        status: "agreed", "differing" or "undecided".
        reason: The answer, the difference or the obstacle, in words.
        witness: Where they differ, a point by name on which they do.
    """

    status: Status
    reason: str
    witness: dict[str, int] | None = None

    def __str__(self) -> str:
        shown = ", ".join(f"{name} = {to_text(value)}" for name, value in (self.witness or {}).items())
        return f"{self.status}: {self.reason} ({shown})" if shown else f"{self.status}: {self.reason}"


@dataclass(frozen=True, slots=True)
class CrossCheck:
    """A `Comparison` for each question.

    It is true only if all are agreed, and `optimum` needs an objective.
    """

    first: Comparison
    optimum: Comparison | None
    count: Comparison
    listing: Comparison

    def __bool__(self) -> bool:
        return all(comparison.status == "agreed" for comparison in self._asked().values())

    def __str__(self) -> str:
        return "\n".join(f"{name:9}{comparison}" for name, comparison in self._asked().items())

    def _asked(self) -> dict[str, Comparison]:
        return {field.name: each for field in fields(self) if (each := getattr(self, field.name))}


def cross_check(
    model: Any,
    *,
    minimize: object = None,
    maximize: object = None,
    time_limit: float | None = 60,
    max_points: int = 100_000,
    **options: Unpack[ThreadOptions],
) -> CrossCheck:
    """Compare our first solution, optimum, count and listing with CP-SAT's own. Our side never asks CP-SAT.

    Args:
        model: A `Model`, or a `CpModel` that `from_cp_model` reads. It is not changed.
        minimize: An objective, as `Model.minimize` takes it. By default the model's own, if it has one.
        maximize: Likewise.
        time_limit: Seconds in all, which the questions share; or None for no limit.
        max_points: Neither side lists more than this.
        options: `threads` and `memory_limit` for each side, `progress`, and an `executor` for ours.

    Returns:
        A `CrossCheck`, which prints as a line for each question.

    Raises:
        InputError: An argument is invalid, or a `CpModel` has a constraint that is not read.

    >>> import slopes_constraints as sc
    >>> print(cross_check(sc.parse("3x + 5y = 22"), maximize="x"))
    first    agreed: there is a solution
    optimum  agreed: the maximum is 4
    count    agreed: 1 solution
    listing  agreed: the same 1 point
    """
    checked = run_options("native", time_limit=time_limit, **options)
    is_theirs = isinstance(model, cp_model.CpModel)
    ours = from_cp_model(model) if is_theirs else model
    problem, most = problem_of(ours), count_argument(max_points, "max_points", 0)
    objective = _objective_of(ours, minimize, maximize)
    try:
        theirs = _without_objective(model) if is_theirs else restated_for_cp_sat(problem, checked.budget.tick)
        comparer = _Comparer(problem, theirs, checked, most)
    except (InputError, LimitExceeded) as error:
        undecided = Comparison("undecided", str(error))
        return CrossCheck(undecided, objective and undecided, undecided, undecided)
    first = comparer.within(1 / 4, comparer.first)
    optimum = objective and comparer.within(1 / 3, lambda: comparer.optimum(*objective))
    listing = comparer.within(3 / 4, comparer.listing)
    return CrossCheck(first, optimum, comparer.within(1, comparer.count), listing)


def _objective_of(model: Model, minimize: object, maximize: object) -> _Objective | None:
    names = problem_of(model).names
    if minimize is not None and maximize is not None:
        raise InputError("give minimize or maximize, not both")
    sign, stated = (1, minimize) if maximize is None else (-1, maximize)
    if stated is None and model.objective:
        sign, stated = 1 if model.objective[0] == "minimize" else -1, model.objective[1]
    if stated is not None:
        return sign, *read_objective(stated, names)
    return None


def _without_objective(cp: Any) -> Restated:
    """With an objective CP-SAT would list only one solution. Its domain stays, as a constraint."""
    objective, clone = snapshot(cp).objective, cp.clone()
    clone.clear_objective()
    if objective.domain:
        terms = dict(sum_of(objective.vars, objective.coeffs)[0])
        total = sum(c * clone.get_int_var_from_proto_index(j) for j, c in terms.items())
        domain = cp_model.Domain.from_intervals(list(map(list, intervals_of(objective.domain))))
        clone.add_linear_expression_in_domain(total, domain)
    return Restated(clone, True)


class _Comparer:
    def __init__(self, problem: Problem, theirs: Restated, options: Options, most: int) -> None:
        self._problem, self._whole_run, self._options, self._most = problem, options.budget, options, most
        self._referee, self._is_whole = (
            Referee(theirs.cp, len(problem.variables), options.local_threads),
            theirs.is_whole,
        )
        self._their_points: set[Point] = set()
        self._has_all_of_theirs = False
        self._unshared: dict[str, int] | None = None

    def within(self, share: float, compare: Callable[[], Comparison]) -> Comparison:
        """Give a question this share of the time that is left."""
        limits = self._whole_run.limits
        seconds = max(0, share * limits.seconds_left())
        budget = Budget(seconds, None, limits.memory_limit, self._whole_run.meter.listener)
        self._options = self._options._replace(budget=budget)
        try:
            return compare()
        except LimitExceeded as error:
            return Comparison(
                "undecided", "its share of the time ran out" if error.limit == "time_limit" else str(error)
            )
        except InputError as error:
            return Comparison("undecided", str(error))

    def first(self) -> Comparison:
        if (point := first_point(self._problem, self._options)) is not None:
            return self._doubt_of(tuple(point)) or Comparison("agreed", "there is a solution")
        return self._doubt_of_none() or Comparison("agreed", "there is no solution")

    def optimum(self, sign: int, weights: list[Rational], constant: Rational) -> Comparison:
        sense, word = ("minimize", "minimum") if sign > 0 else ("maximize", "maximum")
        ours = optimum_of(self._problem, weights, sense, self._options)
        if ours.status == "unbounded":
            if self._is_whole:
                return Comparison("differing", f"we find no {word}, yet the solutions are bounded")
            return Comparison("undecided", f"we find no {word}; {_WINDOW}")
        if ours.point is None:
            return self._doubt_of_none() or Comparison("agreed", "there is no solution")
        point = tuple(ours.point.values())
        if doubt := self._doubt_of(point):
            return doubt
        terms = tuple((j, sign * c) for j, c in enumerate(clear_denominators(weights)) if c)
        best = self._referee.best(terms, self._options.budget)
        if best is None:
            return self._differing("CP-SAT finds no optimum, yet accepts ours", point)
        theirs = sum(w * x for w, x in zip(weights, best, strict=True))
        if theirs != ours.value:
            values = (to_text(value + constant) for value in (ours.value or 0, theirs))
            reason = "our {} is {}, and CP-SAT's is {}".format(word, *values)
            return self._differing(reason, best if sign * theirs < sign * (ours.value or 0) else point)
        reason = f"the {word} is {to_text(theirs + constant)}"
        return (
            Comparison("agreed", reason)
            if self._is_whole
            else Comparison("undecided", f"{reason}, but {_WINDOW}")
        )

    def listing(self) -> Comparison:
        if not self._is_whole:
            return Comparison("undecided", _WINDOW)
        ours = Counter(islice(lazy_points(self._problem, None, self._options), self._most + 1))
        if repeated := [point for point, times in ours.items() if times > 1]:
            return self._differing("we list a point twice", repeated[0])
        with suppress(LimitExceeded):
            self._has_all_of_theirs = self._referee.list_into(
                self._their_points, self._most, self._options.budget
            )
        theirs, has_all_of_ours = self._their_points, len(ours) <= self._most
        for side, extra in (
            ("CP-SAT lists", has_all_of_ours and theirs - ours.keys()),
            ("we list", self._has_all_of_theirs and ours.keys() - theirs),
        ):
            if extra:
                difference = self._differing(f"only {side} a point", min(extra))
                self._unshared = difference.witness
                return difference
        if self._has_all_of_theirs:
            return Comparison("agreed", f"the same {_counted(len(ours), 'point')}")
        if not has_all_of_ours:
            return Comparison("undecided", f"there are more than max_points={self._most:,}")
        return Comparison(
            "undecided", f"CP-SAT listed {len(theirs):,} of our {len(ours):,} points in its time"
        )

    def count(self) -> Comparison:
        count, theirs = count_of(self._problem, self._options), len(self._their_points)
        ours = "infinitely many solutions" if count == inf else _counted(int(count), "solution")
        if count < theirs or (self._has_all_of_theirs and count != theirs):
            return Comparison("differing", f"we count {ours}, and CP-SAT lists {theirs:,}", self._unshared)
        if self._has_all_of_theirs:
            return Comparison("agreed", ours)
        return Comparison(
            "undecided",
            f"we count {ours}; " + (f"CP-SAT stopped at {theirs:,}" if self._is_whole else _WINDOW),
        )

    def _doubt_of(self, point: Point) -> Comparison | None:
        if self._referee.accepts(point, self._options.budget):
            return None
        if not self._is_whole and self._problem.is_solved_by(point):
            return Comparison("undecided", f"{_WINDOW}, and ours is not in it")
        return self._differing("CP-SAT refuses our solution", point)

    def _doubt_of_none(self) -> Comparison | None:
        if (point := self._referee.best((), self._options.budget)) is not None:
            return self._differing("we find no solution, and CP-SAT finds one", point)
        return None if self._is_whole else Comparison("undecided", f"neither finds a solution, but {_WINDOW}")

    def _differing(self, reason: str, point: Point) -> Comparison:
        return Comparison("differing", reason, dict(zip(self._problem.names, point, strict=True)))


def _counted(count: int, noun: str) -> str:
    return f"1 {noun}" if count == 1 else f"{count_text(count)} {noun}s"
