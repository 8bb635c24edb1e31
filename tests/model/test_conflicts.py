"""Names of constraints, and why a model has no solution."""

import pickle
from random import Random

import pytest
from formulas import NAMES, Drawing

import slopes_constraints as sc
from slopes_constraints.answers.routes import conflicts
from slopes_constraints.answers.tuning import tuning


def check(seed):
    random = Random(seed)
    drawing = Drawing(random)
    rules = [drawing.rule(random.choice([0, 1, 1])) for _ in range(random.randint(3, 12))]
    names = [f"rule {random.randrange(12)}" for _ in rules]
    named, unnamed = drawing.model(), drawing.model()
    for rule, name in zip(rules, names, strict=True):
        named.add(rule.python({name: named[name] for name in NAMES}), name=name)
        unnamed.add(rule.python({name: unnamed[name] for name in NAMES}))
    if drawing.solutions(rules):
        assert named.conflict() is None
        return 0

    def can_hold(chosen):
        return bool(drawing.solutions([r for r, name in zip(rules, names, strict=True) if name in chosen]))

    def can_hold_as_text(lines):
        return sc.parse("\n".join([drawing.declarations(), *lines])).count() > 0

    for model, test in (named, can_hold), (unnamed, can_hold_as_text):
        conflict = model.conflict()
        assert not test(conflict)
        assert all(test(conflict[:k] + conflict[k + 1 :]) for k in range(len(conflict)))
    return len(conflict)


def test_none_can_be_spared():
    sizes = [check(seed) for seed in range(60)]
    assert {0, 1, 2, 3} <= set(sizes)


@pytest.mark.parametrize(
    "name",
    [
        "capacity",
        "row 1",
        "7",
        "max weight",
        "if",
        "such that x",
        "a: b; #1",
        'a"b',
        "größe",
        " x",
        "1) y",
        "w" * 99,
    ],
)
def test_a_name_survives(name):
    model = sc.Model()
    x, b = model.naturals("x", 2), model.boolean("b")
    model.add(-x >= -1, (x[0] // x[1] == 1).only_if(b), name=name)
    model.add("b = 1; rest: x[1] = 0; x[0] <= 5")
    assert model.conflict() == [name, "b = 1", "rest"]
    for each in model.copy(), pickle.loads(pickle.dumps(model)), sc.parse(str(model)):
        assert (each.conflict(), str(each)) == (model.conflict(), str(model))


def test_a_copy_has_names_of_its_own():
    model = sc.parse("x >= 2")
    model.copy().add("x <= 9", name="other")
    model.add("x <= 1")
    assert model.conflict() == ["x >= 2", "x <= 1"]


@pytest.mark.parametrize("name", ["", " ", 3, "a\nb"])
def test_a_name_is_text(name):
    with pytest.raises(sc.ModelError, match="printable text"):
        sc.Model().add(True, name=name)


@pytest.mark.parametrize(
    ("text", "conflict"),
    [
        ("natural x in {1, 5}; x >= 2; x <= 4", ["x >= 2", "x <= 4"]),
        ("x in {1, 2, 5}; x = 3", ["x in {1..2, 5}", "x = 3"]),
        ("x in {1..2}; x = 3", ["x >= 1; x <= 2", "x = 3"]),
        ("natural x; x <= -1", ["x <= -1"]),
        ("x // y = 1; y = 0", ["y = 0", "(x // y) = 1"]),
        ("x <= 9; y <= 9; x * y = 7; x >= 2; y >= 2", ["x >= 2", "y >= 2", "(x * y) = 7"]),
        ("a: x <= 3; y <= 1; a: y >= 2", ["a", "y <= 1"]),
        ("x >= 1", None),
    ],
)
def test_known_conflicts(text, conflict):
    assert sc.parse(text).conflict() == conflict


def test_what_is_declared_is_listed_only_if_it_leaves_no_value():
    model = sc.Model()
    model.add(model.natural("x", upper=3) >= 5)
    assert model.conflict() == ["x >= 5"]
    model.integer("y", 2, 1)
    assert model.conflict() == ["2 <= y <= 1"]


def test_an_undecided_question_is_no_answer(monkeypatch):
    monkeypatch.setattr(tuning, "open_question_seconds", 0.1)
    rules = "x * x = 2 * y * y; y >= 1"
    assert len(sc.parse(f"natural x, y in {{0..20}}; {rules}").conflict()) == 2
    with pytest.raises(sc.InputError, match=r"cannot all hold: x <= 20; y <= 20; y >= 1; .* are declared"):
        sc.parse(f"x, y <= 20; {rules}").conflict(time_limit=20)
    assert sc.parse(f"{rules}; z >= 2; z <= 1").conflict(time_limit=20) == ["z >= 2", "z <= 1"]


def test_few_solves(monkeypatch):
    asked = []
    first_point = conflicts.first_point
    monkeypatch.setattr(conflicts, "first_point", lambda *given: asked.append(1) or first_point(*given))
    model = sc.Model()
    x = model.naturals("x", 500, upper=9)
    model.add(x >= 1, x[123] + x[400] <= 1)
    assert model.conflict() == ["x[123] >= 1", "x[400] >= 1", "x[123] + x[400] <= 1"]
    assert len(asked) <= 50  # 2k log(n/k) + 2k


def test_a_limit_has_no_partial():
    with pytest.raises(sc.LimitExceeded) as stop:
        sc.parse("x >= 2; x <= 1").conflict(time_limit=0)
    assert stop.value.partial is None
