"""Frobenius numbers, by both methods."""

from math import gcd
from random import Random

import pytest

import slopes_constraints as sc
from slopes_constraints.counting.frobenius import by_residues
from slopes_constraints.counting.groebner import greatest_least_combination
from slopes_constraints.runs import Budget, no_tick


def random_generators(count, most, widest):
    random = Random(most)
    drawn = (sorted(random.sample(range(2, most), random.randint(2, widest))) for _ in range(count))
    return [numbers for numbers in drawn if gcd(*numbers) == 1]


def test_against_a_sieve():
    for numbers in random_generators(300, 60, 6):
        sums = {0}
        for total in range(1, 3600):
            if any(total - number in sums for number in numbers):
                sums.add(total)
        assert sc.frobenius_number(numbers) == max(set(range(3600)) - sums), numbers


@pytest.mark.parametrize("most", [30, 1000, 100_000])
def test_the_methods_agree(most):
    for least, *others in random_generators(80, most, 6):
        assert greatest_least_combination(least, others, no_tick) == by_residues(least, others, Budget())


@pytest.mark.parametrize(
    ("first", "step", "more"), [(10**5 + 3, 7, 4), (10**30 + 1, 10**9, 2), (10**18 + 1, 3, 3)]
)
def test_arithmetic_progressions(first, step, more):
    roberts = ((first - 2) // more + 1) * first + (step - 1) * (first - 1) - 1
    assert sc.frobenius_number([first + k * step for k in range(more + 1)], time_limit=60) == roberts


def test_small_cases():
    assert [sc.frobenius_number(g) for g in ([6, 9, 20], (20, 6, 9, 6, 12), [1], [5, 1], [3, 5])] == [
        43,
        43,
        -1,
        -1,
        7,
    ]
    assert sc.frobenius_number([3, 10**30, 10**30 + 1]) == 10**30 - 2


@pytest.mark.parametrize(
    ("generators", "message"),
    [
        ([6, 9], "divisor is 3"),
        ([7], "divisor is 7"),
        ([], "must be a"),
        ([0, 1], "generator"),
        ([2.5, 3], "generator"),
        (6, "list"),
    ],
)
def test_bad_generators(generators, message):
    with pytest.raises(sc.InputError, match=message):
        sc.frobenius_number(generators)


@pytest.mark.parametrize("first", [10**3, 10**6 + 3, 10**9, 10**40])
def test_nearly_dependent_generators(first):
    # Up to a shift by multiples of `first`, the generators step by 0, 1 and -1.
    below = max(
        min(k * (first + 1), (first - k) * (2 * first - 1))
        for k in range(2 * first // 3 - 2, 2 * first // 3 + 3)
    )
    assert sc.frobenius_number([first, first + 1, 2 * first - 1], time_limit=60) == below - first
