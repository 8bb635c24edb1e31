"""The triangulation method against the others, and its native loops against its plain form."""

import logging
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from random import Random

import numpy as np
import pytest
from flint import fmpz_mat
from hypothesis import given, settings, strategies as st
from models import cone_model, cut_cube, polytope_facets
from systems import bounded_matrices, digest, known_bases, partitions, within

import slopes_constraints as sc
from slopes_constraints.answers.routes import running
from slopes_constraints.answers.tuning import tuning as answers_tuning
from slopes_constraints.engine import methods, rivals
from slopes_constraints.engine.presolve import presolve_system
from slopes_constraints.engine.spread import simplices as spread
from slopes_constraints.engine.triangulation import plain, plan as planning
from slopes_constraints.engine.triangulation.cone import LatticeCone, cone_of_block
from slopes_constraints.engine.tuning import tuning as engine_tuning
from slopes_constraints.geometry.lattice import identity
from slopes_constraints.geometry.rays import rays_of_forms
from slopes_constraints.geometry.sparse import terms_of
from slopes_constraints.native import core
from slopes_constraints.runs.budget import Budget
from slopes_constraints.runs.ticks import no_tick

INSTRUCTION_SETS = range(core.best_instructions() + 1)


def basis(matrix, method="triangulation", **options):
    return sc.hilbert_basis(matrix, method, **options).tolist()


def overflow(*_):
    raise OverflowError


def planned(forms, bounds=()):
    size = len(forms[0])
    return planning.plan_triangulation(LatticeCone(forms, list(bounds), identity(size), size), no_tick)


def native(plan, bits=32, instructions=0, threads=1, share=0, shares=1):
    rows, stop = core.parallelepiped_points(
        plan.simplices, share, shares, bits, instructions, Budget(), threads
    )
    assert stop is None
    return rows


