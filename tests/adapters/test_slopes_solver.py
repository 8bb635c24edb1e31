"""`SlopesSolver`: its answers against exhaustive search, and its manners against the host's."""

import inspect
import math
import os
import signal
import sys
from pathlib import Path
from random import Random
from threading import Timer

import numpy as np
import pandas as pd
import pytest
from cp_models import KINDS, may_fool_the_host, random_model
from models import dot
from ortools.sat.python import cp_model
from slopes_constraints.adapters.cpsat import SlopesSolver, from_cp_model
from slopes_constraints.adapters.cpsat.solver import host, ours
from slopes_constraints.adapters.cpsat.solver.parameters import for_a_race
from slopes_constraints.adapters.cpsat.tuning import tuning

import slopes_constraints as sc
from slopes_constraints.runs import Step, run_tuning
from slopes_constraints.search.tuning import tuning as search_tuning

sys.path.insert(0, str(Path(__file__).parents[2] / "benchmarks"))
import classics_cpsat as classics

HEAD_STARTS = ["head_start", "head_start_in_listing"]
NO_HOST = dict.fromkeys([*HEAD_STARTS, "longest_start"], math.inf)
SETTINGS = {
    "propagation": {**NO_HOST, "wait_of_presolved_routes": math.inf},
    "other rules": {**NO_HOST, "wait_of_presolved_routes": math.inf, "head_start_of_least_choice": -1},
    "presolved": {**NO_HOST, "wait_of_presolved_routes": -100},
    "host": dict.fromkeys(HEAD_STARTS, -100),
    "all at once": {
        **dict.fromkeys([*HEAD_STARTS, "head_start_per_entry"], 0),
        **dict.fromkeys(["wait_of_presolved_routes", "work_of_presolving", "head_start_of_least_choice"], 0),
        **dict.fromkeys(["host_seconds_per_solution", "host_seconds_per_entry"], 0),
        **dict.fromkeys(["first_turn", "longest_turn", "turn_of_host"], 1e-6),
    },
}


@pytest.fixture
def tune(monkeypatch):
    def apply(settings):
        for name, value in settings.items():
            owner = next(each for each in (tuning, search_tuning, run_tuning) if hasattr(each, name))
            monkeypatch.setattr(owner, name, value)

    return apply


class Collector(cp_model.CpSolverSolutionCallback):
    def __init__(self, variables, most=math.inf):
        super().__init__()
        self.variables, self.most = variables, most
        self.points, self.objectives = [], []

    def on_solution_callback(self):
        self.points.append(tuple(self.value(x) for x in self.variables))
        self.objectives.append(self.objective_value)
        if len(self.points) >= self.most:
            self.stop_search()


def solver_with(make=SlopesSolver, **parameters):
    solver = make()
    for name, value in {"num_workers": 1, **parameters}.items():
        setattr(solver.parameters, name, value)
    return solver


def queens(size):
    cp = cp_model.CpModel()
    x = classics.integers(cp, size, 0, size - 1)
    for slope in -1, 0, 1:
        cp.add_all_different([each + slope * k for k, each in enumerate(x)])
    return cp, x


def endless():
    """The origin is a solution, and no search proves any optimum in time."""
    cp = cp_model.CpModel()
    bits = [cp.new_bool_var("") for _ in range(120)]
    random = Random(1)
    for _ in range(12):
        cp.add(sum(random.randint(-99, 99) * bit for bit in bits) == 0)
    cp.maximize(sum(bits))
    for bit in bits:
        cp.add_hint(bit, 0)
    return cp, bits


