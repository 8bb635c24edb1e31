"""Splits a problem into parts that share no variable. Its solutions are theirs side by side."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import chain

from ...geometry import connected_groups
from ...runs import Tick
from ..constraints import renumbered_row
from ..problem import Problem


@dataclass(frozen=True, slots=True)
class Part:
    """A problem on some of the variables of a whole one, and where its columns and rows stand there.

    The side conditions count as rows after the constraints.
    """

    problem: Problem
    columns: list[int]
    rows: list[int]


def independent_parts(whole: Problem, tick: Tick) -> list[Part]:
    """Each constraint and side condition must have a variable."""
    supports = ([j for j, _ in c.terms] for c in whole.constraints)
    groups = connected_groups(chain(supports, (c.positions for c in whole.conditions)), tick)
    used = {j for columns, _ in groups for j in columns}
    groups += [([j], []) for j in range(len(whole.variables)) if j not in used]
    return [_part(whole, columns, rows, tick) for columns, rows in groups]


def join_parts(whole: Problem, parts: Iterable[Part], tick: Tick) -> Part:
    columns: list[int] = []
    rows: list[int] = []
    for part in parts:
        columns += part.columns
        rows += part.rows
    return _part(whole, sorted(columns), sorted(rows), tick)


def _part(whole: Problem, columns: list[int], rows: list[int], tick: Tick) -> Part:
    count = len(whole.constraints)
    if len(columns) == len(whole.variables) and len(rows) == count + len(whole.conditions):
        return Part(whole, columns, rows)
    places = {j: place for place, j in enumerate(columns)}
    constraints = []
    conditions = []
    for i in rows:
        tick()
        if i < count:
            constraints.append(renumbered_row(whole.constraints[i], places))
        else:
            conditions.append(whole.conditions[i - count].renumbered(places))
    variables = tuple(whole.variables[j] for j in columns)
    return Part(Problem(variables, tuple(constraints), tuple(conditions)), columns, rows)
