"""Branch and bound by itself, against exhaustive search and tables."""

import pickle
from concurrent.futures import ThreadPoolExecutor
from itertools import product
from random import Random

import numpy as np
import pytest
from puzzles import random_puzzle

import slopes_constraints as sc
from slopes_constraints.model import problem_of
from slopes_constraints.native import core
from slopes_constraints.problem import INFEASIBLE
from slopes_constraints.problem.bounds import as_bounded
from slopes_constraints.runs import Budget, GaveUp, Options, no_tick, run_tuning
from slopes_constraints.search.branching import by_branching
from slopes_constraints.search.steps import Target
from slopes_constraints.search.tuning import tuning


def best_by_branching(model, weights, cap=None, threads=1, executor=None):
    """Return the value and the point, or None."""
    problem = problem_of(model)
    target = Target(tuple((j, w) for j, w in enumerate(weights) if w), cap)
    best, bounds = None, []
    if (bounded := as_bounded(problem, no_tick, target.terms)) is not INFEASIBLE:
        for step in by_branching(bounded, target, Options(Budget(60), "native", threads, executor)):
            assert step.points is None or all(map(problem.is_solved_by, step.points.tolist()))
            best = target.take(step.points) or best
            bounds += [] if step.bound is None else [step.bound]
    assert not best or all(bound <= target.value_at(best) for bound in bounds)
    return best and (target.value_at(best), best)


@pytest.fixture(autouse=True)
def early_bounds(monkeypatch):
    monkeypatch.setattr(tuning, "work_before_a_bound", 0)


def least_by_branching(*arguments, **options):
    best = best_by_branching(*arguments, **options)
    return best and best[0]


@pytest.mark.parametrize(("size", "shift"), [(4, 0), (10**5, 0), (10**9, 10**7), (4, 10**16), (10**16, 0)])
def test_small_problems(size, shift):
    for seed in range(300):
        puzzle = random_puzzle(seed, has_conditions=False, size=size, shift=shift)
        assert least_by_branching(puzzle.model, puzzle.weights) == puzzle.least


def boxed_program(random, size, cost):
    """Rows and costs are nearly parallel, so that floats can hardly tell the best points apart."""
    ranges = [range(low, low + random.randint(2, 3)) for low in random.choices(range(-2, 2), k=8)]
    points = np.array(list(product(*ranges)))
    model = sc.Model()
    x = model.integers("x", 8, [r[0] for r in ranges], [r[-1] for r in ranges])
    lead = [random.randint(-3, 3) for _ in ranges]
    planted = random.choice(points)
    for _ in range(random.randint(1, 5)):
        row = [size * random.choice([a, a, a, 0]) + random.randint(-5, 5) for a in lead]
        side = int(planted @ row)
        is_equation = random.random() < 0.15
        model.add(row @ x == side if is_equation else row @ x <= side)
        points = points[points @ row == side if is_equation else points @ row <= side]
    weights = [-cost * a + random.randint(-5, 5) for a in lead]
    return model, weights, int((points @ weights).min())


@pytest.mark.parametrize("size", [1, 10**3, 10**9, 10**12, 10**16])
@pytest.mark.parametrize("cost", [1, 10**9, 10**16])
def test_no_rounding_cuts_off_the_best_point(size, cost):
    random = Random(size + cost)
    for _ in range(40):
        model, weights, least = boxed_program(random, size, cost)
        assert least_by_branching(model, weights) == least
        assert least_by_branching(model, weights, least) == least
        assert least_by_branching(model, weights, least - 1) is None


def knapsack(seed, items, most, spread):
    """Return a model, its costs, and their least value by a table."""
    random = Random(seed)
    weights = [random.randint(1, 200) for _ in range(items)]
    costs = [-(weight + 20 + random.randint(-spread, spread)) for weight in weights]
    room = most * sum(weights) // 2
    model = sc.Model()
    model.add(weights @ model.naturals("x", items, upper=most) <= room)
    least = np.zeros(room + 1, dtype=int)
    for weight, cost in [*zip(weights, costs, strict=True)] * most:
        least[weight:] = np.minimum(least[weight:], least[:-weight] + cost)
    return model, costs, least[-1]


@pytest.mark.parametrize("most", [1, 5])
@pytest.mark.parametrize("spread", [0, 2, 100])
def test_knapsacks_are_left_to_it(most, spread):
    for seed in range(5):
        model, costs, least = knapsack(seed, 60, most, spread)
        best = model.minimize(costs, method="native", time_limit=60)
        assert (best.value, best.proved_by) == (least, "branching")


@pytest.fixture
def short_turns(monkeypatch):
    for name in "first_turn", "longest_turn":
        monkeypatch.setattr(run_tuning, name, 2e-6)
    for name in "shortest_task", "longest_task":
        monkeypatch.setattr(tuning, name, 2e-6)
    monkeypatch.setattr(run_tuning, "local_work", -1)


def test_threads_give_the_same_point(short_turns):
    for seed in range(5):
        model, costs, least = knapsack(seed, 30, 2, 2)
        alone = best_by_branching(model, costs)
        assert alone[0] == least
        assert best_by_branching(model, costs, threads=3) == alone


class Pickling(ThreadPoolExecutor):
    def submit(self, task):
        return super().submit(pickle.loads(pickle.dumps(task)))


def test_tasks_cover_the_tree(short_turns):
    with Pickling(2) as executor:
        for seed in range(3):
            model, costs, least = knapsack(seed, 20, 2, 2)
            assert least_by_branching(model, costs, executor=executor) == least


def test_splits_that_creep_are_replaced_by_halving():
    model = sc.parse("x, y <= 5000; 2x - 2y + z = 1; z <= 1; 3z <= 2 + w; w <= 1")
    weights = [{"x": 1, "y": 1, "w": 10**5}.get(name, 0) for name in problem_of(model).names]
    assert least_by_branching(model, weights) == 10**5


@pytest.mark.parametrize(
    ("most", "coefficient", "weight"), [(2**61, 1, 1), (2**31, 2**30, 1), (2**31, 1, 2**31), (1, 1, 2**64)]
)
def test_it_leaves_large_numbers_to_its_rivals(most, coefficient, weight):
    model = sc.Model()
    x, y = model.naturals("x", 2, upper=most)
    model.add(coefficient * x + y <= coefficient * most)
    with pytest.raises(GaveUp):
        best_by_branching(model, [weight, -1])
    assert model.minimize([weight, -1], method="native").value == -most


@pytest.mark.parametrize(
    ("terms", "width", "error"),
    [([(0, 1), (0, 1)], 1, ValueError), ([(1, 1)], 1, IndexError), ([], 2, ValueError)],
)
def test_a_tree_refuses_what_it_cannot_read(terms, width, error):
    with pytest.raises(error):
        core.BranchingTree([(0, 1)], [], [], terms, width, no_tick)


def test_a_long_search_gives_the_bound_of_its_root():
    problem = problem_of(sc.parse("2x + 3y <= 22"))
    target = Target(((0, -4), (1, -7)))
    search = by_branching(as_bounded(problem, no_tick, target.terms), target, Options(Budget()))
    assert [step.bound for step in search if step.bound is not None] == [-51]
