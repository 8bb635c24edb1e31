"""Every solution of a bounded problem, or every value that some of its variables have in one."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import closing

from ..problem import (
    Bounded,
    Condition,
    Disjunction,
    Enforced,
    Problem,
    SideCondition,
    as_bounded,
    filtering_work,
    rows_meeting,
)
from ..runs import Options
from .contenders import bounding_work, contenders_for
from .distinct import Distinct
from .lattice import by_lattice
from .race import race_to_list
from .steps import Search, Step, Wanted

_WORK_OF_A_KEY = 2e-7
# A condition that allows less than this share of a range is cheaper to split on than to filter by.
_SELECTIVE_ONE_IN = 8


def listing_search(bounded: Bounded, shown: Sequence[int] | None, options: Options) -> Search:
    """Give each point once. With `shown`, which is not empty and has no repeats, only those columns."""
    problem = bounded.problem
    if shown is not None and len(shown) == len(problem.variables):
        return _projected(listing_search(bounded, None, options), shown, False)
    # The lattice ignores side conditions, so it must tell apart the points that those can.
    told = shown and list(dict.fromkeys([*shown, *(j for c in problem.conditions for j in c.positions)]))
    searches = {"the lattice": _filtered(by_lattice(bounded, Wanted(told), options), problem.conditions)}
    if splits := [cases for c in problem.conditions if (cases := _selective_cases(c))]:
        searches["the lattices of cases"] = _by_cases(problem, splits, Wanted(told), options)
    if shown is not None:
        # Where few values of the shown variables extend to a solution, it is faster to list the solutions.
        searches["the whole lattice"] = _filtered(by_lattice(bounded, Wanted(), options), problem.conditions)
    contenders = contenders_for(bounded, Wanted(shown), searches, options)
    for contender in contenders if shown is not None else ():
        is_exact = contender is contenders[0] or (contender is contenders[1] and told == list(shown or ()))
        contender.search = _projected(contender.search, shown or (), not is_exact)
    return race_to_list(contenders)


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


def _projected(search: Search, shown: Sequence[int], may_repeat: bool) -> Search:
    given = Distinct()
    with closing(search):
        for step in search:
            if step.points is None:
                yield step
            elif may_repeat:
                work = step.work + _WORK_OF_A_KEY * len(step.points)
                left = step.left and step.left * work / max(step.work, 1e-9)
                yield Step(work, given.new_rows(step.points[:, shown]), left)
            else:
                yield step._replace(points=step.points[:, shown])


def _selective_cases(condition: SideCondition) -> Disjunction | None:
    """Return disjoint cases that cover the condition, if most lattice points are likely to break it."""
    if isinstance(condition, Enforced) and not condition.is_negated:
        return next(condition.disjunctions())
    if isinstance(condition, Condition) and condition.intervals:
        allowed = sum(high - low + 1 for low, high in condition.intervals)
        if _SELECTIVE_ONE_IN * allowed < condition.intervals[-1][1] - condition.intervals[0][0]:
            return condition.interval_cases()
    return None


def _by_cases(problem: Problem, splits: list[Disjunction], wanted: Wanted, options: Options) -> Search:
    # Each entry is a case, and how many of the splits it has been through.
    pending = [(problem, 0)]
    while pending:
        case, decided = pending.pop()
        bounded = as_bounded(case, options.budget.tick)
        yield Step(bounding_work(case))
        if bounded and decided < len(splits):
            pending += [(case.with_constraints(more), decided + 1) for more in reversed(splits[decided])]
        elif bounded:
            for step in _filtered(by_lattice(bounded, wanted, options), problem.conditions):
                yield Step(step.work, step.points)
