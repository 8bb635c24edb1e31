from random import Random

import pytest
from hypothesis import given, settings
from systems import bounded_matrices

import slopes_constraints as sc
from slopes_constraints.engine.presolve import presolve_system
from slopes_constraints.engine.tuning import tuning
from slopes_constraints.geometry.sparse import terms_of
from slopes_constraints.runs.ticks import no_tick


def presolved(rows, upper=None):
    return presolve_system(map(terms_of, rows), len(rows[0]), upper or [None] * len(rows[0]), no_tick)


def test_dependent_rows_and_zero_columns():
    result = presolved([[2, -3, 0], [4, -6, 0], [0, 0, 0]])
    assert [block.form.rows for block in result.blocks] == [[[2, -3]]]
    assert result.unconstrained == [2]


def test_forced_zeros_spread():
    assert presolved([[1, 2, 0, 0], [-5, 0, 3, 7]]).zero == {0, 1, 2, 3}
    assert presolved([[2, -3, 1], [-2, 3, 1]]).zero == {2}


def test_an_implied_column_is_defined_and_frees_the_blocks():
    matrix = [[2, -3, 0, 0, 0], [0, 0, 5, -2, 0], [1, 0, 4, 0, -1]]
    result = presolved(matrix)
    assert result.definitions == [(4, [(0, 1), (2, 4)])]
    assert [block.columns for block in result.blocks] == [[0, 1], [2, 3]]
    assert sc.hilbert_basis(matrix).tolist() == [[0, 0, 2, 5, 8], [3, 2, 0, 0, 3]]


def test_a_bounded_column_stays():
    assert presolved([[2, 3, -1]], [None, None, 2]).definitions == []
    assert sc.hilbert_basis([[2, 3, -1]], upper=[None, None, 2]).tolist() == [[1, 0, 2]]


def test_a_definition_that_overflows():
    big = 2**62
    assert sc.hilbert_basis([[2, -3, 0], [big, big, -1]]).tolist() == [[3, 2, 5 * big]]


@given(bounded_matrices(max_rows=5, max_width=8, size=2))
@settings(max_examples=300)
def test_the_rules_for_large_systems_change_no_answer(case):
    matrix, upper = case
    expected = sc.hilbert_basis(matrix, "slopes", upper).tolist()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(tuning, "sparse_entries", 0)
        patch.setattr(tuning, "sparse_share", 2)
        patch.setattr(tuning, "redundant_rows", 1)
        for method in "slopes", "completion", "triangulation":
            assert sc.hilbert_basis(matrix, method, upper).tolist() == expected


@pytest.mark.parametrize("order", [list, reversed, lambda rows: Random(0).sample(rows, len(rows))])
def test_a_chain_is_undone_without_filling_its_rows(order):
    count = 1024
    rows = order([((i, 1), (i + 1, -1), (count + 1 + i, 1)) for i in range(count)])
    result = presolve_system(rows, 2 * count + 1, [None] * (2 * count + 1), no_tick)
    assert result.blocks == []
    assert sum(len(terms) for _, terms in result.definitions) <= count * count.bit_length()
