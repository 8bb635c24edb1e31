"""Models with NumPy, SciPy and pandas objects, and with Python's own protocols."""

import copy
import pickle

import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import slopes_constraints as sc


@pytest.mark.parametrize("kind", [np.array, sparse.csr_array, sparse.coo_matrix, pd.DataFrame])
def test_matrices_multiply_by_their_entries(kind):
    x, matrix = sc.Model().naturals("x", 2), kind([[1, 2], [3, 4]])
    assert repr(x @ matrix) == "[x[0] + 3*x[1], 2*x[0] + 4*x[1]]"
    if kind is pd.DataFrame:
        with pytest.raises(sc.ModelError, match="to_numpy"):
            matrix @ x
    else:
        assert repr(matrix @ x) == "[x[0] + 2*x[1], 3*x[0] + 4*x[1]]"


def test_numpy_functions():
    x = sc.Model().naturals("x", 4)
    assert (
        repr(np.sum(x[:2]))
        == repr(np.dot([1, 1], x[:2]))
        == repr(np.reshape(x, (2, 2))[0].sum())
        == "x[0] + x[1]"
    )


def test_a_series_is_read_by_its_labels():
    solutions = sc.solve("3x = 2y + 1")
    assert pd.Series({"y": 10, "x": 7}) in solutions
    assert pd.Series([7, 10]) in solutions
    assert pd.Series({"y": 7, "x": 10}) not in solutions
    assert (7, 10.5) not in solutions


@pytest.mark.parametrize("bound", [{0: 5, 1: 7}, {5, 7}])
def test_bounds_without_an_order_are_refused(bound):
    with pytest.raises(sc.ModelError, match="sequence"):
        sc.Model().naturals("z", 2, upper=bound)


def test_a_copy_goes_its_own_way():
    model = sc.parse("x + y = 2")
    twin = copy.copy(model)
    twin.add(model["x"] >= 2)
    assert (len(model.solve().particular), len(twin.solve().particular)) == (3, 1)


def test_long_sums_and_huge_numbers():
    model = sc.Model()
    total = sum(model.naturals("q", 3000))
    model, again = pickle.loads(pickle.dumps((model, total)))
    model.add(again == 0)
    assert repr(again) == repr(total)
    assert repr(sc.solve("x = 10^5000").minimize([1])).count("0") == 10_000
