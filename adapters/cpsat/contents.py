"""What a CpModel says, read in less time than CP-SAT takes to solve a small one.

Its sums stay the lists that it has them in, which the native search reads as they are. Only the other kinds of
constraint become objects.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from operator import mul
from typing import Any

from slopes_constraints.geometry import Interval
from slopes_constraints.problem import Declaration, LinearConstraint, Problem
from slopes_constraints.problem.conditions import Clauses, SideCondition, Within
from slopes_constraints.runs import Tick
from slopes_constraints.search import ListedRow

from .meanings import Unreadable, guards_of, meaning_of, sum_of
from .proto import intervals_of

_BETWEEN_TICKS = 1024


class Contents:
    """The domains, assumptions and constraints of a valid model. Of its objective, only the domain counts.

    `left_out` describes each constraint that cannot be read.
    """

    def __init__(self, proto: Any, tick: Tick) -> None:
        domains = [variable.domain[:] for variable in proto.variables]
        self.box: list[Interval] = [(domain[0], domain[-1]) for domain in domains]
        self.rows: list[ListedRow] = [([j], [1], ends, []) for j, ends in enumerate(domains) if len(ends) > 2]
        self.conditions: list[SideCondition] = []
        self.left_out: list[str] = []
        self._clauses = [[literal] for literal in proto.assumptions]
        if (objective := proto.objective).domain:
            self.rows.append((objective.vars[:], objective.coeffs[:], objective.domain[:], []))
        for index, constraint in enumerate(proto.constraints):
            if not index % _BETWEEN_TICKS:
                tick()
            kind = constraint.WhichOneof("constraint")
            if kind == "linear":
                linear = constraint.linear
                self.rows.append(
                    (linear.vars[:], linear.coeffs[:], linear.domain[:], constraint.enforcement_literal[:])
                )
            elif kind:
                self._read_other(constraint, kind, index)
        if self._clauses:
            self.conditions.append(Clauses(self._clauses))

    @property
    def size(self) -> int:
        """About how many variables and terms it has."""
        terms = sum([len(row[0]) for row in self.rows])
        return len(self.box) + len(self.rows) + terms + sum(len(c.positions) for c in self.conditions)

    def problem(self, variables: Sequence[Declaration], tick: Tick) -> Problem:
        rows: list[LinearConstraint] = []
        conditions = []
        for condition in self._all_conditions():
            tick()
            hull, rest = condition.within(self.box)
            rows += hull
            if rest:
                conditions.append(rest)
        return Problem(tuple(variables), tuple(rows), tuple(conditions))

    def is_solved_by(self, point: Sequence[int]) -> bool:
        if not all([low <= x <= high for x, (low, high) in zip(point, self.box, strict=True)]):
            return False
        # The reference ~j counts from the end, and so finds the opposite of variable j.
        value_of = [*point, *[-x for x in reversed(point)]].__getitem__
        truth_of = [*point, *[1 - x for x in reversed(point)]].__getitem__
        for references, coefficients, ends, literals in self.rows:
            if literals and not all(map(truth_of, literals)):
                continue
            total = sum(map(mul, coefficients, map(value_of, references)))
            if len(ends) == 2 and ends[0] <= total <= ends[1]:
                continue
            if not any([low <= total <= high for low, high in zip(ends[::2], ends[1::2], strict=True)]):
                return False
        return all(condition.holds(point) for condition in self.conditions)

    def _read_other(self, constraint: Any, kind: str, index: int) -> None:
        literals = constraint.enforcement_literal[:]
        if kind == "bool_or":  # An enforced clause is a longer clause.
            self._add_clause(constraint.bool_or.literals[:] + [~literal for literal in literals])
        elif kind == "bool_and":
            unless = [~literal for literal in literals]
            self._clauses += [[literal, *unless] for literal in constraint.bool_and.literals]
        elif kind == "at_most_one":
            self._add_count(constraint.at_most_one.literals[:], 0, 1, literals)
        elif kind == "exactly_one":
            self._add_count(constraint.exactly_one.literals[:], 1, 1, literals)
        else:
            try:
                self.conditions += meaning_of(constraint, kind, self.box)
            except Unreadable as detail:
                name = f" {constraint.name!r}" if constraint.name else ""
                self.left_out.append(f"{kind}{detail} (constraint {index}{name})")

    def _add_clause(self, literals: list[int]) -> None:
        """The search branches on a row that asks for one of several variables."""
        if len(literals) > 2 and min(literals) >= 0:
            self._add_count(literals, 1, len(literals), [])
        else:
            self._clauses.append(literals)

    def _add_count(self, counted: list[int], least: int, most: int, literals: list[int]) -> None:
        """As a term, ~j stands for -x, which is 1 less than it counts as a literal."""
        negated = sum([literal < 0 for literal in counted])
        self.rows.append((counted, [1] * len(counted), [least - negated, most - negated], literals))

    def _all_conditions(self) -> Iterator[SideCondition]:
        for references, coefficients, ends, literals in self.rows:
            terms, _ = sum_of(references, coefficients)
            yield Within(terms, intervals_of(ends), guards_of(literals))
        yield from self.conditions
