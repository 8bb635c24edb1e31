"""The largest number that is no natural combination of some generators.

It is the greatest of the least combinations in each class modulo the smallest generator, less that generator
(Brauer and Shockley). A table of the classes serves a small one, and a lattice's Gröbner basis any other.
"""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from math import gcd
from typing import Unpack

import numpy as np

from ..errors import InputError, LimitExceeded
from ..numerals import count_argument, shortened_number
from ..runs import Budget, WatchOptions, out_of_memory
from .groebner import greatest_least_combination
from .tuning import tuning


def frobenius_number(
    generators: Iterable[int], *, time_limit: float | None = None, **options: Unpack[WatchOptions]
) -> int:
    """Return the largest integer that is no sum of the generators, each taken any number of times.

    Args:
        generators: Positive integers of any size, whose greatest common divisor is 1.
        time_limit: Stop after this many seconds.
        options: `memory_limit` and `progress`.

    Returns:
        That integer, which is -1 if 1 is a generator.

    Raises:
        InputError: A generator is no positive integer, or they have a common divisor.
        LimitExceeded: The time or the memory ran out.

    >>> frobenius_number([6, 9, 20])
    43
    """
    budget = Budget(time_limit, None, **options)
    budget.meter.begin("counting")
    if isinstance(generators, str | bytes) or not isinstance(generators, Iterable):
        raise InputError("give the generators as a list, as in frobenius_number([6, 9, 20])")
    numbers = sorted({count_argument(number, "a generator", 1) for number in generators})
    if not numbers:
        raise InputError("there must be a generator")
    if (divisor := gcd(*numbers)) > 1:
        raise InputError(
            f"the greatest common divisor is {shortened_number(divisor)}, not 1, so no largest gap exists: "
            "only its multiples are sums"
        )
    least = numbers[0]
    if least == 1:
        return -1
    # Of the generators in one class, the least makes the others with multiples of `least`.
    others = sorted({number % least: number for number in reversed(numbers) if number % least}.values())
    if len(others) == 1:
        return (least - 1) * others[0] - least
    try:
        return _by_groebner_or_table(least, others, budget) - least
    except MemoryError:
        raise out_of_memory() from None


def _by_groebner_or_table(modulus: int, generators: list[int], budget: Budget) -> int:
    """The table's time is known. The Gröbner basis, whose time is not, gets a share of it first."""
    if modulus > tuning.most_classes:
        return greatest_least_combination(modulus, generators, budget.tick)
    if modulus > tuning.classes_at_three * tuning.growth ** min(len(generators) - 2, 20):
        seconds = tuning.trial_seconds_of_a_class * modulus * len(generators)
        trial = Budget(min(seconds, budget.limits.seconds_left()))
        with suppress(LimitExceeded):
            return greatest_least_combination(modulus, generators, trial.tick)
    return by_residues(modulus, generators, budget)


def by_residues(modulus: int, generators: list[int], budget: Budget) -> int:
    """Return the greatest of the classes' least combinations, by Böcker and Lipták's round robin."""
    unreached = modulus * generators[-1]
    kind = np.int64 if 4 * unreached < 2**63 else object
    budget.limits.reserve((8 if kind is np.int64 else 64) * modulus)
    lowest = np.full(modulus, unreached, dtype=kind)
    lowest[0] = 0
    for generator in generators:
        if lowest[generator % modulus] <= generator:
            continue
        # Adding the generator goes round each of so many cycles. After two rounds every class has its least.
        cycles = gcd(modulus, generator)
        length = modulus // cycles
        block = min(length, tuning.block_of_classes)
        climb = np.arange(block + 1).astype(kind) * generator
        for first in range(0, cycles, tuning.block_of_classes // block):
            starts = np.arange(first, min(cycles, first + tuning.block_of_classes // block))[:, None]
            for done in range(0, 2 * length, block):
                budget.tick()
                classes = starts + np.arange(done, done + block + 1) * (generator % modulus) % modulus
                best = np.minimum.accumulate(lowest[classes] - climb, axis=1) + climb
                lowest[classes[:, 1:]] = best[:, 1:]
    return int(lowest.max())
