"""Cross-validation by CP-SAT."""

import ast
import io
import json
import re
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import nullcontext
from dataclasses import replace
from functools import partial
from itertools import count
from multiprocessing import get_context
from pathlib import Path
from random import Random

import numpy as np
import pytest
from hypothesis import given, settings
from models import model_for, problems, seeded
from slopes_constraints.adapters import cpsat
from slopes_constraints.adapters.cpsat.proof import question
from slopes_constraints.adapters.cpsat.proof.tuning import tuning
from systems import EXAMPLE_1, EXAMPLE_3, EXAMPLE_5, magic_squares, matrices

import slopes_constraints as sc
from slopes_constraints.formats.text import parse
from slopes_constraints.model import model_of, problem_of
from slopes_constraints.problem import Problem


@pytest.mark.parametrize("matrix", [EXAMPLE_1, EXAMPLE_3, EXAMPLE_5, magic_squares(4), [[1, 1]], [[0, 0]]])
def test_proves_the_right_basis(matrix):
    assert cpsat.verify_basis(matrix, sc.hilbert_basis(matrix)[::-1]).status == "proved"


@pytest.mark.parametrize("matrix", [EXAMPLE_3, [[7, 3, -5, -4]]])
def test_refutes_any_one_change(matrix):
    basis = sc.hilbert_basis(matrix).tolist()
    for i, row in enumerate(basis):
        rest = basis[:i] + basis[i + 1 :]
        dropped = cpsat.verify_basis(matrix, rest)
        assert (dropped.status, dropped.witness, bool(dropped)) == ("refuted", tuple(row), False)
        for reason, claim in [
            ("not a solution", [*rest, [row[0] + 1, *row[1:]]]),
            ("not a solution", [*rest, [-x for x in row]]),
            ("not minimal", [*rest, [2 * x for x in row]]),
            ("repeats", [*basis, row]),
            ("not minimal", [*basis, np.add(row, basis[0]).tolist()]),
            ("zero", [*basis, [0] * len(row)]),
        ]:
            report = cpsat.verify_basis(matrix, claim)
            assert report.status == "refuted"
            assert reason in report.reason


