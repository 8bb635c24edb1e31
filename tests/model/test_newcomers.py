"""What people try first."""

import subprocess
import sys
from fractions import Fraction
from importlib.metadata import version

import numpy as np
import pandas as pd
import pytest
import sympy
from puzzles import random_puzzle

import slopes_constraints as sc
from slopes_constraints.unification import Theory


def test_a_finite_set_has_a_length_and_points():
    found = sc.solve("3x + 2y = 12")
    assert (len(found), list(found)) == (3, [(0, 6), (2, 3), (4, 0)])
    assert (len(sc.solve("2x = 1")), bool(sc.solve("2x = 1"))) == (0, False)


@pytest.mark.parametrize("ask", [len, iter, list])
def test_an_infinite_set_says_so(ask):
    endless = sc.solve("x = y")
    with pytest.raises(sc.InputError, match=r"infinite.*points\(upper"):
        ask(endless)
    assert endless


def test_a_printed_model_reads_back():
    for seed in range(300):
        model = random_puzzle(seed).model
        again = sc.parse(str(model))
        assert again.solve() == model.solve()


@pytest.mark.parametrize(
    "name", ["total cost", "mod", "if", "max", "2", "a#1", 'a"b', "x: y", "(1)", "किताब", "é"]
)
def test_any_name_reads_back(name):
    model = sc.Model()
    odd, b = model.integer(name, -2, 2), model.boolean(f"{name}!")
    model.add(odd <= 1, (odd != 0).only_if(~b), (b + odd == 1).only_if(b))
    assert sc.parse(str(model)).solve() == model.solve()


def test_sets_and_objectives_read_back():
    model = sc.parse("boolean b; x + 1 in {2, 4..6, 5..7}; x in {1, 3} if b; maximize x/2 - b + 1")
    for each in model, sc.parse(str(model)):
        assert list(each.solve()) == [(0, 1), (0, 3), (0, 4), (0, 5), (0, 6), (1, 1), (1, 3)]
        assert each.optimize().value == 4


def test_sympy():
    x, y = sympy.symbols("x y")
    k, p = sympy.Symbol("k", integer=True), sympy.Symbol("p", integer=True, positive=True)
    assert sc.solve(sympy.Eq(2 * y + 3 * x, 12)) == sc.solve("3x + 2y = 12")
    given = [sympy.Eq(k / 2 + p, 1), (k > -5) & sympy.Ne(p, 2), sympy.Eq(x % 3, 1), x <= 1]
    assert list(sc.solve(given)) == [(-4, 3, 1), (0, 1, 1)]
    matrices = sympy.Eq(sympy.Matrix([[1, 1], [1, -1]]) @ sympy.Matrix([x, y]), sympy.Matrix([3, 1]))
    assert list(sc.solve(matrices)) == [(2, 1)]
    model = sc.parse("x + y <= 4")
    model.add(sympy.Eq(x, 3 * y))
    assert model.maximize(x / 2 + y).value == Fraction(5, 2)
    for wrong in (
        sympy.Eq(x * y, 1),
        sympy.Eq(0.1 * x, 1),
        [x + y == 3],
        [x >= 1, x == y],
        x + y,
        (x > 1) | (y > 1),
    ):
        with pytest.raises(sc.InputError):
            sc.solve(wrong)


def test_pandas():
    frame = pd.DataFrame({"x": [3, None], "y": [2, 0.5], "z": [None, 1], "rhs": [12, 4]}, ["a", "b"])
    found = sc.solve(frame)
    assert found == sc.read(frame).solve() == sc.solve("3x + 2y = 12; y/2 + z = 4")
    assert found.to_pandas().to_dict("list") == {"x": [0, 4], "y": [6, 0], "z": [1, 4]}
    assert sc.solve("x = 10^30").to_pandas().loc["particular", "x"] == 10**30
    with pytest.warns(sc.InputWarning, match="rhs is a variable here"):
        sc.hilbert_basis(frame.fillna(0).astype(int))


@pytest.mark.parametrize("kind", [np.uint8, np.uint32, np.uint64])
def test_a_wrapped_difference_is_doubted(kind):
    wrapped = np.array([[1, 0]], kind) - np.array([[0, 1]], kind)
    x = sc.Model().naturals("x", 2)
    for use in sc.hilbert_basis, lambda a: sc.hilbert_basis(pd.DataFrame(a)), lambda a: a @ x:
        with pytest.warns(sc.InputWarning, match="wrapped"):
            use(wrapped)
    assert sc.hilbert_basis(np.array([[1, 0]], kind)).tolist() == [[0, 1]]


@pytest.mark.parametrize("size", [10**9, (10**5, 10**5)])
def test_too_many_variables_are_refused(size):
    with pytest.raises(sc.ModelError, match="limit of 10,000,000"):
        sc.Model().naturals("x", size)


def test_version_and_module():
    assert sc.__version__ == version("slopes-constraints")
    run = subprocess.run(
        [sys.executable, "-m", "slopes_constraints", "--version"], capture_output=True, text=True
    )
    assert run.stdout == f"slopes {sc.__version__}\n"


def test_read_takes_a_result_and_a_4ti2_matrix(tmp_path):
    (tmp_path / "a.json").write_text(sc.to_json(found := sc.solve("x1 + x2 = 2x3")))
    (tmp_path / "a.mat").write_text("1 3\n1 1 -2\n")
    assert sc.read(tmp_path / "a.json").solve() == sc.read(str(tmp_path / "a.mat")).solve() == found


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("-a^2", "-(a^2)"),
        ("-(a + b)**2 * c", "(-((a + b)**2)) * c"),
        ("a^-b * c", "(a^(-b)) * c"),
        ("-a * b", "(-a) * b"),
    ],
)
def test_a_sign_is_looser_than_a_power(text, meant):
    assert Theory().term(text) == Theory().term(meant)


def test_a_negated_base_keeps_its_brackets():
    assert str(Theory().term("(-a)^2")) == "(-a) ^ 2"
    assert Theory(ac=["^"]).term("-a ^ b").head == "^"


def test_hints_on_terms(slopes):
    with pytest.warns(sc.InputWarning, match="sorts are not supported"):
        assert not list(Theory(ac=["+"]).unify([("X:Nat + a", "Y:Nat + b")]))
    status, out, err = slopes("unify", "x + a", "y + b", "--ac", "+")
    assert (status, out) == (0, "0 unifiers\n")
    assert "variables take capitals" in err
    assert slopes("unify", "f(a)", "f(b)")[2] == ""
