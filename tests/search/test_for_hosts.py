"""The parts of the search that other solvers use: forward checking, and a lattice's coordinates."""

from itertools import product
from random import Random

import pytest
from flint import fmpz_mat
from puzzles import market_split, meet_in_the_middle, random_puzzle

import slopes_constraints as sc
from slopes_constraints.model import problem_of
from slopes_constraints.problem import INFEASIBLE
from slopes_constraints.runs import no_tick
from slopes_constraints.search import parametrise


@pytest.mark.parametrize("checks_forward", [True, False])
def test_forward_checking_loses_no_solution(checks_forward):
    host = pytest.importorskip("constraint")
    adapter = pytest.importorskip("slopes_constraints.adapters.python_constraint")
    for seed in range(60):
        random = Random(seed)
        a, b, c, rhs = (random.randint(-4, 4) for _ in range(4))
        model = sc.Model()
        rule = random.choice(
            [lambda s, r: s <= r, lambda s, r: s >= r, lambda s, r: s == r, lambda s, r: (s - r) % 5 == 0]
        )
        model.add(rule([a, b, c] @ model.integers("v", 3), rhs))
        scope = random.choice(["xyz", "xyx", "zzy"])
        problem = host.Problem(host.BacktrackingSolver(checks_forward))
        problem.addVariables("xyz", range(-2, 3))
        problem.addConstraint(adapter.SystemConstraint(model), scope)
        points = (dict(zip("xyz", values, strict=True)) for values in product(range(-2, 3), repeat=3))
        expected = [p for p in points if rule(a * p[scope[0]] + b * p[scope[1]] + c * p[scope[2]], rhs)]
        assert sorted(problem.getSolutions(), key=lambda p: sorted(p.items())) == expected, seed


def test_a_variable_that_stands_twice_counts_twice():
    host = pytest.importorskip("constraint")
    adapter = pytest.importorskip("slopes_constraints.adapters.python_constraint")
    domains = {"x": host.Domain(range(4)), "y": host.Domain(range(4))}
    assert adapter.SystemConstraint([[1, 1, 1]], 7)("xyx", domains, {"y": 1}, True)
    assert domains["x"] == [3]


def check_coordinates(model, solutions):
    """Each solution has whole coordinates within the ranges."""
    parametrised = parametrise(problem_of(model), no_tick)
    assert parametrised is not INFEASIBLE or not solutions
    for point in solutions:
        lattice, ranges = parametrised
        offset = [x - start for x, start in zip(point, lattice.origin, strict=True)]
        basis = fmpz_mat(len(lattice.basis), len(point), [a for vector in lattice.basis for a in vector])
        coordinates = (basis * basis.transpose()).solve(basis * fmpz_mat([[x] for x in offset]))
        assert (coordinates.transpose() * basis).entries() == offset
        for value, (low, high) in zip(coordinates.entries(), ranges, strict=True):
            assert value.q == 1
            assert low <= value <= high


def test_the_coordinates_of_small_models():
    for seed in range(150):
        puzzle = random_puzzle(seed, has_conditions=False)
        check_coordinates(puzzle.model, puzzle.solutions[::7])


@pytest.mark.parametrize("sign", [1, -1])
def test_the_coordinates_of_a_thin_slab(sign):
    model = sc.Model()
    x, y, z = model.integers("v", 3, [0, -9, 2], [12, 9, 2])
    model.add(sign * (7 * x - 5 * y + z) >= 1, sign * (7 * x - 5 * y + z) <= 3)
    points = product(range(13), range(-9, 10), [2])
    check_coordinates(model, [(x, y, z) for x, y, z in points if 1 <= sign * (7 * x - 5 * y + z) <= 3])


@pytest.mark.parametrize("shift", [-50, 50])
def test_the_coordinates_of_a_lattice_of_high_rank(shift):
    _, matrix, sides = market_split(0, 1, 18, 5000)
    model = sc.Model()
    model.add(matrix @ (model.integers("x", 18, shift, shift + 1) - shift) == sides)
    check_coordinates(model, [[x + shift for x in point] for point in meet_in_the_middle(matrix, sides)])


@pytest.mark.parametrize("gap", [-40, 40])
def test_the_coordinates_of_a_sparse_lattice_of_high_rank(gap):
    model = sc.Model()
    x, y = model.integers("x", 9, 0, 1), model.integers("y", 9, gap, gap + 1)
    model.add(y[0] - x[0] == gap)
    check_coordinates(model, [[value] * 9 + [gap + value] * 9 for value in (0, 1)])


def test_a_polytope_without_a_real_point_has_an_empty_range():
    model = sc.parse("x, y, z <= 1000; x - y >= 1; y - z >= 1; z - x >= 1")
    parametrised = parametrise(problem_of(model), no_tick)
    assert parametrised is INFEASIBLE or any(low > high for low, high in parametrised[1])
