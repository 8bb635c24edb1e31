"""Turns an unbounded problem into a bounded one on the same variables, which has a solution if it does.

A *ray* is an integer step that keeps the equations and congruences, and lowers no inequality's slack. An
inequality whose slack some ray raises is *loose*: any point can be made to meet it by going far enough along
that ray, so it can be dropped. Once none is left, the steps that remain change no slack and form a lattice.
Every class of points modulo that lattice has one member in the box that its Hermite form gives.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from ...geometry import (
    Polyhedron,
    Vector,
    ceil_div,
    combination,
    first_nonzero,
    hermite_form,
    identity,
    plus_multiple,
    primitive,
)
from ...runs import Tick
from ..constraints import Declaration, LinearConstraint
from ..forms import shifted_lattice
from ..outcomes import INFEASIBLE
from ..problem import Problem


@dataclass(frozen=True, slots=True)
class BoundedCore:
    """The bounded `problem`, and the `rays` that were taken out, each with the inequalities it made loose.

    `moving` holds the variables that some ray or line changes. The others have the same values in the
    solutions of both problems.
    """

    problem: Problem
    rays: list[tuple[Vector, list[LinearConstraint]]]
    moving: set[int]

    def lifted(self, point: Vector) -> Vector:
        """Return a solution of the whole problem. A ray changes no slack that was dropped after its own."""
        return _lifted(point, self.rays, LinearConstraint.slack)

    def direction_raising(self, inequality: LinearConstraint) -> Vector | None:
        """Return a step that raises this slack and lowers none of the whole problem, if there is one."""
        for number, (ray, loose) in enumerate(self.rays):
            if inequality in loose:
                return _lifted(ray, self.rays[:number], _rate)
        return None


def bounded_core(problem: Problem, tick: Tick) -> BoundedCore:
    """Its side conditions are kept, which is right only if none of their variables is `moving`."""
    equations = tuple(c for c in problem.constraints if c.relation == "=")
    free = _freed(problem)
    basis = _steps_keeping(free, equations, tick)
    tight = problem.inequalities()
    rays = []
    while ray := _raising_ray(basis, tight, tick):
        rays.append((ray, [c for c in tight if c.left_side(ray)]))
        tight = [c for c in tight if not c.left_side(ray)]
    lines = hermite_form(_steps_keeping(free, (*equations, *tight), tick))
    variables = list(free)
    for line in lines:
        pivot = first_nonzero(line)
        variables[pivot] = replace(free[pivot], lower=0, upper=line[pivot] - 1)
    moving = {j for line in lines for j, entry in enumerate(line) if entry}
    return BoundedCore(Problem(tuple(variables), (*equations, *tight), problem.conditions), rays, moving)


def endless_direction(problem: Problem, tick: Tick) -> Vector | None:
    """Return a nonzero step that keeps the equations and congruences and lowers no slack, if there is one."""
    equations = tuple(c for c in problem.constraints if c.relation == "=")
    free = _freed(problem)
    inequalities = problem.inequalities()
    if ray := _raising_ray(_steps_keeping(free, equations, tick), inequalities, tick):
        return ray
    return next(iter(_steps_keeping(free, (*equations, *inequalities), tick)), None)


def _freed(problem: Problem) -> tuple[Declaration, ...]:
    return tuple(Declaration(v.name, "integer", None, None) for v in problem.variables)


def _rate(inequality: LinearConstraint, step: Sequence[int]) -> int:
    """Return what the step adds to the slack."""
    return inequality.signs[0] * inequality.left_side(step)


def _lifted(
    vector: Vector,
    rays: list[tuple[Vector, list[LinearConstraint]]],
    room: Callable[[LinearConstraint, Vector], int],
) -> Vector:
    """Add multiples of the rays that leave no loose inequality with negative `room`."""
    for ray, loose in reversed(rays):
        times = max(ceil_div(-room(c, vector), _rate(c, ray)) for c in loose)
        vector = plus_multiple(vector, times, ray)
    return vector


def _steps_keeping(
    free: tuple[Declaration, ...], constraints: tuple[LinearConstraint, ...], tick: Tick
) -> list[Vector]:
    """Return a basis of the steps that change no left side, or no remainder where there is a modulus."""
    unchanged = tuple(LinearConstraint(c.terms, "=", 0, c.modulus) for c in constraints)
    lattice = shifted_lattice(Problem(free, unchanged), tick)
    return [] if lattice is INFEASIBLE else lattice.basis


def _raising_ray(basis: list[Vector], inequalities: list[LinearConstraint], tick: Tick) -> Vector | None:
    """Maximise the sum of the slacks' changes, up to 1, among the steps that lower none."""
    if not basis or not inequalities:
        return None
    rows = [[*(_rate(c, vector) for vector in basis), 0] for c in inequalities]
    total = [sum(column) for column in zip(*rows, strict=True)]
    coordinates = identity(len(total))[:-1]
    capped = [*rows, [*(-entry for entry in total[:-1]), 1]]
    raised, *weights = Polyhedron(capped, [total, *coordinates], len(basis), tick).highest_vertex(0)
    return combination(primitive(weights), basis) if raised else None
