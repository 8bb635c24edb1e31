"""The linear part of a CpModel, as a `Model`. Boolean constraints are linear too, as counts of literals."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from slopes_constraints.errors import ModelError
from slopes_constraints.geometry import Interval
from slopes_constraints.matrices import Matrix
from slopes_constraints.model import Model
from slopes_constraints.problem import Condition, Declaration, Problem

from .proto import declarations_of, intervals_of, snapshot

_LINEAR_KINDS = ("linear", "bool_or", "bool_and", "at_most_one", "exactly_one", "bool_xor")


class LinearPart(Model):
    """A `Model` with a variable for each of a CpModel's, in the same order. `from_cp_model` makes it.

    Holes in domains are kept: `solve`, `points` and `minimal_solutions` honour them, and whatever cannot
    refuses the model.

    Attributes:
        left_out: A description of each constraint that was not read.
    """

    def __init__(
        self, variables: Sequence[Declaration], conditions: Sequence[Condition], left_out: Sequence[str]
    ) -> None:
        super().__init__()
        conditions = [condition.clipped(variables) for condition in conditions]
        hulls = tuple(c for each in conditions if not each.when for c in each.hull(variables))
        self._take_over(Problem(tuple(variables), hulls, tuple(c for c in conditions if not c.is_linear)))
        self.left_out = tuple(left_out)


def from_cp_model(cp: Any, *, skip_unsupported: bool = False) -> LinearPart:
    """Read a CpModel's domains, assumptions, and linear and Boolean constraints. The objective is ignored.

    Args:
        cp: The `CpModel`, which is not changed.
        skip_unsupported: Leave out what cannot be read, and list it in `left_out`. The result then has all
            the CpModel's solutions and maybe more.

    Returns:
        A `LinearPart`, with a column for each variable's `index`.

    Raises:
        ModelError: Without `skip_unsupported`, a constraint is of another kind, or has `only_enforce_if`
            and is neither `bool_or` nor `bool_and`.
        InputError: `cp` is no `CpModel`.

    >>> from ortools.sat.python import cp_model
    >>> cp = cp_model.CpModel()
    >>> x, y = cp.new_int_var(0, 4, "x"), cp.new_int_var(0, 4, "y")
    >>> _ = cp.add(x == 2 * y)
    >>> sorted(from_cp_model(cp).points())
    [(0, 0), (2, 1), (4, 2)]
    """
    return _read(cp, enforced=False, skip=skip_unsupported)


def minimal_solutions(cp: Any, *, time_limit: float | None = None) -> Matrix:
    """Find the componentwise-minimal nonzero solutions of a CpModel. Values are compared with their sign.

    Args:
        cp: A `CpModel` of linear and Boolean constraints, which is not changed. `only_enforce_if` and holes
            in domains are honoured, and the objective is ignored.
        time_limit: Seconds, or None for no limit.

    Returns:
        A matrix with a row for each solution, and a column for each variable's `index`.

    Raises:
        ModelError: A constraint is of another kind.
        InputError: `cp` is no `CpModel`, or `time_limit` is invalid.
        LimitExceeded: The time ran out.

    >>> from ortools.sat.python import cp_model
    >>> cp = cp_model.CpModel()
    >>> x, y, z = (cp.new_int_var(0, 100, name) for name in "xyz")
    >>> _ = cp.add(6 * x + 10 * y == 15 * z)
    >>> minimal_solutions(cp).tolist()
    [[0, 3, 2], [5, 0, 2]]
    """
    return _read(cp, enforced=True, skip=False).minimal_solutions(time_limit=time_limit)


def _read(cp: Any, enforced: bool, skip: bool) -> LinearPart:
    """`enforced` admits constraints with `only_enforce_if`, and `skip` leaves out what would be refused."""
    proto = snapshot(cp)
    variables = declarations_of(proto)
    conditions = [Condition({j: 1}, intervals_of(v.domain)) for j, v in enumerate(proto.variables)]
    conditions = [condition for condition in conditions if len(condition.intervals) > 1]
    conditions += [_true_literals_in([literal], [(1, 1)]) for literal in proto.assumptions]
    left_out = []
    for index, constraint in enumerate(proto.constraints):
        kind, literals = constraint.WhichOneof("constraint"), constraint.enforcement_literal
        if kind in _LINEAR_KINDS and (enforced or not literals or kind in ("bool_or", "bool_and")):
            conditions += conditions_of(constraint)
        elif kind:
            name = f" {constraint.name!r}" if constraint.name else ""
            left_out.append(f"{kind}{' with only_enforce_if' * bool(literals)} (constraint {index}{name})")
    if left_out and not skip:
        more = f" and {len(left_out) - 5} more" * (len(left_out) > 5)
        raise ModelError(
            f"not linear: {', '.join(left_out[:5])}{more}. reformulate(cp) keeps such constraints, "
            "and from_cp_model(cp, skip_unsupported=True) leaves them out"
        )
    return LinearPart(variables, conditions, left_out)


def conditions_of(constraint: Any) -> list[Condition]:
    """Return conditions that together say the same as a linear or Boolean constraint of the proto."""
    kind = constraint.WhichOneof("constraint")
    if kind == "linear":
        terms: dict[int, int] = {}
        for reference, c in zip(constraint.linear.vars, constraint.linear.coeffs, strict=True):
            j, sign = (reference, 1) if reference >= 0 else (~reference, -1)
            terms[j] = terms.get(j, 0) + sign * c
        condition = Condition(terms, intervals_of(constraint.linear.domain))
    else:
        literals = list(getattr(constraint, kind).literals)
        if kind in ("bool_or", "bool_and"):  # An enforced clause is a longer clause.
            unless = [~literal for literal in constraint.enforcement_literal]
            clauses = [literals] if kind == "bool_or" else [[literal] for literal in literals]
            return [_true_literals_in(clause + unless, [(1, len(clause + unless))]) for clause in clauses]
        odd = [(count, count) for count in range(1, len(literals) + 1, 2)]
        condition = _true_literals_in(
            literals, {"at_most_one": [(0, 1)], "exactly_one": [(1, 1)], "bool_xor": odd}[kind]
        )
    when = tuple(
        (literal, 1) if literal >= 0 else (~literal, 0) for literal in constraint.enforcement_literal
    )
    return [replace(condition, when=when)]


def _true_literals_in(literals: Iterable[int], allowed: list[Interval]) -> Condition:
    """The number of true literals is in one of the intervals. The literal ~j stands for 1 - x[j]."""
    terms: dict[int, int] = {}
    negated = 0
    for literal in literals:
        j = max(literal, ~literal)
        terms[j] = terms.get(j, 0) + (1 if literal >= 0 else -1)
        negated += literal < 0
    return Condition(terms, [(low - negated, high - negated) for low, high in allowed if low <= high])
