"""Side conditions in forms that an adapter may build, though no `Model` has them."""

import numpy as np
import pytest

import slopes_constraints as sc
from slopes_constraints.problem.conditions import Opaque, rows_meeting


def called(test, decoders=(None, None)):
    return Opaque((0, 2), test, decoders, False, set(), 0)


def test_a_called_condition_has_no_cases():
    with pytest.raises(sc.ModelError, match="no linear cases"):
        list(called(max).split(3))


def test_a_code_that_stands_for_no_value_is_no_solution():
    condition = called(lambda word, z: len(word) == z, ({0: "a", 2: "bb"}, None))
    points = np.array([[0, 0, 1], [1, 0, 1], [2, 0, 1], [2, 0, 2]])
    assert rows_meeting(points, [condition]).tolist() == [[0, 0, 1], [2, 0, 2]]