@settings(seeded, max_examples=80)
@given(matrices())
def test_random_systems(matrix):
    basis = sc.hilbert_basis(matrix).tolist()
    assert cpsat.verify_basis(matrix, basis).status == "proved"
    if basis:
        dropped = basis.pop(len(basis) // 2)
        assert cpsat.verify_basis(matrix, basis).witness == tuple(dropped)


@settings(seeded, max_examples=150)
@given(problems())
def test_random_models(problem):
    model = model_for(problem)
    solutions = model.solve()
    assert cpsat.verify_solutions(model, solutions).status == "proved"
    for role in "particular", "basis", "free":
        rows = getattr(solutions, role)
        changes = [np.delete(rows, len(rows) // 2, axis=0), np.vstack([rows, rows[:1]])] if len(rows) else []
        for changed in changes + [2 * rows] * (role != "particular" and len(rows) > 0):
            assert cpsat.verify_solutions(model, replace(solutions, **{role: changed})).status == "refuted"


@pytest.mark.parametrize("way", ["clauses", "splitting", "halving", "no rays"])
def test_no_spoiled_claim_is_accepted(way, monkeypatch):
    if way in ("splitting", "halving"):
        monkeypatch.setattr(tuning, "few_rows_inside", 0)
    if way == "halving":
        ask, turns = question.Asker.point_in, count()

        def often_slow(*arguments, **options):
            if not options and next(turns) % 4 == 0:
                raise question.TooSlow
            return ask(*arguments, **options)

        monkeypatch.setattr(question.Asker, "point_in", often_slow)
    if way == "no rays":
        monkeypatch.setattr(tuning, "most_ray_work", 0)
    proved = 0
    for seed in range(25):
        random = Random(seed)
        matrix = [[random.randint(-7, 7) for _ in range(4 + seed % 2)] for _ in range(1 + seed % 2)]
        basis = sc.hilbert_basis(matrix).tolist()
        assert cpsat.verify_basis(matrix, basis, threads=1), seed
        if not basis:
            continue
        proved += 1
        row, other = random.choice(basis), random.choice(basis)
        rest, total = [each for each in basis if each != row], np.add(row, other).tolist()
        assert cpsat.verify_basis(matrix, rest, threads=1).witness == tuple(row), seed
        for claim in [], [*basis, row], [*basis, total], [*rest, total], [*rest, [*row[:-1], row[-1] + 1]]:
            assert cpsat.verify_basis(matrix, claim, threads=1).status == "refuted", seed
    assert proved > 15


S = [[101, -211, 307, -401, 53], [79, 97, -129, 154, -233]]


@pytest.mark.parametrize(
    "kind", [None, ThreadPoolExecutor, partial(ProcessPoolExecutor, mp_context=get_context("spawn"))]
)
def test_boxes_are_shared_out(kind, monkeypatch):
    monkeypatch.setattr(tuning, "first_turn", 0)
    basis = sc.hilbert_basis(S).tolist()
    with kind(2) if kind else nullcontext() as executor:
        assert cpsat.verify_basis(S, basis, threads=2, executor=executor)
        dropped = basis.pop(100)
        assert cpsat.verify_basis(S, basis, threads=2, executor=executor).witness == tuple(dropped)


@pytest.mark.parametrize("threads", [1, 2])
def test_a_stopped_proof_says_how_far_it_came(threads):
    matrix = [[7, 19, 47, 36, 37, 15, 4, 25, 9, 55, 45, 3, -61]]
    basis = sc.hilbert_basis(matrix)

    def stop_with(error):
        def progress(report):
            if report.phase == "proving" and report.solutions:
                raise error

        return cpsat.verify_basis(matrix, basis, None, threads=threads, progress=progress)

    report = stop_with(sc.LimitExceeded("time_limit", "time is up"))
    assert report.status == "unknown" and re.search(r"of 8,245 rows reached.*about .* s", report.reason)
    with pytest.raises(KeyboardInterrupt):
        stop_with(KeyboardInterrupt())


def test_unknown_is_not_proved():
    huge = [[1, 10**30, -(10**30) - 1]]
    report = cpsat.verify_basis(huge, sc.hilbert_basis(huge))
    assert (report.status, bool(report), "too large" in report.reason) == ("unknown", False, True)
    assert cpsat.verify_basis(huge, []).status == "refuted"
    assert cpsat.verify_basis(EXAMPLE_5, sc.hilbert_basis(EXAMPLE_5), time_limit=0).status == "unknown"


def test_the_proof_imports_none_of_the_search():
    imported = {
        node.module
        for file in (Path(__file__).parents[2] / "adapters/cpsat/proof").glob("*.py")
        for node in ast.walk(ast.parse(file.read_text()))
        if isinstance(node, ast.ImportFrom) and (node.level > 1 or node.module.startswith("slopes"))
    }
    allowed = {"errors", "numerals", "matrices", "runs", "model", "answers", "problem"}
    assert imported == {f"slopes_constraints.{name}" for name in allowed}


def test_the_command(slopes, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = "3x + 2y = 5z + 1"
    for name in "a.json", "a.csv":
        slopes("solve", text, "-o", name)
        assert slopes("verify", text, name)[0] == 0
    assert slopes("verify", "a.json")[0] == slopes("verify", text)[0] == 0
    assert slopes("verify", "a.json", "--time-limit", "0")[0] == 5
    solutions = parse(text).solve()
    Path("a.json").write_text(sc.to_json(replace(solutions, particular=solutions.particular[1:])))
    assert slopes("verify", "a.json") == (
        4,
        "refuted: a solution is missing\nwitness: x = 0, y = 3, z = 1\n",
        "",
    )
    Path("p.mat").write_text("1 3\n1 1 -2\n")
    slopes("hilbert", "p")
    assert slopes("verify", "p")[0] == 0
    Path("p.hil").write_text("2 3\n2 0 1\n0 2 1\n")
    status, out, _ = slopes("verify", "p.mat", "p.hil", "--format", "json")
    assert (status, json.loads(out)["witness"]) == (4, [1, 1, 1])
    Path("basis.csv").write_text("z,x,y\n1,2,0\n1,0,2\n1,1,1\n")
    assert slopes("verify", "x + y = 2z", "basis.csv")[0] == 0
    assert slopes("verify", "x = y", "basis.csv")[0] == 1


@pytest.mark.parametrize("role", ["basis", "free"])
def test_directions_without_a_particular_row(role):
    model = sc.parse("integer x, y; 2x = 2y + 1")
    for row in [7, 1], [1, 1]:
        report = cpsat.verify_solutions(model, replace(model.solve(), **{role: np.array([row])}))
        assert (report.status, report.witness) == ("refuted", tuple(row))


GENERATED = [
    "amb_space 3\ncone 4\n1 0 1\n0 1 1\n-1 0 1\n0 -2 1",
    "amb_space 3\ncone 2\n1 2 3\n3 1 0",
    "amb_space 3\ncone 2\n1 0 0\n1 3 0\nsubspace 1\n1 1 2",
    "amb_space 2\nvertices 3\n0 0 1\n5 0 2\n1 7 3",
    "amb_space 2\nvertices 1\n1 1 2\ncone 2\n1 2\n2 1",
    "amb_space 3\ncone_and_lattice 3\n2 0 0\n1 3 0\n0 1 2",
    "amb_space 3\nlattice 2\n2 0 2\n0 3 3\noffset\n1 0 0",
    "amb_space 3\nsaturation 2\n2 0 2\n0 3 3",
]


@pytest.mark.parametrize("text", GENERATED)
def test_constraints_from_generators_are_checked(text):
    problem = problem_of(sc.read(io.StringIO(text), "normaliz"))

    right = model_of(problem).solve()
    assert cpsat.verify_solutions(model_of(problem), right)
    misstated = 0
    for hull in problem.hulls:
        others = tuple(c for c in problem.constraints if c not in hull.constraints)
        for k, c in enumerate(hull.constraints):
            rest = hull.constraints[:k] + hull.constraints[k + 1 :]
            for own in rest, (*rest, replace(c, rhs=c.rhs + 1)), (*rest, replace(c, rhs=c.rhs - 1)):
                model = model_of(
                    Problem(problem.variables, others + own, hulls=(replace(hull, constraints=own),))
                )
                if (wrong := model.solve()) != right:
                    misstated += 1
                    assert cpsat.verify_solutions(model, wrong).status == "refuted"
    assert misstated


def test_a_cone_with_more_constraints_and_variables():
    model = sc.cone([[1, 0], [1, 3]])
    model.add(model.variables[1] <= model.natural("y"))
    assert cpsat.verify_solutions(model, model.solve())
    assert cpsat.verify_solutions(sc.cone([[0, 0]]), sc.cone([[0, 0]]).solve())


def test_a_stored_cone_that_does_not_mark_its_facets():
    model = sc.cone([[1, 0], [1, 3]])
    model.add("x[1] <= x[0]")
    state = vars(model) | {"_generators": [[1, 0], [1, 3]]}
    del state["_hulls"]
    opened = object.__new__(sc.Model)
    opened.__setstate__(state)
    assert problem_of(opened).hulls == problem_of(model).hulls
