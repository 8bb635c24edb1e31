"""Every solution of a bounded problem, or every value that some of its variables have in one."""

from __future__ import annotations

from collections.abc import Generator, Sequence
from contextlib import closing

from ..problem import INFEASIBLE, Cases, Problem, cases_of
from ..problem.bounds import Bounded, as_bounded
from ..problem.conditions import SideCondition, filtering_work, rows_meeting
from ..runs import Options, Step
from .contenders import bounding_work, contenders_for
from .cp_sat import cp_sat_contender
from .lattice import by_lattice
from .racing import race_to_list
from .seen import SeenRows
from .steps import Search, Wanted
from .tuning import tuning


def listing_search(bounded: Bounded, shown: Sequence[int] | None, options: Options) -> Search:
    """Give each point once. With `shown`, which is not empty and has no repeats, only those columns."""
    problem = bounded.problem
    if shown is not None and len(shown) == len(problem.variables):
        return _projected(listing_search(bounded, None, options), shown, False)
    # The lattice ignores side conditions, so it must tell apart the points that those can.
    told = shown and list(dict.fromkeys([*shown, *(j for c in problem.conditions for j in c.positions)]))
    searches = {"the lattice": _filtered(by_lattice(bounded, Wanted(told), options), problem.conditions)}
    if any(condition.is_selective() for condition in problem.conditions):
        searches["the lattices of cases"] = _by_cases(problem, Wanted(told), options)
    if shown is not None:
        # Where few values of the shown variables extend to a solution, it is faster to list the solutions.
        searches["the whole lattice"] = _filtered(by_lattice(bounded, Wanted(), options), problem.conditions)
    contenders = contenders_for(bounded, Wanted(shown), searches, options)
    for contender in contenders if shown is not None else ():
        is_exact = contender is contenders[0] or (contender is contenders[1] and told == list(shown or ()))
        contender.steps = _projected(contender.steps, shown or (), not is_exact)
    if options.method != "auto":
        return race_to_list(contenders)
    reserve = cp_sat_contender(bounded, None, options)
    if shown is not None:
        reserve.steps = _projected(reserve.steps, shown, True)
    return race_to_list(contenders, reserve)


def _filtered(search: Search, conditions: Sequence[SideCondition]) -> Search:
    of_a_call, of_a_point = filtering_work(conditions)
    with closing(search):
        for step in search:
            if step.points is None or not conditions:
                yield step
                continue
            work = step.work + of_a_call + of_a_point * len(step.points)
            left = step.left and step.left * work / max(step.work, 1e-9)
            yield Step(work, rows_meeting(step.points, conditions), left)


def _projected(search: Generator[Step, None, object], shown: Sequence[int], may_repeat: bool) -> Search:
    given = SeenRows()
    with closing(search):
        for step in search:
            if step.points is None:
                yield step
            elif may_repeat:
                work = step.work + tuning.work_of_a_key * len(step.points)
                left = step.left and step.left * work / max(step.work, 1e-9)
                yield Step(work, given.new_rows(step.points[:, shown]), left)
            else:
                yield step._replace(points=step.points[:, shown])


def _by_cases(problem: Problem, wanted: Wanted, options: Options) -> Search:
    cases = Cases(problem)
    for case in cases:
        bounded = as_bounded(case, options.budget.tick)
        yield Step(bounding_work(case))
        if bounded is INFEASIBLE:
            continue
        selective = (number for number, condition in enumerate(case.conditions) if condition.is_selective())
        if (number := next(selective, None)) is not None:
            cases.add(cases_of(case, number, options.budget.tick))
            continue
        for step in _filtered(by_lattice(bounded, wanted, options), case.conditions):
            yield Step(step.work, step.points)
