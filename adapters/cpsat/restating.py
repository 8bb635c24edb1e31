"""A `Problem` in CP-SAT's own constraints, so that CP-SAT can answer it alone.

It uses nothing of our search.
"""

from __future__ import annotations

from collections.abc import Iterable
from itertools import combinations
from typing import Any, NamedTuple

from ortools.sat.python import cp_model

from slopes_constraints.errors import InputError
from slopes_constraints.geometry import Interval
from slopes_constraints.problem import (
    AllDifferent,
    AnyOf,
    Condition,
    Enforced,
    LinearConstraint,
    Problem,
    SideCondition,
)
from slopes_constraints.runs import Tick

from .proof.claims import vertex_box

# CP-SAT needs bounds. A variable without a proved one gets so many values on that side.
_WINDOW = 10**9
_LARGEST = 2**61
_ROUNDS = 8


class Restated(NamedTuple):
    """The first variables of `cp` are the model's.

    Unless it `is_whole`, it has only a window of the solutions.
    """

    cp: Any
    is_whole: bool


def restated_for_cp_sat(problem: Problem, tick: Tick) -> Restated:
    """Raise `InputError` if its numbers are too large."""
    lower, upper = _propagated_bounds(problem, tick)
    is_whole = None not in lower and None not in upper
    if not is_whole and (box := vertex_box(problem.variables, problem.constraints, tick)) is not None:
        lower, upper, is_whole = [low for low, _ in box], [high for _, high in box], True
    ranges = [
        (
            min(high or 0, 0) - _WINDOW if low is None else low,
            max(low or 0, 0) + _WINDOW if high is None else high,
        )
        for low, high in zip(lower, upper, strict=True)
    ]
    writer = _Writer(ranges)
    for rule in (*map(Enforced, (*problem.constraints, *problem.bound_constraints())), *problem.conditions):
        tick()
        writer.add(rule)
    return Restated(writer.cp, is_whole)


def _propagated_bounds(problem: Problem, tick: Tick) -> tuple[list[int | None], list[int | None]]:
    """Where a sum is at most b, a term is at most b less the least values of the others."""
    lower, upper = [v.lower for v in problem.variables], [v.upper for v in problem.variables]
    rows = [
        ([(j, -s * a) for j, a in c.terms], -s * c.rhs)
        for c in problem.constraints
        if not c.modulus
        for s in c.signs
    ]
    for _ in range(_ROUNDS):
        for terms, most in rows if None in lower or None in upper else ():
            tick()
            least = [None if (end := (lower if a > 0 else upper)[j]) is None else a * end for j, a in terms]
            room, endless = most - sum(filter(None, least)), least.count(None)
            for (j, a), own in zip(terms, least, strict=True):
                if endless == (own is None) and (upper if a > 0 else lower)[j] is None:
                    reach = (room + (own or 0)) // abs(a)
                    (upper if a > 0 else lower)[j] = reach if a > 0 else -reach
    return lower, upper


class _Writer:
    def __init__(self, ranges: list[Interval]) -> None:
        self.cp: Any = cp_model.CpModel()
        self._sizes = [max(abs(low), abs(high), 1) for low, high in ranges]
        _check_size(sum(self._sizes))
        self._variables = [self.cp.new_int_var(low, max(low, high), "") for low, high in ranges]
        if any(low > high for low, high in ranges):
            self.cp.add_bool_or([])

    def add(self, rule: SideCondition) -> None:
        when = [self._literal(j, value) for j, value in rule.when]
        if isinstance(rule, Enforced):
            self._compare(rule.constraint, rule.is_negated, when)
        elif isinstance(rule, Condition):
            _check_size(max((abs(end) for interval in rule.intervals for end in interval), default=0))
            domain = cp_model.Domain.from_intervals([list(interval) for interval in rule.intervals])
            self.cp.add_linear_expression_in_domain(self._sum(rule.terms.items()), domain).only_enforce_if(
                when
            )
        elif isinstance(rule, AllDifferent):
            sums = [self._sum(terms, constant) for terms, constant in rule.sums]
            if not when and all(len(terms) < 2 for terms, _ in rule.sums):
                self.cp.add_all_different(sums)
                return
            for one, other in combinations(sums, 2):
                self.cp.add(one != other).only_enforce_if(when)
        else:
            assert isinstance(rule, AnyOf)
            chosen = [self.cp.new_bool_var("") for _ in rule.alternatives]
            self.cp.add_bool_or(chosen).only_enforce_if(when)
            for literal, alternative in zip(chosen, rule.alternatives, strict=True):
                for constraint in alternative:
                    self._compare(constraint, False, [literal])

    def _literal(self, j: int, value: int) -> Any:
        """A proved box can be wider than a Boolean's own bounds, so the literal is a twin of it."""
        twin = self.cp.new_bool_var("")
        self.cp.add(self._variables[j] == twin)
        return twin if value else ~twin

    def _compare(self, constraint: LinearConstraint, is_negated: bool, when: list[Any]) -> None:
        excess = self._sum(constraint.terms, -constraint.rhs)
        if modulus := constraint.modulus:
            reach = _check_size(self._reach(constraint.terms) + abs(constraint.rhs) + modulus) // modulus
            remainder = self.cp.new_int_var(0, modulus - 1, "")
            self.cp.add(excess == modulus * self.cp.new_int_var(-reach, reach, "") + remainder)
            excess = remainder
        tests = {"=": excess != 0 if is_negated else excess == 0, "<=": excess <= 0, ">=": excess >= 0}
        self.cp.add(tests[constraint.relation]).only_enforce_if(when)

    def _reach(self, terms: Iterable[tuple[int, int]]) -> int:
        return sum(abs(a) * self._sizes[j] for j, a in terms)

    def _sum(self, terms: Iterable[tuple[int, int]], constant: int = 0) -> Any:
        listed = list(terms)
        _check_size(self._reach(listed) + abs(constant))
        return (
            cp_model.LinearExpr.weighted_sum([self._variables[j] for j, _ in listed], [a for _, a in listed])
            + constant
        )


def _check_size(number: int) -> int:
    if number > _LARGEST // 2:
        raise InputError("the numbers are too large for CP-SAT's 64-bit integers")
    return number
