"""Pickles that release 0.1.0 wrote of its public objects open whole, wherever the classes live now."""

import pickle
from pathlib import Path

import pytest

import slopes_constraints as sc


@pytest.fixture(scope="module")
def stored():
    return pickle.loads((Path(__file__).parent / "data/objects-0.1.0.pickle").read_bytes())


def test_a_model_can_be_solved_and_extended(stored):
    model, expression, constraint, vector = stored["model"]
    assert model.solve() == stored["solutions"]
    assert model.solve().minimize(expression) == stored["optimum"]
    assert model.standard_form().matrix.tolist() == stored["standard form"].matrix.tolist()
    more = model.copy()
    more.add(constraint, vector <= 9)
    assert sorted(more.points()) == [(3, 4), (5, 7)]


def test_answers_and_reports(stored):
    assert stored["solutions"].decompose([7, 10]) == stored["decomposition"]
    assert stored["progress"] == sc.Progress("slopes", 3, 0.5, 1.0)
    assert len(stored["stopped basis"].partial.rows) == 10
    assert stored["stopped model"].partial.variables == ("a", "b", "c", "d")
    assert stored["choices"] == sc.explain([[2, 3, -5, -7]])
    assert stored["parse error"].column == 5


def test_an_analysis_keeps_the_parts_it_had_and_finds_the_others(stored):
    fresh = sc.analyze([[537, 3, -22, -235]])
    assert [str(analysis) for analysis in stored["analyses"]] == [str(fresh)] * 2


def test_terms(stored):
    term, unifier, rule, pair = stored["terms"]
    assert str(unifier(term)) == "a + b"
    assert (str(rule), pair.rules) == ("X + 0 -> X", (0, 1))
    assert stored["diophantine"].matrix.tolist() == [[1, -1, 1, -1]]
    assert stored["report"].checked > 0


def test_the_adapters_objects(stored):
    assert sorted(stored["model with holes"].points()) == [(0,), (1,), (5,)]
    assert stored["verification"].witness == (1, 1, 1)
    assert stored["system constraint"]("xyz", {}, {"x": 1, "y": 2, "z": 3})
    assert not stored["system constraint"]("xyz", {}, {"x": 1, "y": 2, "z": 4})
