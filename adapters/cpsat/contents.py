"""What a CpModel says, read in less time than CP-SAT takes to solve a small one.

Its sums and clauses stay arrays. Only the other kinds of constraint become objects.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import chain
from typing import Any

from ortools.sat import cp_model_pb2

from slopes_constraints.geometry import Interval
from slopes_constraints.matrices import Matrix
from slopes_constraints.native import core
from slopes_constraints.problem import Declaration, LinearConstraint, Problem
from slopes_constraints.problem.conditions import Clauses, ListedRows, SideCondition, Within
from slopes_constraints.runs import Tick
from slopes_constraints.search import LARGE_COEFFICIENT

from .meanings import KNOWN_FIELDS, Unreadable, meaning_of, sum_of
from .proto import intervals_of
from .tuning import tuning


class Contents:
    """The domains, assumptions and constraints of a valid model. Of its objective, only the domain counts.

    `proto` has the model's other fields. The `conditions` are whole only after `read_others`.
    """

    def __init__(self, serialised: bytes) -> None:
        self._ends, rows, (lengths, literals), others, rest = core.scan_cp_model(serialised)
        self._others, self._indices, self._kinds = others
        self.serialised = serialised
        self.box: list[Interval] = list(zip(*self._ends.T.tolist(), strict=True))
        self.proto = cp_model_pb2.CpModelProto.FromString(rest)
        self.rows = ListedRows(*rows)
        self.conditions: list[SideCondition] = [Clauses(lengths, literals)] if lengths else []
        # How many variables, rows and terms it has, without those of the other kinds.
        self.linear_size = len(self.box) + len(self.rows.counts) + len(self.rows.terms) + len(literals)
        if (objective := self.proto.objective).domain:
            terms, _ = sum_of(objective.vars, objective.coeffs)
            self.conditions.append(Within(terms, intervals_of(objective.domain)))

    @property
    def size(self) -> int:
        """About how many variables and terms it has."""
        return self.linear_size + len(self._others) // tuning.bytes_of_a_term

    @property
    def work_of_setting_up(self) -> float:
        """Foresee the seconds to read the other kinds, and to make a search of it all."""
        of_others = tuning.work_of_a_constraint * len(self._indices) + tuning.work_of_a_byte * len(
            self._others
        )
        return of_others + tuning.work_of_an_entry * self.linear_size

    def whole_proto(self) -> Any:
        return cp_model_pb2.CpModelProto.FromString(self.serialised)

    def has_only_known_kinds(self) -> bool:
        """A kind that is known may still have a form that is not."""
        return KNOWN_FIELDS.issuperset(self._kinds)

    @cached_property
    def weighted_equations(self) -> int:
        return self.rows.weighted_equations(LARGE_COEFFICIENT)

    def read_others(self, tick: Tick) -> Iterator[str]:
        """Yield a description of each constraint that cannot be read."""
        constraints = cp_model_pb2.CpModelProto.FromString(self._others).constraints
        for index, constraint in zip(self._indices, constraints, strict=True):
            tick()
            kind = constraint.WhichOneof("constraint")
            try:
                self.conditions += meaning_of(constraint, kind, self.box)
            except Unreadable as detail:
                name = f" {constraint.name!r}" if constraint.name else ""
                yield f"{kind}{detail} (constraint {index}{name})"

    def problem(self, variables: Sequence[Declaration], tick: Tick) -> Problem:
        rows: list[LinearConstraint] = []
        conditions = []
        for condition in chain(self.rows.conditions(), self.conditions):
            tick()
            hull, rest = condition.within(self.box)
            rows += hull
            if rest:
                conditions.append(rest)
        return Problem(tuple(variables), tuple(rows), tuple(conditions))

    def is_solved_by(self, points: Matrix) -> bool:
        """Say whether every row is a solution."""
        if not core.meets_rows(points, self._ends, *self.rows):
            return False
        return all(condition.holds(point) for point in points.tolist() for condition in self.conditions)
