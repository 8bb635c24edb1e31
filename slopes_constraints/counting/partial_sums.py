"""Counting by a table over partial sums. It suits many small variables in few rows, or in a chain of rows.

The variables are taken in turn. A row is *open* from its first variable to its last, and the table has an
axis for each open row. An entry is the number of ways in which the variables so far give those partial sums.
An axis spans a *window*: the sums that can be reached, and from which the row can still be met.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import inf, prod
from typing import NamedTuple

import numpy as np

from ..geometry import Interval
from ..matrices import Matrix
from ..problem import Problem
from ..runs import Budget, GaveUp, Step, Tick
from .tuning import tuning
from .turns import Counting, give_notice

_MOST_AXES = 30


class _Axis(NamedTuple):
    """What a variable does to one row. The sums of a congruence wrap round. Any other has `modulus` 0."""

    row: int
    step: int
    before: Interval
    after: Interval
    modulus: int
    closes: bool

    @property
    def hull(self) -> Interval:
        return min(self.before[0], self.after[0]), max(self.before[1], self.after[1])


class _Stage(NamedTuple):
    """A variable, measured from its lower bound, with so many values."""

    values: int
    axes: list[_Axis]


class _Plan(NamedTuple):
    work: float
    stages: list[_Stage] | None  # None if a row cannot be met


def by_partial_sums(problem: Problem, box: Sequence[Interval], budget: Budget) -> Counting:
    """The problem must have no side conditions, and a variable in each constraint."""
    plan = _plan(problem, box, range(len(box)), budget.tick)
    if plan.work > tuning.quick_work and len(problem.constraints) > 1:
        other = _plan(problem, box, _by_neighbourhood(problem, budget.tick), budget.tick)
        plan = min(plan, other, key=lambda each: each.work)
    yield Step(tuning.work_of_a_term * problem.size / 8)
    if plan.work == inf:
        raise GaveUp
    if plan.stages is None:
        return 0
    yield from give_notice(plan.work)
    table, rows = np.ones((), dtype=np.int64), list[int]()
    for done, stage in enumerate(plan.stages):
        budget.foresee(done / len(box))
        table = _advanced(table, rows, stage, budget)
    return int(table)


def _by_neighbourhood(problem: Problem, tick: Tick) -> list[int]:
    """Order the variables breadth first from a far end, which keeps few rows open (Cuthill and McKee)."""
    rows_of: list[list[int]] = [[] for _ in problem.variables]
    for i, constraint in enumerate(problem.constraints):
        for j, _ in constraint.terms:
            rows_of[j].append(i)
    # A long row, such as a total, is open throughout whatever the order.
    is_long = [2 * len(c.terms) > len(rows_of) for c in problem.constraints]
    order = list(range(len(rows_of)))
    for _ in range(2):
        starts = order[::-1]
        order = []
        seen = set()
        is_used = list(is_long)
        for start in starts:
            queue = [] if start in seen else [start]
            seen.add(start)
            for j in queue:
                tick()
                for i in [i for i in rows_of[j] if not is_used[i]]:
                    is_used[i] = True
                    queue += (new := [k for k, _ in problem.constraints[i].terms if k not in seen])
                    seen.update(new)
            order += queue
    return order


def _plan(problem: Problem, box: Sequence[Interval], order: Sequence[int], tick: Tick) -> _Plan:
    constraints = problem.constraints
    columns = [list[tuple[int, int]]() for _ in box]
    # For each row: the right-hand side, and the least and the greatest sum of the terms still to come.
    sides = [c.rhs for c in constraints]
    least = [0] * len(constraints)
    most = [0] * len(constraints)
    for i, constraint in enumerate(constraints):
        tick()
        for j, c in constraint.terms:
            columns[j].append((i, c))
            sides[i] -= c * box[j][0]
            (most if c > 0 else least)[i] += c * (box[j][1] - box[j][0])
    terms_left = [len(c.terms) for c in constraints]
    windows = dict[int, Interval]()
    stages = []
    work = 0.0
    bits = 0
    for j in order:
        tick()
        span = box[j][1] - box[j][0]
        axes = []
        for i, c in columns[j]:
            (most if c > 0 else least)[i] -= c * span
            terms_left[i] -= 1
            before = windows.pop(i, (0, 0))
            relation = constraints[i].relation
            modulus = constraints[i].modulus
            low, high = before[0] + min(0, c * span), before[1] + max(0, c * span)
            if modulus:
                before = (0, modulus - 1)
                (low, high) = (0, modulus - 1) if terms_left[i] else (sides[i] % modulus,) * 2
            else:
                low = low if relation == "<=" else max(low, sides[i] - most[i])
                high = high if relation == ">=" else min(high, sides[i] - least[i])
            if low > high:
                return _Plan(0, None)
            axes.append(_Axis(i, c, before, (low, high), modulus or 0, not terms_left[i]))
        size = prod(high - low + 1 for low, high in [*windows.values(), *(axis.hull for axis in axes)])
        if size > tuning.most_entries or len(windows) + len(axes) > _MOST_AXES:
            return _Plan(inf, None)
        windows.update((axis.row, axis.after) for axis in axes if not axis.closes)
        bits += span.bit_length()
        entry = tuning.work_of_an_entry if bits < 100 else tuning.work_of_a_long_entry * (1 + bits / 2000)
        work += (2 + span.bit_length()) * (tuning.work_of_a_pass + entry * size)
        stages.append(_Stage(span + 1, axes))
    return _Plan(work, stages)


def _advanced(table: Matrix, rows: list[int], stage: _Stage, budget: Budget) -> Matrix:
    """Return the table after one more variable. `rows` names its axes, and is kept up to date."""
    opened = [axis.row for axis in stage.axes if axis.row not in rows]
    rows += opened
    table = table.reshape(table.shape + (1,) * len(opened))
    places = [rows.index(axis.row) for axis in stage.axes]
    shape: list[int] = list(table.shape)
    source, kept = [slice(None)] * len(rows), [slice(None)] * len(rows)
    for place, axis in zip(places, stage.axes, strict=True):
        low, high = axis.hull
        shape[place] = high - low + 1
        source[place] = slice(axis.before[0] - low, axis.before[0] - low + table.shape[place])
        kept[place] = slice(axis.after[0] - low, axis.after[1] - low + 1)
    closed = tuple(place for place, axis in zip(places, stage.axes, strict=True) if axis.closes)
    # No entry, and no sum of entries, can exceed this.
    is_long = table.dtype == object or int(table.sum()) * stage.values >= 2**63
    budget.limits.reserve((160 if is_long else 32) * prod(shape))
    wide: Matrix = np.zeros(shape, dtype="O" if is_long else "int64")
    wide[tuple(source)] = table
    table = _sum_of_shifts(wide, list(zip(places, stage.axes, strict=True)), stage.values, budget.tick)
    rows[:] = [row for place, row in enumerate(rows) if place not in closed]
    return np.asarray(table[tuple(kept)].sum(axis=closed) if closed else table[tuple(kept)], dtype=wide.dtype)


def _sum_of_shifts(table: Matrix, axes: list[tuple[int, _Axis]], count: int, tick: Tick) -> Matrix:
    """Return the sum of the table shifted by 0 to `count` - 1 steps, doubling their number as in a power."""
    if not axes:
        return np.asarray(table * count, dtype=table.dtype)
    total = table
    taken = 1
    for bit in bin(count)[3:]:
        total = _plus_shifted(total, total, axes, taken, tick)
        taken = 2 * taken
        if bit == "1":
            total = _plus_shifted(total, table, axes, taken, tick)
            taken = taken + 1
    return total


def _plus_shifted(
    total: Matrix, table: Matrix, axes: list[tuple[int, _Axis]], times: int, tick: Tick
) -> Matrix:
    source, target = [slice(None)] * table.ndim, [slice(None)] * table.ndim
    for place, axis in axes:
        shift = axis.step * times
        length = table.shape[place]
        if axis.modulus:
            table = np.roll(table, shift % axis.modulus, place)
        elif abs(shift) >= length:  # A sum that has left the hull never comes back.
            return total
        else:
            source[place] = slice(max(0, -shift), length - max(0, shift))
            target[place] = slice(max(0, shift), length - max(0, -shift))
    total = total.copy()
    into, added = total[tuple(target)], table[tuple(source)]
    if into.size > tuning.entries_between_ticks:
        longest = int(np.argmax(into.shape))
        into, added = into.swapaxes(0, longest), added.swapaxes(0, longest)
    block = max(1, tuning.entries_between_ticks * len(into) // into.size)
    for start in range(0, len(into), block):
        tick()
        into[start : start + block] += added[start : start + block]
    return total
