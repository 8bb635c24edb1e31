"""Limits, progress, threads and executors in the searches."""

import _thread
import sys
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from importlib import import_module
from multiprocessing import get_context

import numpy as np
import pytest
from distributed import Client, LocalCluster
from puzzles import market_split, queens

import slopes_constraints as sc
from slopes_constraints.problem.conditions import Network
from slopes_constraints.runs import no_tick, run_tuning
from slopes_constraints.search.cp_sat import contender, proving
from slopes_constraints.search.tuning import tuning

ENDLESS = market_split(0, 12, 110, is_planted=False)[0]
QUESTIONS = {
    "solve": ENDLESS.solve,
    "first": ENDLESS.first,
    "minimize": lambda **options: ENDLESS.minimize([1] * 110, **options),
    "points": lambda **options: list(ENDLESS.points(**options)),
    "propagation": lambda **options: queens(40).solve(**options),
}
each_question = pytest.mark.parametrize("question", QUESTIONS.values(), ids=QUESTIONS)


def assignment(size):
    costs, model = np.random.default_rng(size).integers(1, 100, (size, size)), sc.Model()
    x = model.booleans("x", (size, size))
    model.add(x.sum(axis=0) == 1, x.sum(axis=1) == 1)
    return model, (costs * x).sum(), costs


@each_question
def test_the_time_limit_and_progress(question):
    with pytest.raises(sc.LimitExceeded) as stop:
        question(time_limit=0.2)
    assert stop.value.limit == "time_limit"

    def refuse(progress):
        raise KeyError(progress.phase)

    with pytest.raises(KeyError):
        question(progress=refuse)


@each_question
def test_ctrl_c_leaves_no_thread(question):
    before = set(threading.enumerate())
    with pytest.raises(KeyboardInterrupt):
        question(threads=2, progress=lambda progress: progress.seconds > 0.3 and _thread.interrupt_main())
    assert set(threading.enumerate()) <= before


def test_a_stopped_optimum_has_its_best_point_and_a_bound():
    _, matrix, sides = market_split(0, 10, 90)
    model = sc.Model()
    x = model.booleans("x", 90)
    model.add(matrix @ x <= sides)
    weights = matrix.sum(axis=0)

    def stop_with_a_point(progress):
        if progress.solutions:
            raise sc.LimitExceeded("time_limit", "enough")

    with pytest.raises(sc.LimitExceeded) as stop:
        model.maximize(weights, progress=stop_with_a_point)
    best = stop.value.partial
    point = list(best.point.values())
    assert (best.status, best.complete) == ("unproved", False)
    assert (matrix @ point <= sides).all()
    # The planted solution fills every row.
    assert weights @ point == best.value <= sides.sum() <= best.bound
    assert sc.from_json(sc.to_json(best)) == best


def test_threads_keep_the_order_of_the_points():
    for model in queens(11), market_split(1, 4, 44, 40)[0]:
        alone = list(model.points(threads=1))
        assert list(model.points(threads=3)) == alone != []


def test_a_search_goes_on_without_a_thread_to_spare(monkeypatch):
    def refuse(_):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(threading.Thread, "start", refuse)
    assert len(set(queens(11).points(threads=2))) == 2680


@pytest.fixture(params=["threads", "processes", "dask"])
def executor(request):
    if request.param == "dask":
        options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
        with LocalCluster(n_workers=2, processes=True, **options) as cluster, Client(cluster) as client:
            yield client
        return
    is_threads = request.param == "threads"
    with ThreadPoolExecutor(2) if is_threads else ProcessPoolExecutor(2, get_context("spawn")) as pool:
        yield pool


def test_executors_give_the_same_answers(executor, monkeypatch):
    monkeypatch.setattr(run_tuning, "local_work", 0)
    monkeypatch.setattr(tuning, "shortest_task", 0.003)
    knapsack = sc.parse("31a + 37b + 41c + 43d + 47e + 53f = 1500")
    for model in queens(10), market_split(1, 4, 40, 40)[0], knapsack:
        weights = range(len(model.variables))
        assert model.solve(executor=executor) == model.solve()
        assert model.minimize(weights, executor=executor).value == model.solve().minimize(weights).value
        assert model.first(executor=executor) in model.solve()


@pytest.mark.parametrize(("size", "is_large"), [(20, False), (50, True)])
def test_a_large_optimum_goes_to_cp_sat(size, is_large, caplog):
    from scipy.optimize import linear_sum_assignment

    model, objective, costs = assignment(size)
    import_module("ortools.sat.python.cp_model")
    with caplog.at_level("INFO", "slopes_constraints"):
        assert model.minimize(objective).value == costs[linear_sum_assignment(costs)].sum()
    assert ("CP-SAT takes a turn" in caplog.text) == is_large


def test_without_cp_sat_the_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "ortools.sat.python", None)
    monkeypatch.setattr(contender, "find_spec", lambda _: None)
    with pytest.raises(sc.LimitExceeded, match=r"slopes-constraints\[ortools\]"):
        QUESTIONS["minimize"](time_limit=0.1)


def test_a_wrong_point_from_cp_sat_is_not_believed(monkeypatch, caplog):
    model, objective, _ = assignment(10)
    expected = model.minimize(objective).value
    real = proving.model_of_turn
    monkeypatch.setattr(tuning, "matching_cp_sat", (-1, 8.0, 8.0))
    monkeypatch.setattr(
        proving, "model_of_turn", lambda network, *rest: real(Network(network.box, no_tick), *rest)
    )
    assert model.minimize(objective).value == expected
    assert "no solution" in caplog.text