@pytest.mark.parametrize("setting", SETTINGS)
@pytest.mark.parametrize("kind", KINDS)
def test_against_exhaustive_search(kind, setting, tune, draws):
    tune(SETTINGS[setting])
    has_host = setting in ("host", "all at once")
    for seed in draws[1::4] if has_host else draws:
        cp, x, expected = random_model(kind, seed)
        if has_host and may_fool_the_host(cp):
            continue
        status = cp_model.OPTIMAL if expected else cp_model.INFEASIBLE
        solver, seen = solver_with(enumerate_all_solutions=True, cp_model_presolve=False), Collector(x)
        assert (solver.solve(cp, seen), sorted(seen.points)) == (status, expected), seed
        assert setting == "all at once" or (solver.answered_by == "cp_sat") == (setting == "host")
        solver = solver_with(cp_model_presolve=False)
        assert solver.solve(cp) == status, seed
        assert not expected or tuple(map(solver.value, x)) in expected, seed
        weights = Random(seed).choices(range(-9, 10), k=6)
        cp.maximize(dot(weights, x) + 5)
        assert solver.solve(cp, seen := Collector(x)) == status, seed
        if expected:
            best = 5 + max(dot(weights, point) for point in expected)
            assert solver.objective_value == solver.best_objective_bound == best, seed
            assert seen.points[-1] == tuple(map(solver.value, x)) == tuple(solver.response_proto.solution)
            assert seen.objectives == sorted({5 + dot(weights, point) for point in seen.points}), seed


@pytest.mark.parametrize("setting", SETTINGS)
def test_longer_searches(setting, tune):
    """These fail often enough for restarts, and for rivals to take turns."""
    tune(SETTINGS[setting])
    cp, x = queens(8)
    solver, seen = solver_with(enumerate_all_solutions=True), Collector(x)
    assert (solver.solve(cp, seen), len(seen.points), len(set(seen.points))) == (cp_model.OPTIMAL, 92, 92)
    weights = [3, -1, 4, 1, -5, 9, 2, -6]
    cp.minimize(dot(weights, x))
    assert solver_with().solve(cp, best := Collector(x)) == cp_model.OPTIMAL
    assert best.objectives[-1] == min(dot(weights, point) for point in seen.points)
    cp = cp_model.CpModel()
    holes = [[cp.new_bool_var("") for _ in range(6)] for _ in range(7)]
    for k, pigeon in enumerate(holes):
        cp.add_bool_or(pigeon)
        for other in holes[:k]:
            for one, two in zip(pigeon, other, strict=True):
                cp.add_implication(one, ~two)
    assert solver_with().solve(cp) == cp_model.INFEASIBLE


def test_it_has_all_that_the_host_has(tune):
    tune(NO_HOST)
    cp, x = queens(5)
    cp.maximize(x[0] + 3)
    mine, theirs = solver_with(), solver_with(cp_model.CpSolver)
    assert isinstance(mine, cp_model.CpSolver)
    with pytest.raises(RuntimeError, match="has not been called"):
        mine.value(x[0])
    assert mine.solve(cp) == theirs.solve(cp)
    for name, member in inspect.getmembers(cp_model.CpSolver):
        if isinstance(member, property) and not name.startswith("_") and hasattr(theirs, name):
            assert type(getattr(mine, name)) is type(getattr(theirs, name)), name
    assert (mine.objective_value, mine.best_objective_bound, mine.status_name()) == (7, 7, "OPTIMAL")
    assert "objective: 7" in mine.response_stats()
    assert mine.solution_info() == mine.answered_by != "cp_sat"
    assert 0 < mine.wall_time < 60


@pytest.mark.parametrize("make", [SlopesSolver, cp_model.CpSolver])
def test_values(make, tune):
    tune(NO_HOST)
    cp = cp_model.CpModel()
    x, on = cp.new_int_var(4, 4, "x"), cp.new_bool_var("on")
    cp.add_bool_or([~on])

    def check(reader):
        assert [reader.value(each) for each in (x, ~on, 2 * x - ~on + 1, 7, True)] == [4, 1, 8, 7, 1]
        assert [reader.boolean_value(each) for each in (on, ~on, True)] == [False, True, True]
        assert list(reader.response_proto.solution) == [4, 0]
        assert not hasattr(cp_model.CpSolver, "float_value") or reader.float_value(0.5 * x + 1) == 3.0
        for no_literal in x + 1, "on", [on]:
            with pytest.raises(TypeError):
                reader.boolean_value(no_literal)
        with pytest.raises(ValueError, match="x"):
            reader.value(0.5 * x)

    class Checker(Collector):
        def on_solution_callback(self):
            check(self)
            self.points.append((self.Value(x), self.SolutionIntegerValue(0), self.SolutionBooleanValue(-2)))

    solver, seen = solver_with(make), Checker([])
    solver.solve(cp, seen)
    check(solver)
    assert seen.points == [(4, 4, True)]
    assert solver.values(pd.Series([x, on], index=["p", "q"])).to_dict() == {"p": 4, "q": 0}
    assert solver.boolean_values(pd.Series([on, ~on])).tolist() == [False, True]


