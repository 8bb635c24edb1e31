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


@pytest.fixture(scope="module")
def later():
    """What the release of commit 59204e0 wrote."""
    return pickle.loads((Path(__file__).parent / "data/objects-59204e0.pickle").read_bytes())


def test_every_kind_of_condition(later):
    model, statement = later["conditions"]
    fresh = sc.parse(
        "boolean b; x in {1, 3..5}; y, z <= 6; all_different(x, y, z) if b; x + y != 1 mod 3; y >= 2 if b; "
        "any_of({z = 0}, {z >= x})"
    )
    assert (str(model), list(model.solve())) == (str(fresh), list(fresh.solve()))
    model.add(statement)
    assert list(model.solve()) == [p for p in fresh.solve() if not p[0] or p[1] != p[2] + 1]
    assert later["host model"].count() == 27


def test_a_cone_keeps_its_generators(later):
    assert later["cone"].solve().basis.tolist() == [[1, 0], [1, 1], [1, 2]]
    assert later["cone"]._problem().generators == [[1, 0], [1, 3]]


def test_later_results(later):
    best, unproved = later["optima"]
    assert (best, best.proved_by) == (sc.Optimum("optimal", 7, {"x": 2, "y": 1}), None)
    assert (unproved.value, unproved.bound) == (3, 5)
    assert later["solutions"].decompose([7, 4]) == later["decomposition"]
    assert later["listing"].complete and later["cross check"]
    assert later["standard form"].matrix.tolist() == [[2, -3, -1]]
    assert str(later["analysis"]) == str(sc.analyze(sc.parse("x + y = 2z; x = w")))
