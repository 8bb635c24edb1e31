"""Asks a route, and gives its answer the form that the user gets."""

from __future__ import annotations

from fractions import Fraction
from math import gcd, lcm

from ..engine import check_method
from ..errors import InputError, LimitExceeded
from ..geometry import Vector
from ..numerals import Rational, int_if_whole
from ..problem import LinearConstraint, Problem, integer_constraint, read_objective
from ..runs import Options, restated
from ..search import CP_SAT_ADVICE, Endless, misses_cp_sat
from .results import IncompleteOptimum, IncompleteSolutions, Optimum, SolutionSet
from .routes import Minimisation, PruningBounds, all_generators


def solution_set_of(
    problem: Problem, options: Options, pruning_bounds: PruningBounds | None = None
) -> SolutionSet:
    """Return all the solutions. After a limit, the error's `partial` is `IncompleteSolutions` or None."""
    check_method(options.method)
    try:
        found = all_generators(problem, options, pruning_bounds)
    except LimitExceeded as error:
        stop = error

        def collect() -> IncompleteSolutions | None:
            found = stop.partial
            return found and IncompleteSolutions(problem.names, found.points, found.directions, found.lines)

        raise restated(error, collect) from None
    return SolutionSet(
        found.points,
        found.directions,
        found.lines,
        problem.variables,
        problem.constraints,
        bool(problem.conditions),
    )


def optimum_of(problem: Problem, objective: object, sense: str, options: Options) -> Optimum:
    """`sense` is "minimize" or "maximize". After a limit, `partial` is an `IncompleteOptimum`."""
    names = problem.names
    sign = 1 if sense == "minimize" else -1
    weights, constant = read_objective(objective, names)
    unit = Fraction(gcd(*(w.numerator for w in weights)) or 1, sign * lcm(*(w.denominator for w in weights)))
    whole = [w.numerator * (unit.denominator // w.denominator) // unit.numerator for w in weights]
    minimisation = Minimisation(problem, whole, options)

    def value_at(point: Vector) -> Rational:
        return int_if_whole(sum([w * x for w, x in zip(weights, point, strict=True)], constant))

    options.budget.meter.begin("optimising")
    try:
        point = minimisation.run()
    except Endless:
        return Optimum("unbounded", proved_by="recession")
    except (LimitExceeded, MemoryError) as error:
        stop = restated(error)
        point = minimisation.point()
        least = minimisation.bound()
        bound = None if least is None else int_if_whole(least * unit + constant)
        partial = IncompleteOptimum(None, None, bound)
        if point is not None:
            partial = IncompleteOptimum(value_at(point), dict(zip(names, point, strict=True)), bound)
        advice = f"; {CP_SAT_ADVICE}" if options.method != "native" and misses_cp_sat(len(names)) else ""
        raise LimitExceeded(stop.limit, f"{stop}{advice}", lambda: partial) from None
    if point is None:
        return Optimum("infeasible", proved_by=minimisation.proved_by)
    return Optimum("optimal", value_at(point), dict(zip(names, point, strict=True)), minimisation.proved_by)


def at_its_optimum(problem: Problem, objective: object, sense: str, options: Options) -> Problem:
    """Return the problem whose solutions are the optimal ones of this."""
    best = optimum_of(problem, objective, sense, options)
    if best.status == "unbounded":
        raise InputError(
            f"no solution is the best: the objective to {sense} is unbounded; bound its variables"
        )
    if best.value is None:
        return Problem(problem.variables, (LinearConstraint((), "=", 1),))
    weights, constant = read_objective(objective, problem.names)
    return problem.with_constraints(
        [integer_constraint(dict(enumerate(weights)), "=", best.value - constant)]
    )
