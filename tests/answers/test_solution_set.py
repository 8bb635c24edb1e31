"""What a solution set answers, against exhaustive search."""

import json
import pickle
from fractions import Fraction
from itertools import islice, product
from operator import le
from pathlib import Path
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given, strategies as st
from models import BOX, dot, least, model_for, problems, satisfies, seeded, solved

import slopes_constraints as sc
from slopes_constraints.answers.routes import choice
from slopes_constraints.formats.text import parse

S = [[101, -211, 307, -401, 53], [79, 97, -129, 154, -233]]
REPORTED = list(map(json.loads, (Path(__file__).parents[1] / "data/reported.jsonl").read_text().splitlines()))


def in_box(problem, box=BOX):
    return [point for point in product(box, repeat=len(problem[0])) if satisfies(problem, point)]


@seeded
@given(problems())
def test_membership_points_and_decomposition(problem):
    solutions, expected = solved(problem), in_box(problem)
    assert [point for point in product(BOX, repeat=len(problem[0])) if point in solutions] == expected
    assert sorted(solutions.points(-4, 4)) == sorted(model_for(problem).points(-4, 4)) == expected
    for point in expected[::7]:
        parts = solutions.decompose(point)
        assert min(parts.basis, default=0) >= 0
        moved = (
            np.array(parts.basis, dtype=int) @ solutions.basis
            + np.array(parts.free, dtype=int) @ solutions.free
        )
        assert tuple(solutions.particular[parts.particular] + moved) == point


@seeded
@given(problems())
def test_the_engine_and_the_listing_agree(problem):
    assert solved(problem) == model_for(problem).solve("completion")
    with patch.object(choice, "_listing_if_bounded", return_value=None):
        assert solved(problem) == model_for(problem).solve("completion")


@seeded
@given(problems(), st.lists(st.integers(-3, 3), min_size=3, max_size=3))
def test_optimum(problem, weights):
    solutions, weights = solved(problem), weights[: len(problem[0])]
    best = solutions.minimize(weights)
    assert solutions.maximize([-w for w in weights]).status == best.status
    assert (best.status == "infeasible") == solutions.is_empty
    if best.status == "optimal":
        assert satisfies(problem, list(best.point.values()))
        assert best.value == dot(weights, best.point.values())
        assert all(dot(weights, point) >= best.value for point in in_box(problem))
    elif best.status == "unbounded":
        steps = [*solutions.basis.tolist(), *solutions.free.tolist(), *(-solutions.free).tolist()]
        step = next(step for step in steps if dot(weights, step) < 0)
        assert satisfies(
            problem, [x + 10**6 * s for x, s in zip(solutions.particular[0].tolist(), step, strict=True)]
        )


@seeded
@given(problems())
def test_minimal_solutions(problem):
    ranges = [(-2 if low is None else low, 4 if high is None else high) for low, high in problem[0]]
    bounded = ranges, problem[1]
    expected = least(filter(any, in_box(bounded)))
    assert (
        model_for(bounded).minimal_solutions().tolist()
        == solved(bounded).minimal_solutions().tolist()
        == expected
    )
    try:
        whole = solved(problem).minimal_solutions().tolist()
    except sc.InputError:
        return
    assert model_for(problem).minimal_solutions().tolist() == whole == least(whole)
    assert all(any(all(map(le, row, point)) for row in whole) for point in filter(any, in_box(problem)))


def test_wide_bounds_add_no_columns():
    model = sc.Model()
    model.add(S @ model.naturals("x", 5, upper=10**6) == 0)
    assert model.minimal_solutions(time_limit=60).tolist() == sc.hilbert_basis(S).tolist()
    assert len(set(model.points(upper=200))) == 79
    assert len(set(model.points(upper=1000))) == 9621
    assert len(set(islice(model.points(), 1000))) == 1000


def test_minimal_solutions_differ_from_the_basis():
    solutions = sc.solve("2x >= 3y")
    assert (len(solutions.basis), solutions.minimal_solutions().tolist()) == (3, [[1, 0]])
    with pytest.raises(sc.InputError, match="x can fall without end"):
        sc.solve("integer x; x <= y").minimal_solutions()


def test_by_name():
    model = parse("3x = 2y + 1")
    solutions = model.solve()
    assert (solutions.is_empty, solutions.is_finite, bool(solutions)) == (False, False, True)
    assert {"x": 3, "y": 4} in solutions
    assert {model["x"]: 3, model["y"]: 4} in solutions
    assert (Fraction(1, 3), 0) not in solutions
    assert solutions.as_dicts(solutions.basis) == [{"x": 2, "y": 3}]
    assert solutions.minimize(model["x"] / 2 + 1).value == Fraction(3, 2)
    assert solutions.maximize({"y": 1}).status == "unbounded"
    for point, message in (
        ({"x": 1}, "no value for y"),
        ([1], "1 entries"),
        ([1, 2], r"breaks 3\*x"),
        ({"z": 1}, "'z'"),
    ):
        with pytest.raises(sc.InputError, match=message):
            solutions.decompose(point)


def test_huge_numbers():
    solutions = sc.solve("3x - 5y = 10^5000")
    point = [10**5000 * 2, 10**5000]
    assert point in solutions
    assert solutions.decompose(point).basis == (10**5000 // 3,)
    assert "5000 digits" in repr(solutions)
    assert pickle.loads(pickle.dumps(solutions)) == sc.from_json(sc.to_json(solutions)) == solutions


def test_the_notebook_table_escapes_names():
    model = sc.Model()
    model.natural("<script>&")
    assert "<th>&lt;script&gt;&amp;</th>" in model.solve()._repr_html_()


@pytest.mark.parametrize("case", REPORTED, ids=lambda case: case["name"])
def test_inputs_reported_against_other_tools(case):
    model = sc.Model()
    x = [(model.natural if sign else model.integer)(f"x{j}") for j, sign in enumerate(case["sign"])]
    for row, relation, rhs in zip(case["matrix"], case["rel"], case["rhs"], strict=True):
        model.add({"=": dot(row, x) == rhs, "<=": dot(row, x) <= rhs, ">=": dot(row, x) >= rhs}[relation])
    solutions = model.solve()
    for role in "particular", "basis", "free":
        assert getattr(solutions, role).tolist() == case[role]
