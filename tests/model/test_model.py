import pickle
from fractions import Fraction

import numpy as np
import pytest

from slopes_constraints.errors import InputError, LimitExceeded, ModelError
from slopes_constraints.formats.text import solve
from slopes_constraints.model import LinearConstraint, Model


def generators(solutions):
    return solutions.particular.tolist(), solutions.basis.tolist(), solutions.free.tolist()


@pytest.mark.parametrize(
    ("text", "particular", "basis", "free"),
    [
        ("2x >= 3y", [[0, 0]], [[1, 0], [2, 1], [3, 2]], []),
        ("3x - 5y = 10^30", [[(10**30 + 5) // 3, 1]], [[5, 3]], []),
        ("x/2 < 3/2", [[0], [1], [2]], [], []),
        ("x = 2 mod 5", [[2]], [[5]], []),
        ("x/2 = 1 mod 3", [[2]], [[6]], []),
        ("integer x; x = 10^30 + 1 mod 5", [[1]], [], [[5]]),
        ("integer x, y; 2x + 3y = 0", [[0, 0]], [], [[3, -2]]),
        ("integer x; x = 1; x >= 0", [[1]], [], []),
        ("a + b + c = 100; 20a + 5b + c = 200; a >= 1; b >= 1; c >= 1", [[4, 6, 90]], [], []),
        ("2a + 3b + 5c = 12; a <= 2; b <= 2; c <= 2", [[1, 0, 2], [2, 1, 1]], [], []),
        ("integer k; natural x, y; 2x - 2y = 1", [], [], []),
        ("natural z, x, y; x + y = -1", [], [], []),
        ("natural x; integer k", [[0, 0]], [[1, 0]], [[0, 1]]),
        ("", [[]], [], []),
    ],
)
def test_known_answers(text, particular, basis, free):
    assert generators(solve(text)) == (particular, basis, free)


def test_bounds_shift_flip_and_round_inwards():
    model = Model()
    model.integer("down", upper=-2)
    model.integer("boxed", lower=Fraction(-3, 2), upper=Fraction(1, 2))
    model.natural("up", lower=3, upper=float("inf"))
    assert generators(model.solve()) == ([[-2, -1, 3], [-2, 0, 3]], [[-1, 0, 0], [0, 0, 1]], [])


def test_shifting_past_int64_is_exact():
    model = Model()
    model.natural("x", lower=2**63 - 1, upper=2**63)
    solutions = model.solve()
    assert solutions.particular.tolist() == [[2**63 - 1], [2**63]]
    assert (solutions.particular.dtype, solutions.basis.dtype) == (object, np.int64)


def test_standard_form_names_its_columns():
    model = Model()
    x, y = model.natural("x", lower=1), model.natural("y")
    model.add(3 * x - 2 * y <= 7, (x + y) % 4 == 2)
    form = model.standard_form()
    assert form.columns == ("x - 1", "y", "slack 1", "quotient 1", "1")
    assert form.matrix.tolist() == [[3, -2, 1, 0, -4], [1, 1, 0, -4, 3]]
    assert form.upper == (None, None, None, None, 1)


def test_long_and_shared_sums():
    model = Model()
    xs = model.naturals("x", 10_000)
    doubled = xs[0]
    for _ in range(200):
        doubled = doubled + doubled
    assert repr(doubled) == f"{2**200}*x[0]"
    model.add(sum(xs) == 0)
    assert model.standard_form().matrix.tolist() == [[1] * 10_000]


def test_numpy_numbers_do_not_overflow():
    x = Model().natural("x")
    assert repr(np.int64(2**62) * x * np.int8(4) + np.uint64(2**63) + 1.0) == f"{2**64}*x + {2**63 + 1}"
    assert repr(np.int64(3) <= x) == "x >= 3"


@pytest.mark.parametrize("convert", [list, np.array])
def test_matrix_constraints(convert):
    model = Model()
    x = model.naturals("x", 3, upper=[None, 5, None])
    model.add(convert([[1, 1, 1], [Fraction(1, 2), 0, -1]]) @ x == convert([4, 0]))
    model.add(x @ convert([0, 1, 0]) >= 2, (2 * x - x) % 2 == 0)
    assert generators(model.solve()) == ([[0, 4, 0]], [], [])


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda m, x, y: 0 <= x <= 5, "neither true nor false"),
        (lambda m, x, y: bool(x == y), "x is y"),
        (lambda m, x, y: 0 <= m.naturals("v", 2) <= 5, "neither true nor false"),
        (lambda m, x, y: (x != y).only_if(x), "Boolean"),
        (lambda m, x, y: m.maximize((x + 1) * (2 * y)), "give its value a variable"),
        (lambda m, x, y: 1 / 3 * x, "float 0.3333333333333333, which may have been rounded"),
        (lambda m, x, y: x <= 0.1 + 0.2, "may have been rounded"),
        (lambda m, x, y: np.float32(1 / 3) * x, "may have been rounded"),
        (lambda m, x, y: (1, 1) in m, r"point in model.solve\(\)"),
        (lambda m, x, y: x in m, "variable's name"),
        (lambda m, x, y: x == "3", "not an integer"),
        (lambda m, x, y: 1 / x, "division by x"),
        (lambda m, x, y: x % 0, "positive integer"),
        (lambda m, x, y: x // 0, "division by zero"),
        (lambda m, x, y: bool(x % 3), "no value yet"),
        (lambda m, x, y: 2**x, "exponent is x"),
        (lambda m, x, y: x**-1, "exponent is -1"),
        (lambda m, x, y: (x**20) ** 20, "limit of 100"),
        (lambda m, x, y: max(x, y), "sc.maximum"),
        (lambda m, x, y: m.add(x + y), "not a constraint"),
        (lambda m, x, y: m.add(Model().natural("x") == 1), "another model"),
        (lambda m, x, y: m.integer("x"), "already has"),
        (lambda m, x, y: m.natural("z", lower=-1), "make it an integer"),
        (lambda m, x, y: [[1, 2], [3]] @ m.naturals("v", 2), "row 1 has 1 entries"),
        (lambda m, x, y: m.naturals("v", 2) == [1, 2, 3], "length 2"),
    ],
)
def test_mistakes_get_advice(mistake, message):
    model = Model()
    with pytest.raises(ModelError, match=message):
        mistake(model, model.natural("x"), model.natural("y"))


def test_a_short_decimal_is_exact():
    model = Model()
    x, y = model.natural("x"), model.natural("y", upper=30.5)
    model.add(1.25 * x + 0.1 * y <= 3, np.array([0.3, -0.7], np.float32) @ model.naturals("v", 2) == 1e-5)
    assert str(model).splitlines()[1:] == ["y <= 30", "25*x + 2*y <= 60", "30000*v[0] - 70000*v[1] = 1"]
    assert repr(x / 0.1 + 1234567.1234567) == f"10*x + {Fraction('1234567.1234567')}"
    assert solve("x + y = 3").maximize([0.1, 0.2]).value == Fraction(3, 5)


def test_failed_add_changes_nothing():
    model = Model()
    x = model.natural("x")
    with pytest.raises(ModelError):
        model.add([x == 1, None])
    model.add(True, np.True_, 2 * x > 3)
    assert model.solve().constraints == (LinearConstraint(((0, 1),), ">=", 2),)
    model.add(np.False_)
    assert generators(model.solve()) == ([], [], [])


def test_variables_are_dictionary_keys():
    xs = Model().naturals("x", 100)
    positions = {x: j for j, x in enumerate(xs)}
    assert [positions[x] for x in xs] == list(range(100))


def test_solutions_pickle():
    solutions = solve("integer k; 3x + 2k <= 7")
    assert generators(pickle.loads(pickle.dumps(solutions))) == generators(solutions)


def test_bad_method_is_refused_even_when_infeasible():
    with pytest.raises(InputError, match="method"):
        solve("2x = 1", method="guess")


def test_time_limit_reports_in_the_models_variables():
    with pytest.raises(LimitExceeded) as stop:
        solve("a + b + c + d + e + f <= 10^6", time_limit=0.05)
    partial = stop.value.partial
    assert stop.value.limit == "time_limit"
    assert partial is None or (not partial.complete and partial.particular.shape[1] == 6)
