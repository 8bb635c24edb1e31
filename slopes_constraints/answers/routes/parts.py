"""All the solutions of a problem: presolve it, solve its independent parts, and put them together."""

from __future__ import annotations

from math import prod

from ...errors import LimitExceeded
from ...problem import INFEASIBLE, Problem
from ...problem.bounds import Unbounded, as_bounded
from ...problem.presolve import Part, independent_parts, join_parts, presolve_problem, without_presolve
from ...runs import Budget, Options, no_tick, out_of_memory, restated, salvaged_rows
from .choice import ByStandardForm, PruningBounds, Route, choose_route, route_from_generators
from .finiteness import required_box
from .generators import Generators, combine_parts, no_generators, reserve_points
from .running import run_route


def all_generators(
    problem: Problem, options: Options, pruning_bounds: PruningBounds | None = None
) -> Generators:
    """Return sorted generators, with no row at all if there is no solution.

    After a limit, the error's `partial` holds the `Generators` so far, or None.
    """
    budget = options.budget
    declared = len(problem.variables)
    # Pruning bounds are on the variables as they are stated, so then none may be substituted.
    pruning_bounds = (
        pruning_bounds if pruning_bounds and any(bound is not None for bound in pruning_bounds) else None
    )
    whole = (
        choose_route(problem, options, pruning_bounds)
        if pruning_bounds
        else route_from_generators(problem, options)
    )
    presolved = without_presolve(problem) if whole else presolve_problem(problem, budget.tick)
    if presolved is INFEASIBLE:
        return no_generators(declared)
    smaller, back = presolved.problem, presolved.back
    try:
        # Only a list of all the points can show the holes that side conditions leave.
        if smaller.conditions and as_bounded(smaller, budget.tick) is INFEASIBLE:
            return no_generators(declared)
    except Unbounded:
        finite = required_box(problem, options)
        return no_generators(declared) if finite is INFEASIBLE else all_generators(finite, options)
    width = len(smaller.variables)
    so_far = _PartsSoFar(budget)
    stop: LimitExceeded
    try:
        if not so_far.solve_all(smaller, options, whole):
            return no_generators(declared)
        combined = combine_parts(so_far.solved, width, budget)
        if width < declared:
            rows = len(combined.points) + len(combined.directions)
            reserve_points(budget, rows, 8 * declared * rows)
        combined = combined.mapped(back, budget.tick)
        return combined.tidied(budget.tick)
    except LimitExceeded as error:
        stop = error
    except MemoryError:
        raise out_of_memory() from None

    def collect() -> Generators | None:
        found = so_far.solved + ([(stop.partial, so_far.columns)] if stop.partial else [])
        if not found:
            return None
        most = budget.limits.max_solutions
        if len(found) > 1:  # The points of several parts multiply, so only some of their product is given.
            most = salvaged_rows(width) if most is None else min(salvaged_rows(width), most)
        elif len(found[0][1]) == width:
            most = None
        return combine_parts(found, width, Budget(), most).mapped(back, no_tick).tidied(no_tick)

    raise restated(stop, collect)


class _PartsSoFar:
    """The parts that are solved, each with its columns, and the `columns` of the one that is being solved."""

    def __init__(self, budget: Budget) -> None:
        self.solved: list[tuple[Generators, list[int]]] = []
        self.columns: list[int] = []
        self._budget = budget
        self._directions = 0

    def solve_all(self, problem: Problem, options: Options, whole: Route | None) -> bool:
        """Return False once a part has no solution. Those that may have none go first, from the smallest.

        `whole` is a route for the problem as it stands, if it must not be split.
        """
        tick = self._budget.tick
        if whole:
            self.columns = list(range(len(problem.variables)))
            return self._keep(run_route(whole, options))
        cones: list[Part] = []
        others: list[Part] = []
        for part in independent_parts(problem, tick):
            (cones if part.problem.is_cone else others).append(part)
        for part in sorted(others, key=lambda part: len(part.columns)):
            self.columns = part.columns
            if not self._keep(run_route(choose_route(part.problem, options), options)):
                return False
        rest = []
        for part in cones:
            self.columns = part.columns
            route = choose_route(part.problem, options)
            if isinstance(route, ByStandardForm):
                rest.append(part)
            else:
                self._keep(run_route(route, options))
        if rest:
            # The engine splits a homogeneous system itself, and can give its blocks to an executor together.
            part = join_parts(problem, rest, tick)
            self.columns = part.columns
            self._keep(run_route(ByStandardForm(part.problem, None), options))
        points = prod(len(found.points) for found, _ in self.solved) if others else 0
        self._budget.recount(self._directions + points)
        return True

    def _keep(self, found: Generators) -> bool:
        self.solved.append((found, self.columns))
        self._directions += len(found.directions)
        # Points multiply instead of adding up, so they are counted at the end.
        self._budget.recount(self._directions if len(found.points) else 0)
        return len(found.points) > 0
