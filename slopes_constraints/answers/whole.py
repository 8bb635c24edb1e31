"""All the solutions of a problem: presolve it, solve its independent parts, and put them together."""

from __future__ import annotations

from math import prod

from ..errors import LimitExceeded
from ..problem import Part, Problem, independent_parts, join_parts, presolve_problem, without_presolve
from ..runs import SALVAGED_ENTRIES, Budget, Options, no_tick, out_of_memory
from .generators import Generators, no_generators, side_by_side
from .routes import Caps, by_standard_form, by_triangulation_if_best, solve_part


def all_solutions(problem: Problem, options: Options, caps: Caps | None = None) -> Generators:
    """Return sorted generators, with no row at all if there is no solution.

    `caps` lets the search leave out the rows that pass them, on variables with only a lower bound. A point is
    compared as it is, and a direction as if added to the lower bounds. After a limit, the error's `partial`
    holds the `Generators` so far, or None.
    """
    budget = options.budget
    # Caps belong to the variables as they are stated.
    caps = caps if caps and any(cap is not None for cap in caps) else None
    presolved = without_presolve(problem) if caps else presolve_problem(problem, budget.tick)
    if presolved is None:
        return no_generators(len(problem.variables))
    smaller, back = presolved.problem, presolved.back
    width = len(smaller.variables)
    progress = _Parts(budget)
    stop: LimitExceeded
    try:
        if not progress.solve_all(smaller, options, caps):
            return no_generators(len(problem.variables))
        return side_by_side(progress.solved, width, budget).mapped(back, budget.tick).in_order(budget.tick)
    except LimitExceeded as error:
        stop = error
    except MemoryError:
        raise out_of_memory() from None

    def collect() -> Generators | None:
        found = progress.solved + ([(stop.partial, progress.columns)] if stop.partial else [])
        if not found:
            return None
        most = budget.max_solutions
        if len(found) > 1:
            most = min(SALVAGED_ENTRIES // (1 + width) + 1, SALVAGED_ENTRIES if most is None else most)
        elif len(found[0][1]) == width:
            most = None
        return side_by_side(found, width, Budget(), most).mapped(back, no_tick).in_order(no_tick)

    raise LimitExceeded(stop.limit, str(stop), collect)


class _Parts:
    """The parts that are solved, each with its columns, and the `columns` of the one that is being solved."""

    def __init__(self, budget: Budget) -> None:
        self.solved: list[tuple[Generators, list[int]]] = []
        self.columns: list[int] = []
        self._budget, self._directions = budget, 0

    def solve_all(self, problem: Problem, options: Options, caps: Caps | None) -> bool:
        """Return False once a part has no solution. Those that may have none go first, from the smallest."""
        tick = self._budget.tick
        if caps:
            self.columns = list(range(len(problem.variables)))
            return self._keep(solve_part(problem, options, caps))
        cones: list[Part] = []
        others: list[Part] = []
        for part in independent_parts(problem, tick):
            (cones if part.problem.is_cone else others).append(part)
        for part in sorted(others, key=lambda part: len(part.columns)):
            self.columns = part.columns
            if not self._keep(solve_part(part.problem, options)):
                return False
        rest = []
        for part in cones:
            self.columns = part.columns
            if found := by_triangulation_if_best(part.problem, options):
                self._keep(found)
            else:
                rest.append(part)
        if rest:
            # The engine splits a homogeneous system itself, and can give its blocks to an executor together.
            part = join_parts(problem, rest, tick)
            self.columns = part.columns
            self._keep(by_standard_form(part.problem, options))
        points = prod(len(found.points) for found, _ in self.solved) if others else 0
        self._budget.recount(self._directions + points)
        return True

    def _keep(self, found: Generators) -> bool:
        self.solved.append((found, self.columns))
        self._directions += len(found.directions)
        # Points multiply instead of adding up, so they are counted at the end.
        self._budget.recount(self._directions if len(found.points) else 0)
        return len(found.points) > 0
