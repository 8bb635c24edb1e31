"""Booleans, shapes and side conditions, as users state them in Python and in text."""

import pickle
from itertools import permutations, product

import numpy as np
import pytest

import slopes_constraints as sc
from slopes_constraints.formats import read_any_format


def test_a_latin_square():
    model = sc.Model()
    grid = model.naturals("g", (4, 4), upper=3)
    model.add(map(sc.all_different, grid.rows + grid.columns))
    assert len(list(model.points())) == 576
    model.add(sc.all_different(grid.diagonal()), sc.all_different(grid[:, ::-1].diagonal()))
    assert len(list(pickle.loads(pickle.dumps(model)).points())) == 48


@pytest.mark.parametrize(
    "compute",
    [
        lambda a: a.sum(axis=0),
        lambda a: a.sum(axis=-1),
        lambda a: np.sum(a),
        lambda a: a.T[1],
        lambda a: a[:, 1:] - a[:, :-1],
        lambda a: np.array([[1, 2, 3], [4, 5, 6]]) * a,
        lambda a: a * np.array([[2], [3]]) + np.array([1, 2, 3]),
        lambda a: 5 - a,
        lambda a: a @ np.array([1, -2, 3]),
        lambda a: a @ np.array([[1, 0], [2, 1], [3, 7]]),
        lambda a: np.array([2, 3]) @ a,
        lambda a: np.array([[2, 3], [5, 7], [1, 0]]) @ a,
        lambda a: a[[1, 0], [2, 0]],
        lambda a: a[1] + a,
    ],
)
def test_arrays_compute_as_numpy_does(compute):
    values, model = np.array([[3, 1, 4], [1, 5, 9]]), sc.Model()
    array = model.naturals("a", (2, 3))
    expected = np.asarray(compute(values))
    result = model.integers("r", expected.shape) if expected.shape else model.integer("r")
    model.add(array == values, result == compute(array))
    assert list(model.points(on=result)) == [tuple(expected.flat)]


def test_bounds_have_shapes_too():
    model = sc.Model()
    model.integers("a", (2, 2), [[0, 1], [2, 3]], [2, 3])
    assert sorted(model.points()) == list(product(range(3), range(1, 4), [2], [3]))


def test_only_if_takes_several_booleans_and_vectors():
    model = sc.Model()
    a, b, x = model.boolean("a"), model.boolean("b"), model.naturals("x", 2, upper=1)
    model.add((x == [1, 0]).only_if(a, ~b), (x.sum() != 1).only_if([b]))
    expected = [
        (a, b, *x)
        for a, b, *x in product((0, 1), repeat=4)
        if (x == [1, 0] or not a or b) and (sum(x) != 1 or not b)
    ]
    assert sorted(model.points()) == expected


@pytest.mark.parametrize(
    "mistake",
    [
        lambda m, x, b: (x == 1).only_if(x),
        lambda m, x, b: (x == 1).only_if(x == 2),
        lambda m, x, b: (x == 1).only_if(b + b),
        lambda m, x, b: m.add((x == 1).only_if(sc.Model().boolean("b"))),
        lambda m, x, b: ~x,
        lambda m, x, b: (x == 1).only_if(not b),
        lambda m, x, b: (x == 1).only_if(m.booleans("p", 2)[0] and b),
        lambda m, x, b: bool(sc.all_different(x, b)),
        lambda m, x, b: m.add(x != b != 1),
        lambda m, x, b: sc.all_different(x, 1 / 3),
        lambda m, x, b: m.naturals("a", (2, 3)) + m.naturals("c", (3, 2)),
        lambda m, x, b: m.naturals("a", (2, -1)),
        lambda m, x, b: m.add("x + typo = 1"),
        lambda m, x, b: m.add("integer x"),
        lambda m, x, b: m.optimize(),
    ],
)
def test_mistakes_are_refused(mistake):
    model = sc.Model()
    with pytest.raises(sc.InputError):
        mistake(model, model.natural("x", upper=5), model.boolean("b"))


def test_refused_text_adds_nothing():
    model = sc.parse("x <= 2")
    with pytest.raises(sc.ParseError):
        model.add("boolean b; x != 1; maximize x", "x + typo = 1")
    assert (repr(model), model.objective) == ("<Model: 1 variables, 1 constraints>", None)


def test_a_standard_form_never_drops_a_side_condition():
    for question in sc.Model.standard_form, sc.analyze:
        with pytest.raises(sc.ModelError, match="side condition on x and y"):
            question(sc.parse("x != y"))


@pytest.mark.parametrize(
    ("text", "holds"),
    [
        ("x != y", lambda b, x, y: x != y),
        ("x ≠ 2y - 1; x <> 0", lambda b, x, y: x not in (0, 2 * y - 1)),
        ("x / 2 != y / 3", lambda b, x, y: 3 * x != 2 * y),
        ("x + y != 1 mod 3", lambda b, x, y: (x + y) % 3 != 1),
        ("all_different(x, y + 1, 2, b)", lambda b, x, y: len({x, y + 1, 2, b}) == 4),
        ("1 <= x <= y if b", lambda b, x, y: 1 <= x <= y or not b),
        ("x = 2y only_if not b", lambda b, x, y: x == 2 * y or b),
        ("x = 1 mod 2 if (~b)", lambda b, x, y: x % 2 or b),
        ("all_different(x, y) if b", lambda b, x, y: x != y or not b),
        ("x = 9 if b and not b", lambda b, x, y: True),
    ],
)
def test_side_conditions_in_text(text, holds):
    model = sc.parse(f"boolean b; x <= 3; y <= 3; {text}")
    assert sorted(model.points()) == [p for p in product(range(2), range(4), range(4)) if holds(*p)]


@pytest.mark.parametrize("word", ["max", "minimize", "boolean", "all_different", "subject", "only_if"])
def test_new_words_still_name_variables(word):
    for text in f"{word} + x = 2", f"{word} - 2 = -x", f"x + 1 {word} = 2":
        model = sc.parse(text)
        assert model.objective is None
        assert sorted(model.points(on=[word, "x"])) == [(0, 2), (1, 1), (2, 0)]


@pytest.mark.parametrize(
    "text",
    [
        "maximize 2x - y; x + y <= 4",
        "max: 2x - y\nsubject to\nx + y <= 4",
        "x + y <= 4; Maximise -y + 2x",
        "Maximize profit\nmaximize 2x - y subject to x + y <= 4",
    ],
)
def test_objectives_in_text(text):
    assert read_any_format(text, "plan.txt").optimize().value == 8


@pytest.mark.parametrize(
    "text", ["min x; max x", "x = 1 if y", "boolean b; x = 1 if b = 1", "all_different(x)", "max x <= 3"]
)
def test_unclear_text_is_refused(text):
    with pytest.raises(sc.ParseError):
        sc.parse(text)


def test_permutations_survive_json():
    model = sc.Model()
    model.add(sc.all_different(model.naturals("x", 3, upper=2)))
    stored = sc.from_json(sc.to_json(model.solve()))
    assert sorted(stored.points()) == list(permutations(range(3)))
    assert (0, 0, 1) not in stored
