"""Adds up the vertices' cones modulo primes, here or on an executor, and recovers the count."""

from __future__ import annotations

from functools import partial
from itertools import count
from math import prod

from ...geometry import Rows, Vector
from ...native import core
from ...runs import Budget, Options, Tick, result_of
from ..tuning import tuning
from .cones import cones_work
from .plain import plain_cone_sum
from .vertices import Vertices, find_vertices

_BITS_OF_A_PRIME = 61


def summing_work(vertices: Vertices, tick: Tick) -> float:
    """Guess the seconds that `sum_of_cones` takes on one thread."""
    if not len(vertices.bases):
        return 0
    try:
        return core.guess_cone_seconds(vertices.forms, vertices.bases, _primes_needed(vertices), tick)
    except OverflowError:
        return cones_work(vertices, tick)


def sum_of_cones(vertices: Vertices, work: float, options: Options) -> int:
    """Return the number of integer points. `work` is from `summing_work`."""
    budget = options.budget
    primes = core.large_primes(_primes_needed(vertices), budget.tick)
    for attempt in count():
        # Only by a chance of about 2^-60 for each ray is a second direction needed.
        direction = [
            pow(0x1545F4914F6CDD1D + attempt, j + 2, 2**61 - 1) for j in range(len(vertices.forms[0]))
        ]
        if options.sends_away(work):
            parts = _on_executor(vertices, primes, direction, options)
        else:
            threads = options.local_threads if work > tuning.quick_work else 1
            parts = [part_of_count(vertices, primes, direction, threads, budget)]
        if None not in parts:
            break
    return sum(filter(None, parts)) % prod(primes)


def points_of_polytope(inequalities: Rows, budget: Budget) -> int | None:
    """Count in one go, on this thread. Return None if the rows leave a line or a ray."""
    vertices = result_of(find_vertices(inequalities, budget.tick), budget)
    return None if vertices is None else sum_of_cones(vertices, 0, Options(budget))


def _primes_needed(vertices: Vertices) -> int:
    return vertices.bits // _BITS_OF_A_PRIME + 1


def part_of_count(
    vertices: Vertices, primes: list[int], direction: Vector, threads: int, budget: Budget
) -> int | None:
    """Return these vertices' part, modulo the product of the primes; None if the direction is not generic."""
    forms, constants, bases, _ = vertices
    try:
        residues = core.cone_sums(forms, constants, bases, primes, direction, budget.foresee, threads)
    except OverflowError:
        return plain_cone_sum(vertices, prod(primes), direction, budget.tick)
    if residues is None:
        return None
    total, modulus = 0, 1
    for residue, prime in zip(residues, primes, strict=True):
        budget.tick()
        total += modulus * ((residue - total % prime) * pow(modulus % prime, -1, prime) % prime)
        modulus *= prime
    return total


def _on_executor(
    vertices: Vertices, primes: list[int], direction: Vector, options: Options
) -> list[int | None]:
    from ...runs import Pool

    parts: list[int | None] = []
    with Pool(options.executor, options.budget) as pool:
        size = len(vertices.bases)
        tasks = min(size, pool.task_count)
        for k in range(tasks):
            share = vertices._replace(
                bases=vertices.bases[k * size // tasks : (k + 1) * size // tasks].copy()
            )
            pool.submit(partial(part_of_count, share, primes, direction, 1), k)
        while pool:
            parts += [part for _, part in pool.finished()]
            options.budget.foresee(len(parts) / tasks)
    return parts