def test_a_callback_can_go_on_to_the_host(tune):
    tune(NO_HOST)
    cp, x = queens(4)

    class Own(Collector):
        def value(self, expression):
            return 10 + super().value(expression)

    seen = Own(x)
    solver_with(enumerate_all_solutions=True).solve(cp, seen)
    assert seen.value(x[0]) == seen.points[-1][0]
    solver_with(cp_model.CpSolver, enumerate_all_solutions=True).solve(cp, seen)
    assert sorted(seen.points[:2]) == sorted(seen.points[2:]) == [(11, 13, 10, 12), (12, 10, 13, 11)]


@pytest.mark.parametrize("error", [ZeroDivisionError(), sc.LimitExceeded("time_limit", "the user's own")])
def test_an_error_in_a_callback_comes_through(error):
    class Failing(Collector):
        def on_solution_callback(self):
            raise error

    with pytest.raises(type(error)):
        solver_with().solve(queens(4)[0], Failing([]))


@pytest.mark.parametrize("make", [SlopesSolver, cp_model.CpSolver])
def test_a_callback_that_calls_its_base_class(make):
    cp, x = queens(8)

    class Roundabout(cp_model.CpSolverSolutionCallback):
        def __init__(self):
            super().__init__()
            self.halt, self.rows = self.StopSearch, []

        def OnSolutionCallback(self):
            self.rows.append(list(self.response_proto.solution))
            self.rows.append([super(Roundabout, self).Value(each) for each in x])
            self.rows.append([cp_model.CpSolverSolutionCallback.Value(self, each) for each in x])
            self.halt()

    solver, seen = solver_with(make, enumerate_all_solutions=True), Roundabout()
    assert solver.solve(cp, seen) == cp_model.FEASIBLE
    assert seen.rows == [list(map(solver.value, x))] * 3


def test_a_callback_that_changes_the_model(tune):
    tune({"head_start_in_listing": 0.001, "host_seconds_per_solution": 0, "host_seconds_per_entry": 0})
    cp, x = queens(9)

    class Meddling(Collector):
        def on_solution_callback(self):
            if not self.points:
                cp.add(x[0] == self.value(x[0]))
            super().on_solution_callback()

    assert solver_with(enumerate_all_solutions=True).solve(cp, seen := Meddling(x)) == cp_model.OPTIMAL
    assert len(seen.points) == 352


def test_the_host_lists_on_one_worker(tune):
    tune(SETTINGS["host"])
    cp, x = queens(8)
    solver, seen = solver_with(enumerate_all_solutions=True, num_workers=4), Collector(x)
    assert (solver.solve(cp, seen), solver.answered_by, len(seen.points)) == (cp_model.OPTIMAL, "cp_sat", 92)


def test_the_host_has_no_gap_unless_the_user_gave_one():
    parameters = cp_model.CpSolver().parameters
    assert for_a_race(parameters, 0, False).absolute_gap_limit == 0
    parameters.absolute_gap_limit = 3
    assert for_a_race(parameters, 0, False).absolute_gap_limit == 3


