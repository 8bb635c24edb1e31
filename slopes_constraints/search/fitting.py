"""Fits a lattice basis to a polytope, so that the polytope is about as wide in every coordinate.

The basis is LLL-reduced in the norm that divides each form by its range. Linear programs then narrow the
ranges, which changes the norm, and so on until they stay. Any basis gives the same points; this one only
gives them sooner.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from ..geometry import Interval, Terms, Vector, value_at
from ..native import core
from ..problem import INFEASIBLE
from ..problem.bounds import Enclosure
from ..problem.forms import shifted_lattice
from ..runs import Tick
from .plain_lattice import PlainPolytope
from .tuning import tuning


class Fitted(NamedTuple):
    """`polytope` is None if there is no solution. Its first forms are the variables; an objective is last."""

    polytope: core.Polytope | PlainPolytope | None
    work: float


def fitting_work(variables: int, rows: int) -> float:
    """Foresee the work of `fitted`."""
    return 3e-4 + 4e-9 * variables**2 * (variables + rows) + tuning.work_of_an_entry * variables * rows


def fitted(enclosure: Enclosure, shown: Sequence[int] | None, tick: Tick) -> Fitted:
    """A native polytope that this returns is one that `core.LinearTree` accepts."""
    width = len(enclosure.problem.variables)
    has_objective = bool(enclosure.objective)
    sums, ranges = _forms_of(enclosure)
    # Linear programs seldom narrow a range of two values.
    tightens = has_objective or any(not ends or ends[1] - ends[0] > 1 for ends in enclosure.ranges[:width])
    with suppress(OverflowError):
        return _finished(_settled(core.Polytope(*_as_stated(enclosure)), tightens, tick), shown, tick)
    if (lattice := shifted_lattice(enclosure.problem, tick)) is INFEASIBLE:
        return Fitted(None, 0)
    *basis, origin = (
        [*vector, *(value_at(terms, vector) for terms in sums)] for vector in (*lattice.basis, lattice.origin)
    )
    plain = PlainPolytope(basis, origin, ranges)
    result = Fitted(plain, 0)
    # Exact linear programs are slow, so the native ones get their chance first.
    for exactly in (False, True):
        if (result := _settled(plain, exactly, tick)).polytope is None:
            return result
        with suppress(OverflowError):
            native = _settled(plain.as_native(width, has_objective), tightens, tick)
            return _finished(native._replace(work=native.work + result.work), shown, tick)
    return _finished(result, shown, tick)


def _forms_of(enclosure: Enclosure) -> tuple[list[Terms], list[Interval | None]]:
    """Return the sums and all the ranges in the order of a polytope, where an objective is the last form."""
    if not enclosure.objective:
        return enclosure.sums, enclosure.ranges
    return [*enclosure.sums, enclosure.objective], [*enclosure.ranges, enclosure.objective_range]


def _as_stated(enclosure: Enclosure) -> tuple[list[Vector], Vector, list[Interval | None]]:
    """Return the lattice of all integer points. A congruence is an equation with a quotient of its own."""
    width = len(enclosure.problem.variables)
    congruences = [(c, c.modulus) for c in enclosure.problem.constraints if c.modulus]
    sums: list[Terms] = [
        (*((j, a % modulus) for j, a in c.terms), (width + k, modulus))
        for k, (c, modulus) in enumerate(congruences)
    ]
    stated, stated_ranges = _forms_of(enclosure)
    sums += stated
    basis = [[0] * (width + len(sums)) for _ in range(width + len(congruences))]
    for j in range(width):
        basis[j][j] = 1
    for i, terms in enumerate(sums, width):
        for j, a in terms:
            basis[j][i] = a
    remainders = [(c.rhs % modulus, c.rhs % modulus) for c, modulus in congruences]
    ranges = [*stated_ranges[:width], *remainders, *stated_ranges[width:]]
    return basis, [0] * len(ranges), ranges


def _settled(polytope: core.Polytope | PlainPolytope, tightens: bool, tick: Tick) -> Fitted:
    work = tuning.work_of_a_call + tuning.work_of_an_entry * polytope.dimension**2
    for rounds_left in reversed(range(tuning.fitting_rounds)):
        is_possible, fitting = polytope.fit(tick)
        work += fitting + tuning.work_of_a_call
        if not is_possible:
            return Fitted(None, work)
        if not (tightens and rounds_left and polytope.dimension):
            break
        shrinking, tightening = polytope.tighten(tuning.tightening_work + 4 * fitting, tick)
        work += tightening
        if not shrinking:
            return Fitted(None, work)
        tightens = shrinking >= tuning.settled_shrinking
    return Fitted(polytope, work)


def _finished(result: Fitted, shown: Sequence[int] | None, tick: Tick) -> Fitted:
    polytope = result.polytope
    if polytope is not None and polytope.dimension and shown is not None:
        polytope.hide_all_but(shown, tick)
    if isinstance(polytope, core.Polytope):
        _ = core.LinearTree(polytope, 1, False, tick) if polytope.dimension else polytope.origin
    return result
