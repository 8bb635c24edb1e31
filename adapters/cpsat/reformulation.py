"""A clone of a CpModel in which the equations are solved for.

Each independent group of equations is replaced by a formula for its solutions in new variables, so that
CP-SAT need not search for points that meet them. The old variables keep their indices and domains.
"""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from ortools.sat.python import cp_model

from slopes_constraints.answers import solution_set_of
from slopes_constraints.errors import InputError
from slopes_constraints.geometry import plus_multiple
from slopes_constraints.problem import Part, Problem, independent_parts
from slopes_constraints.runs import Budget, Options, no_tick, without_partial
from slopes_constraints.search import parametrise

from .additions import Additions
from .posting import add_combination
from .proto import declarations_of, remove_linear, snapshot
from .reading import conditions_of

# Flows and assignments have only unit coefficients. A lattice gains them nothing, and a large one is slow.
_LARGE_GROUP = 60


def reformulate(cp: Any, method: str = "lattice", *, time_limit: float | None = None) -> Any:
    """Clone a CpModel, and replace its unenforced linear equations by a parametrisation of their solutions.

    Everything else is kept, and so is a group of equations on more than 60 variables whose coefficients are
    all 1 or -1. If the model has no search strategy, the clone gets one on any lattice coordinates.

    Args:
        cp: The `CpModel`, which is not changed.
        method: "lattice" uses a reduced lattice basis, in which each solution has one set of parameters.
            "basis" uses the Hilbert basis, in which it may have several.
        time_limit: Seconds, or None for no limit.

    Returns:
        The clone. The original's variables work with `solver.value` once it is solved.

    Raises:
        InputError: An argument is invalid, CP-SAT refuses the model, or a new number is too large for it.
        LimitExceeded: The time ran out.

    >>> from ortools.sat.python import cp_model
    >>> cp = cp_model.CpModel()
    >>> x, y = cp.new_int_var(0, 100, "x"), cp.new_int_var(0, 100, "y")
    >>> _ = cp.add(101 * x + 103 * y == 511)
    >>> solver = cp_model.CpSolver()
    >>> _ = solver.solve(reformulate(cp))
    >>> solver.value(x), solver.value(y)
    (2, 3)
    """
    if method not in ("lattice", "basis"):
        raise InputError(f"method is {method!r:.60}; choose lattice or basis")
    budget, proto = Budget(time_limit), snapshot(cp)
    if fault := cp.validate():
        raise InputError(f"CP-SAT refuses this model: {fault:.300}")
    variables, equations, indices = declarations_of(proto), [], []
    for index, constraint in enumerate(proto.constraints):
        if constraint.WhichOneof("constraint") == "linear" and not constraint.enforcement_literal:
            domain = constraint.linear.domain
            if len(domain) == 2 and domain[0] == domain[1] and len(constraint.linear.vars) > 1:
                equations += conditions_of(constraint)[0].hull(variables)
                indices.append(index)
    additions = Additions(cp.clone())
    parameters = []
    for part in independent_parts(Problem(tuple(variables), tuple(equations)), no_tick):
        has_only_units = all(abs(a) == 1 for equation in part.problem.constraints for _, a in equation.terms)
        if not part.rows or (len(part.columns) > _LARGE_GROUP and has_only_units):
            continue
        for i in part.rows:
            remove_linear(additions.cp, indices[i])
        if method == "lattice":
            parameters += _add_lattice(additions, part, budget)
        else:
            _add_basis(additions, part, budget)
    additions.commit()
    if parameters and not proto.search_strategy:
        order = [additions.posted(index) for index in parameters]
        additions.cp.add_decision_strategy(order, cp_model.CHOOSE_FIRST, cp_model.SELECT_MIN_VALUE)
    return additions.cp


def _add_lattice(additions: Additions, part: Part, budget: Budget) -> list[int]:
    """Give the part's variables by new ones, the coordinates of its lattice, and return their indices."""
    parametrised = parametrise(part.problem, budget.tick)
    if parametrised is None:
        additions.constrain([], "=", 1)
        return []
    lattice, ranges = parametrised
    origin, parameters = lattice.origin, []
    for vector, (low, high) in zip(lattice.basis, ranges, strict=True):
        # Counting from the value nearest zero keeps a reduced origin, and moves a distant one into range.
        shift = min(max(0, low), high)
        origin = plus_multiple(origin, shift, vector)
        parameters.append(additions.variable(f"lattice[{len(additions.ranges)}]", low - shift, high - shift))
    for j, column in enumerate(part.columns):
        steps = ((parameter, -vector[j]) for parameter, vector in zip(parameters, lattice.basis, strict=True))
        additions.constrain([(column, 1), *steps], "=", origin[j])
    return parameters


def _add_basis(additions: Additions, part: Part, budget: Budget) -> None:
    """CP-SAT keeps the upper bounds, so here they only cut off the generators that could never be used."""
    variables = part.problem.variables
    unbounded = Problem(
        tuple(replace(variable, upper=None) for variable in variables), part.problem.constraints
    )
    with without_partial():  # Its rows are for one group of equations only.
        solutions = solution_set_of(unbounded, Options(budget), [v.upper for v in variables])
    add_combination(additions, solutions, part.columns)
