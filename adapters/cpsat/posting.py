"""Our solution sets and models, as constraints of a CpModel."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from slopes_constraints.answers import SolutionSet
from slopes_constraints.errors import InputError
from slopes_constraints.geometry import ceil_div, coordinate_ranges
from slopes_constraints.model import Model, linear_problem_of
from slopes_constraints.numerals import whole_number
from slopes_constraints.problem import bounding_box, in_declared_order, narrowed_by_user
from slopes_constraints.runs import no_tick

from .additions import Additions
from .proto import checked, intervals_of, range_of, snapshot


@dataclass(frozen=True, slots=True, eq=False)
class Multipliers:
    """A CP-SAT variable for each row of a posted set. Of `particular` exactly one is 1."""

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
    """Make the variables, given in the set's order or by name, a particular row plus its generators.

    The multipliers' bounds follow from the domains and cut off no solution. One solution may have several
    sets of multipliers, so an enumeration can repeat it.
    """
    if not isinstance(solutions, SolutionSet):
        raise InputError(f"expected a whole SolutionSet, not {type(solutions).__name__}")
    additions = Additions(cp)
    roles = add_combination(additions, solutions, _indices(cp, variables, solutions.variables))
    additions.commit()
    particular, basis, free = (tuple(map(additions.posted, indices)) for indices in roles)
    return Multipliers(particular, basis, free, solutions)


def add_combination(additions: Additions, solutions: SolutionSet, columns: list[int]) -> list[list[int]]:
    """Return the indices of the multipliers of the particular, basis and free rows."""
    starts, steps, lines = (rows.tolist() for rows in (solutions.particular, solutions.basis, solutions.free))
    # No generator lowers a slack, so the largest slack that the domains allow bounds what each may add.
    inequalities = solutions._problem().inequalities()
    rooms = [
        additions.range_of((columns[j], c.signs[0] * a) for j, a in c.terms)[1] - c.signs[0] * c.rhs
        for c in inequalities
    ]
    slacks = [[c.slack(start) for c in inequalities] for start in starts]
    usable = [all(map(int.__le__, slack, rooms)) for slack in slacks]
    rooms = [room - min((slack[k] for slack in slacks), default=room) for k, room in enumerate(rooms)]
    chosen = [
        additions.variable(f"particular[{i}]", int(len(starts) == 1), int(ok)) for i, ok in enumerate(usable)
    ]
    additions.constrain([(index, 1) for index in chosen], "=", 1)
    times = []
    for i, step in enumerate(steps):
        costs = (c.signs[0] * c.left_side(step) for c in inequalities)
        most = min((room // cost for room, cost in zip(rooms, costs, strict=True) if cost > 0), default=0)
        times.append(additions.variable(f"basis[{i}]", 0, max(most, 0)))
    rests = [
        [(column, 1), *((index, -row[j]) for index, row in zip(chosen + times, starts + steps, strict=True))]
        for j, column in enumerate(columns)
    ]
    ranges = coordinate_ranges(lines, [additions.range_of(rest) for rest in rests])
    shifts = [additions.variable(f"free[{i}]", *bounds) for i, bounds in enumerate(ranges)]
    for j, rest in enumerate(rests):
        additions.constrain(
            [*rest, *((index, -line[j]) for index, line in zip(shifts, lines, strict=True))], "=", 0
        )
    return [chosen, times, shifts]


def post_model(
    cp: Any, model: Model, variables: object = None, *, lower: object = None, upper: object = None
) -> dict[str, Any]:
    """Post the model as plain linear constraints, and return the CP-SAT variables by name.

    `variables` gives existing ones, all in order or some by name. The others are made, and must be bounded
    by the model or by `lower` and `upper`, which are as in `Model.points`.
    """
    additions = Additions(cp)
    problem = linear_problem_of(model)
    names = problem.names
    given = in_declared_order({} if variables is None else variables, names, "variables", None)
    domains = [(None, None) if variable is None else range_of(cp, variable) for variable in given]
    problem = narrowed_by_user(problem, lower, upper)
    within_domains = problem.with_bounds([low for low, _ in domains], [high for _, high in domains])
    box = bounding_box(within_domains, no_tick) or [(1, 0)] * len(names)
    columns = [
        additions.variable(name, *bounds) if variable is None else variable.index
        for name, variable, bounds in zip(names, given, box, strict=True)
    ]
    for number, constraint in enumerate((*problem.constraints, *problem.bound_constraints())):
        terms, rhs = [(columns[j], c) for j, c in constraint.terms], constraint.rhs
        if modulus := constraint.modulus:
            terms, rhs = [(j, (c + modulus // 2) % modulus - modulus // 2) for j, c in terms], rhs % modulus
            least, most = additions.range_of(terms)
            bounds = ceil_div(least - rhs, modulus), (most - rhs) // modulus
            terms.append((additions.variable(f"quotient[{number}]", *bounds), -modulus))
        additions.constrain(terms, constraint.relation, rhs)
    additions.commit()
    return dict(zip(names, map(additions.posted, columns), strict=True))


def add_hint(cp: Any, variables: Any, point: object, multipliers: Multipliers | None = None) -> None:
    """Hint a known solution, and with `multipliers` its decomposition too. Other hints are kept."""
    checked(cp)
    listed = list(variables.values() if isinstance(variables, Mapping) else variables)
    for variable in listed:
        range_of(cp, variable)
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
