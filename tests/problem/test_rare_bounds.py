"""Ranges, linear programs and directions without end, on the models that few draws reach."""

from itertools import permutations, product
from math import inf
from random import Random

import pytest

import slopes_constraints as sc

LIMIT = {"time_limit": 60}


@pytest.mark.parametrize(
    "text",
    [
        "integer x, y, z; x - y >= 1; y - z >= 1; z - x >= 1",
        "integer x, y; 2x + y >= 3; x - 3y >= 1; 3x - 2y <= 2",
        "integer x, y; 3x + y >= 1; 3y - x >= 1; 2x + 6y <= 3; 5x + 2y <= 3",
        "integer x, y, z; x + y >= 1; x - y >= 0; 3x + z <= 2; 3x - z <= 2",
    ],
)
def test_no_solution_though_no_variable_has_a_bound(text):
    for model in sc.parse(text), sc.parse(f"{text}; x != 3y"):
        assert model.count(**LIMIT) == 0
        assert model.first(**LIMIT) is None
        assert model.minimize({"x": 1}, **LIMIT).status == "infeasible"
        assert list(model.points(**LIMIT)) == []
        assert model.solve(**LIMIT).is_empty


@pytest.mark.parametrize("size", [10**18, 10**400])
def test_a_bound_is_divided_exactly(size):
    model = sc.Model()
    x = model.integer("x", size - 2, size + 1)
    y = model.integer("y", -size - 1, -size + 2)
    model.add(3 * x <= 3 * size + 2, 3 * y >= -3 * size - 2)
    assert model.maximize(x - y).value == 2 * size


def test_a_direction_with_a_huge_step():
    model = sc.parse("boolean b; 10^400 x + y >= 1 if b; y <= 0; b = 1")
    assert model.count(**LIMIT) == inf
    assert model.maximize({"x": 1}, **LIMIT).status == "unbounded"


def test_a_direction_may_keep_only_the_remainder():
    model = sc.parse("x + 2y = 1 mod 5")
    assert model.count(**LIMIT) == inf
    assert model.maximize([1, 1], **LIMIT).status == "unbounded"


def test_side_conditions_hold_beside_a_direction_without_end():
    model = sc.parse("x, y <= 2; x != y; z >= x + y")
    assert sorted(model.points(on=["x", "y"])) == sorted(permutations(range(3), 2))
    assert model.maximize({"x": 1, "y": 1}).value == 3


@pytest.mark.parametrize("relation", ["=", "<=", "= mod"])
@pytest.mark.parametrize("seed", range(3))
def test_only_equations_imply_equations(seed, relation):
    """Many long rows of ones beside an all-different are searched for shorter ones."""
    random, model = Random(seed), sc.Model()
    x, planted = model.integers("x", 7, -1, 1), [-1, 0, 1, *random.choices((-1, 0, 1), k=4)]
    rows = [random.sample(range(7), 4) for _ in range(5)]
    model.add(sc.all_different(x[:3]))
    expected = [p for p in product((-1, 0, 1), repeat=7) if len(set(p[:3])) == 3]
    for row in rows:

        def holds(p, row=row):
            excess = sum(p[j] - planted[j] for j in row)
            return excess == 0 if relation == "=" else excess <= 0 if relation == "<=" else excess % 2 == 0

        model.add(holds(x))
        expected = list(filter(holds, expected))
    assert sorted(model.points()) == expected


@pytest.mark.parametrize("rhs", [-1, 0, 1])
def test_implied_equations_with_small_right_sides(rhs):
    model = sc.Model()
    x = model.integers("x", 7, -1, 1)
    model.add(sc.all_different(x[:2]))
    model.add(sum(x[j : j + 4]) == rhs for j in range(4))
    points = (p for p in product((-1, 0, 1), repeat=7) if p[0] != p[1])
    expected = [p for p in points if all(sum(p[j : j + 4]) == rhs for j in range(4))]
    assert sorted(model.points()) == expected


def test_a_set_under_a_boolean_ends_a_direction():
    model = sc.parse("boolean b; integer x; b + x >= -9; x in {-10..3, 7} if b; x in {-9..0} if not b")
    assert model.count(**LIMIT) == 15 + 10
    assert model.maximize({"x": 1}, **LIMIT).value == 7


@pytest.mark.parametrize(("a", "b"), list(product((-2, -1, 0, 1), repeat=2)))
def test_a_fixed_variable_in_a_linear_program(a, b):
    """A projection has no presolve to take it out."""
    model = sc.Model()
    x, y, z = model.integer("x"), model.integer("y"), model.integer("z", 2, 2)

    def rows(x, y, z):
        return [2 * x + y + a * z <= 2, x + y + b * z <= 1, -3 * x - 2 * y <= 9]

    model.add(rows(x, y, z))
    expected = [point for point in product(range(-50, 51), repeat=2) if all(rows(*point, 2))]
    assert sorted(model.points(on=["x", "y"])) == expected


def test_the_ranges_of_linear_programs_prove_a_model_empty():
    best = sc.solve("integer x, y, z; x - y >= 1; y - z >= 1; z - x >= 1; minimize x", "native")
    assert (best.status, best.proved_by) == ("infeasible", "ranges")
