"""A linear system as one of python-constraint's constraints."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from math import gcd
from numbers import Integral
from typing import Any

from constraint import Constraint, Problem

from slopes_constraints.errors import InputError
from slopes_constraints.matrices import read_exact
from slopes_constraints.model import Model, SolutionSet, parts_of, within
from slopes_constraints.numerals import exact_number
from slopes_constraints.problem import LinearConstraint, inequalities_of, integer_constraint
from slopes_constraints.runs import no_tick
from slopes_constraints.search import bounding_box

# python-constraint holds every domain as a list.
MAX_DOMAIN_VALUES = 20_000_000


class SystemConstraint(Constraint):  # type: ignore[misc]
    """Holds where the variables, in column order, solve `system @ x == rhs`, a `Model` or a `SolutionSet`.

    >>> problem = Problem()
    >>> problem.addVariables("xyz", range(6))
    >>> problem.addConstraint(SystemConstraint([[1, 1, -1]]), "xyz")
    >>> len(problem.getSolutions())
    21
    """

    def __init__(self, system: Any, rhs: Any = None) -> None:
        self._listed: frozenset[tuple[int, ...]] | None = None
        if not isinstance(system, Model | SolutionSet):
            rows, self._width = read_exact(system)
            sides = list(rhs) if isinstance(rhs, Iterable) else [0 if rhs is None else rhs] * len(rows)
            if len(sides) != len(rows):
                raise InputError(f"rhs has {len(sides)} entries, but the matrix has {len(rows)} rows")
            self._rows = [
                integer_constraint(dict(enumerate(row)), "=", exact_number(side, "rhs"))
                for row, side in zip(rows, sides, strict=True)
            ]
            return
        if rhs is not None:
            raise InputError("rhs goes with a matrix only")
        variables, constraints = (
            parts_of(system) if isinstance(system, Model) else (system.declarations, system.constraints)
        )
        self._rows, self._width = [*constraints, *inequalities_of(variables, ())], len(variables)
        if isinstance(system, SolutionSet) and system.has_holes:
            self._listed = frozenset(map(tuple, system.particular.tolist()))

    def preProcess(self, variables: Sequence[Any], domains: Any, constraints: Any, vconstraints: Any) -> None:
        self._check_scope(variables, domains)

    def __call__(
        self,
        variables: Sequence[Any],
        domains: Any,
        assignments: Mapping[Any, Any],
        forwardcheck: Any = False,
    ) -> bool:
        if not consistent(self._rows, variables, domains, assignments, domains if forwardcheck else ()):
            return False
        if self._listed is None or not all(variable in assignments for variable in variables):
            return True
        return tuple(assignments[variable] for variable in variables) in self._listed

    def _check_scope(self, variables: Sequence[Any], domains: Mapping[Any, Iterable[Any]]) -> None:
        if len(variables) != self._width:
            raise InputError(
                f"the system has {self._width} columns, but is put on {len(variables)} variables"
            )
        for variable in variables:
            if not all(issubclass(kind, Integral) for kind in set(map(type, domains[variable]))):
                raise InputError(f"the domain of {variable!r:.60} has a value that is not an integer")


def consistent(
    rows: Sequence[LinearConstraint],
    variables: Sequence[Hashable],
    domains: Any,
    assignments: Mapping[Any, Any],
    prunable: Collection[Hashable],
) -> bool:
    """Say whether each row can still be met, and hide the hopeless values of `prunable` variables."""
    for row in rows:
        rest, pending = row.rhs, dict[Hashable, int]()
        for j, c in row.terms:
            if variables[j] in assignments:
                rest -= c * int(assignments[variables[j]])
            else:
                pending[variables[j]] = pending.get(variables[j], 0) + c
        if not all(domains[variable] for variable in pending):
            return False
        ends = {v: sorted((c * int(min(domains[v])), c * int(max(domains[v])))) for v, c in pending.items()}
        least, most = (sum(pair[side] for pair in ends.values()) for side in (0, 1))
        if not _reachable(row, rest, least, most, gcd(row.modulus or 0, *pending.values())):
            return False
        for variable, c in pending.items():
            if variable not in prunable:
                continue
            others = least - ends[variable][0], most - ends[variable][1]
            divisor = gcd(row.modulus or 0, *(a for v, a in pending.items() if v != variable))
            domain = domains[variable]
            for value in [x for x in domain if not _reachable(row, rest - c * int(x), *others, divisor)]:
                domain.hideValue(value)
            if not domain:
                return False
    return True


def _reachable(row: LinearConstraint, rest: int, least: int, most: int, divisor: int) -> bool:
    """Say whether some multiple of `divisor` from `least` to `most` might meet the row's `rest`."""
    if row.relation != "=":
        return least <= rest if row.relation == "<=" else most >= rest
    return (bool(row.modulus) or least <= rest <= most) and not (divisor and rest % divisor)


def problem_from_model(model: Model, lower: object = None, upper: object = None, solver: Any = None) -> Any:
    """Return a `Problem` on the model's names. `lower` and `upper` are as in `Model.points`."""
    variables, constraints = parts_of(model)
    box = bounding_box(within(variables, lower, upper), constraints, no_tick)
    if box and sum(high - low + 1 for low, high in box) > MAX_DOMAIN_VALUES:
        raise InputError(f"the domains have more than the limit of {MAX_DOMAIN_VALUES:,} values; give upper=")
    problem, names = Problem(solver), [variable.name for variable in variables]
    for name, (low, high) in zip(names, box or [(0, 0)] * len(names), strict=True):
        problem.addVariable(name, range(low, high + 1))
    # A domain may not be empty, so an infeasible model gets an equation that cannot hold.
    problem.addConstraint(SystemConstraint(model) if box else SystemConstraint([[0] * len(names)], 1), names)
    return problem
