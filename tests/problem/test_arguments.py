"""The names, lengths, bounds and points that users pass: what they mean, and which are refused."""

from fractions import Fraction
from math import inf

import numpy as np
import pytest

import slopes_constraints as sc


@pytest.mark.parametrize("point", [{1, 2}, "12", b"12", 12, np.array(12)])
def test_a_point_has_its_values_in_order(point):
    with pytest.raises(sc.InputError, match="give a value for each variable"):
        sc.solve("x <= y").decompose(point)


def test_a_series_with_some_names_is_not_read_by_position():
    series = pytest.importorskip("pandas").Series({"y": 1, 0: 2})
    with pytest.raises(sc.InputError, match="not a variable"):
        sc.parse("x + y >= 1").minimize(series)


def test_a_point_is_never_rounded():
    solutions = sc.solve("integer x, y; x <= y")
    assert [1.0, 3.0] in solutions
    assert [-0.5, 1.5] not in solutions
    assert [0, 10**20 + Fraction(1, 2)] not in solutions
    with pytest.raises(sc.InputError, match="may have been rounded"):
        solutions.decompose([0, 1e20])


@pytest.mark.parametrize("name", [3, "", " ", "a\nb"])
def test_a_name_is_printable_text(name):
    with pytest.raises(sc.ModelError, match="printable text"):
        sc.Model().natural(name)


@pytest.mark.parametrize("length", [-1, Fraction(3, 2)])
def test_a_length_is_natural(length):
    with pytest.raises(sc.ModelError, match="must be a natural number"):
        sc.Model().naturals("x", length)


def test_a_vector_may_be_empty():
    assert len(sc.Model().naturals("x", 0)) == 0


@pytest.mark.parametrize("side", ["lower", "upper"])
@pytest.mark.parametrize(("bound", "refusal"), [({0, 1}, "one value"), ([0, 1, 2], "2 variables but 3")])
def test_a_vector_has_one_bound_for_each_entry(side, bound, refusal):
    with pytest.raises(sc.ModelError, match=refusal):
        sc.Model().integers("x", 2, **{side: bound})


def test_each_entry_keeps_its_own_bounds():
    model = sc.Model()
    model.integers("x", 2, [-1, 4], [0, 4])
    assert sorted(model.points()) == [(-1, 4), (0, 4)]


def test_an_infinite_bound_is_none_only_on_its_own_side():
    model = sc.Model()
    model.add(model.integer("x", -inf, inf) <= 3)
    assert model.minimize([1]).status == "unbounded"
    with pytest.raises(sc.ModelError, match="not a finite number"):
        model.integer("y", inf)


def test_a_bound_in_a_question_never_widens_a_range():
    model = sc.Model()
    model.integer("x", 1, 3)
    assert sorted(model.points(-5, 9)) == [(1,), (2,), (3,)]
    model.natural("y", upper=0)
    assert sorted(model.points({"x": 2}, {"x": 2})) == [(2, 0)]
