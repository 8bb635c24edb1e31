"""`cross_check` agrees where we are right, and catches each way of being wrong."""

from dataclasses import replace

import pytest
from cp_models import KINDS, may_fool_the_host, random_model
from hypothesis import given, settings
from models import model_for, problems, seeded
from ortools.sat.python import cp_model
from slopes_constraints.adapters import cpsat
from slopes_constraints.adapters.cpsat import comparison

import slopes_constraints as sc
from slopes_constraints.search import cp_sat, optimising


def statuses(report):
    return [each and each.status for each in (report.first, report.optimum, report.count, report.listing)]


def test_random_cp_models_and_their_restatements():
    for seed in (seed for seed in range(4 * len(KINDS)) if seed % 4):
        cp, x, _ = random_model(KINDS[seed // 4 % len(KINDS)], seed)
        cp.maximize(3 * x[0] - x[1] + 2 if seed % 2 else 0.5 * x[0] - 0.1 * x[2])
        before = str(cp.proto)
        assert may_fool_the_host(cp) or statuses(cpsat.cross_check(cp, threads=1)) == ["agreed"] * 4, seed
        assert cpsat.cross_check(cpsat.from_cp_model(cp), minimize=[1, -2, 3, 1, 0, -1], threads=1), seed
        assert str(cp.proto) == before


@settings(seeded, max_examples=60)
@given(problems())
def test_random_linear_models_never_differ(problem):
    model = model_for(problem)
    report = cpsat.cross_check(
        model, minimize=[1] * len(model.variables), max_points=300, time_limit=4, threads=1
    )
    assert "differing" not in statuses(report), str(report)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("maximize x/2; 3x + 5y <= 30; x != y mod 3", "aaaa"),
        ("integer x, y; min x; -5 <= x + y <= 5; -5 <= x - y <= 5", "aaaa"),
        ("boolean b; integer x, y; max y; 0 <= x + y <= 5; 0 <= x - y <= 5; y <= 0 if b", "aaaa"),
        ("min x; 2x + 4y = 7", "aaaa"),
        ("min x; x = 2y + 1", "auuu"),
        ("max x; x = 2y + 1", "auuu"),
        ("min x; x + y + z <= 1000", "aauu"),
        ("min x; x + y = 10^30", "uuuu"),
    ],
)
def test_what_can_be_decided(text, expected):
    report = cpsat.cross_check(sc.parse(text), max_points=500)
    assert "".join(status[0] for status in statuses(report)) == expected, str(report)
    assert bool(report) == (expected == "aaaa")


@pytest.mark.parametrize(
    ("name", "spoil", "question", "witness"),
    [
        ("first_point", lambda _: None, "first", {"x": 4, "y": 0}),
        ("first_point", lambda _: [1, 1], "first", {"x": 1, "y": 1}),
        (
            "optimum_of",
            lambda best: replace(best, value=2, point={"x": 2, "y": 3}),
            "optimum",
            {"x": 4, "y": 0},
        ),
        ("optimum_of", lambda best: replace(best, value=5), "optimum", {"x": 4, "y": 0}),
        ("lazy_points", lambda points: sorted(points)[1:], "listing", {"x": 0, "y": 6}),
        ("lazy_points", lambda points: [*points, (1, 1)], "listing", {"x": 1, "y": 1}),
        ("lazy_points", lambda points: [*points, (2, 3)], "listing", {"x": 2, "y": 3}),
        ("count_of", lambda count: count + 1, "count", None),
    ],
)
def test_a_wrong_answer_of_ours_is_caught(name, spoil, question, witness, monkeypatch):
    right = getattr(comparison, name)
    monkeypatch.setattr(comparison, name, lambda *arguments: spoil(right(*arguments)))
    model = sc.parse("3x + 2y = 12" + "; x >= 3" * (question == "first"))
    report = cpsat.cross_check(model, maximize="x")
    assert (getattr(report, question).status, getattr(report, question).witness) == ("differing", witness)
    assert not report and statuses(report).count("differing") == 1


def test_our_side_never_asks_cp_sat(monkeypatch):
    asked = []
    monkeypatch.setattr(
        optimising, "cp_sat_contender", lambda *given: asked.append(1) or cp_sat.cp_sat_contender(*given)
    )
    model = sc.parse("maximize 2x + 3y; 3x + 5y <= 11")
    assert cpsat.cross_check(model) and not asked
    assert model.optimize().value == 7 and asked


def test_bad_arguments_and_no_time():
    assert statuses(cpsat.cross_check(sc.parse("x + y = 5"), time_limit=0)) == [
        "undecided",
        None,
        "undecided",
        "undecided",
    ]
    for arguments in {"minimize": "x", "maximize": "x"}, {"max_points": -1}, {"minimize": "z"}:
        with pytest.raises(sc.InputError):
            cpsat.cross_check(sc.parse("x + y = 5"), **arguments)
    with pytest.raises(sc.InputError):
        cpsat.cross_check(cp_model.CpSolver())
