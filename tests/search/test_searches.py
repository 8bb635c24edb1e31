"""Each search by itself. In a race only the winner's answer would be seen."""

from contextlib import closing
from importlib.util import find_spec
from random import Random
from unittest.mock import patch

import numpy as np
import pytest
from puzzles import market_split, meet_in_the_middle, random_puzzle

import slopes_constraints as sc
from slopes_constraints.model import problem_of
from slopes_constraints.native import core
from slopes_constraints.problem import INFEASIBLE
from slopes_constraints.problem.bounds import as_bounded, implied_ranges
from slopes_constraints.runs import Budget, checked_options, no_tick, run_tuning
from slopes_constraints.search import exploring, lattice, listing, optimising
from slopes_constraints.search.cp_sat import cp_sat_contender
from slopes_constraints.search.fitting import fitted
from slopes_constraints.search.plain_lattice import PlainPolytope
from slopes_constraints.search.propagation import by_propagation
from slopes_constraints.search.steps import Target, Wanted
from slopes_constraints.search.tuning import tuning

OPTIONS = checked_options(Budget(), "auto", 1, None)


def rows_of(search):
    return sorted(tuple(row) for step in search if step.points is not None for row in step.points.tolist())


def least_by(search_for, puzzle):
    target = Target(tuple((j, w) for j, w in enumerate(puzzle.weights) if w))
    if (bounded := as_bounded(problem_of(puzzle.model), no_tick, target.terms)) is not INFEASIBLE:
        with closing(search_for(bounded, target)) as search:
            for step in search:
                assert step.points is None or set(map(tuple, step.points.tolist())) <= set(puzzle.solutions)
                if step.bound is not None and puzzle.solutions and target.cap != puzzle.least - 1:
                    assert step.bound <= puzzle.least
                if target.take(step.points) and not target.terms:
                    break
    return None if target.cap is None else target.cap + 1


def check_search(search, puzzle):
    bounded = as_bounded(problem_of(puzzle.model), no_tick)
    if bounded is INFEASIBLE:
        assert not puzzle.solutions
        return
    assert rows_of(search(bounded, Wanted(), OPTIONS)) == puzzle.solutions
    rows = rows_of(search(bounded, Wanted(puzzle.shown), OPTIONS))
    assert set(rows) <= set(puzzle.solutions)
    assert sorted(tuple(row[j] for j in puzzle.shown) for row in rows) == puzzle.projections
    assert (
        least_by(lambda bounded, target: search(bounded, Wanted(target=target), OPTIONS), puzzle)
        == puzzle.least
    )


@pytest.fixture(params=["native", "plain"])
def form(request, monkeypatch):
    def overflow(*_):
        raise OverflowError

    if request.param == "plain":
        monkeypatch.setattr(core, "PropagationTree", overflow)
        monkeypatch.setattr(PlainPolytope, "as_native", overflow)
        monkeypatch.setattr("slopes_constraints.search.fitting._as_stated", overflow)


@pytest.mark.parametrize("size", [4, 10**5, 10**9, 10**18])
def test_propagation(form, size):
    for seed in range(200):
        check_search(by_propagation, random_puzzle(seed, size=size))


@pytest.mark.parametrize("size", [4, 10**5, 10**9, 10**18])
def test_the_lattice(form, size):
    for seed in range(150):
        check_search(lattice.by_lattice, random_puzzle(seed, has_conditions=False, size=size))


@pytest.mark.parametrize("name", ["the lattice", "the lattices of cases", "the whole lattice"])
def test_lattices_under_side_conditions(name, monkeypatch):
    ran = []

    def only_one(contenders, _reserve):
        chosen = [contender for contender in contenders if contender.name == name]
        ran.extend(chosen)
        return (chosen or contenders)[0].steps

    monkeypatch.setattr(listing, "race_to_list", only_one)
    for seed in range(200):
        puzzle = random_puzzle(seed)
        if (bounded := as_bounded(problem_of(puzzle.model), no_tick)) is not INFEASIBLE:
            assert rows_of(listing.listing_search(bounded, None, OPTIONS)) == puzzle.solutions
            assert rows_of(listing.listing_search(bounded, puzzle.shown, OPTIONS)) == puzzle.projections
    assert len(ran) > 20


