"""Runs on executors and on a real Dask cluster."""

import json
import os
import signal
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context
from random import Random
from time import time

import numpy as np
import pytest
from distributed import Client, LocalCluster
from hypothesis import given, settings
from systems import EXAMPLE_1, EXAMPLE_5, bounded_matrices, magic_squares, partitions

import slopes_constraints as sc
from slopes_constraints.runs.pool import run_task

ENDLESS = partitions(40)


class Inline(Executor):
    """The least that an Executor can be."""

    def __init__(self):
        self.tasks = 0

    def submit(self, task):
        self.tasks += 1
        future = Future()
        future.set_result(task())
        return future


@pytest.fixture(scope="module")
def cluster():
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with LocalCluster(n_workers=2, processes=True, **options) as cluster:
        yield cluster


@settings(max_examples=300)
@given(bounded_matrices())
def test_tasks_give_the_same_basis(case):
    matrix, upper = case
    expected = sc.hilbert_basis(matrix, upper=upper).tolist()
    for method in "auto", "slopes", "completion", "triangulation":
        assert sc.hilbert_basis(matrix, method, upper, executor=Inline()).tolist() == expected


@pytest.mark.parametrize(
    ("height", "width", "size"), [(1, 4, 10**6), (1, 5, 300), (1, 6, 20), (2, 5, 200), (3, 7, 4)]
)
def test_ranges_of_slices_need_no_merge(height, width, size):
    random = Random(size)
    for _ in range(12):
        rows = [[random.randint(-size, size) for _ in range(width - 1)] for _ in range(height)]
        matrix = [[*row, -sum(row)] for row in rows]
        upper = random.choice([None, None, size // 2])
        found = sc.hilbert_basis(matrix, "slopes", upper, executor=Inline())
        assert found.tolist() == sc.hilbert_basis(matrix, upper=upper).tolist()


@pytest.mark.parametrize("factor", [2**70, 2**140])
def test_ranges_of_slices_past_machine_integers(factor):
    matrix = [[*EXAMPLE_5[0], 0], [factor, 1, 0, 0, -1]]
    found = sc.hilbert_basis(matrix, "slopes", [None] * 4 + [factor * 200], executor=Inline())
    assert found.tolist() == sc.hilbert_basis(matrix, "slopes", [None] * 4 + [factor * 200]).tolist()
    assert found.dtype == object


@pytest.mark.parametrize(
    ("matrix", "method", "least"),
    [
        (partitions(9), "auto", 4),
        (EXAMPLE_5, "slopes", 4),
        (EXAMPLE_1, "triangulation", 4),
        (np.kron(np.eye(3, dtype=int), EXAMPLE_1), "completion", 3),
    ],
)
def test_the_work_is_cut_up(matrix, method, least):
    executor = Inline()
    assert np.array_equal(sc.hilbert_basis(matrix, method, executor=executor), sc.hilbert_basis(matrix))
    assert executor.tasks >= least


@pytest.mark.parametrize("kind", ["threads", "processes"])
def test_a_limit_frees_the_pool(kind):
    pool = ThreadPoolExecutor(2) if kind == "threads" else ProcessPoolExecutor(2, get_context("spawn"))
    with pool:
        for limit in {"time_limit": 0.3}, {"max_solutions": 100}:
            with pytest.raises(sc.LimitExceeded) as stop:
                sc.hilbert_basis(ENDLESS, executor=pool, **limit)
            assert [stop.value.limit] == list(limit)
        assert sc.solve("3x + 2y = 5z + 1", executor=pool, time_limit=60) == sc.solve("3x + 2y = 5z + 1")


@pytest.mark.parametrize("executor", [None, Inline()])
def test_a_batch_keeps_its_order(executor):
    matrices = [partitions(6), [[1, 1]], EXAMPLE_5, magic_squares(3)]
    found = sc.hilbert_bases(iter(matrices), max_solutions=300, executor=executor)
    assert [basis.tolist() for basis in found] == [sc.hilbert_basis(matrix).tolist() for matrix in matrices]
    with pytest.raises(sc.InputError, match="system 1"):
        sc.hilbert_bases([EXAMPLE_5, [[0.5]]], executor=executor)


def test_a_stopped_batch_keeps_whole_bases():
    with pytest.raises(sc.LimitExceeded) as stop:
        sc.hilbert_bases([EXAMPLE_5, EXAMPLE_5, ENDLESS, EXAMPLE_5], max_solutions=50)
    assert (list(map(len, stop.value.partial.rows)), stop.value.partial.complete) == ([39, 39], False)


def test_what_is_no_executor():
    with pytest.raises(sc.InputError, match="executor"):
        sc.hilbert_basis(EXAMPLE_5, executor=4)


def test_a_cluster(cluster, slopes):
    with Client(cluster) as client:
        with pytest.raises(sc.LimitExceeded):
            sc.hilbert_basis(ENDLESS, executor=client, time_limit=1)
        found = sc.hilbert_basis(EXAMPLE_1, "slopes", executor=client, time_limit=60)
        assert found.tolist() == sc.hilbert_basis(EXAMPLE_1).tolist()
        assert np.array_equal(
            sc.hilbert_basis(EXAMPLE_1, "triangulation", executor=client, time_limit=60), found
        )
        assert list(map(len, sc.hilbert_bases([EXAMPLE_5, EXAMPLE_1], executor=client))) == [39, 71]
    command = "solve", "537a + 3b = 22c + 235d", "--format=json", "--method=slopes"
    status, out, _ = slopes(*command, "--scheduler", cluster.scheduler_address)
    assert (status, json.loads(out)) == (0, json.loads(slopes(*command)[1]))


def test_a_killed_worker_changes_nothing(cluster):
    matrix = partitions(19)
    with Client(cluster) as client:
        client.wait_for_workers(2)
        processes, killed = client.run(os.getpid), []

        def kill_a_busy_worker(_):
            busy = [] if killed else [worker for worker, tasks in client.processing().items() if tasks]
            for worker in busy[:1]:
                os.kill(processes[worker], signal.SIGKILL)
                killed.append(worker)

        found = sc.hilbert_basis(matrix, executor=client, progress=kill_a_busy_worker, time_limit=120)
        assert len(killed) == 1
        assert killed[0] not in client.nthreads()
    assert np.array_equal(found, sc.hilbert_basis(matrix))


def test_a_closed_client(cluster):
    client = Client(cluster)
    with pytest.raises(sc.InputError, match="client is closed"):
        sc.hilbert_basis(ENDLESS, executor=client, progress=lambda _: client.close(), time_limit=60)
    with pytest.raises(sc.InputError, match="client is closed"):
        sc.parse("x + y = 3").count(executor=client)


def test_an_executor_that_is_shut_down():
    with ThreadPoolExecutor(1) as executor:
        pass
    with pytest.raises(sc.InputError, match="takes no task"):
        sc.hilbert_basis(ENDLESS, executor=executor, time_limit=60)


@pytest.mark.parametrize("skew", [0, 1000, -1000])
def test_a_task_has_the_deadline_of_a_caller_that_never_ends_it(skew):
    left = run_task(lambda budget: budget.limits.time_limit, lambda: True, 20, time() - skew, None, None)
    assert 10 < left <= 21


def test_the_deepest_shared_walk_fits_the_native_code():
    matrix, upper, executor = [[999, 1, -998, -2]], [None, 1, None, 1], Inline()
    found = sc.hilbert_basis(matrix, "subset-sum", upper, executor=executor)
    assert found.tolist() == sc.hilbert_basis(matrix, "slopes", upper).tolist()
    assert [998, 0, 999, 0] in found.tolist()
    assert executor.tasks > 1


def test_a_walk_too_deep_for_the_native_code_goes_on_in_python():
    with pytest.raises(sc.LimitExceeded, match="time"):
        sc.hilbert_basis([[4093, 4091, -4079, -4073]], "subset-sum", time_limit=1, executor=Inline())
