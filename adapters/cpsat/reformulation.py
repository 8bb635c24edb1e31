"""A clone of a CpModel in which the equations are solved for."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from ortools.sat.python import cp_model

from slopes_constraints.errors import InputError, LimitExceeded
from slopes_constraints.geometry import Polyhedron, Vector, connected_groups, plus_multiple
from slopes_constraints.model import solution_set
from slopes_constraints.problem import (
    Declaration,
    LinearConstraint,
    ShiftedLattice,
    inequalities_of,
    shifted_lattice,
)
from slopes_constraints.runs import Budget
from slopes_constraints.search import bounding_box, fitted_basis

from .additions import Additions
from .posting import add_combination, coordinate_ranges
from .proto import declarations_of, remove_linear, snapshot
from .reading import conditions_of

# Past this rank, the exact ranges of the lattice coordinates cost more than they save.
_EXACT_RANGES_RANK = 16
# Flows and assignments have only unit coefficients. A lattice gains them nothing, and a large one is slow.
_LARGE_GROUP = 60


def reformulate(cp: Any, method: str = "lattice", *, time_limit: float | None = None) -> Any:
    """Return a clone whose equations are parametrised by their reduced "lattice" or their Hilbert "basis".

    Everything else is kept, and the original's variables work with `solver.value`. With the lattice each
    solution has one set of parameters. With the basis it may have several.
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
    for columns, members, own in _independent(equations):
        if len(columns) > _LARGE_GROUP and all(abs(a) == 1 for equation in own for _, a in equation.terms):
            continue
        for i in members:
            remove_linear(additions.cp, indices[i])
        declared = [variables[j] for j in columns]
        if method == "lattice":
            parameters += _add_lattice(additions, columns, declared, own, budget)
        else:
            _add_basis(additions, columns, declared, own, budget)
    additions.commit()
    if parameters and not proto.search_strategy:
        order = [additions.posted(index) for index in parameters]
        additions.cp.add_decision_strategy(order, cp_model.CHOOSE_FIRST, cp_model.SELECT_MIN_VALUE)
    return additions.cp


def _independent(
    equations: list[LinearConstraint],
) -> Iterator[tuple[Vector, Vector, list[LinearConstraint]]]:
    """Yield the variables of each connected group, its equations' places, and those on its own columns."""
    for columns, members in connected_groups((j for j, _ in equation.terms) for equation in equations):
        place = {j: k for k, j in enumerate(columns)}
        own = (equations[i] for i in members)
        yield columns, members, [replace(c, terms=tuple((place[j], a) for j, a in c.terms)) for c in own]


def _add_lattice(
    additions: Additions,
    columns: list[int],
    variables: Sequence[Declaration],
    equations: list[LinearConstraint],
    budget: Budget,
) -> list[int]:
    lattice = shifted_lattice(variables, equations, budget.tick)
    box = bounding_box(variables, equations, budget.tick)
    if lattice is None or box is None:
        additions.constrain([], "=", 1)
        return []
    basis, origin = fitted_basis(lattice.basis, box, (), budget.tick)[::-1], lattice.origin
    ranges = coordinate_ranges(
        basis, [(low - x, high - x) for (low, high), x in zip(box, origin, strict=True)]
    )
    if len(basis) <= _EXACT_RANGES_RANK:
        rows = list(map(ShiftedLattice(origin, basis).row_of, inequalities_of(variables, ())))
        units = [[int(j == k) for j in range(len(basis) + 1)] for k in range(len(basis))]
        polyhedron = Polyhedron(rows, units, len(basis), budget.tick)
        exact = [(1, 0) if polyhedron.is_empty else polyhedron.integer_range(k) for k in range(len(basis))]
        ranges = [(low or 0, high or 0) for low, high in exact]
    parameters = []
    for vector, (low, high) in zip(basis, ranges, strict=True):
        # Counting from the value nearest zero keeps a reduced origin, and moves a distant one into range.
        shift = min(max(0, low), high)
        origin = plus_multiple(origin, shift, vector)
        parameters.append(additions.variable(f"lattice[{len(additions.ranges)}]", low - shift, high - shift))
    for j, column in enumerate(columns):
        steps = ((parameter, -vector[j]) for parameter, vector in zip(parameters, basis, strict=True))
        additions.constrain([(column, 1), *steps], "=", origin[j])
    return parameters


def _add_basis(
    additions: Additions,
    columns: list[int],
    variables: Sequence[Declaration],
    equations: list[LinearConstraint],
    budget: Budget,
) -> None:
    unbounded = tuple(replace(variable, upper=None) for variable in variables)
    try:
        solutions = solution_set(unbounded, tuple(equations), budget, caps=[v.upper for v in variables])
    except LimitExceeded as error:  # Its rows are for one group of equations only.
        raise LimitExceeded(error.limit, str(error)) from None
    add_combination(additions, solutions, columns)
