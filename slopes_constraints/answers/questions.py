"""The whole solution set of a problem, in the form that its user gets."""

from __future__ import annotations

from ..engine import check_method
from ..errors import LimitExceeded
from ..problem import Problem
from ..runs import Options, restated
from .choice import PruningBounds
from .parts import all_generators
from .solution_set import IncompleteSolutions, SolutionSet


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
