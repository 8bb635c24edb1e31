"""The vertices of a polytope, each as its *basis* of tight rows. See native/counting/vertex_walk.hpp."""

from __future__ import annotations

from collections.abc import Generator
from contextlib import suppress
from fractions import Fraction
from math import gcd
from typing import NamedTuple

import numpy as np

from ...geometry import Rows, Vector, adjugate, combination, dot, echelon
from ...matrices import Matrix
from ...native import core
from ...runs import Step, Tick, turn_after
from ..tuning import tuning


class Vertices(NamedTuple):
    """The polytope forms * t + constants >= 0, which holds at most 2^`bits` integer points."""

    forms: list[Vector]
    constants: Vector
    bases: Matrix
    bits: int


def find_vertices(inequalities: Rows, tick: Tick) -> Generator[Step, None, Vertices | None]:
    """Return None if the rows leave a line or a ray.

    An inequality is at least one coefficient, followed by a constant. There must be one.
    """
    tightest: dict[tuple[int, ...], int] = {}
    for *form, constant in inequalities:
        divisor = gcd(*form) or 1
        key = tuple([entry // divisor for entry in form])
        tightest[key] = min(constant // divisor, tightest.get(key, constant // divisor))
    forms, constants = list(map(list, tightest)), list(tightest.values())
    with suppress(OverflowError):
        walk = core.VertexWalk(forms, constants)
        done = 0.0
        while not walk.is_finished():
            tick()
            done += (work := walk.advance(turn_after(done)))
            yield Step(work)
        return None if walk.is_unbounded else _vertices(forms, constants, walk.take_bases(), walk.slack_bits)
    return (yield from plain_vertices(forms, constants, tick))


def _vertices(forms: list[Vector], constants: Vector, bases: Matrix, slack_bits: list[int]) -> Vertices:
    # The slacks of any one basis tell the points apart.
    return Vertices(
        forms, constants, bases, int(np.array(slack_bits)[bases].sum(axis=1).min()) if len(bases) else 0
    )


def plain_vertices(
    forms: list[Vector], constants: Vector, tick: Tick
) -> Generator[Step, None, Vertices | None]:
    """The same walk on Python integers."""
    dimension = len(forms[0])
    rows = range(len(forms))
    work = tuning.work_of_a_plain_entry * len(forms) * (dimension + len(forms))
    basis = tuple(echelon(list(zip(*forms, strict=True)), tick).pivots)
    if len(basis) < dimension:
        return None
    while True:
        rates, slacks = _tableau(forms, constants, basis, tick)
        yield Step(work)
        if (broken := next((r for r in rows if slacks[r] < [0] * len(slacks[r])), None)) is None:
            break
        if (place := next((i for i, rate in enumerate(rates[broken]) if rate > 0), None)) is None:
            return _vertices(forms, constants, np.zeros((0, dimension), dtype=np.uint32), [])
        basis = _exchanged(basis, place, broken)
    found = [basis]
    known = {basis}
    slack_bits = [0] * len(forms)
    for basis in found:
        rates, slacks = _tableau(forms, constants, basis, tick)
        determinant = rates[basis[0]][0]
        slack_bits = [max(slack_bits[r], (slacks[r][0] // determinant).bit_length()) for r in rows]
        for edge in range(dimension):
            tick()
            falling = [r for r in rows if rates[r][edge] < 0]
            if not falling:
                return None
            blocking = min(falling, key=lambda r: [Fraction(entry, -rates[r][edge]) for entry in slacks[r]])
            if (neighbour := _exchanged(basis, edge, blocking)) not in known:
                known.add(neighbour)
                found.append(neighbour)
        yield Step(work)
    return _vertices(forms, constants, np.array(found, dtype=np.uint32), slack_bits)


def _exchanged(basis: tuple[int, ...], place: int, row: int) -> tuple[int, ...]:
    return tuple(sorted([*basis[:place], row, *basis[place + 1 :]]))


def _tableau(
    forms: list[Vector], constants: Vector, basis: tuple[int, ...], tick: Tick
) -> tuple[list[Vector], list[Vector]]:
    """Return each row in terms of the tight ones, and its slack by rising powers of the infinitesimal."""
    units, determinant = adjugate([forms[r] for r in basis])
    rates = []
    slacks = []
    tight = [constants[r] for r in basis]
    for r, form in enumerate(forms):
        tick()
        rates.append(combination(form, units))
        slacks.append([determinant * constants[r] - dot(rates[r], tight), *[0] * len(forms)])
        slacks[r][1 + r] = determinant
        for other, rate in zip(basis, rates[r], strict=True):
            slacks[r][1 + other] -= rate
    return rates, slacks