@pytest.mark.parametrize("setting", ["propagation", "host"])
def test_stopping_from_the_callback(setting, tune):
    tune(SETTINGS[setting])
    cp, x = queens(8)
    solver, seen = solver_with(enumerate_all_solutions=True), Collector(x, most=5)
    assert (solver.solve(cp, seen), len(seen.points)) == (cp_model.FEASIBLE, 5)
    assert tuple(map(solver.value, x)) == seen.points[-1]
    assert solver_with().solve(cp, Collector(x, most=1)) == cp_model.OPTIMAL
    solver = solver_with(enumerate_all_solutions=True, stop_after_first_solution=True)
    assert (solver.solve(cp, seen := Collector(x)), len(seen.points)) == (cp_model.FEASIBLE, 1)


@pytest.mark.parametrize("how", ["time limit", "stop_search", "Ctrl-C"])
def test_a_long_solve_can_be_ended(how):
    cp, bits = endless()
    solver = solver_with(max_time_in_seconds=0.3 if how == "time limit" else 100)
    stop = {
        "time limit": int,
        "stop_search": solver.stop_search,
        "Ctrl-C": lambda: os.kill(os.getpid(), signal.SIGINT),
    }
    signal.signal(signal.SIGINT, signal.default_int_handler)  # CP-SAT resets it after each solve.
    before = str(solver.parameters)
    Timer(0.3, stop[how]).start()
    assert solver.solve(cp) == cp_model.FEASIBLE
    assert solver.objective_value == sum(map(solver.value, bits)) < solver.best_objective_bound
    assert solver.wall_time < 50 and str(solver.parameters) == before


def test_no_time_at_all():
    solver = solver_with(max_time_in_seconds=0)
    cp, x = queens(6)
    assert solver.solve(cp) == cp_model.UNKNOWN
    with pytest.raises(sc.InputError, match="no solution"):
        solver.value(x[0])


def test_a_hint_is_tried_first(tune):
    tune(NO_HOST)
    cp, x = queens(8)
    solver_with(enumerate_all_solutions=True).solve(cp, seen := Collector(x))
    for point in seen.points[::13]:
        cp.clear_hints()
        for each, value in zip(x, point, strict=True):
            cp.add_hint(each, value)
        assert (solver := solver_with()).solve(cp) == cp_model.OPTIMAL
        assert tuple(map(solver.value, x)) == point


def test_assumptions():
    cp = cp_model.CpModel()
    a, b, c = (cp.new_bool_var(name) for name in "abc")
    cp.add_bool_or([~a, ~b])
    cp.add_assumptions([a, ~c])
    assert (solver := solver_with()).solve(cp) == cp_model.OPTIMAL
    assert [solver.value(each) for each in (a, b, c)] == [1, 0, 0]
    cp.add_assumption(b)
    assert solver.solve(cp) == cp_model.INFEASIBLE
    assert sorted(solver.sufficient_assumptions_for_infeasibility()) == [a.index, b.index]


def test_bounds_are_reported():
    cp, x = queens(6)
    cp.maximize(x[0] + 10)
    solver, bounds = solver_with(), []
    solver.best_bound_callback = bounds.append
    solver.solve(cp)
    assert bounds == sorted(bounds, reverse=True) and bounds[-1] == solver.objective_value == 14


def scheduling(cp, x):
    cp.add_no_overlap([cp.new_fixed_size_interval_var(each, 1, "") for each in x])


@pytest.mark.parametrize(
    ("change", "parameters"),
    [
        (scheduling, {}),
        (lambda cp, x: cp.minimize(0.5 * x[0]), {}),
        (lambda cp, x: None, {"fill_tightened_domains_in_response": True}),
        (
            lambda cp, x: cp.add_decision_strategy(x, cp_model.CHOOSE_FIRST, cp_model.SELECT_MAX_VALUE),
            {"search_branching": cp_model.FIXED_SEARCH},
        ),
        (lambda cp, x: cp.add_division_equality(*x[:3]), {}),
        (lambda cp, x: None, {"max_time_in_seconds": -1}),
    ],
    ids=["scheduling", "floats", "a parameter", "a fixed search", "invalid", "bad limit"],
)
def test_the_host_takes_what_we_do_not(change, parameters):
    cp, x = queens(5)
    change(cp, x)
    mine, theirs = solver_with(**parameters), solver_with(cp_model.CpSolver, **parameters)
    before = str(cp.proto), str(mine.parameters)
    assert mine.solve(cp, seen := Collector(x)) == theirs.solve(cp, expected := Collector(x))
    assert (mine.answered_by, seen.points) == ("cp_sat", expected.points)
    assert (mine.objective_value, mine.solution_info()) == (theirs.objective_value, theirs.solution_info())
    assert (str(cp.proto), str(mine.parameters)) == before


