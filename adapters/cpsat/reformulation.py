"""A clone of a CpModel in which the hard equations are solved for.

Each group of equations that `selection.py` picks is replaced by a formula for its solutions in new variables,
so that CP-SAT need not search for points that meet them. The old variables keep their indices and domains.
"""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from ortools.sat.python import cp_model

from slopes_constraints.answers import solution_set_of
from slopes_constraints.errors import InputError
from slopes_constraints.geometry import coordinate_map, dot, plus_multiple
from slopes_constraints.problem import INFEASIBLE, Problem
from slopes_constraints.problem.presolve import Part
from slopes_constraints.runs import LOG, Budget, Options, without_partial
from slopes_constraints.search import parametrise

from .additions import Extension
from .posting import add_combination
from .proto import remove_linear, snapshot, valid
from .selection import Decision, decisions_on


def reformulate(
    cp: Any, method: str = "lattice", *, time_limit: float | None = None, everything: bool = False
) -> Any:
    """Clone a CpModel, and replace its hard equations by a parametrisation of their solutions.

    Everything else is kept. Hints reach the new variables. If the model has no search strategy, the clone
    gets one on any lattice coordinates. `explain_reformulation` says what is rewritten, and why.

    Args:
        cp: The `CpModel`, which is not changed.
        method: "lattice" uses a reduced lattice basis, in which each solution has one set of parameters.
            "basis" uses the Hilbert basis, in which it may have several.
        time_limit: Seconds, or None for no limit.
        everything: Rewrite every unenforced equation, but for a group on more than 60 variables whose
            coefficients are all 1 or -1.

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
    >>> _ = solver.solve(reformulate(cp, everything=True))
    >>> solver.value(x), solver.value(y)
    (2, 3)
    """
    if method not in ("lattice", "basis"):
        raise InputError(f"method is {method!r:.60}; choose lattice or basis")
    budget = Budget(time_limit)
    proto = snapshot(valid(cp))
    chosen = hard_groups(proto, everything)
    return rewritten(cp, proto, chosen, budget, method) if chosen else cp.clone()


def hard_groups(proto: Any, everything: bool = False) -> list[tuple[Decision, Part]]:
    chosen = []
    for decision, part in decisions_on(proto, everything):
        LOG.info("reformulate %s", decision)
        chosen += [(decision, part)] if part else []
    return chosen


def rewritten(
    cp: Any, proto: Any, chosen: list[tuple[Decision, Part]], budget: Budget, method: str = "lattice"
) -> Any:
    additions, parameters = Extension(cp.clone()), []
    given = dict(zip(proto.solution_hint.vars, proto.solution_hint.values, strict=True))
    hints: dict[int, int] = {}
    for decision, part in chosen:
        for index in decision.constraints:
            remove_linear(additions.cp, index)
        hinted = [given[j] for j in part.columns] if given.keys() >= set(part.columns) else None
        if method == "lattice":
            parameters += _add_lattice(additions, part, budget, hinted, hints)
        else:
            _add_basis(additions, part, budget, hinted, hints)
    additions.commit()
    for index, value in hints.items():
        low, high = additions.ranges[index]
        additions.cp.add_hint(additions.posted(index), min(max(value, low), high))
    if parameters and not proto.search_strategy:
        order = [additions.posted(index) for index in parameters]
        additions.cp.add_decision_strategy(order, cp_model.CHOOSE_FIRST, cp_model.SELECT_MIN_VALUE)
    return additions.cp


def explain_reformulation(cp: Any, *, everything: bool = False) -> list[Decision]:
    """Say what `reformulate` does with each group of equations, and why, without doing it.

    Args:
        cp: The `CpModel`, which is not changed.
        everything: As for `reformulate`.

    Returns:
        Records with the indices of the `constraints`, `is_rewritten` and a `reason`. They print as sentences.

    Raises:
        InputError: `cp` is no `CpModel`.

    >>> from ortools.sat.python import cp_model
    >>> cp = cp_model.CpModel()
    >>> x, y = cp.new_int_var(0, 100, "x"), cp.new_int_var(0, 100, "y")
    >>> _ = cp.add(x + 2 * y == 50)
    >>> print(*explain_reformulation(cp))
    keeps constraints 0: their coefficients are small, so bounds propagate well
    """
    return [decision for decision, _ in decisions_on(snapshot(cp), everything)]


def _add_lattice(
    additions: Extension, part: Part, budget: Budget, hinted: list[int] | None, hints: dict[int, int]
) -> list[int]:
    """Give the part's variables by new ones, the coordinates of its lattice, and return their indices.

    `hints` gets the coordinates of the `hinted` point, or of one near it if it is no solution.
    """
    parametrised = parametrise(part.problem, budget.tick)
    if parametrised is INFEASIBLE:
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
    if hinted and parameters:
        rows, denominator = coordinate_map(lattice.basis)
        offset = plus_multiple(hinted, -1, origin)
        for parameter, row in zip(parameters, rows, strict=True):
            hints[parameter] = (2 * dot(row, offset) + denominator) // (2 * denominator)
    return parameters


def _add_basis(
    additions: Extension, part: Part, budget: Budget, hinted: list[int] | None, hints: dict[int, int]
) -> None:
    """CP-SAT keeps the upper bounds, so here they only cut off the generators that could never be used."""
    variables = part.problem.variables
    unbounded = Problem(
        tuple(replace(variable, upper=None) for variable in variables), part.problem.constraints
    )
    with without_partial():  # Its rows are for one group of equations only.
        solutions = solution_set_of(unbounded, Options(budget), [v.upper for v in variables])
    chosen, times, shifts = add_combination(additions, solutions, part.columns)
    if hinted and part.problem.is_solved_by(hinted):
        parts = solutions.decompose(hinted)
        hints.update((index, int(k == parts.particular)) for k, index in enumerate(chosen))
        hints.update(zip(times + shifts, (*parts.basis, *parts.free), strict=True))
