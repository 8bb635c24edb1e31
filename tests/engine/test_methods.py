"""Every method, in every arithmetic and instruction set, gives the same basis."""

from concurrent.futures import ThreadPoolExecutor
from itertools import permutations
from math import comb, factorial
from random import Random

import numpy as np
import pytest
from hypothesis import given, settings
from systems import (
    bounded_matrices,
    digest,
    exhaustive_basis,
    known_bases,
    magic_squares,
    matrices,
    partitions,
    within,
)

import slopes_constraints as sc
from slopes_constraints.engine.completion import run
from slopes_constraints.native import core

INSTRUCTION_SETS = range(core.best_instructions() + 1)
DENSE = [[7, -5, 3, -11, 2, 9, -4, -1], [2, 6, -9, 1, -7, 3, 5, -4]]


def basis(matrix, method="auto", **options):
    return sc.hilbert_basis(matrix, method, **options).tolist()


def overflowing(function, when=lambda *arguments: True):
    def call(*arguments):
        if when(*arguments):
            raise OverflowError
        return function(*arguments)

    return call


@given(bounded_matrices(max_rows=1, max_width=7, size=14))
@settings(max_examples=300)
def test_all_methods_agree_on_one_equation(case):
    matrix, upper = case
    whole = basis(matrix, "slopes")
    for method in "auto", "subset-sum", "completion", "triangulation":
        assert basis(matrix, method) == whole
        assert basis(matrix, method, upper=upper) == within(whole, upper)


@given(bounded_matrices(max_rows=4, max_width=7, size=5))
@settings(max_examples=300)
def test_all_methods_agree_on_systems(case):
    matrix, upper = case
    whole = basis(matrix, "slopes")
    for method in "auto", "completion", "triangulation":
        assert basis(matrix, method) == whole
        assert basis(matrix, method, upper=upper) == within(whole, upper)


@pytest.mark.parametrize("least_bits", [64, 128], ids=["64 bits", "Python integers"])
@given(case=bounded_matrices(max_rows=2, max_width=5, size=5))
def test_completion_in_wider_arithmetic(least_bits, case):
    matrix, upper = case
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(core, "completion", overflowing(core.completion, lambda *a: a[3] < least_bits))
        assert basis(matrix, "completion", upper=upper) == basis(matrix, "slopes", upper=upper)


@given(bounded_matrices(max_rows=1, max_width=5, size=9))
def test_subset_sum_on_python_integers(case):
    matrix, upper = case
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(core, "subset_sum", overflowing(core.subset_sum))
        assert basis(matrix, "subset-sum", upper=upper) == basis(matrix, "slopes", upper=upper)


@given(matrices(max_rows=5, max_width=8, size=2))
@settings(max_examples=200)
def test_a_survey_of_the_rays_changes_no_answer(matrix):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(run, "_is_worth_a_survey", lambda *_: True)
        assert basis(matrix, "completion") == basis(matrix, "slopes")
        assert basis(matrix, "completion", upper=2) == exhaustive_basis(matrix, [2] * len(matrix[0]))


@pytest.mark.parametrize("method", ["auto", "completion"])
@pytest.mark.parametrize("instructions", INSTRUCTION_SETS)
def test_known_bases(method, instructions, monkeypatch):
    monkeypatch.setattr(core, "best_instructions", lambda: instructions)
    assert [c["name"] for c in known_bases() if digest(basis(c["matrix"], method)) != c["digest"]] == []


@pytest.mark.parametrize("instructions", INSTRUCTION_SETS)
@pytest.mark.parametrize("threads", [1, 3])
def test_classical_counts(instructions, threads, monkeypatch):
    monkeypatch.setattr(core, "best_instructions", lambda: instructions)
    assert len(basis(magic_squares(5), threads=threads)) == 4828
    assert len(basis(magic_squares(5, diagonals=False), threads=threads)) == factorial(5)
    arcs = list(permutations(range(7), 2))
    flow = [[(tail == node) - (head == node) for tail, head in arcs] for node in range(7)]
    assert len(basis(flow, threads=threads)) == sum(comb(7, k) * factorial(k - 1) for k in range(2, 8))
    walked = basis(partitions(10), "subset-sum", threads=threads)
    assert basis(partitions(10), "completion", threads=threads) == walked


@pytest.mark.parametrize("size", [127, 128, 255, 256, 32767, 32768, 65536, 2**31, 2**63, 2**130])
@pytest.mark.parametrize("method", ["auto", "completion", "triangulation"])
def test_entries_around_each_storage_width(size, method):
    matrix = [[2, 3, -5, -1, 0], [size, 1, size + 1, 2, -2]]
    expected = basis(matrix, "slopes")
    assert max(map(max, expected)) >= size
    assert basis(matrix, method) == expected


@pytest.mark.parametrize("method", ["auto", "slopes", "subset-sum", "completion"])
def test_bounds_prune_a_search_that_could_never_end(method):
    row = [997, 991, 983, 977, 971, 967, -953, -947, -941, -1033, -1021, -1019]
    assert basis([row], method, upper=1, time_limit=120) == exhaustive_basis([row], [1] * 12) != []


def test_column_order_does_not_matter():
    expected = sc.hilbert_basis(DENSE)
    for seed in range(8):
        order = Random(seed).sample(range(8), 8)
        assert basis(np.array(DENSE)[:, order], "completion") == sorted(expected[:, order].tolist())


def test_concurrent_calls():
    jobs = [(DENSE, "completion"), (partitions(9), "subset-sum"), ([[537, 3, -22, -235]], "slopes")] * 4
    with ThreadPoolExecutor(6) as pool:
        found = list(pool.map(lambda job: basis(*job, threads=2), jobs))
    assert found == [basis(*job, threads=1) for job in jobs]


def test_subset_sum_refuses_a_system():
    with pytest.raises(sc.InputError, match="one equation"):
        basis(DENSE, "subset-sum")
