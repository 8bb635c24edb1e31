"""A kind of condition that defines only what the contract demands answers every question, by every search."""

import pickle
from itertools import product
from random import Random

import pytest
from models import dot, least

import slopes_constraints as sc
from slopes_constraints.problem import integer_constraint
from slopes_constraints.problem.conditions import KINDS_BY_WORD, OnSums
from slopes_constraints.problem.conditions.base import Case
from slopes_constraints.search.tuning import tuning


class SomeZero(OnSums):
    word = "some_zero"

    def is_met(self, point):
        return 0 in self.values(point)

    def own_cases(self, box):
        (terms, constant), *others = self.sums
        yield Case((integer_constraint(dict(terms), "=", -constant),))
        for side in "<>" if others else "":
            yield Case((integer_constraint(dict(terms), side, -constant),), (SomeZero(tuple(others)),))


@pytest.fixture(autouse=True)
def registered(monkeypatch):
    monkeypatch.setitem(KINDS_BY_WORD, SomeZero.word, SomeZero)


@pytest.mark.parametrize("head_start", [-1, 1], ids=["propagation first", "its rival first"])
def test_every_question(head_start, monkeypatch):
    monkeypatch.setattr(tuning, "lattice_head_start", head_start)
    monkeypatch.setattr(tuning, "share_beside_conditions", 1)
    for seed in range(40):
        random = Random(seed)
        a, c, d = (random.randint(0, 4) for _ in range(3))
        model = sc.parse(
            f"boolean b; x, y <= 4; some_zero(x - {a}, x - 2y + {c}, x + y - {d}) if b; x + b >= 2"
        )
        points = [
            (b, x, y)
            for b, x, y in product(range(2), range(5), range(5))
            if x + b >= 2 and (not b or 0 in (x - a, x - 2 * y + c, x + y - d))
        ]
        weights = [random.randint(-9, 9) for _ in range(3)]
        assert (
            sorted(model.points()) == list(model.solve()) == sorted(sc.parse(str(model)).points()) == points
        )
        assert sorted(model.points(on=["b", "y"])) == sorted({(b, y) for b, _, y in points})
        assert model.count() == pickle.loads(pickle.dumps(model)).count() == len(points)
        assert model.minimal_solutions().tolist() == least(points)
        for method in "native", "cp_sat":
            assert model.minimize(weights, method=method).value == min(dot(weights, p) for p in points)


def test_without_bounds():
    model = sc.parse("some_zero(x - 3, x + y - 2)")
    assert (model.count(), model.maximize("x").value, model.maximize("y").status) == (
        float("inf"),
        3,
        "unbounded",
    )
    assert sorted(sc.parse("some_zero(x + y - 1, x + y)").points()) == [(0, 0), (0, 1), (1, 0)]


def test_fractions_are_refused_unless_it_is_scale_free():
    with pytest.raises(sc.ParseError, match="some_zero needs whole coefficients"):
        sc.parse("some_zero(x/2, y)")
