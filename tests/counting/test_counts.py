"""The routes to a count agree with each other, with exhaustive search and with closed formulas."""

import json
import math
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from itertools import product
from random import Random

import pytest

import slopes_constraints as sc
from slopes_constraints.answers.routes.counts import by_cases, by_search
from slopes_constraints.counting import by_generating_functions, by_partial_sums
from slopes_constraints.counting.barvinok import summing
from slopes_constraints.counting.barvinok.plain import plain_cone_sum
from slopes_constraints.counting.barvinok.vertices import find_vertices, plain_vertices
from slopes_constraints.model import problem_of
from slopes_constraints.native import core
from slopes_constraints.problem import INFEASIBLE
from slopes_constraints.problem.bounds import as_bounded
from slopes_constraints.runs import Budget, GaveUp, Options, no_tick, run_tuning


def result_of(turns):
    try:
        while True:
            next(turns)
    except StopIteration as end:
        return end.value
    except GaveUp:
        return None


def random_model(random, scale=1):
    model = sc.Model()
    lows = [random.randint(-3, 2) for _ in range(random.randint(1, 5))]
    box = [(low, low + random.randint(0, 4 * scale)) for low in lows]
    x = [model.integer(f"x{j}", lower=low, upper=high) for j, (low, high) in enumerate(box)]
    for _ in range(random.randint(1, 4)):
        size = random.choice([1, 1, 3, 12])
        row = [random.randint(-size, size) for _ in x]
        row[random.randrange(len(x))] = random.choice([-size, size])
        left = sum(a * v for a, v in zip(row, x, strict=True))
        side = sum(a * random.randint(*ends) for a, ends in zip(row, box, strict=True))
        kinds = [left <= side, left >= side, left == side, left % random.randint(2, 7) == side]
        # Two inequalities make a polytope flat without saying so.
        model.add(random.choice([*kinds, *kinds[:2], kinds[:2]]))
    return model, x, box


def by_exhaustion(model, box):
    return sum(map(problem_of(model).is_solved_by, product(*(range(low, high + 1) for low, high in box))))


def by_each_route(model, box):
    problem, options = problem_of(model), Options(Budget())
    bounded = as_bounded(problem, no_tick)
    return {
        result_of(by_generating_functions(problem, options)),
        result_of(by_partial_sums(problem, box, options.budget)),
        result_of(by_search(bounded, options)) if bounded is not INFEASIBLE else 0,
        model.count(),
    }


def test_the_routes_agree_with_exhaustive_search():
    counts = set()
    for seed in range(600):
        model, _, box = random_model(Random(seed))
        counts.add(count := by_exhaustion(model, box))
        assert by_each_route(model, box) - {None} == {count}, seed
    assert 0 in counts and len(counts) > 50


def test_the_routes_agree_on_wider_ranges():
    for seed in range(150):
        model, _, box = random_model(Random(seed), 6)
        assert len(by_each_route(model, box) - {None}) == 1, seed


def test_side_conditions():
    for seed in range(150):
        random = Random(seed)
        model, x, box = random_model(random)
        on, a, b = model.boolean("on"), random.choice(x), random.choice(x)
        kinds = [a != 2 * b + 1, (a + b) % 3 != 1, sc.all_different([*x, on]), (a <= b - 1).only_if(~on)]
        model.add(random.sample([*kinds, (a % 4 != 0).only_if(on)], 2))
        count = by_exhaustion(model, [*box, (0, 1)])
        assert model.count() == result_of(by_cases(problem_of(model), Options(Budget()))) == count, seed


def test_native_and_plain_forms_agree_vertex_by_vertex():
    primes, seen = core.large_primes(2, no_tick), 0
    for seed in range(120):
        random = Random(seed)
        dimension, size = random.randint(1, 4), random.choice([2, 9, 300])
        rows = [
            [*(random.randint(-size, size) for _ in range(dimension)), random.randint(-size, 20 * size)]
            for _ in range(dimension + random.randint(1, 4))
        ]
        if (vertices := result_of(find_vertices(rows, no_tick))) is None:
            continue
        plain = result_of(plain_vertices(vertices.forms, vertices.constants, no_tick))
        assert sorted(plain.bases.tolist()) == sorted(vertices.bases.tolist())
        one, direction = vertices._replace(bases=vertices.bases[:1]), random.sample(range(2**60), dimension)
        part = summing.part_of_count(one, primes, direction, 1, Budget())
        assert part == plain_cone_sum(one, math.prod(primes), direction, no_tick)
        seen += len(one.bases)
    assert seen > 30


