"""Ever better solutions of any problem, bounded or not, until none is better.

Each function here returns a search for a `Target`. When it ends, the problem has no solution at or below the
target's cap, and it returns the name of the route that showed it. If the objective falls without end among
the solutions, it raises `Endless`.
"""

from __future__ import annotations

from collections.abc import Generator
from contextlib import closing, suppress

from ..geometry import Terms, Vector, as_array
from ..problem import INFEASIBLE, CannotSplit, Cases, Infeasible, LinearConstraint, Problem, cases_without
from ..problem.bounds import Bounded, BoundedCore, Ranges, Unbounded, as_bounded, bounded_core, implied_ranges
from ..runs import Contender, Ending, GaveUp, Options, Step
from .contenders import bounding_work, contenders_for, with_branching
from .cp_sat import CP_SAT, cp_sat_contender
from .lattice import by_lattice
from .racing import race_to_find
from .steps import Proof, Search, Target, Wanted, limited
from .tuning import tuning


class Endless(Exception):
    """Far from the `point` along the `direction` lie solutions, and the objective falls along it."""

    def __init__(self, point: Vector, direction: Vector) -> None:
        self.point = point
        self.direction = direction


def improving(problem: Problem, target: Target, options: Options, is_whole: bool = True) -> Proof:
    """Only a problem that `is_whole`, and not one of very many cases, is worth handing to CP-SAT unasked."""
    problem = problem.with_constraints(target.as_constraints())
    implied = implied_ranges(problem, options.budget.tick)
    yield Step(bounding_work(problem), bound=implied.range_of(target.terms)[0])
    if implied.is_empty:
        return "ranges"
    if implied.is_box:
        return (yield from _when_bounded(Bounded(problem, target.terms, implied), target, options, is_whole))
    # Exact linear programs cannot pause, so a large problem is first tried without them.
    programs = _program_work(problem)
    programs_wait = programs
    boxes_wait = 0.0
    if _suits_boxes(problem, implied, target.terms):
        programs_wait *= tuning.patience_with_boxes
    elif programs < tuning.first_box_work:
        boxes_wait = tuning.box_delay * programs
    contenders = [
        Contender(
            "linear programs", _by_programs(problem, implied, target, options, is_whole), programs_wait
        ),
        Contender("growing boxes", _in_boxes(problem, implied, target, options, is_whole), boxes_wait),
    ]
    return (yield from race_to_find(contenders if is_whole else contenders[:1]))


def _suits_boxes(problem: Problem, implied: Ranges, objective: Terms) -> bool:
    """Say whether a solution near the origin is likely to spare the linear programs.

    It bounds the better ones if the objective rises towards every open end.
    """
    if not objective:
        return all(c.relation != "=" for c in problem.constraints)
    costs = dict(objective)
    return all(
        (high is not None or costs.get(j, 0) > 0) and (low is not None or costs.get(j, 0) < 0)
        for j, (low, high) in enumerate(zip(implied.lower, implied.upper, strict=True))
    )


def _program_work(problem: Problem) -> float:
    variables = len(problem.variables)
    return 2e-4 + tuning.work_of_an_exact_entry * variables**2 * (variables + len(problem.constraints))


def _when_bounded(bounded: Bounded | Infeasible, target: Target, options: Options, is_whole: bool) -> Proof:
    if bounded is INFEASIBLE:
        return "ranges"
    if options.method == CP_SAT:
        return (yield from race_to_find([cp_sat_contender(bounded, target, options)]))
    if bounded.problem.conditions:
        rival: dict[str, Search | Proof] = {"cases": _by_cases(bounded.problem, target, options)}
    else:
        rival = {"lattice": by_lattice(bounded, Wanted(target=target), options)}
    contenders = contenders_for(bounded, Wanted(target=target), rival, options)
    contenders = with_branching(contenders, bounded, target, options)
    if is_whole and options.method != "native":
        contenders.append(cp_sat_contender(bounded, target, options))
    return (yield from race_to_find(contenders))


def _by_programs(
    problem: Problem, implied: Ranges, target: Target, options: Options, is_whole: bool
) -> Proof:
    tick = options.budget.tick
    try:
        search = _when_bounded(as_bounded(problem, tick, target.terms, implied), target, options, is_whole)
    except Unbounded:
        core = bounded_core(problem, tick)
        if core.moving.isdisjoint(j for condition in problem.conditions for j in condition.positions):
            search = _by_core(problem, core, target, options, is_whole)
        else:
            search = _by_unbounded_cases(problem, target, options)
    yield Step(_program_work(problem))
    return (yield from search)