def test_numbers_that_propagation_has_no_room_for(tune):
    tune(NO_HOST)
    cp, x = queens(5)
    cp.add((large := cp.new_int_var(0, 2**61 + 9, "")) + x[0] == 2**61)
    cp.minimize(large)
    assert (solver := solver_with()).solve(cp) == cp_model.OPTIMAL
    assert (solver.value(large), solver.value(x[0])) == (2**61 - 4, 4)


@pytest.mark.parametrize("is_scheduled", [False, True])
def test_hard_equations_are_rewritten(is_scheduled):
    """CP-SAT alone does not end in the time."""
    classics.least_of_s(cp := cp_model.CpModel())
    expected = from_cp_model(cp).optimize(method="native").value
    if is_scheduled:
        scheduling(cp, classics.integers(cp, 2, 0, 5))
    solver = solver_with(max_time_in_seconds=60)
    assert (solver.solve(cp), solver.objective_value) == (cp_model.OPTIMAL, expected)
    assert len(solver.response_proto.solution) == len(cp.proto.variables)


@pytest.mark.parametrize("fault", ["a bad point", "a lost optimum", "a short listing"])
def test_a_wrong_host_is_not_believed(fault, tune, monkeypatch, caplog):
    cp, x = queens(9)
    if fault == "a lost optimum":
        cp.minimize(dot(range(9), x))
    news_of_run = host.news_of_run

    def wrong(solver, model, width, tick, wait):
        if fault == "a bad point":
            yield [0] * width
        while not seen.points:
            yield -math.inf
        other = model.clone()
        other.add_bool_or([])
        for _ in news_of_run(solver, other, width, tick):
            pass
        return cp_model.INFEASIBLE

    monkeypatch.setattr(host, "news_of_run", wrong)
    tune({**SETTINGS["all at once"], "share_beside_host": 1})
    seen = Collector(x)
    solver = solver_with(enumerate_all_solutions=True)
    assert (solver.solve(cp, seen), solver.answered_by != "cp_sat") == (cp_model.OPTIMAL, True)
    assert cp.has_objective() or len(set(seen.points)) == len(seen.points) == 352
    assert "is not asked again" in caplog.text


def test_a_wrong_point_of_ours_is_never_shown(monkeypatch):
    cp, x = queens(5)
    monkeypatch.setattr(
        ours, "native_search", lambda *_: (step for step in [Step(0, np.zeros((1, 5), dtype=int))])
    )
    for callback in None, (seen := Collector(x)):
        with pytest.raises(sc.SlopesError, match="no solution"):
            solver_with().solve(cp, callback)
    assert not seen.points


@pytest.mark.parametrize("form", ["guarded", "with slacks"])
def test_a_market_split_in_disguise(form):
    """It has no exact split."""
    random, cp = Random(3), cp_model.CpModel()
    x = [cp.new_bool_var("") for _ in range(40)]
    on = cp.new_int_var(1, 1, "on")
    slacks = []
    for row in ([random.randint(0, 99) for _ in x] for _ in range(5)):
        if form == "guarded":
            cp.add(dot(row, x) == sum(row) // 2).only_enforce_if(on)
        else:
            slacks.append(cp.new_int_var(0, sum(row), ""))
            cp.add(dot(row, x) + slacks[-1] == sum(row) // 2)
    cp.minimize(sum(slacks))
    solver = solver_with(max_time_in_seconds=100)
    assert solver.solve(cp) == (cp_model.INFEASIBLE if form == "guarded" else cp_model.OPTIMAL)
    assert solver.answered_by != "cp_sat" and solver.objective_value == (1 if slacks else 0)
