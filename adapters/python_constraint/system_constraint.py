"""A linear system as one of python-constraint's constraints, so that the library's own solvers can use it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from constraint import Constraint, Domain, Problem

from slopes_constraints.answers import SolutionSet
from slopes_constraints.errors import InputError
from slopes_constraints.matrices import read_exact
from slopes_constraints.model import Model, linear_problem_of
from slopes_constraints.numerals import exact_number
from slopes_constraints.problem import INFEASIBLE, integer_constraint, narrowed_by_user
from slopes_constraints.problem.bounds import bounding_box
from slopes_constraints.runs import no_tick
from slopes_constraints.search import forward_check

from .values import are_integral, kinds_of

# python-constraint holds every domain as a list.
MAX_DOMAIN_VALUES = 20_000_000


class SystemConstraint(Constraint):  # type: ignore[misc]
    """A picklable constraint with forward checking: its variables, in column order, solve a linear system.

    Args:
        system: A matrix, for `system @ x == rhs`; or a `Model` or a `SolutionSet`, with its bounds.
        rhs: For a matrix only: one number for all the rows, or one for each. None means 0.

    Raises:
        InputError: `system` cannot be read, or `rhs` does not fit it.
        ModelError: `system` is a `Model` with holes in a domain, or a `!=`.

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
        stated = linear_problem_of(system) if isinstance(system, Model) else system._problem()
        self._rows, self._width = [*stated.constraints, *stated.bound_constraints()], len(stated.variables)
        # Linear constraints cannot state holes, but a set that has them lists all its solutions.
        if isinstance(system, SolutionSet) and system.has_holes:
            self._listed = frozenset(map(tuple, system.particular.tolist()))

    def preProcess(self, variables: Sequence[Any], domains: Any, constraints: Any, vconstraints: Any) -> None:
        """Check the variables. The library calls this before it searches.

        Args:
            variables: The constraint's variables, in column order.
            domains: The values of each variable.
            constraints: Not used.
            vconstraints: Not used.

        Raises:
            InputError: There is not one variable for each column, or a value is no integer.

        >>> SystemConstraint([[1, -1]]).preProcess("x", {"x": [0, 1]}, [], {})
        Traceback (most recent call last):
        slopes_constraints.errors.InputError: the system has 2 columns, but is put on 1 variables
        """
        self._check_scope(variables, domains)

    def __call__(
        self,
        variables: Sequence[Any],
        domains: Any,
        assignments: Mapping[Any, Any],
        forwardcheck: Any = False,
    ) -> bool:
        """Test a partial assignment. The library calls this as it searches.

        Args:
            variables: The constraint's variables, in column order.
            domains: The `Domain` of each variable.
            assignments: The values given so far.
            forwardcheck: Whether to hide values of unassigned variables that cannot work.

        Returns:
            False if the assignment is seen to lead to no solution. For a whole one this is exact.

        >>> SystemConstraint([[1, -1]])("xy", {"x": [0, 1], "y": [0, 1]}, {"x": 0, "y": 1})
        False
        """
        prunable = domains if forwardcheck else ()
        if not forward_check(self._rows, variables, domains, assignments, prunable, Domain.hideValue):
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
            if not are_integral(kinds_of(domains[variable])):
                raise InputError(f"the domain of {variable!r:.60} has a value that is not an integer")


def problem_from_model(model: Model, lower: object = None, upper: object = None, solver: Any = None) -> Any:
    """Turn a bounded `Model` into a python-constraint `Problem`.

    Args:
        model: The `Model`.
        lower: More lower bounds: one for all the variables, one for each, or some by name.
        upper: More upper bounds, likewise.
        solver: One of the library's solvers, or None for its default.

    Returns:
        A `Problem` on the model's names, with a range for each and one `SystemConstraint`.

    Raises:
        InputError: `model` or a bound is invalid, nothing bounds a variable, or the domains have more than
            20,000,000 values in all.
        ModelError: The model has holes in a domain, or a `!=`.

    >>> import slopes_constraints as sc
    >>> problem_from_model(sc.parse("3x + 5y = 11")).getSolutions() == [{"x": 2, "y": 1}]
    True
    """
    stated = linear_problem_of(model)
    if (box := bounding_box(narrowed_by_user(stated, lower, upper), no_tick)) is INFEASIBLE:
        box = []
    if box and sum(high - low + 1 for low, high in box) > MAX_DOMAIN_VALUES:
        raise InputError(f"the domains have more than the limit of {MAX_DOMAIN_VALUES:,} values; give upper=")
    problem, names = Problem(solver), list(stated.names)
    for name, (low, high) in zip(names, box or [(0, 0)] * len(names), strict=True):
        problem.addVariable(name, range(low, high + 1))
    # A domain may not be empty, so an infeasible model gets an equation that cannot hold.
    problem.addConstraint(SystemConstraint(model) if box else SystemConstraint([[0] * len(names)], 1), names)
    return problem
