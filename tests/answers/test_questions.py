"""The questions that need no whole set, against exhaustive search and against the whole set."""

from fractions import Fraction
from itertools import islice, product

import pytest
from hypothesis import given, strategies as st
from models import BOX, dot, least, model_for, problems, satisfies, seeded, solved
from puzzles import queens, random_puzzle

import slopes_constraints as sc


@pytest.mark.parametrize(
    ("size", "shift"), [(4, 0), (10**6, 0), (4, 2**61), (10**17, 0), (10**25, -(10**30))]
)
def test_every_question_agrees_with_exhaustive_search(size, shift):
    feasible = 0
    for seed in range(250):
        puzzle = random_puzzle(seed, size=size, shift=shift)
        model, solutions, weights, shown = puzzle
        assert sorted(model.points()) == list(map(tuple, model.solve().particular.tolist())) == solutions
        assert sorted(model.points(on=[f"x{j}" for j in shown])) == puzzle.projections
        first, best = model.first(), model.minimize(weights)
        assert best.value == puzzle.least
        if solutions:
            assert tuple(first.values()) in solutions and tuple(best.point.values()) in solutions
            assert dot(weights, best.point.values()) == best.value == best.bound
            assert model.maximize(weights).value == max(dot(weights, point) for point in solutions)
            feasible += 1
        else:
            assert (first, best.status) == (None, "infeasible")
    assert 100 < feasible < 240


def test_minimal_solutions_honour_side_conditions():
    for seed in range(150):
        model, solutions, _, _ = random_puzzle(seed, shift=3)
        assert model.minimal_solutions().tolist() == least(point for point in solutions if any(point))


@seeded
@given(problems(), st.lists(st.integers(-3, 3), min_size=3, max_size=3))
def test_unbounded_models_agree_with_their_generators(problem, weights):
    model, solutions, weights = model_for(problem), solved(problem), weights[: len(problem[0])]
    best, expected, first = model.minimize(weights), solutions.minimize(weights), model.first()
    assert (best.status, best.value) == (expected.status, expected.value)
    assert (first is None) == solutions.is_empty
    for point in filter(None, (first, best.point)):
        assert satisfies(problem, list(point.values()))


@seeded
@given(problems())
def test_projections_of_unbounded_models(problem):
    model = model_for(problem)
    values = [x for (x,) in islice(model.points(on="x0"), 60)]
    assert len(set(values)) == len(values)
    assert {p[0] for p in product(BOX, repeat=len(problem[0])) if satisfies(problem, p)} <= set(values)
    for value in values[::10]:
        fixed = model.copy()
        fixed.add(model["x0"] == value)
        assert not fixed.solve().is_empty


@pytest.mark.parametrize(
    ("text", "status", "value"),
    [
        ("maximize 2x + 3y + 4z; 3x + 5y + 7z <= 10000", "optimal", 6666),
        ("minimize x + y + z; all_different(x, y, z)", "optimal", 3),
        ("maximize x; x != y", "unbounded", None),
        ("maximize x; x != y; x <= y <= x", "infeasible", None),
        ("maximize z; 2x = 2y + 1", "infeasible", None),
        ("integer x, y; minimize x; 1 <= 3x - 3y <= 2", "infeasible", None),
        ("boolean b; maximize x; x <= 5 if b; x <= 7 if not b", "optimal", 7),
        ("boolean b; maximize x; x <= 5 if b", "unbounded", None),
        ("integer x; minimize x / 2 + 1/3; x % 5 != 2; x >= -3", "optimal", Fraction(-2, 3)),
        ("minimize 7; x = y", "optimal", 7),
    ],
)
def test_known_optima(text, status, value):
    best = sc.solve(text)
    assert (best.status, best.value) == (status, value)


def test_a_wide_helper_costs_a_projection_nothing():
    model = sc.parse("x = y; x <= 9; y <= 9; x <= h <= 10^9")
    assert sorted(model.points(on=["x", "y"], time_limit=60)) == [(k, k) for k in range(10)]


def test_points_are_lazy():
    model = sc.Model()
    model.add(model.naturals("x", 12).sum() == 10**6)
    assert [sum(point) for point in islice(model.points(time_limit=60), 5)] == [10**6] * 5


def test_on_takes_variables_vectors_and_names_in_their_order():
    model = sc.Model()
    x, y = model.naturals("x", 2), model.natural("y")
    model.add(x == [1, 2], y == 3)
    assert list(model.points(on=[y, x])) == list(model.points(on=["y", "x"])) == [(3, 1, 2)]
    assert list(model.points(on=[y, y])) == [(3, 3)]
    assert list(model.points(on=[])) == [()]
    for wrong in "z", {"y"}, 0, x[0] + y:
        with pytest.raises(sc.InputError):
            model.points(on=wrong)


def test_a_missing_bound_is_named():
    model = sc.parse("x <= 3; x != wide")
    for question in model.solve, model.points, lambda: model.points(on="x"):
        with pytest.raises(sc.InputError, match="nothing bounds wide"):
            question()


@pytest.mark.parametrize(("size", "count"), [(1, 1), (3, 0), (6, 4), (8, 92), (10, 724)])
def test_queens(size, count):
    assert len(set(queens(size).points())) == len(queens(size).solve().particular) == count
