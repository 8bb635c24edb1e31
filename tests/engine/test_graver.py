"""Graver bases against exhaustive search, the Hilbert basis of [A, -A], and the plain form."""

from fractions import Fraction
from itertools import combinations, product

import numpy as np
import pytest
from hypothesis import given, settings
from systems import matrices

import slopes_constraints as sc
from slopes_constraints.native import core

WIDE = [[21, 29, 11, 28, 13, 6, 27, 25]]


def graver(matrix, **options):
    return sc.graver_basis(matrix, **options).tolist()


def from_both_signs(matrix):
    width = len(matrix[0])
    parts = sc.hilbert_basis([[*row, *(-a for a in row)] for row in matrix])
    vectors = (parts[:, :width] - parts[:, width:]).tolist()
    return sorted(v for v in vectors if v > [0] * width)


def overflow(*_):
    raise OverflowError


@given(matrices(max_rows=2, max_width=4, size=3))
def test_a_box_holds_just_the_vectors_that_are_minimal_in_their_orthant(matrix):
    box = np.array(list(product(range(-4, 5), repeat=len(matrix[0]))))
    kernel = box[~(box @ np.array(matrix).T).any(axis=1) & box.any(axis=1)]
    minimal = [v for v in kernel if ((kernel * v >= 0) & (abs(kernel) <= abs(v))).all(axis=1).sum() == 1]
    expected = [v.tolist() for v in minimal if v[v != 0][0] > 0]
    assert [v for v in graver(matrix) if max(map(abs, v)) <= 4] == expected


@given(matrices(max_width=7, size=4))
@settings(max_examples=120)
def test_every_form_agrees_with_the_basis_over_both_signs(matrix):
    expected, native = from_both_signs(matrix), core.graver
    with pytest.MonkeyPatch.context() as patch:
        for level, width in product(range(core.best_instructions() + 1), (32, 64)):
            patch.setattr(core, "graver", lambda b, _, __, *rest, w=width, i=level: native(b, w, i, *rest))
            assert graver(matrix) == expected
        patch.setattr(core, "graver", overflow)
        assert len(expected) > 300 or graver(matrix) == expected


@pytest.mark.parametrize(("size", "count"), [(5, 47), (8, 578), (10, 2465)])
def test_the_primitive_partition_identities(size, count):
    assert len(graver([list(range(1, size + 1))])) == count


def test_tables_give_the_cycles_of_their_bipartite_graph():
    cells = np.arange(16).reshape(4, 4)
    margins = [np.isin(range(16), line).astype(int) for line in (*cells, *cells.T)]
    lengths = [np.count_nonzero(v) for v in graver(margins)]
    assert [lengths.count(n) for n in (4, 6, 8)] == [36, 96, 72]
    assert len(lengths) == 204


def test_more_columns_than_a_machine_word():
    assert graver([[1] * 70]) == sorted(
        [(k == i) - (k == j) for k in range(70)] for i, j in combinations(range(70), 2)
    )


@pytest.mark.parametrize("large", [2**15, 2**31 - 1, 2**31, 2**62, 2**63, 2**63 + 1, 10**40])
def test_large_entries(large):
    assert graver([[1, large]]) == [[large, -1]]
    assert graver([[large, 1]]) == [[1, -large]]
    found = graver([[1, 1, -2, 0], [large, 0, 0, -1]])
    assert found == [[*v, large * v[0]] for v in graver([[1, 1, -2]])]


def test_degenerate_matrices():
    assert graver([[0, 0]]) == [[0, 1], [1, 0]]
    assert sc.graver_basis([[1, 0], [0, 1]]).shape == (0, 2)
    assert graver([[Fraction(1, 2), 0, 1], [1, 0, 2]]) == [[0, 1, 0], [2, 0, -1]]
    with pytest.raises(sc.InputError):
        graver([[1, 2], [3]])


def test_threads_do_not_change_the_result():
    assert graver(WIDE, threads=1) == graver(WIDE, threads=3) == from_both_signs(WIDE)


@pytest.mark.parametrize("matrix", [WIDE, [[1, *WIDE[0][1:]]], [list(range(8)), [1] * 8]])
def test_a_stopped_run_keeps_true_rows(matrix):
    whole = graver(matrix)
    for most in 50, len(whole) // 2, len(whole) - 1:
        with pytest.raises(sc.LimitExceeded) as stop:
            graver(matrix, max_solutions=most)
        rows = stop.value.partial.rows.tolist()
        assert 0 < len(rows) <= most
        assert set(map(tuple, rows)) <= set(map(tuple, whole))
    assert graver(matrix, max_solutions=len(whole)) == whole


def test_time_and_the_callback_stop_a_run():
    endless = [list(range(1000, 1040))]
    with pytest.raises(sc.LimitExceeded, match="time"):
        graver(endless, time_limit=0.1)
    with pytest.raises(OverflowError):
        graver(endless, time_limit=60, progress=overflow)