@st.composite
def cones(draw):
    """Forms that are positive on the vector of ones, with a pointed cone, and a bound on some of them."""
    random = draw(st.randoms(use_true_random=True))
    size = random.randint(2, 4)
    reach = {2: 300, 3: 12, 4: 3}[size]
    forms = []
    while len(forms) < size + random.randint(0, 3) or fmpz_mat(forms).rank() < size:
        scale = random.choice([1, 1, 2, 4])  # so that some groups are not cyclic
        form = [random.randint(-reach, reach) // scale * scale for _ in range(size)]
        forms += [form] * (sum(form) > 0)
    return forms, [[*form, random.choice([0, 1, 1, 5, 40])] for form in forms if random.random() < 0.15]


@given(cones(), st.sampled_from([0, 3, 1500]))
@settings(max_examples=150)
def test_the_native_loops_agree_with_the_plain_form(cone, least_saving):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(engine_tuning, "least_saving", least_saving)
        plan = planned(*cone)
    assert sorted(plan.rays) == sorted(rays_of_forms(cone[0]))
    expected = sorted(plain.plain_basis(plan.cone, plan.rays, no_tick))
    for bits, instructions in (64, 0), *((32, instructions) for instructions in INSTRUCTION_SETS):
        assert sorted(native(plan, bits, instructions).tolist()) == expected


@given(bounded_matrices(max_rows=3, max_width=6, size=5), st.sampled_from([0, 100]))
def test_the_plain_form_agrees_with_slopes(case, least_saving):
    matrix, upper = case
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(core, "rays_of_forms", overflow)
        patch.setattr(core, "plan_triangulation", overflow)
        patch.setattr(engine_tuning, "least_plain_saving", least_saving + 10)
        patch.setattr(engine_tuning, "least_plain_room", 20)
        assert basis(matrix, upper=upper) == basis(matrix, "slopes", upper=upper)


@given(bounded_matrices(max_rows=3, max_width=7, size=12))
@settings(max_examples=150)
def test_large_determinants_are_subdivided(case):
    matrix, upper = case
    whole = basis(matrix, "completion")
    assert basis(matrix) == whole
    assert basis(matrix, upper=upper) == within(whole, upper)


def test_known_bases():
    assert [c["name"] for c in known_bases() if digest(basis(c["matrix"])) != c["digest"]] == []


@pytest.mark.parametrize("bits", [20, 29, 30, 31, 32, 45, 60, 61, 62, 63, 64, 130])
def test_a_sheared_cone_has_the_sheared_basis(bits):
    """The numbers pass each width of arithmetic, while the determinants stay small."""
    forms, shear = polytope_facets(Random(1), 3, 7, 5), 2**bits - 3
    expected = [
        [x - shear * t, y, z, t] for x, y, z, t in cone_model(forms).solve("completion").basis.tolist()
    ]
    sheared = cone_model([[a, b, c, d + shear * a] for a, b, c, d in forms])
    assert sheared.solve("triangulation").basis.tolist() == sorted(expected)


def test_the_points_are_the_sum_of_the_determinants():
    cube = [[*row, 0] for row in identity(3)] + [[*(-a for a in row), 7] for row in identity(3)]
    plan = planned(cube)
    assert plan.points == 6 * 7**3
    assert len(native(plan)) == 8**3


def test_threads_and_shares_cut_a_simplex_in_the_same_places():
    plan = planned(polytope_facets(Random(3), 5, 11, 16))
    assert plan.points > 2**20
    expected = sorted(native(plan).tolist())
    assert sorted(native(plan, threads=3).tolist()) == expected
    candidates = np.vstack([native(plan, share=share, shares=3) for share in range(3)])
    for shares in 1, 4:
        kept = [
            spread.irreducible_share(plan.simplices, candidates, i, shares, 2, Budget())
            for i in range(shares)
        ]
        assert sorted(np.vstack(kept).tolist()) == expected


def test_any_degree_and_any_interior_point_give_the_same_basis(monkeypatch):
    monkeypatch.setattr(engine_tuning, "least_saving", 1e18)  # the seeds of a subdivision depend on the point
    plan = planned(cut_cube(Random(2), 3, 9, 6))
    other = replace(
        plan.simplices,
        degree=plan.simplices.facets.sum(axis=0, keepdims=True),
        inside=plan.simplices.inside + 3 * plan.simplices.generators[:1],
    )
    assert sorted(native(replace(plan, simplices=other)).tolist()) == sorted(native(plan).tolist())


@pytest.mark.parametrize("shared_candidates", [0, 10**9])
@pytest.mark.parametrize("method", ["auto", "triangulation"])
def test_an_executor_gets_the_simplices(method, shared_candidates, monkeypatch):
    monkeypatch.setattr(engine_tuning, "shared_candidates", shared_candidates)
    model = cone_model(polytope_facets(Random(4), 4, 12, 20))
    expected = model.solve(threads=1)
    with ThreadPoolExecutor(2) as pool:
        assert model.solve(method, executor=pool, time_limit=100) == expected
        standard = sc.hilbert_basis(model.standard_form().matrix, method, executor=pool, time_limit=100)
    assert len(standard) == len(expected.basis)


def test_many_facets_go_straight_to_the_triangulation(caplog):
    forms = polytope_facets(Random(5), 3, 14, 30)
    with caplog.at_level(logging.INFO, "slopes_constraints"):
        found = cone_model(forms).solve(time_limit=100).basis
    assert [record.getMessage().split()[0] for record in caplog.records] == ["triangulation"]
    grid = np.indices((31, 31, 31, 1)).reshape(4, -1).T + np.array([0, 0, 0, 1])
    assert found[found[:, -1] == 1].tolist() == grid[(grid @ np.array(forms).T >= 0).all(axis=1)].tolist()


def test_auto_hands_a_slow_block_over(caplog):
    matrix = cone_model(polytope_facets(Random(5), 3, 14, 40)).standard_form().matrix
    with caplog.at_level(logging.INFO, "slopes_constraints"):
        found = basis(matrix, "auto", time_limit=100)
    assert "triangulation takes over" in caplog.text
    assert found == basis(matrix)


def test_auto_goes_back_when_the_points_outgrow_the_machine(monkeypatch, caplog):
    monkeypatch.setattr(methods, "planning_share", lambda block: 1e9)
    monkeypatch.setattr(rivals, "patience", lambda plan: 0)
    monkeypatch.setattr(core, "parallelepiped_points", overflow)
    matrix = [[1009, 2003, 1511, -3001, -4001, -877]]
    with caplog.at_level(logging.INFO, "slopes_constraints"):
        assert basis(matrix, "auto") == basis(matrix, "completion")
    assert "triangulation takes over" in caplog.text


def test_a_plan_keeps_to_its_allowance():
    (block,) = presolve_system(map(terms_of, partitions(20)), 40, [None] * 40, no_tick).blocks
    cone = cone_of_block(block, no_tick)
    assert planning.plan_triangulation(cone, no_tick, 0.01) is None


def test_points_of_degree_one_count_before_the_end():
    model = cone_model(polytope_facets(Random(6), 3, 12, 3000))
    with pytest.raises(sc.LimitExceeded) as stop:
        model.solve("triangulation", max_solutions=1000, time_limit=100)
    rows = stop.value.partial.basis
    assert (stop.value.limit, len(np.unique(rows, axis=0))) == ("max_solutions", 1000)
    assert (rows[:, -1] == 1).all()


@pytest.mark.parametrize("threads", [1, 3])
def test_the_stream_reports_progress_and_stops(threads):
    model, seen = cone_model(polytope_facets(Random(7), 7, 12, 40)), []

    def note(report):
        seen.extend([report.fraction] * (report.phase == "triangulation" and report.fraction is not None))
        if len(seen) == 2:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        model.solve("triangulation", threads=threads, progress=note, time_limit=100)
    assert 0 <= seen[0] <= seen[1] < 1


def test_a_plan_that_is_too_costly_leaves_the_model_to_the_engine(monkeypatch):
    model = cone_model(cut_cube(Random(8), 2, 5, 4))
    expected = model.solve()
    monkeypatch.setattr(answers_tuning, "shortest_trial", 0)
    monkeypatch.setattr(running, "solve_planned", overflow)
    assert model.solve() == expected
