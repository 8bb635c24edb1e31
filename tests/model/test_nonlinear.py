"""Products, functions, tables and alternatives, in Python and in text, against plain evaluation."""

import pickle
from fractions import Fraction
from functools import reduce
from itertools import product
from random import Random

import numpy as np
import pytest
from formulas import NAMES, Drawing
from models import dot

import slopes_constraints as sc
from slopes_constraints.model import alternatives
from slopes_constraints.model.tuning import tuning


def check(seed):
    random = Random(seed)
    drawing = Drawing(random)
    rules = [drawing.rule(random.choice([1, 2, 2])) for _ in range(random.choice([1, 1, 2]))]
    points = drawing.solutions(rules)
    text = "\n".join([drawing.declarations(), *(rule.text for rule in rules)])
    model = drawing.model()
    model.add(rule.python({name: model[name] for name in NAMES}) for rule in rules)
    for each in model, sc.parse(text), sc.parse(str(model)), pickle.loads(pickle.dumps(model)):
        assert [v.name for v in each.variables] == list(NAMES)
        assert sorted(each.points()) == points, text
    weights = [random.randint(-2, 2) for _ in NAMES]
    best = max((dot(weights, p) for p in points), default=None)
    assert sorted(model.points(maximize=weights)) == [p for p in points if dot(weights, p) == best], text
    assert model.count() == len(points), text


@pytest.mark.parametrize("multiplied", [1, 8])
def test_random_constraints(multiplied, monkeypatch):
    monkeypatch.setattr(tuning, "multiplied_options", multiplied)
    for seed in range(100):
        check(1000 * multiplied + seed)


def small():
    model = sc.Model()
    return model, model.integer("x", -3, 3), model.integer("y", -3, 3), model.boolean("b")


