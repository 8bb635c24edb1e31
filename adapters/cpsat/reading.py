"""A CpModel as a `Model` with the same variables and the same solutions."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from inspect import getmembers, isfunction
from typing import Any, Unpack

from slopes_constraints.errors import ModelError
from slopes_constraints.matrices import Matrix
from slopes_constraints.model import Model
from slopes_constraints.numerals import Rational
from slopes_constraints.problem import Declaration, LinearConstraint, Problem
from slopes_constraints.problem.conditions import SideCondition
from slopes_constraints.runs import RunOptions, no_tick

from .contents import Contents
from .meanings import sum_of
from .own_terms import in_own_terms, translating
from .proto import declarations_of, serialised, valid


class LinearPart(Model):
    """A `Model` with a variable for each of a CpModel's, in the same order. `from_cp_model` makes it.

    What is not linear becomes side conditions. Every question of a `Model` honours them, and whatever cannot
    refuses the model. Its methods take the CpModel's variables, sums and comparisons in place of its own.

    Attributes:
        left_out: A description of each constraint that was not read.
    """

    _source: Any = None
    _carried: Any = None

    def __init__(
        self,
        variables: Sequence[Declaration],
        conditions: Sequence[LinearConstraint | SideCondition],
        left_out: Sequence[str],
    ) -> None:
        super().__init__()
        rows = tuple(each for each in conditions if isinstance(each, LinearConstraint))
        others = tuple(each for each in conditions if not isinstance(each, LinearConstraint))
        self._take_over(Problem(tuple(variables), rows, others))
        self.left_out = tuple(left_out)

    def __getstate__(self) -> dict[str, Any]:
        # A CpModel cannot be pickled.
        return {name: value for name, value in vars(self).items() if name != "_source"}

    def _stated_objective(self) -> Any:
        return None if self._objective is self._carried else self._objective

    def _keep(self, additions: Any) -> None:
        """Text may state an objective in place of the CpModel's."""
        super()._keep(additions)
        self._objective = self._objective or self._carried

    def _in_own_terms(self, value: object) -> Any:
        cp, variables = self._source or (None, ())
        return in_own_terms(value, cp, variables)

    def _take_objective(self, sense: str, terms: Sequence[tuple[int, Rational]], constant: Rational) -> None:
        variables = list(self._variables.values())
        if variables:
            self._objective = self._carried = (
                sense,
                sum((c * variables[j] for j, c in terms), 0 * variables[0] + constant),
            )


for _name, _method in getmembers(Model, isfunction):
    if not _name.startswith("_"):
        setattr(LinearPart, _name, translating(_method))


def from_cp_model(cp: Any, *, skip_unsupported: bool = False) -> LinearPart:
    """Read a CpModel's domains, assumptions, constraints and objective.

    It reads linear and Boolean constraints, all-different, products, division, modulo, minimum, maximum,
    absolute value, element, tables, automata, inverse and circuit. All but the last may be enforced.

    Args:
        cp: The `CpModel`, which is not changed.
        skip_unsupported: Leave out what cannot be read, and list it in `left_out`. The result then has all
            the CpModel's solutions and maybe more.

    Returns:
        A `LinearPart`, with a column for each variable's `index`.

    Raises:
        ModelError: Without `skip_unsupported`, a constraint is of another kind. The message names it.
            Or CP-SAT finds the model invalid.
        InputError: `cp` is no `CpModel`.

    >>> from ortools.sat.python import cp_model
    >>> cp = cp_model.CpModel()
    >>> x, y = cp.new_int_var(0, 4, "x"), cp.new_int_var(0, 4, "y")
    >>> _ = cp.add(x == 2 * y)
    >>> sorted(from_cp_model(cp).points())
    [(0, 0), (2, 1), (4, 2)]
    """
    contents = Contents(serialised(valid(cp)))
    if (left_out := list(contents.read_others(no_tick))) and not skip_unsupported:
        more = f" and {len(left_out) - 5} more" if len(left_out) > 5 else ""
        raise ModelError(
            f"not linear, and not read: {', '.join(left_out[:5])}{more}. SlopesSolver and reformulate(cp) "
            "keep such constraints, and from_cp_model(cp, skip_unsupported=True) leaves them out"
        )
    problem = contents.problem(declarations_of(contents.whole_proto()), no_tick)
    model = LinearPart(problem.variables, [*problem.constraints, *problem.conditions], left_out)
    model._source = cp, list(model._variables.values())
    if objective := _objective_of(contents.proto):
        model._take_objective(*objective)
    return model


def _objective_of(proto: Any) -> tuple[str, list[tuple[int, Rational]], Rational] | None:
    """A float counts as the decimal that it prints as."""
    if proto.HasField("objective"):
        objective = proto.objective
        scale = Fraction(repr(objective.scaling_factor or 1))
        terms, _ = sum_of(objective.vars, objective.coeffs)
        constant = scale * Fraction(repr(objective.offset))
        return "minimize" if scale > 0 else "maximize", [(j, scale * c) for j, c in terms], constant
    if proto.HasField("floating_point_objective"):
        objective = proto.floating_point_objective
        pairs = zip(objective.vars, map(Fraction, map(repr, objective.coeffs)), strict=True)
        return "maximize" if objective.maximize else "minimize", list(pairs), Fraction(repr(objective.offset))
    return None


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
