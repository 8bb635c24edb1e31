import copy
import pickle
from fractions import Fraction

import numpy as np
import pytest
import scipy.sparse
import sympy
from systems import magic_squares

import slopes_constraints as sc

ROWS = [[2, 4, -6, 0], [0, 2, 2, -4]]


@pytest.mark.parametrize(
    "matrix",
    [
        tuple(map(tuple, ROWS)),
        np.array(ROWS, dtype=np.int8),
        np.array(ROWS, dtype=">i2"),
        np.asfortranarray(ROWS),
        np.array([row[::-1] for row in ROWS])[:, ::-1],
        np.array(ROWS, dtype=object) * 10**40,
        np.array(ROWS, dtype=np.float32),
        [[float(entry) for entry in row] for row in ROWS],
        [[Fraction(entry, 12) for entry in row] for row in ROWS],
        [np.array(row) for row in ROWS],
        sympy.Matrix(ROWS) / 7,
        scipy.sparse.csr_matrix(ROWS),
        scipy.sparse.dok_array(np.array(ROWS)),
    ],
    ids=lambda matrix: type(matrix).__name__,
)
def test_every_kind_of_matrix(matrix):
    before = pickle.dumps(copy.deepcopy(matrix))
    assert sc.hilbert_basis(matrix).tolist() == sc.hilbert_basis(ROWS).tolist() != []
    assert pickle.dumps(copy.deepcopy(matrix)) == before


def test_extreme_integers_do_not_wrap():
    assert sc.hilbert_basis(np.array([[-(2**63), 3]])).tolist() == [[3, 2**63]]
    with pytest.warns(sc.InputWarning, match="wrapped"):
        assert sc.hilbert_basis(np.array([[2**64 - 1, 0]], dtype=np.uint64)).tolist() == [[0, 1]]
    twice = scipy.sparse.coo_array((np.array([100, 100, -1], dtype=np.int8), ([0, 0, 0], [0, 0, 1])))
    assert sc.hilbert_basis(twice).tolist() == [[1, 200]]


def test_empty_shapes():
    assert sc.hilbert_basis(np.zeros((0, 2), dtype=int)).tolist() == [[0, 1], [1, 0]]
    assert sc.hilbert_basis([[1, 2]]).shape == (0, 2)
    assert sc.hilbert_basis([[]]).shape == (0, 0)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"A": [[1, 2], [3]]}, "row 1 .* has 1 entries"),
        ({"A": [[1, float("nan")]]}, "row 0, column 1 .* not a finite"),
        ({"A": np.array([[1, 0.1]])}, "row 0, column 1 .* Fraction"),
        ({"A": np.array([[1, 2**25]], dtype=np.float32)}, "rounded"),
        ({"A": [[1e20, -1]]}, "rounded"),
        ({"A": [[1, "2"]]}, "column 1"),
        ({"A": [1, -2]}, "sequence of rows"),
        ({"A": np.array([1, -2])}, "two dimensions"),
        ({"A": "x = y"}, "solve"),
        ({"A": []}, "no rows"),
        ({"A": ROWS, "upper": [1, 2]}, "4 columns"),
        ({"A": ROWS, "upper": -1}, "negative"),
        ({"A": ROWS, "method": "fast"}, "choose from"),
        ({"A": ROWS, "threads": 0}, "at least 1"),
        ({"A": ROWS, "time_limit": float("nan")}, "seconds"),
    ],
)
def test_bad_input_says_what_and_where(arguments, message):
    with pytest.raises(sc.InputError, match=message):
        sc.hilbert_basis(**arguments)


def test_time_limit():
    with pytest.raises(sc.LimitExceeded) as caught:
        sc.hilbert_basis(magic_squares(7), time_limit=0.05)
    assert caught.value.limit == "time_limit"
    assert isinstance(caught.value, sc.SlopesError)