@pytest.mark.parametrize(
    ("ours", "plain"),
    [
        (lambda x, y, b: x % 3 == -2, lambda x, y, b: x % 3 == 1),
        (lambda x, y, b: x % 3 + 0 == -2, lambda x, y, b: False),
        (lambda x, y, b: y == x % 3, lambda x, y, b: y == x % 3),
        (lambda x, y, b: x % 2 == y % 3, lambda x, y, b: x % 2 == y % 3),
        (lambda x, y, b: x % -3 == 1, lambda x, y, b: False),
        (lambda x, y, b: x // y - x // y == 0, lambda x, y, b: y != 0),
        (lambda x, y, b: x // (y - y) != 1, lambda x, y, b: False),
        (lambda x, y, b: sc.all_different(x // y), lambda x, y, b: y != 0),
        (lambda x, y, b: sc.element([], x) != 1, lambda x, y, b: False),
        (lambda x, y, b: sc.element([1, 2], -1) != x, lambda x, y, b: False),
        (lambda x, y, b: sc.maximum(1, 2) * x == sc.minimum(y), lambda x, y, b: 2 * x == y),
        (lambda x, y, b: abs(0.5 * x) == y / 2, lambda x, y, b: abs(x) == y),
        (lambda x, y, b: sc.any_of(), lambda x, y, b: False),
        (lambda x, y, b: sc.any_of([], False), lambda x, y, b: True),
        (lambda x, y, b: sc.any_of(False, x == 1).only_if(b), lambda x, y, b: x == 1 or not b),
        (
            lambda x, y, b: sc.any_of((x // y == 1).only_if(b), x == 0),
            lambda x, y, b: not b or x == 0 or (y and x // y == 1),
        ),
        (lambda x, y, b: sc.table([x, y], {(1, 2), (9, 9)}), lambda x, y, b: (x, y) == (1, 2)),
        (lambda x, y, b: sc.table([x, 2], np.array([[1, 2], [0, 3]])), lambda x, y, b: x == 1),
    ],
)
def test_edges(ours, plain):
    model, *variables = small()
    constraint = ours(*variables)
    again, stored = pickle.loads(pickle.dumps((model, constraint)))
    model.add(constraint)
    again.add(stored)
    points = [p for p in product(range(-3, 4), range(-3, 4), range(2)) if plain(*p)]
    assert sorted(model.points()) == sorted(again.points()) == sorted(sc.parse(str(model)).points()) == points
    assert repr(constraint) == repr(stored)


def test_a_congruence_stays_linear():
    model = sc.Model()
    x = model.naturals("x", 2)
    model.add(x % 3 == 1, x[0] % 2 == x[1] % 2, x[0] ** 1 >= sc.maximum(1, 2))
    assert len(model.standard_form().matrix) == 4


def test_vectors_and_arrays_go_entry_by_entry():
    model = sc.Model()
    v, g, k = model.integers("v", 2), model.integers("g", (1, 2)), model.integer("k")
    assert repr(v * v // [2, 3]) == "[((v[0] * v[0]) // 2), ((v[1] * v[1]) // 3)]"
    assert repr([abs(v) % k, 7 // v, k % v][1:]) == "[[(7 // v[0]), (7 // v[1])], [(k % v[0]), (k % v[1])]]"
    assert repr(abs(g) ** 2) == "[[(abs(g[0][0]) * abs(g[0][0])), (abs(g[0][1]) * abs(g[0][1]))]]"
    assert repr(v % g + np.array([5, 6]) // g) == repr(
        [[v[j] % g[0, j] + (5 + j) // g[0, j] for j in (0, 1)]]
    )
    assert repr(sc.minimum(g, v)) == "[[minimum(g[0][0], v[0]), minimum(g[0][1], v[1])]]"
    assert repr(sc.maximum(g)) == repr(sc.maximum(each for each in g.flat)) == "maximum(g[0][0], g[0][1])"
    assert repr(sc.element([k, 3], v - 1)) == "[element([k, 3], v[0] - 1), element([k, 3], v[1] - 1)]"
    assert repr(v @ v) == "(v[0] * v[0]) + (v[1] * v[1])"


def test_nesting_needs_no_recursion():
    model, x, y, _ = small()
    deep = x
    for _ in range(1500):
        deep = sc.maximum(deep, y)
    model.add(deep == -2)
    assert pickle.loads(pickle.dumps(model)).count() == 6
    assert repr(deep).count("maximum") == str(model).count("maximum") == 1500
    model.add(reduce(sc.any_of, [x == k for k in range(-2, 500)]))
    assert model.count() == 4


def test_many_choices_in_one_alternative_stay_small():
    model = sc.Model()
    x = model.naturals("x", 6, upper=5)
    model.add(sc.any_of(sc.all_different(x), x == 0))
    assert (model.count(), len(str(model)) < 10_000) == (721, True)


def test_choices_that_must_be_multiplied_out_have_a_limit(monkeypatch):
    monkeypatch.setattr(alternatives, "MAX_OPTIONS", 50)
    model, x, y, b = small()
    with pytest.raises(sc.ModelError, match="limit of 50 alternatives"):
        model.add(sc.any_of(b, [sc.any_of(x // y == k, b) for k in range(4)]))


def test_one_list_of_alternatives_is_doubted():
    model, x, y, _ = small()
    with pytest.warns(sc.InputWarning, match=r"any_of\(\*items\)"):
        model.add(sc.any_of([x == 1, y == 1]))
    assert model.count() == 2


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda x, y, b: sc.any_of(x == k for k in range(2)), r"any_of\(\*alternatives\)"),
        (lambda x, y, b: sc.any_of(x, b), "not a Boolean"),
        (lambda x, y, b: sc.any_of("x = 1", b), "takes constraints"),
        (lambda x, y, b: sc.any_of(sc.automaton([x], 0, [], []), b), "under a Boolean"),
        (lambda x, y, b: sc.table([x, y], [[1, 2], [3]]), "row 1 has 1 entries"),
        (lambda x, y, b: sc.table([x], [1, 2]), "row 0 must be a sequence"),
        (lambda x, y, b: sc.table({x, y}, []), "must be a sequence"),
        (lambda x, y, b: sc.table([x], [[0.5]]), "not a whole number"),
        (lambda x, y, b: sc.table([x], [[y]]), "not an integer"),
        (lambda x, y, b: sc.table([], []), "at least one"),
        (lambda x, y, b: sc.table([x], [], allowed="no"), "True or False"),
        (lambda x, y, b: sc.table([x / 2], [[1]]), "whole coefficients"),
        (lambda x, y, b: sc.automaton([x], "a", [], []), "the start"),
        (lambda x, y, b: sc.automaton([x], 0, [(0, 1)], []), "move 0 has 2 entries"),
        (lambda x, y, b: sc.automaton([x], 0, [], 0), "final states must be a sequence"),
        (lambda x, y, b: sc.element(x, [1, 2]), "sequence and then an index"),
        (lambda x, y, b: sc.element([[1, 2]], x), "an entry of element"),
        (lambda x, y, b: sc.element([1, 2], x / 2) == 1, "index of element"),
        (lambda x, y, b: sc.maximum([]), "at least one"),
        (lambda x, y, b: sc.maximum([x, y], [1, 2, 3]), "do not fit"),
        (lambda x, y, b: sc.Model().naturals("v", 2)[x], r"sc.element\(vector, index\)"),
        (lambda x, y, b: abs(x * sc.Model().natural("y")) == 1, "another model"),
        (lambda x, y, b: (x == 1).only_if(b * b), "not a Boolean"),
    ],
)
def test_mistakes_get_advice(mistake, message):
    model, x, y, b = small()
    with pytest.raises(sc.ModelError, match=message):
        model.add(x <= 1, mistake(x, y, b))
    assert model.count() == 98


@pytest.mark.parametrize(
    "text", ["x * y <= 3", "abs(x - y) = 1", "natural x in {1, 2, 5}", "any_of(x = 1, y = 1)"]
)
def test_a_call_for_linear_models_drops_nothing(text):
    for call in sc.Model.standard_form, sc.analyze:
        with pytest.raises(sc.ModelError, match="takes no side condition"):
            call(sc.parse(text))


def test_an_objective_must_be_linear():
    model, x, y, _ = small()
    asked = [model.minimize, model.solve().maximize, lambda f: model.points(maximize=f)]
    for ask, objective in product(asked, [x * y, 0 * (x // y), "abs(x)"]):
        with pytest.raises(sc.InputError, match="give its value a variable"):
            ask(objective)


def test_declared_values():
    model = sc.Model()
    model.integer("x", upper=5, values=np.array([7, -1, 3, 3, 2]))
    model.naturals("v", 2, values={1, 4})
    model.integers("w", 2, values=[[-1], range(6, 0, -3)])
    model.naturals("g", (1, 2), values=[[[0], (k for k in [8])]])
    points = list(product([-1, 2, 3], [1, 4], [1, 4], [-1], [3, 6], [0], [8]))
    for each in model, model.copy(), sc.parse(str(model)), pickle.loads(pickle.dumps(model)):
        assert sorted(each.points()) == points
    assert str(model).splitlines()[:2] == ["integer x in {-1, 2..3}", "natural v[0], v[1] in {1, 4}"]
    model.copy().integer("more", values=[1, 5])
    model.natural("wide", values=range(10**30))
    assert model.count() == len(points) * 10**30
    model.integer("none", values=[])
    assert model.count() == sc.parse(str(model)).count() == 0


@pytest.mark.parametrize(
    ("values", "message"),
    [([-1, 2], "make it an integer"), ([Fraction(1, 2)], "whole"), (3, "give a list"), ("12", "give a list")],
)
def test_bad_values(values, message):
    model = sc.Model()
    for declare in model.natural, lambda name, values: model.naturals(name, 2, values=values):
        with pytest.raises(sc.ModelError, match=message):
            declare("x", values=values)
    with pytest.raises(sc.ModelError, match="one for each"):
        model.naturals("x", 3, values=[[1], [2]])
    assert not model.variables


def test_every_optimal_solution():
    model = sc.parse("x + y + z <= 2; h >= x")
    assert sorted(model.points(maximize="x/2 + y/2 + 1", on=["x", "y"])) == [(0, 2), (1, 1), (2, 0)]
    assert sorted(model.points(upper=1, maximize="x + y")) == [(1, 1, 0, 1)]
    assert list(sc.parse("2x = 2y + 1").points(minimize="x")) == []
    for arguments, message in (
        ({"maximize": "h"}, "unbounded"),
        ({"maximize": "x"}, "h"),
        ({"maximize": "x", "minimize": "y"}, "not both"),
    ):
        with pytest.raises(sc.InputError, match=message):
            model.points(**arguments)
    with pytest.raises(sc.LimitExceeded):
        model.points(maximize="x", on=["x"], time_limit=0)