def _by_unbounded_cases(problem: Problem, target: Target, options: Options) -> Proof:
    """Where a condition cannot be split for lack of bounds, a point from a rival may bring some."""
    while True:
        cap = target.cap
        try:
            return (yield from _by_cases(problem.with_constraints(target.as_constraints()), target, options))
        except CannotSplit:
            if target.cap == cap:
                yield Step(tuning.wait_for_a_point)
            if target.cap == cap:
                raise


def _by_core(problem: Problem, core: BoundedCore, target: Target, options: Options, is_whole: bool) -> Proof:
    """Find one solution. Among those that are as good, a ray either lowers the objective or leaves it.

    Without an objective the caller wants no more than the first point.
    """
    tick = options.budget.tick
    width = len(problem.variables)
    found = yield from _first_of(_when_bounded(as_bounded(core.problem, tick), Target(), options, is_whole))
    if isinstance(found, str):
        return found
    point = core.lifted(found)
    yield Step(0, as_array([point], width))
    as_good = LinearConstraint(target.terms, "<=", target.value_at(point))
    core = bounded_core(problem.with_constraints([as_good]), tick)
    if direction := core.direction_raising(as_good):
        raise Endless(point, direction)
    yield Step(_program_work(problem))
    search = _when_bounded(as_bounded(core.problem, tick, target.terms), target, options, is_whole)
    with closing(Ending(search)) as steps:
        for step in steps:
            lifted = None if step.points is None else list(map(core.lifted, step.points.tolist()))
            yield step._replace(points=None if lifted is None else as_array(lifted, width))
    return steps.result


def _first_of(search: Proof) -> Generator[Step, None, Vector | str]:
    """Return its first point, or else the route that showed that there is none."""
    with closing(Ending(search)) as steps:
        for step in steps:
            if (point := Target().take(step.points)) is not None:
                return point
            yield Step(step.work)
    return steps.result


def _in_boxes(problem: Problem, implied: Ranges, target: Target, options: Options, is_whole: bool) -> Proof:
    """Look for a solution near the origin. Those that are better than it often lie in a box."""
    ends = list(zip(implied.lower, implied.upper, strict=True))
    for doublings in range(tuning.most_boxes):
        if target.cap is not None:
            break
        size = 4**doublings
        lower = [min(high or 0, 0) - size if low is None else low for low, high in ends]
        upper = [max(low or 0, 0) + size if high is None else high for low, high in ends]
        search = _first_of(improving(problem.with_bounds(lower, upper), Target(), options, is_whole))
        allowance = (tuning.first_box_work + 4 * bounding_work(problem)) * 2**doublings
        if isinstance(point := (yield from limited(search, allowance)), list):
            yield Step(0, as_array([point], len(point)))
    capped = problem.with_constraints(target.as_constraints())
    implied = implied_ranges(capped, options.budget.tick)
    if implied.is_box or problem.conditions:
        with suppress(Unbounded):
            bounded = as_bounded(capped, options.budget.tick, target.terms, implied)
            return (yield from _when_bounded(bounded, target, options, is_whole))
    raise GaveUp


def _by_cases(problem: Problem, target: Target, options: Options) -> Proof:
    """Solve without the side conditions, and split into cases wherever the best point breaks one.

    Where the objective falls without end, a point far along that direction stands for the best.
    """
    width = len(problem.variables)
    cases = Cases(problem)
    for case in cases:
        try:
            best = yield from _best_of_case(case.relaxation, problem, target, options)
        except Endless as endless:
            if problem.meets_conditions_far(endless.point, endless.direction):
                raise Endless(endless.point[:width], endless.direction[:width]) from None
            cases.add(cases_without(case, endless.point, options.budget.tick, endless.direction))
        else:
            if best is not None and not all(c.holds(best) for c in problem.conditions):
                cases.add(cases_without(case, best, options.budget.tick))
    return CP_SAT if options.method == CP_SAT else "cases"


def _best_of_case(
    case: Problem, problem: Problem, target: Target, options: Options
) -> Generator[Step, None, Vector | None]:
    """Give the points that also solve the whole problem. Return the best point, if it is still wanted."""
    own = Target(target.terms, target.cap)
    best = None
    width = len(problem.variables)
    with closing(improving(case, own, options, is_whole=False)) as search:
        for step in search:
            point = own.take(step.points)
            best = point or best
            is_solution = point is not None and all(c.holds(point) for c in problem.conditions)
            yield Step(step.work, as_array([point[:width]], width) if point and is_solution else None)
            if target.cap is not None and (own.cap is None or target.cap < own.cap):
                own.cap = target.cap
                best = None
            if own.cap is not None and not own.terms:
                break
    return best
