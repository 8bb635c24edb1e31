"""Who is asked for an optimum, whose word is taken, and how the answer says so."""

import json
import pickle
import sys

import pytest
from ortools.sat.python import cp_model

import slopes_constraints as sc
from slopes_constraints.model import Optimum, problem_of
from slopes_constraints.runs import Budget, Options
from slopes_constraints.search import Target, improving
from slopes_constraints.search.tuning import tuning

KNAPSACK = "3x + 5y + 7z <= 31; x + y >= z; maximize 4x + 7y + 10z"
# With its presolve, OR-Tools 9.15 calls -4 optimal.
TRAP = (
    "a, b, e, f <= 1; c, d <= 2; a + b + 3c - 2d != 2; a + 2b + 3c + 2d + e >= 3f; "
    "minimize 2a + 3b - c - 2d + f"
)


@pytest.mark.parametrize("threads", [1, 2, 16])
def test_cp_sat_proves_without_presolve(threads, runs):
    best = sc.parse(TRAP).optimize(method="cp_sat", threads=threads)
    assert (best.value, best.proved_by) == (-5, "cp_sat")
    assert not runs[-1].cp_model_presolve and not runs[-1].use_lns


@pytest.mark.parametrize("lie", ["x <= 1", "x <= -1"])
def test_a_run_with_presolve_gives_only_points(lie, monkeypatch):
    """The first proof runs out of time, and presolve loses solutions."""
    solve, presolved = cp_model.CpSolver.solve, []

    def faulty(solver, model, *arguments):
        presolved.append(solver.parameters.cp_model_presolve)
        if len(presolved) < 4 and not presolved[-1]:
            return cp_model.UNKNOWN
        if presolved[-1]:
            model.add(eval(lie, {"x": model.get_int_var_from_proto_index(1)}))
        return solve(solver, model, *arguments)

    monkeypatch.setattr(cp_model.CpSolver, "solve", faulty)
    best = sc.solve(KNAPSACK, "cp_sat")
    assert (best.value, best.proved_by) == (43, "cp_sat")
    assert presolved == [False, True, False, False]


def test_native_never_asks_cp_sat(runs, monkeypatch):
    monkeypatch.setattr(tuning, "joining_cp_sat", (-1, 0.5, 1.0))
    model = sc.parse(KNAPSACK)
    assert model.optimize(method="native").proved_by == "branching"
    assert model.first(method="native") is not None
    assert not runs
    assert model.optimize().proved_by == "cp_sat"


@pytest.mark.parametrize(
    ("text", "method", "status", "route"),
    [
        ("x <= 3; maximize x", "cp_sat", "optimal", "presolve"),
        ("2x = 2y + 1; maximize x", "auto", "infeasible", "presolve"),
        ("x + y <= 3; x + 2y >= 9; maximize x", "auto", "infeasible", "ranges"),
        ("x + y >= 3; maximize x", "auto", "unbounded", "recession"),
        ("integer x, y; x != y; any_of({x = y}, {x = 2y, y = 0}); maximize x", "auto", "infeasible", "cases"),
        ("x, y, z <= 1; all_different(x, y, z); maximize x", "cp_sat", "infeasible", "cp_sat"),
        ("u <= 2; 3x + 5y <= 11; maximize x + y + u", "cp_sat", "optimal", "cp_sat"),
        ("integer x, y; x - y >= 1; y + 2x >= 3; x - y != 1; minimize x - y", "cp_sat", "optimal", "cp_sat"),
    ],
)
def test_each_route_has_a_name(text, method, status, route):
    best = sc.solve(text, method)
    assert (best.status, best.proved_by) == (status, route)


def test_the_name_is_stored_but_not_compared():
    ours, theirs = Optimum("infeasible"), sc.solve(TRAP, "cp_sat")
    assert ours.proved_by is None
    assert ours == sc.solve("2x = 1; maximize x")
    assert "cp_sat" not in repr(theirs)
    assert (
        pickle.loads(pickle.dumps(theirs)).proved_by == sc.from_json(sc.to_json(theirs)).proved_by == "cp_sat"
    )
    assert sc.solve("3x = 5y + 1").minimize([1, 1]).proved_by == "basis"
    stored = json.loads(sc.to_json(theirs))
    with pytest.raises(sc.ParseError, match="proved_by"):
        sc.from_json(json.dumps(stored | {"proved_by": 1}))
    del stored["proved_by"]
    older = sc.from_json(json.dumps(stored))
    assert (older, older.proved_by) == (theirs, None)


def test_refusals(monkeypatch):
    model = sc.parse(KNAPSACK)
    for ask in model.first, model.optimize, lambda method: sc.solve(KNAPSACK, method):
        with pytest.raises(sc.InputError, match="choose from auto, native, cp_sat"):
            ask(method="cpsat")
    with pytest.raises(sc.InputError, match=r"past 2\^53"):
        sc.solve("3x + 5y <= 10^30; maximize x + 2y", "cp_sat")
    assert sc.solve(KNAPSACK, "completion").value == 43
    monkeypatch.setitem(sys.modules, "ortools.sat.python.cp_model", None)
    with pytest.raises(sc.MissingExtra, match="ortools"):
        model.first(method="cp_sat")


def test_the_command(slopes):
    assert slopes("solve", TRAP, "--method", "cp_sat")[1].endswith(
        "Proved by cp_sat, without its presolve.\n"
    )
    assert (
        json.loads(slopes("solve", TRAP, "--method", "cp_sat", "--format", "json")[1])["proved_by"]
        == "cp_sat"
    )
    assert "proved by presolve" in slopes("solve", "x <= 3; maximize x", "--method", "native", "-v")[2]
    assert slopes("solve", "3x + 5y = 11", "--first", "--method", "cp_sat", "--format", "csv")[1].split() == [
        "x,y",
        "2,1",
    ]
    status, _, error = slopes("solve", "3x + 5y = 11", "--method", "cp_sat")
    assert status == 1 and "--first or an optimum" in error


def test_cp_sat_can_be_stopped_while_its_bounds_creep():
    with pytest.raises(sc.LimitExceeded):
        sc.parse("x <= 10^12; x = 1 mod 3; x = 0 mod 3").first(method="cp_sat", time_limit=0.3, threads=1)


def test_a_first_point_far_beyond_the_numbers_of_cp_sat():
    # Below the value of that point, the ranges are small.
    problem = problem_of(sc.parse("boolean b; 10^30 <= y + 10^30*b <= 10^30 + 5"))
    target = Target(((1, 1),), cap=10**30 - 1)
    for step in improving(problem, target, Options(Budget(), "cp_sat")):
        target.take(step.points)
    assert target.cap == -1