def test_a_direction_that_is_not_generic_is_noticed():
    square = result_of(find_vertices([[1, 0, 0], [0, 1, 0], [-1, -1, 5]], no_tick))
    primes = core.large_primes(1, no_tick)
    assert summing.part_of_count(square, primes, [7, 7], 1, Budget()) is None
    assert plain_cone_sum(square, primes[0], [7, 7], no_tick) is None
    assert summing.part_of_count(square, primes, [7, 8], 1, Budget()) == 21


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("a + b + c + d + e = 200", 70_058_751),
        ("x + y + z <= 10^6", math.comb(10**6 + 3, 3)),
        ("x + y + z + w <= 10^500", math.comb(10**500 + 4, 4)),
        ("a + 5b + 10c + 25d + 50e + 100f = 100", 293),
        ("(10^30 + 1)x + 10^30 y = 7 * 10^30 * (10^30 + 1)", 8),
        ("(10^25 + 1)x + 10^25 y <= 10^25 (10^25 + 1)", (10**25 + 1) * (10**25 + 2) // 2 + 1),
        ("integer x, y; -10^9 <= x + y <= 10^9; -10^9 <= x - y <= 10^9", (10**9 + 1) ** 2 + 10**18),
        ("x <= 10^9; y <= 10^9; z <= 10^9; all_different(x, y, z)", (10**9 + 1) * 10**9 * (10**9 - 1)),
        ("x <= 10^12; x != 5 mod 10^4", 10**12 + 1 - 10**8),
        ("x <= 10^40; x = 3 mod 7; y <= 4", 5 * ((10**40 - 3) // 7 + 1)),
        ("a + b + c + d + 2^64 y <= 2^70", sum(math.comb(2**64 * k + 4, 4) for k in range(65))),
        ("x = 2y", math.inf),
        ("x != y", math.inf),
        ("x = 2y; z + w = 3; 2z = 2w + 1", 0),
        ("integer x, y; 1 <= 3x - 3y + 0z <= 2", 0),
        ("integer x, y, z; 1 <= 5x + z <= 2; 1 <= 5y + 3z <= 1; x + y >= 0; 5x + z = 1", 0),
        ("boolean b; x <= 3 if b; x <= 9 if not b", 14),
        ("boolean b; x <= 3 if b", math.inf),
    ],
    ids=lambda value: str(value)[:30] if isinstance(value, str) else "",
)
def test_known_counts(text, count):
    assert sc.parse(text).count() == count


def test_many_small_variables():
    model = sc.Model()
    model.add(sum(model.booleans("b", 300)) == 150)
    assert model.count() == math.comb(300, 150)
    model = sc.Model()
    x = list(model.booleans("x", 90))
    Random(1).shuffle(x)
    model.add(x[i] + x[i + 1] <= 1 for i in range(89))
    assert model.count() == 7540113804746346429  # a Fibonacci number


def test_no_variables():
    model = sc.Model()
    assert model.count() == 1
    model.add(False)
    assert model.count() == 0


def knapsack(width):
    model, random = sc.Model(), Random(width)
    model.add(sum(random.randint(10**4, 10**5) * x for x in model.naturals("x", width)) == 10**9)
    return model


def test_threads_and_executors_give_the_same_count(monkeypatch):
    monkeypatch.setattr(run_tuning, "local_work", 0)
    model = knapsack(7)
    with ThreadPoolExecutor(2) as threads, ProcessPoolExecutor(2) as processes:
        counts = {model.count(executor=threads), model.count(executor=processes), model.count(threads=3)}
    assert counts == {model.count(threads=1)}


def test_limits_and_progress():
    reports = []
    with pytest.raises(sc.LimitExceeded) as stop:
        knapsack(22).count(time_limit=0.5, progress=reports.append)
    assert (stop.value.limit, stop.value.partial) == ("time_limit", None)
    assert {report.phase for report in reports} == {"counting"}


def test_the_command(slopes, tmp_path):
    assert slopes("count", "-x + y = 1; y <= 10^30") == (0, f"{10**30}\n", "")
    assert slopes("count", "x = y")[1] == "infinite\n"
    assert json.loads(slopes("count", "x = y", "--format", "json")[1])["count"] is None
    assert slopes("solve", "x + y = 4; x != y", "-o", str(tmp_path / "a.json"))[0] == 0
    assert json.loads(slopes("count", str(tmp_path / "a.json"), "--format", "json")[1])["count"] == 4
