"""When CP-SAT joins a race, and when it must stay out."""

import subprocess
import sys
from itertools import islice, permutations

import pytest
from puzzles import market_split, random_puzzle

import slopes_constraints as sc
from slopes_constraints.model import problem_of
from slopes_constraints.problem import INFEASIBLE, Problem
from slopes_constraints.problem.bounds import as_bounded
from slopes_constraints.problem.conditions import Opaque
from slopes_constraints.runs import Budget, Options, Step, no_tick
from slopes_constraints.search import Target, listing, listing_search
from slopes_constraints.search.cp_sat import cp_sat_contender
from slopes_constraints.search.tuning import tuning

cp_model = pytest.importorskip("ortools.sat.python.cp_model")

OPTIONS = Options(Budget(), threads=1)
TRIPLES = "x, y, z <= 2; all_different(x, y, z)"


@pytest.fixture
def first_in_line(monkeypatch):
    monkeypatch.setattr(tuning, "listing_cp_sat", (-1, 1e9, 10))


def with_pauses(monkeypatch, pause):
    """Our searches give a point at a time, and before the k-th, or their end, they work for `pause(k)`."""
    contenders_for = listing.contenders_for

    def slowly(search):
        rows = [row[None] for step in search if step.points is not None for row in step.points]
        for k, row in enumerate([*rows, None]):
            yield from [Step(0.001)] * int(1000 * pause(k))
            yield Step(0, row)

    def slow_contenders(*arguments):
        first = contenders_for(*arguments)[0]
        first.steps = slowly(first.steps)
        return [first]

    monkeypatch.setattr(listing, "contenders_for", slow_contenders)


def rows_of(search):
    return [tuple(row) for step in search if step.points is not None for row in step.points.tolist()]


def bounded_of(model):
    return as_bounded(problem_of(model), no_tick)


def test_its_listing_alone():
    for puzzle in map(random_puzzle, range(200)):
        if (bounded := bounded_of(puzzle.model)) is not INFEASIBLE:
            assert sorted(rows_of(cp_sat_contender(bounded, None, OPTIONS).steps)) == puzzle.solutions


@pytest.mark.parametrize("given", [0, 1, 6])
def test_it_ends_a_listing_that_has_stalled(given, runs, monkeypatch):
    with_pauses(monkeypatch, lambda k: 100 if k == given else 0)
    model = sc.parse(TRIPLES)
    assert sorted(model.points(threads=1)) == list(permutations(range(3)))
    assert runs[-1].enumerate_all_solutions and runs[-1].num_workers == 1
    assert not any(parameters.cp_model_presolve for parameters in runs)
    assert sorted(model.points(on=["x"], threads=1)) == [(0,), (1,), (2,)]


def test_it_joins_a_count(runs, first_in_line):
    assert sc.parse(TRIPLES).count(threads=1) == 6
    assert runs


def test_it_stays_out_while_points_come(runs, monkeypatch):
    with_pauses(monkeypatch, lambda k: 0.01 * 2**k)
    assert len(list(sc.parse(TRIPLES).points(threads=1))) == 6
    assert not runs


def test_it_stays_out_of_a_long_listing(runs):
    model = sc.Model()
    model.add(sc.all_different(model.naturals("x", 12, upper=11)))
    first, second = (list(islice(model.points(threads=threads), 100_000)) for threads in (1, 2))
    assert first == second
    assert not runs


@pytest.mark.parametrize("method", ["native", "slopes"])
def test_it_stays_out_under_another_method(method, runs, first_in_line):
    bounded = bounded_of(sc.parse(TRIPLES))
    assert len(rows_of(listing_search(bounded, None, OPTIONS._replace(method=method)))) == 6
    assert not runs
    assert len(rows_of(listing_search(bounded, None, OPTIONS))) == 6
    assert runs


def test_a_user_can_keep_it_out(runs, first_in_line, slopes):
    model = sc.parse(TRIPLES)
    assert model.count(method="native") == len(list(model.points(method="native"))) == len(model.solve()) == 6
    assert slopes("count", TRIPLES, "--method", "native")[:2] == (0, "6\n")
    assert slopes("solve", TRIPLES, "--limit", "9", "--method", "native")[0] == 0
    assert not runs
    with pytest.raises(sc.InputError, match="auto, native"):
        model.count(method="cp_sat")


def test_it_never_gets_an_opaque_condition(runs, first_in_line):
    stated = problem_of(sc.parse("x, y <= 2"))
    below = Opaque((0, 1), lambda x, y: x < y, (None, None), False, set(), 0)
    bounded = as_bounded(Problem(stated.variables, stated.constraints, (below,)), no_tick)
    assert sorted(rows_of(listing_search(bounded, None, OPTIONS))) == [(0, 1), (0, 2), (1, 2)]
    assert not runs


def tampered(monkeypatch, change):
    """`change(model, number)` comes before each run, and may return the status that the run is to report."""
    solve, numbers = cp_model.CpSolver.solve, iter(range(100))

    def faulty(solver, model, *arguments):
        claimed = change(model, next(numbers))
        status = solve(solver, model, *arguments)
        return status if claimed is None else claimed

    monkeypatch.setattr(cp_model.CpSolver, "solve", faulty)


def keep_first_at(model, value):
    model.add(model.get_int_var_from_proto_index(0) == value)


def test_a_later_turn_repeats_no_point(first_in_line, monkeypatch):
    def cut_short(model, number):
        if number < 2:
            keep_first_at(model, number)
        return cp_model.FEASIBLE if number < 2 else None

    tampered(monkeypatch, cut_short)
    assert sorted(sc.parse(TRIPLES).points(threads=1)) == list(permutations(range(3)))


def test_a_point_that_is_no_solution_is_not_listed(first_in_line, monkeypatch):
    tampered(monkeypatch, lambda model, _: model.proto.constraints.clear())
    assert sorted(sc.parse(TRIPLES).points(threads=1)) == list(permutations(range(3)))


def test_it_is_not_believed_if_it_drops_a_point_of_its_own(first_in_line, monkeypatch):
    def forgetful(model, number):
        keep_first_at(model, number)
        return None if number else cp_model.FEASIBLE

    tampered(monkeypatch, forgetful)
    assert sorted(sc.parse(TRIPLES).points(threads=1)) == list(permutations(range(3)))


def test_it_is_not_believed_if_it_drops_a_point_of_ours(monkeypatch):
    with_pauses(monkeypatch, lambda k: 100 if k == 5 else 0)
    tampered(monkeypatch, lambda model, _: keep_first_at(model, 0))
    with pytest.raises(sc.SlopesError, match="without a point"):
        list(sc.parse(TRIPLES).points(threads=1))


def test_it_waits_for_about_what_it_costs(monkeypatch):
    sparse, dense = bounded_of(sc.parse(TRIPLES)), bounded_of(market_split(0, 3, 20, 100)[0])
    assert cp_sat_contender(sparse, Target(), OPTIONS).clock < 0.01
    assert cp_sat_contender(dense, Target(), OPTIONS).clock > 0.1
    monkeypatch.delitem(sys.modules, "ortools.sat.python.cp_model")
    assert cp_sat_contender(sparse, Target(), OPTIONS).clock > tuning.work_of_importing


def test_a_small_question_imports_no_or_tools():
    script = (
        "import sys, slopes_constraints as sc; m = sc.Model(); x = m.booleans('x', 150);"
        "m.add(list(range(1, 151)) @ x <= 4000); m.maximize([j * 7 % 31 for j in range(150)]); m.first();"
        "next(m.points()); assert 'ortools' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", script], check=True)
