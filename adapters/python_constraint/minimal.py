"""The solutions whose integer variables are componentwise minimal.

It climbs from the minimal solutions of the linear rules, and asks the other rules about each point. Where
that is likely to meet mostly refusals, it lists all the solutions and keeps the least.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Hashable, Iterable, Iterator
from itertools import islice
from math import gcd, prod

from slopes_constraints.answers import minimal_points
from slopes_constraints.engine import minimal_rows
from slopes_constraints.geometry import as_array, runs_of, sorted_rows
from slopes_constraints.matrices import Matrix
from slopes_constraints.problem import Declaration, Problem, integer_constraint
from slopes_constraints.problem.conditions import Within
from slopes_constraints.runs import Budget, Options
from slopes_constraints.search import Point

from .dictionaries import Assignment
from .facts import FactFinder
from .listing import assignments
from .reading import HostProblem
from .translation import Translation
from .tuning import tuning


class _TooManySteps(Exception):
    """Ends a climb that the other rules make too long."""


class MinimalSearch:
    def __init__(self, statement: HostProblem, budget: Budget) -> None:
        self._statement = statement._replace(rules=[rule.compiled() for rule in statement.rules])
        self._budget = budget
        self._names = [name for name in statement.domains if name in statement.integers]

    def solutions(self) -> list[Assignment]:
        points = self._minimal_points().tolist() if all(self._statement.domains.values()) else []
        return [solution for point in points for solution in self._solutions_at(tuple(point))]

    def _minimal_points(self) -> Matrix:
        statement, steps = self._statement, 0
        is_linear = all(rule.kind == "rows" for rule in statement.rules)
        is_narrow = all(len(statement.domains[name]) <= tuning.narrow_domain for name in self._names)
        # The climb would walk through the gaps of a few values that lie far apart.
        is_tiny = prod(map(len, statement.domains.values())) < tuning.few_solutions
        if is_tiny or (is_narrow and not is_linear):
            few = list(islice(assignments(statement, self._budget), tuning.few_solutions))
            if len(few) < tuning.few_solutions:
                return self._least_of(few)
        problem, has_all_holes = self._relaxation()

        def accept(point: Point) -> bool:
            nonlocal steps
            if steps > tuning.climb_steps:
                raise _TooManySteps
            steps += 1
            # A point in a hole that is split on must be let through, since that is what makes the split.
            is_in_hole = not all(condition.holds(point) for condition in problem.conditions)
            return is_in_hole or next(self._solutions_at(point), None) is not None

        try:
            return minimal_points(
                problem, Options(self._budget), None if is_linear and has_all_holes else accept
            )
        except _TooManySteps:
            return self._least_of(assignments(statement, self._budget))

    def _relaxation(self) -> tuple[Problem, bool]:
        """Return what is linear about the integer variables, and whether that has all their holes."""
        statement, places = self._statement, {name: j for j, name in enumerate(self._names)}
        rules = [rule for rule in statement.rules if statement.integers.issuperset(rule.scope)]
        tick = self._budget.tick
        translation = Translation(FactFinder(statement, tick), self._names, rules, tick)
        rows = translation.rows_on(places)
        variables, holes = [], []
        for j, name in enumerate(self._names):
            values = list(dict.fromkeys(map(int, statement.domains[name])))
            variables.append(Declaration(f"x{j}", "integer", values[0], values[-1]))
            stride = gcd(*(value - values[0] for value in values)) or 1
            if stride > 1:
                rows.append(integer_constraint({j: 1}, "=", values[0], stride))
            runs = runs_of([(value - values[0]) // stride for value in values])
            holes.append(
                Within(((j, 1),), [(values[0] + stride * a, values[0] + stride * b) for a, b in runs])
            )
        split = tuple(each for each in holes if 1 < len(each.intervals) <= tuning.split_intervals)
        return Problem(tuple(variables), tuple(rows), split), all(
            len(h.intervals) <= tuning.split_intervals for h in holes
        )

    def _solutions_at(self, point: Point) -> Iterator[Assignment]:
        statement = self._statement
        twins: dict[Hashable, list[object]] = {}
        for name, number in zip(self._names, point, strict=True):
            values = statement.domains[name]
            twins[name] = values[bisect_left(values, number, key=int) : bisect_right(values, number, key=int)]
            if not twins[name]:
                return iter(())
        fixed = {name: values[0] for name, values in twins.items() if len(values) == 1}
        open_rules = []
        for rule in statement.rules:
            try:
                if not rule.test(*[fixed[name] for name in rule.scope]):
                    return iter(())
            except Exception:  # It has an open variable, or it raises and the search must judge that.
                open_rules.append(rule)
        return assignments(
            HostProblem(statement.domains | twins, statement.integers, open_rules), self._budget
        )

    def _least_of(self, solutions: Iterable[Assignment]) -> Matrix:
        points = filter(any, ([int(solution[name]) for name in self._names] for solution in solutions))
        return sorted_rows(minimal_rows(as_array(list(points), len(self._names)), self._budget.tick))
