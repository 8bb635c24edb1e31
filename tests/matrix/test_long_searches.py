"""What only a long search does: races of walks, rivals that give the same points, and tasks."""

from concurrent.futures import Executor, Future
from functools import cache
from random import Random

import pytest
import routes
from descriptions import dot
from puzzles import market_split, meet_in_the_middle
from questions import LIMIT


class Inline(Executor):
    def submit(self, task):
        future = Future()
        future.set_result(task())
        return future


@cache
def split(seed, is_planted=True):
    """The planted ones have a few dozen solutions, and the others none."""
    model, matrix, sides = market_split(seed, 2, 18, 20 if is_planted else 1000, is_planted)
    return model, meet_in_the_middle(matrix, sides)


@pytest.mark.parametrize("executor", [None, Inline()], ids=["alone", "tasks"])
@pytest.mark.parametrize("name", routes.LONG)
def test_a_long_search(name, executor):
    route, options = routes.LONG[name], {"executor": executor, **LIMIT}
    weights = [(-1) ** j * (j * j + 1) for j in range(18)]
    with routes.forced(route) as seen:
        for model, solutions in split(0), split(1), split(0, False):
            assert sorted(model.points(**options)) == solutions
            first = model.first(method="native", **options)
            assert tuple(first.values()) in solutions if solutions else first is None
            least = min((dot(weights, point) for point in solutions), default=None)
            assert model.minimize(weights, method="native", **options).value == least
    assert route.witness in seen


@pytest.mark.parametrize("points", [3, 10, 1000])
def test_rivals_in_step_give_each_point_once(points):
    with routes.forced(routes.Route(setting=routes.decided_after(points))) as seen:
        for model, solutions in split(0), split(1):
            assert sorted(model.points(**LIMIT)) == solutions
    assert points < 10 or {"propagation", "the lattice"} <= seen


@pytest.mark.parametrize("points", [20, 80, 160])
def test_the_rival_that_is_left_repeats_nothing(points):
    model, matrix, sides = market_split(0, 1, 16, 40)
    with routes.forced(routes.Route(setting=routes.decided_after(points))):
        assert sorted(model.points(**LIMIT)) == meet_in_the_middle(matrix, sides)


def test_two_walks_give_each_point_once():
    model, matrix, sides = market_split(0, 1, 18, 40)
    with routes.forced(routes.LONG["both walks"]) as seen:
        assert sorted(model.points(**LIMIT)) == meet_in_the_middle(matrix, sides)
    assert {"the ball walk", "the linear walk"} <= seen


def test_no_value_falls_between_two_slabs():
    model, matrix, sides = market_split(0, 1, 16, 40)
    solutions, random = meet_in_the_middle(matrix, sides), Random(0)
    with routes.forced(routes.OPTIMISING["thin slabs"]):
        for _ in range(40):
            weights = [random.randint(-3, 3) for _ in range(16)]
            best = model.minimize(weights, method="native", **LIMIT)
            assert best.value == min(dot(weights, point) for point in solutions)
