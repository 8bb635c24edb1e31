"""A CpModel as a `Model` with the same variables and the same solutions."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Unpack

from slopes_constraints.errors import ModelError
from slopes_constraints.matrices import Matrix
from slopes_constraints.model import Model
from slopes_constraints.problem import Declaration, LinearConstraint, Problem
from slopes_constraints.problem.conditions import SideCondition, Within
from slopes_constraints.runs import RunOptions

from .meanings import Meaning, Unreadable, meaning_of, sum_of, true_literals
from .proto import declarations_of, intervals_of, snapshot


class LinearPart(Model):
    """A `Model` with a variable for each of a CpModel's, in the same order. `from_cp_model` makes it.

    What is not linear becomes side conditions. Every question of a `Model` honours them, and whatever cannot
    refuses the model.

    Attributes:
        left_out: A description of each constraint that was not read.
    """

    def __init__(
        self,
        variables: Sequence[Declaration],
        conditions: Sequence[LinearConstraint | SideCondition],
        left_out: Sequence[str],
    ) -> None:
        super().__init__()
        rows, others = [], []
        box = [(variable.lower or 0, variable.upper or 0) for variable in variables]
        for each in conditions:
            hull, rest = ([each], None) if isinstance(each, LinearConstraint) else each.within(box)
            rows += hull
            if rest:
                others.append(rest)
        self._take_over(Problem(tuple(variables), tuple(rows), tuple(others)))
        self.left_out = tuple(left_out)


def from_cp_model(cp: Any, *, skip_unsupported: bool = False) -> LinearPart:
    """Read a CpModel's domains, assumptions and constraints. Of the objective, only its domain counts.

    It reads linear and Boolean constraints, all-different, minimum, maximum, absolute value, element, tables,
    and modulo and division by a constant, each with or without `only_enforce_if`.

    Args:
        cp: The `CpModel`, which is not changed.
        skip_unsupported: Leave out what cannot be read, and list it in `left_out`. The result then has all
            the CpModel's solutions and maybe more.

    Returns:
        A `LinearPart`, with a column for each variable's `index`.

    Raises:
        ModelError: Without `skip_unsupported`, a constraint is of another kind. The message names it.
        InputError: `cp` is no `CpModel`.

    >>> from ortools.sat.python import cp_model
    >>> cp = cp_model.CpModel()
    >>> x, y = cp.new_int_var(0, 4, "x"), cp.new_int_var(0, 4, "y")
    >>> _ = cp.add(x == 2 * y)
    >>> sorted(from_cp_model(cp).points())
    [(0, 0), (2, 1), (4, 2)]
    """
    proto = snapshot(cp)
    variables = declarations_of(proto)
    box = [(variable.lower or 0, variable.upper or 0) for variable in variables]
    domains = (intervals_of(variable.domain) for variable in proto.variables)
    meaning: Meaning = [Within(((j, 1),), domain) for j, domain in enumerate(domains) if len(domain) > 1]
    meaning += [true_literals([literal]).compared("=", 1) for literal in proto.assumptions]
    if (objective := proto.objective).domain:
        meaning.append(sum_of(objective.vars, objective.coeffs).within(intervals_of(objective.domain)))
    left_out = []
    for index, constraint in enumerate(proto.constraints):
        if kind := constraint.WhichOneof("constraint"):
            try:
                meaning += meaning_of(constraint, box)
            except Unreadable as detail:
                name = f" {constraint.name!r}" if constraint.name else ""
                left_out.append(f"{kind}{detail} (constraint {index}{name})")
    if left_out and not skip_unsupported:
        more = f" and {len(left_out) - 5} more" if len(left_out) > 5 else ""
        raise ModelError(
            f"not linear, and not read: {', '.join(left_out[:5])}{more}. reformulate(cp) keeps such "
            "constraints, and from_cp_model(cp, skip_unsupported=True) leaves them out"
        )
    return LinearPart(variables, meaning, left_out)


def minimal_solutions(cp: Any, **options: Unpack[RunOptions]) -> Matrix:
    """Find the componentwise-minimal nonzero solutions of a CpModel. Values are compared with their sign.

    Args:
        cp: A `CpModel` that `from_cp_model` reads. It is not changed.
        options: As for `Model.minimal_solutions`.

    Returns:
        A matrix with a row for each solution, and a column for each variable's `index`.

    Raises:
        ModelError: A constraint is of another kind.
        InputError: `cp` is no `CpModel`, or an option is invalid.
        LimitExceeded: A limit stopped the run.

    >>> from ortools.sat.python import cp_model
    >>> cp = cp_model.CpModel()
    >>> x, y, z = (cp.new_int_var(0, 100, name) for name in "xyz")
    >>> _ = cp.add(6 * x + 10 * y == 15 * z)
    >>> minimal_solutions(cp).tolist()
    [[0, 3, 2], [5, 0, 2]]
    """
    return from_cp_model(cp).minimal_solutions(**options)
