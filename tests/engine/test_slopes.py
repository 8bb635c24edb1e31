import pytest
from hypothesis import given, settings
from systems import bounded_matrices, digest, exhaustive_basis, known_bases, matrices, within

import slopes_constraints as sc
from slopes_constraints.engine.presolve import Block
from slopes_constraints.engine.slopes.run import native_sweep, plan_sweep, python_sweep
from slopes_constraints.geometry.lattice import echelon
from slopes_constraints.runs.budget import Budget
from slopes_constraints.runs.ticks import no_tick


def sweep_without_presolve(matrix, upper, bits):
    width = len(upper)
    plan, columns = plan_sweep(Block(list(range(width)), echelon(matrix), upper), no_tick)
    if plan is None:
        return []
    box = plan, columns, [0] * len(columns), plan.upper, Budget()
    part = native_sweep(*box, 1, bits, plan.rays) if bits else python_sweep(*box, plan.rays)
    rows = (dict(zip(part.columns, row, strict=True)) for row in part.rows.tolist())
    return sorted([row.get(j, 0) for j in range(width)] for row in rows)


@given(bounded_matrices(max_width=5))
@settings(max_examples=300)
def test_python_native_and_exhaustive_search_agree(case):
    matrix, upper = case
    found = sweep_without_presolve(matrix, upper, None)
    assert found == sweep_without_presolve(matrix, upper, 64) == sweep_without_presolve(matrix, upper, 128)
    assert found == sc.hilbert_basis(matrix, method="slopes", upper=upper).tolist()
    box = [8 if bound is None else min(bound, 8) for bound in upper]
    assert within(found, box) == exhaustive_basis(matrix, box)


@given(matrices(max_width=4, size=4))
def test_nothing_is_missing_or_extra_without_bounds(matrix):
    found = sc.hilbert_basis(matrix, method="slopes").tolist()
    box = [max(column) + 4 for column in zip([0] * len(matrix[0]), *found, strict=True)]
    box = [min(bound, 22) for bound in box]
    assert within(found, box) == exhaustive_basis(matrix, box)


def test_known_bases():
    cases = known_bases()
    assert [
        c["name"] for c in cases if digest(sc.hilbert_basis(c["matrix"], "slopes").tolist()) != c["digest"]
    ] == []


@pytest.mark.parametrize("bits", [30, 31, 32, 61, 62, 63, 64, 65, 126, 127, 128, 300])
def test_numbers_around_each_word_size(bits):
    n = 2**bits
    assert sc.hilbert_basis([[n, -(n - 1)]], "slopes").tolist() == [[n - 1, n]]
    basis = sc.hilbert_basis([[n, -1, -(n - 1)]], "slopes")
    assert basis.tolist() == [[1, 1, 1], [1, n, 0], [n - 1, 0, n]]
    assert basis.dtype == ("int64" if bits < 63 else object)


def test_threads_do_not_change_the_result():
    matrix = [[51, 43, 38, 29, 17, -47, -41, -33, -26, -19]]
    alone = sc.hilbert_basis(matrix, "slopes", threads=1).tolist()
    for threads in 2, 5:
        assert sc.hilbert_basis(matrix, "slopes", threads=threads).tolist() == alone
