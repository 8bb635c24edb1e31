"""Our searches of a CpModel: propagation at once, and the library's whole route if that does not end soon."""

from __future__ import annotations

from collections.abc import Callable, Generator
from contextlib import closing
from math import inf

from slopes_constraints.geometry import as_array
from slopes_constraints.problem import INFEASIBLE, Declaration
from slopes_constraints.problem.bounds import as_bounded
from slopes_constraints.problem.conditions import Network, post_all
from slopes_constraints.problem.presolve import presolve_problem
from slopes_constraints.runs import Contender, Ending, GaveUp, Options, Step
from slopes_constraints.search import (
    Rivalry,
    Search,
    Target,
    Wanted,
    improving,
    listing_search,
    native_search,
    race_to_find,
    race_to_list,
)

from ..contents import Contents
from ..tuning import tuning
from .outcome import Outcome

# It returns the name of the route that covered the model, if it knows.
Steps = Generator[Step, None, str | None]


def our_search(contents: Contents, target: Target | None, outcome: Outcome, options: Options) -> Steps:
    """Without a target, it lists every solution. It enters in the outcome who gave a point, or ended."""

    def take_share(share: float) -> None:
        presolved.share = share

    propagation = _noted("propagation", _by_propagation(contents, target, options), outcome)
    presolved = _noted("presolved search", _presolved(contents, target, options, take_share), outcome)
    presolved.clock = tuning.wait_of_presolved_routes
    contenders = [propagation, presolved]
    return race_to_list(contenders) if target is None else race_to_find(contenders)


def _noted(name: str, search: Steps, outcome: Outcome) -> Contender[str | None]:
    def steps() -> Steps:
        with closing(Ending(search)) as turns:
            for step in turns:
                if step.points is not None:
                    outcome.route = name
                yield step
        outcome.route = turns.result or name
        return None

    return Contender(name, steps())


def least_seconds_of_host(contents: Contents) -> float:
    """For each solution that CP-SAT lists. A listing that is faster needs no rival."""
    return tuning.host_seconds_per_solution + tuning.host_seconds_per_entry * contents.size


def _by_propagation(contents: Contents, target: Target | None, options: Options) -> Search:
    network = Network(contents.box, options.budget.tick)
    post_all(contents.conditions, network)
    hint = contents.proto.solution_hint
    hints = tuple((j, x) if j >= 0 else (~j, -x) for j, x in zip(hint.vars, hint.values, strict=True))
    rivalry = Rivalry(1, inf, least_seconds_of_host(contents))
    try:
        search = native_search(
            network, len(contents.box), Wanted(None, target), options, rivalry, contents.rows, hints
        )
    except OverflowError:
        raise GaveUp from None
    yield from search


def _presolved(
    contents: Contents, target: Target | None, options: Options, take_share: Callable[[float], None]
) -> Steps:
    tick = options.budget.tick
    if contents.weighted_equations:
        take_share(tuning.share_of_lattices)
    yield Step(tuning.work_of_presolving * contents.size)
    variables = [Declaration(f"x{j}", "integer", low, high) for j, (low, high) in enumerate(contents.box)]
    if (presolved := presolve_problem(contents.problem(variables, tick), tick)) is INFEASIBLE:
        return None
    problem = presolved.problem
    back = presolved.back
    take_share(tuning.share_beside_conditions if problem.conditions else tuning.share_of_lattices)
    if not problem.variables:
        yield Step(0, back.points(as_array([[]], 0), tick))
        return None
    if target is None:
        if (bounded := as_bounded(problem, tick)) is INFEASIBLE:
            return None
        with closing(listing_search(bounded, None, options)) as listing:
            for step in listing:
                yield step if step.points is None else step._replace(points=back.points(step.points, tick))
        return None
    stated = dict(target.terms)
    weights, constant = back.pulled_back([stated.get(j, 0) for j in range(len(variables))])
    own = Target(tuple(term for term in enumerate(weights) if term[1]))

    def follow_cap() -> None:
        own.cap = None if target.cap is None else target.cap - constant

    follow_cap()
    with closing(Ending(improving(problem, own, options))) as search:
        for step in search:
            points = None if step.points is None else back.points(step.points, tick)
            yield Step(step.work, points, step.left, None if step.bound is None else step.bound + constant)
            follow_cap()
            if own.cap is not None and own.cap < 0 and not own.terms:
                return None
    return search.result
