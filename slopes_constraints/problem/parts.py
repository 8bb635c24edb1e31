"""Splits a problem into parts that share no variable. Its solutions are theirs side by side."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from ..geometry import connected_groups
from ..runs import Tick
from .constraints import LinearConstraint
from .problem import Problem


@dataclass(frozen=True, slots=True)
class Part:
    """A problem on some of the variables of a whole one, and where its columns and rows stand there."""

    problem: Problem
    columns: list[int]
    rows: list[int]


def independent_parts(whole: Problem, tick: Tick) -> list[Part]:
    groups = connected_groups(([j for j, _ in c.terms] for c in whole.constraints), tick)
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
    if len(columns) == len(whole.variables) and len(rows) == len(whole.constraints):
        return Part(whole, columns, rows)
    places, constraints = {j: place for place, j in enumerate(columns)}, []
    for old in map(whole.constraints.__getitem__, rows):
        tick()
        terms = tuple([(places[j], entry) for j, entry in old.terms])
        constraints.append(LinearConstraint(terms, old.relation, old.rhs, old.modulus))
    return Part(Problem(tuple(whole.variables[j] for j in columns), tuple(constraints)), columns, rows)
