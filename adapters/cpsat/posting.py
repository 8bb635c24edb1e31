"""Our solution sets and models as constraints of a CpModel, for CP-SAT to search or optimise over."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from slopes_constraints.answers import SolutionSet
from slopes_constraints.errors import InputError
from slopes_constraints.geometry import ceil_div, coordinate_ranges
from slopes_constraints.model import Model, linear_problem_of
from slopes_constraints.numerals import whole_number
from slopes_constraints.problem import INFEASIBLE, in_declared_order, narrowed_by_user
from slopes_constraints.problem.bounds import bounding_box
from slopes_constraints.runs import no_tick

from .additions import Extension
from .proto import checked, intervals_of, range_of, snapshot


@dataclass(frozen=True, slots=True, eq=False)
class Multipliers:
    """The CP-SAT variables that `post_solutions` made, one for each row of the set.

    Attributes:
        particular: For each particular row, a 0/1 variable. Exactly one of them is 1.
        basis: For each basis row, the natural number of times that it is added.
        free: For each free row, the integer number of times that it is added.
        solutions: The set that was posted.
    """

    particular: tuple[Any, ...]
    basis: tuple[Any, ...]
    free: tuple[Any, ...]
    solutions: SolutionSet = field(repr=False)


def _indices(cp: Any, variables: object, names: Sequence[str]) -> list[int]:
    listed = in_declared_order(variables, names, "variables")
    for variable in listed:
        range_of(cp, variable)
    return [variable.index for variable in listed]


def post_solutions(cp: Any, solutions: SolutionSet, variables: object) -> Multipliers:
    """Constrain variables to be a particular row of a solution set plus a combination of its generators.

    The multipliers' bounds follow from the domains and cut off no solution. One solution may have several
    sets of multipliers, so an enumeration can repeat it.

    Args:
        cp: The `CpModel` to add to. It changes only if the call succeeds.
        solutions: A whole `SolutionSet`.
        variables: One of `cp`'s variables for each of the set's, in its order or by name.

    Returns:
        The new variables, as `Multipliers`.

    Raises:
        InputError: An argument is not as described, or a number is too large for CP-SAT (about 2^62).

    >>> import slopes_constraints as sc
    >>> from ortools.sat.python import cp_model
    >>> cp = cp_model.CpModel()
    >>> x, y = cp.new_int_var(0, 100, "x"), cp.new_int_var(0, 100, "y")
    >>> multipliers = post_solutions(cp, sc.solve("3x = 2y + 1"), [x, y])
    >>> [variable.name for variable in multipliers.basis]
    ['basis[0]']
    """
    if not isinstance(solutions, SolutionSet):
        raise InputError(f"expected a whole SolutionSet, not {type(solutions).__name__}")
    additions = Extension(cp)
    roles = add_combination(additions, solutions, _indices(cp, variables, solutions.variables))
    additions.commit()
    particular, basis, free = (tuple(map(additions.posted, indices)) for indices in roles)
    return Multipliers(particular, basis, free, solutions)


def add_combination(additions: Extension, solutions: SolutionSet, columns: list[int]) -> list[list[int]]:
    """Plan what `post_solutions` posts. Return the indices of the particular, basis and free multipliers."""
    starts, steps, lines = (rows.tolist() for rows in (solutions.particular, solutions.basis, solutions.free))
    # No generator lowers a slack, so the largest slack that the domains allow bounds what each may add.
    inequalities = solutions._problem().inequalities()
    largest_slacks = [
        additions.range_of((columns[j], c.signs[0] * a) for j, a in c.terms)[1] - c.signs[0] * c.rhs
        for c in inequalities
    ]
    slacks = [[c.slack(start) for c in inequalities] for start in starts]
    usable = [all(map(int.__le__, slack, largest_slacks)) for slack in slacks]
    largest_slacks = [
        room - min((slack[k] for slack in slacks), default=room) for k, room in enumerate(largest_slacks)
    ]
    chosen = [
        additions.variable(f"particular[{i}]", int(len(starts) == 1), int(ok)) for i, ok in enumerate(usable)
    ]
    additions.constrain([(index, 1) for index in chosen], "=", 1)
    times = []
    for i, step in enumerate(steps):
        costs = (c.signs[0] * c.left_side(step) for c in inequalities)
        most = min(
            (room // cost for room, cost in zip(largest_slacks, costs, strict=True) if cost > 0), default=0
        )
        times.append(additions.variable(f"basis[{i}]", 0, max(most, 0)))
    # What is left of each variable must come from the free rows, and that bounds their multipliers.
    remainders = [
        [(column, 1), *((index, -row[j]) for index, row in zip(chosen + times, starts + steps, strict=True))]
        for j, column in enumerate(columns)
    ]
    ranges = coordinate_ranges(lines, [additions.range_of(remainder) for remainder in remainders])
    shifts = [additions.variable(f"free[{i}]", *bounds) for i, bounds in enumerate(ranges)]
    for j, remainder in enumerate(remainders):
        additions.constrain(
            [*remainder, *((index, -line[j]) for index, line in zip(shifts, lines, strict=True))], "=", 0
        )
    return [chosen, times, shifts]


def post_model(
    cp: Any, model: Model, variables: object = None, *, lower: object = None, upper: object = None
) -> dict[str, Any]:
    """Post a `Model` as plain linear constraints, without solving it.

    Args:
        cp: The `CpModel` to add to. It changes only if the call succeeds.
        model: The `Model`.
        variables: Existing variables of `cp`, all in order or some by name. The others are made.
        lower: More lower bounds: one for all the variables, one for each, or some by name.
        upper: More upper bounds, likewise.

    Returns:
        The CP-SAT variable for each of the model's names.

    Raises:
        InputError: An argument is not as described, nothing bounds a new variable, or a number is too large
            for CP-SAT (about 2^62).
        ModelError: The model has holes in a domain, or a `!=`.

    >>> import slopes_constraints as sc
    >>> from ortools.sat.python import cp_model
    >>> cp = cp_model.CpModel()
    >>> posted = post_model(cp, sc.parse("3x + 5y = 11"))
    >>> solver = cp_model.CpSolver()
    >>> _ = solver.solve(cp)
    >>> {name: solver.value(variable) for name, variable in posted.items()}
    {'x': 2, 'y': 1}
    """
    additions = Extension(cp)
    problem = linear_problem_of(model)
    names = problem.names
    given = in_declared_order({} if variables is None else variables, names, "variables", None)
    domains = [(None, None) if variable is None else range_of(cp, variable) for variable in given]
    problem = narrowed_by_user(problem, lower, upper)
    within_domains = problem.with_bounds([low for low, _ in domains], [high for _, high in domains])
    if (box := bounding_box(within_domains, no_tick)) is INFEASIBLE:
        box = [(1, 0)] * len(names)
    columns = [
        additions.variable(name, *bounds) if variable is None else variable.index
        for name, variable, bounds in zip(names, given, box, strict=True)
    ]
    for number, constraint in enumerate((*problem.constraints, *problem.bound_constraints())):
        terms, rhs = [(columns[j], c) for j, c in constraint.terms], constraint.rhs
        if modulus := constraint.modulus:
            # The residues nearest zero keep the quotient's range small.
            terms, rhs = [(j, (c + modulus // 2) % modulus - modulus // 2) for j, c in terms], rhs % modulus
            least, most = additions.range_of(terms)
            bounds = ceil_div(least - rhs, modulus), (most - rhs) // modulus
            terms.append((additions.variable(f"quotient[{number}]", *bounds), -modulus))
        additions.constrain(terms, constraint.relation, rhs)
    additions.commit()
    return dict(zip(names, map(additions.posted, columns), strict=True))


def add_hint(cp: Any, variables: Any, point: object, multipliers: Multipliers | None = None) -> None:
    """Hint a known solution to CP-SAT. Hints on other variables are kept.

    Args:
        cp: The `CpModel`. It changes only if the call succeeds.
        variables: Variables of `cp` or of the model that it is a clone of, as a sequence or by name.
        point: An integer for each, in the same order or by name.
        multipliers: What `post_solutions` returned for these variables, to hint those too.

    Raises:
        InputError: An argument is not as described, a value is outside its domain, or the point is no
            solution of the set behind `multipliers`.

    >>> from ortools.sat.python import cp_model
    >>> cp = cp_model.CpModel()
    >>> x, y = cp.new_int_var(0, 100, "x"), cp.new_int_var(0, 100, "y")
    >>> add_hint(cp, [x, y], {"x": 7, "y": 10})
    >>> list(cp.proto.solution_hint.values)
    [7, 10]
    """
    checked(cp)
    listed = list(variables.values() if isinstance(variables, Mapping) else variables)
    for variable in listed:
        range_of(cp, variable, trusts_names=True)
    names = list(variables) if isinstance(variables, Mapping) else [variable.name for variable in listed]
    if multipliers and not isinstance(variables, Mapping):
        names = list(multipliers.solutions.variables)
        in_declared_order(listed, names, "variables")
    values = [whole_number(value, "a hinted value") for value in in_declared_order(point, names, "the point")]
    if multipliers:
        parts = multipliers.solutions.decompose(dict(zip(names, values, strict=True)))
        listed += [*multipliers.particular, *multipliers.basis, *multipliers.free]
        values += [int(i == parts.particular) for i in range(len(multipliers.particular))]
        values += [*parts.basis, *parts.free]
    proto = snapshot(cp)
    # A variable that is hinted twice makes the model invalid.
    hints = dict(zip(proto.solution_hint.vars, proto.solution_hint.values, strict=True))
    for variable, value in zip(listed, values, strict=True):
        if not any(
            low <= value <= high for low, high in intervals_of(proto.variables[variable.index].domain)
        ):
            raise InputError(f"the hinted value of {variable.name or variable.index} is outside its domain")
        hints[variable.index] = value
    cp.clear_hints()
    for index, value in hints.items():
        cp.add_hint(cp.get_int_var_from_proto_index(index), value)
