"""Where a completion starts: a triangular basis of the kernel lattice on as few columns as its rank."""

from __future__ import annotations

from dataclasses import dataclass
from math import gcd
from random import Random

from ...geometry import Echelon, Vector, dot, echelon, identity, on_columns, plus_multiple
from ...matrices import Upper
from ...runs import Tick
from ..presolve import Block
from .pivots import with_cheap_pivots


@dataclass(frozen=True, slots=True)
class Start:
    """The block with its columns rearranged. `basis[k]` is zero before column k, and positive there."""

    columns: list[int]
    basis: list[Vector]
    upper: Upper
    guarded: int  # the columns from here on are nonnegative whenever the earlier ones are


def start_for(block: Block, implied: set[int], variant: int, tick: Tick) -> Start:
    """Variant 0 is the best guess; every other number shuffles the columns in its own way."""
    order = list(range(block.width))
    if variant:
        Random(variant).shuffle(order)
    # The last columns become the free ones. A bound prunes only once its column is admitted.
    bounds = block.upper
    order.sort(key=lambda j: (j not in implied, bounds[j] is not None, -(bounds[j] or 0)))
    form = block.form
    if order != sorted(order):
        form = echelon(on_columns(form.rows, order), tick)
    if not variant:
        unbounded = [j for j, column in enumerate(order) if bounds[column] is None]
        constant = None if block.constant is None else order.index(block.constant)
        form = with_cheap_pivots(form, unbounded, len(implied), constant, tick)
    form = Echelon(form.rows[::-1], form.pivots[::-1])
    free = form.free_columns(block.width)[::-1]
    order = [order[j] for j in free + form.pivots]
    basis = _triangular_kernel(form, free, tick)
    return Start(
        [block.columns[j] for j in order], basis, [bounds[j] for j in order], len(order) - len(implied)
    )


def with_remainders(rows: list[Vector], vector: Vector, column: int) -> list[Vector]:
    """Adding this basis vector changes no admitted column, so only remainders count, of either sign."""
    rows = [plus_multiple(row, -(row[column] // vector[column]), vector) for row in rows]
    return rows + [plus_multiple(row, -1, vector) for row in rows if row[column]]


def _triangular_kernel(form: Echelon, free: list[int], tick: Tick) -> list[Vector]:
    congruences = [
        ([row[j] for j in free], row[pivot]) for row, pivot in zip(form.rows, form.pivots, strict=True)
    ]
    basis = identity(len(free))
    for weights, modulus in congruences:
        if modulus > 1:
            _restrict(basis, weights, modulus, tick)
    for vector in basis:
        tick()
        vector += [-dot(weights, vector) // modulus for weights, modulus in congruences]
    return basis


def _restrict(basis: list[Vector], weights: Vector, modulus: int, tick: Tick) -> None:
    """Keep the sublattice where the weighted sum is a multiple of `modulus`, with a triangular basis."""
    # `carry` combines the later vectors, and its sum is the least that they reach.
    carry, least = [0] * len(basis), modulus
    for k in reversed(range(len(basis))):
        tick()
        vector = basis[k]
        if remainder := dot(weights, vector) % modulus:
            common = gcd(remainder, least)
            times = least // common
            basis[k] = plus_multiple([times * entry for entry in vector], -(remainder // common), carry)
            if times > 1:
                inverse = pow(remainder // common, -1, times)
                carry = plus_multiple(
                    [inverse * entry for entry in vector], (common - inverse * remainder) // least, carry
                )
                least = common
    for k, vector in enumerate(basis):
        tick()
        for i in range(k if vector[k] > 1 else 0):
            if times := basis[i][k] // vector[k]:
                basis[i] = plus_multiple(basis[i], -times, vector)
