"""What CP-SAT is not asked, and what of its answers is not believed."""

import sys
import threading

import pytest

import slopes_constraints as sc

cp_model = pytest.importorskip("ortools.sat.python.cp_model")

KNAPSACK = "3x + 5y + 7z <= 31; x + y >= z; maximize 4x + 7y + 10z"


def refused():
    return pytest.raises(sc.InputError, match="CP-SAT cannot take")


@pytest.mark.parametrize(
    "text",
    [
        "integer x; -2^53 <= x <= 0; y <= 1; x + 3y <= 1; x != y; minimize x + y",
        f"x, y <= 2^30; {2**30 + 1}x - 2^30 y <= 5; x != y; maximize x",
        f"x, y <= 2^30; x + y <= 2^30; maximize {2**30 + 1}x + 2^30 y",
        "x, y <= 3; all_different(x, y - 2^54); maximize x + y",
        f"x, y <= 3; {2**54 + 1}x - 2^54 y <= 1; all_different(x, y); maximize x + y",
    ],
)
def test_no_number_may_outgrow_a_float(text):
    with refused():
        sc.solve(text, "cp_sat")


def test_a_status_that_says_nothing_is_no_proof(monkeypatch):
    monkeypatch.setattr(cp_model.CpSolver, "solve", lambda *_: cp_model.MODEL_INVALID)
    with refused():
        sc.solve(KNAPSACK, "cp_sat", time_limit=5)


def test_a_point_that_is_no_solution_ends_its_turn(monkeypatch):
    solve = cp_model.CpSolver.solve

    def without_rows(solver, model, *arguments):
        model.proto.constraints.clear()
        return solve(solver, model, *arguments)

    monkeypatch.setattr(cp_model.CpSolver, "solve", without_rows)
    with refused():
        sc.solve(KNAPSACK, "cp_sat")


def test_a_thread_that_cannot_start(monkeypatch):
    def start(_):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(threading.Thread, "start", start)
    with refused():
        sc.solve(KNAPSACK, "cp_sat", time_limit=5)


def test_a_large_optimum_needs_no_or_tools(monkeypatch):
    """It is found, but cannot be imported."""
    monkeypatch.setitem(sys.modules, "ortools.sat.python", None)
    model = sc.Model()
    x = model.booleans("x", 101)
    model.add(x[j] + x[j + 1] <= 1 for j in range(100))
    assert model.maximize([1] * 101, time_limit=60).value == 51


def test_a_run_with_presolve_gives_no_bound(monkeypatch):
    """The first proof runs out of time, and presolve claims that nothing is better than 10."""
    solve, runs = cp_model.CpSolver.solve, []

    def faulty(solver, *arguments):
        runs.append(solver.parameters)
        if len(runs) == 2:
            solver.best_bound_callback(-10.0)
        return cp_model.UNKNOWN if len(runs) < 3 else solve(solver, *arguments)

    monkeypatch.setattr(cp_model.CpSolver, "solve", faulty)
    assert sc.solve(KNAPSACK, "cp_sat").value == 43
    assert [parameters.cp_model_presolve for parameters in runs] == [False, True, False]
    assert "*shaving*" in list(runs[-1].ignore_subsolvers)


def test_a_run_ends_with_its_question(monkeypatch):
    """The solver goes on after its first point until it is told to stop."""
    solve, stopped = cp_model.CpSolver.solve, threading.Event()

    def lingering(*arguments):
        status = solve(*arguments)
        stopped.wait(60)
        return status

    monkeypatch.setattr(cp_model.CpSolver, "solve", lingering)
    monkeypatch.setattr(cp_model.CpSolver, "stop_search", lambda _: stopped.set())
    assert sc.parse("3x + 5y + 7z = 31").first(method="cp_sat") is not None
    assert stopped.is_set()