def test_optima_by_cases():
    for puzzle in map(random_puzzle, range(300)):
        found = least_by(
            lambda bounded, target: optimising._by_cases(bounded.problem, target, OPTIONS), puzzle
        )
        assert found == puzzle.least


@pytest.mark.skipif(not find_spec("ortools"), reason="wheels are tested without the extras")
def test_optima_by_cp_sat():
    for puzzle in map(random_puzzle, range(150)):
        assert least_by(lambda *given: cp_sat_contender(*given, OPTIONS).steps, puzzle) == puzzle.least


@pytest.mark.parametrize(("rows", "size"), [(1, 1000), (2, 30), (2, 10**6), (3, 6), (1, 10**12)])
@pytest.mark.parametrize("walk", ["ball", "linear"])
def test_each_walk_whole_and_in_pieces(rows, size, walk, monkeypatch):
    # Short turns split the walk among many cursors.
    monkeypatch.setattr(run_tuning, "longest_turn", 1e-6)
    for seed in range(3):
        model, matrix, sides = market_split(seed, rows, 20, size)
        enclosure = as_bounded(problem_of(model), no_tick).enclosure(no_tick)
        polytope = fitted(enclosure, None, no_tick).polytope
        for block in (None, 8, 12):
            if block:
                polytope.bkz_tour(block, no_tick)
            trees = lattice._Trees(polytope, 20, False, no_tick)
            exploration = trees.ball(1) if walk == "ball" else exploring.Exploration(*trees.linear())
            assert rows_of(exploring.explore(exploration, None, OPTIONS)) == meet_in_the_middle(matrix, sides)


def test_a_race_gives_each_point_once():
    model, matrix, sides = market_split(0, 1, 22, 300)
    with patch.object(tuning, "lattice_head_start", -1e-3):
        assert sorted(model.points()) == meet_in_the_middle(matrix, sides)


@pytest.mark.parametrize("most", [1000, 2000])
def test_a_subtree_is_entered_again_under_a_lower_cap(most):
    # A wide range keeps no holes, so what the first descent had fixed is then still open.
    model = sc.Model()
    b, y, x = model.boolean("b"), model.integer("y", 5, 6), model.natural("x", upper=most)
    z = model.naturals("z", 10, upper=9)
    model.add(x <= 6 + 2000 * b, x >= 5 - 5 * b, y + z[0] + z[1] <= 22)
    model.add(sc.all_different(x, y), sc.all_different(z))
    assert model.minimize(10**6 * y + list(range(1, 11)) @ z, threads=1).value == 5_000_165


def dense_program(seed, relation):
    random = Random(seed)
    matrix = [[random.randint(1, 20) for _ in range(14)] for _ in range(3)]
    costs = [random.randint(1, 50) * (1 if relation == ">=" else -1) for _ in range(14)]
    model = sc.Model()
    x = model.naturals("x", 14)
    model.add(row @ x >= 60 if relation == ">=" else row @ x <= 60 for row in matrix)
    return model, matrix, costs


def least_by_table(matrix, costs, relation):
    """The least cost for each triple of right-hand sides up to 60."""
    least = np.zeros((61, 61, 61), dtype=int)
    if relation == ">=":
        least.flat[1:] = 10**9
    while True:
        before = least.copy()
        for column, cost in zip(zip(*matrix, strict=True), costs, strict=True):
            rests = [np.arange(61) - a for a in column]
            fits = np.s_[:] if relation == ">=" else tuple(slice(a, None) for a in column)
            with_one_more = least[np.ix_(*(rest.clip(0) for rest in rests))] + cost
            least[fits] = np.minimum(least[fits], with_one_more[fits])
        if np.array_equal(least, before):
            return least[-1, -1, -1]


@pytest.mark.parametrize("relation", ["<=", ">="])
@pytest.mark.parametrize("seed", range(8))
def test_packing_and_covering_agree_with_a_table(seed, relation):
    model, matrix, costs = dense_program(seed, relation)
    assert model.minimize(costs).value == least_by_table(matrix, costs, relation)


def test_a_growing_box_is_left_at_its_first_point():
    model, _, costs = dense_program(0, ">=")
    problem, target = problem_of(model), Target(tuple(enumerate(costs)))
    implied, unwanted = implied_ranges(problem, no_tick), 0
    for step in optimising._in_boxes(problem, implied, target, OPTIONS, True):
        unwanted += step.points is not None and target.take(step.points) is None
    assert target.cap is not None
    assert unwanted < 5
