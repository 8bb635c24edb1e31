"""Every kind of CP-SAT constraint that is read, against CP-SAT and exhaustion; and what is reformulated."""

import pickle
import sys
from itertools import product
from pathlib import Path
from random import Random

import pytest
from cp_models import KINDS, may_fool_the_host, random_model
from models import dot, least
from ortools.sat.python import cp_model
from slopes_constraints.adapters import cpsat
from test_cpsat import enumerated, solver_for

import slopes_constraints as sc
from slopes_constraints.model import problem_of

sys.path.insert(0, str(Path(__file__).parents[2] / "benchmarks"))
import classics_cpsat as classics


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind(kind):
    for seed in range(30):
        cp, x, expected = random_model(kind, seed)
        model, weights = cpsat.from_cp_model(cp), [3, -2, 1, 5, -1, 2]
        assert sorted(model.points()) == expected, seed
        if "inverse(" not in (text := str(model)) and "circuit(" not in text:
            assert sorted(sc.parse(text).points()) == expected, seed
        assert model.count() == len(expected), seed
        assert model.minimize(weights).value == min((dot(weights, p) for p in expected), default=None), seed
        assert cpsat.minimal_solutions(cp).tolist() == least(filter(any, expected)), seed
        # It repeats solutions where an enforced constraint does not bind.
        assert may_fool_the_host(cp) or set(enumerated(cp, x)) == set(expected), seed


def test_the_objective_is_carried():
    for scale, state in product([1, 0.5], ["minimize", "maximize"]):
        cp = cp_model.CpModel()
        x, y = classics.integers(cp, 2, 0, 5)
        cp.add(x + y == 5)
        getattr(cp, state)(scale * (3 * x - y) + 10)
        best = cpsat.from_cp_model(cp).optimize()
        assert best.value == 10 + scale * (-5 if state == "minimize" else 15)


def test_text_may_replace_the_objective_once():
    cp = cp_model.CpModel()
    cp.minimize(cp.new_int_var(0, 5, "x"))
    model = pickle.loads(pickle.dumps(cpsat.from_cp_model(cp)))
    model.add("x >= 1")
    assert model.optimize().value == 1
    model.add("maximize: x")
    assert model.optimize().value == 5
    with pytest.raises(sc.ModelError, match="objective already"):
        model.add("minimize: x")


def test_its_own_comparisons_can_be_added():
    cp = cp_model.CpModel()
    x, y = classics.integers(cp, 2, 0, 4)
    model = cpsat.from_cp_model(cp)
    model.add(2 * x + 1 > y, [x != y + 1, x + 2 <= 5])
    model.add(each == 2 for each in [y])
    assert sorted(model.points()) == [(1, 2), (2, 2)]


def test_its_own_variables_stand_for_ours():
    cp = cp_model.CpModel()
    x, y = cp.new_int_var(0, 3, "same"), cp.new_int_var(0, 3, "same")
    on = cp.new_bool_var("")
    cp.add(x + y == 3)
    model = cpsat.from_cp_model(cp)
    assert sorted(model.points(on=[y], upper={x: 1})) == [(2,), (3,)]
    assert sorted(model.copy().points(on=y, lower={y: 3})) == [(3,)]
    assert model.maximize(2 * y - x + ~on).value == 7
    assert model.minimize({y: -1}).value == -3
    with pytest.raises(sc.InputError, match="another CpModel"):
        model.points(on=[cp_model.CpModel().new_int_var(0, 3, "other")])
    with pytest.raises(sc.InputError, match="newer"):
        model.points(on=[cp.new_int_var(0, 3, "late")])
    stored = pickle.loads(pickle.dumps(model))
    assert stored.count() == 8
    with pytest.raises(sc.InputError, match="give the variable's name"):
        stored.points(on=[x])


def test_a_product_with_a_number_is_linear():
    cp = cp_model.CpModel()
    x, y = classics.integers(cp, 2, 0, 5)
    cp.add_multiplication_equality(y, [x, 2])
    assert not problem_of(model := cpsat.from_cp_model(cp)).conditions
    assert sorted(model.points()) == [(0, 0), (1, 2), (2, 4)]


def test_an_invalid_model_is_refused_with_the_hosts_reason():
    cp = cp_model.CpModel()
    x, y = classics.integers(cp, 2, -5, 5)
    cp.add_division_equality(x, x, y)
    for read in cpsat.from_cp_model, cpsat.minimal_solutions, cpsat.reformulate, cpsat.cross_check:
        with pytest.raises(sc.ModelError, match=f"CP-SAT refuses this model: {cp.validate()[:20]}"):
            read(cp)


def test_long_tables_and_lists():
    size = 20_000
    cp = cp_model.CpModel()
    index, value, other = classics.integers(cp, 3, 0, size)
    cp.add_element(index, [k * 7 % size for k in range(size)], value)
    cp.add_allowed_assignments([value, other], [(k, k * k % size) for k in range(size)])
    cp.add(other == 9)
    expected = [(k, k * 7 % size, 9) for k in range(size) if (k * 7) ** 2 % size == 9]
    assert sorted(cpsat.from_cp_model(cp).points()) == expected


def test_the_objectives_domain_counts():
    for sign in 1, -1:
        cp = cp_model.CpModel()
        x, y = classics.integers(cp, 2, 0, 5)
        cp.add(x + y == 5)
        (cp.minimize if sign > 0 else cp.maximize)(x + 10)
        cp.proto.objective.domain.extend(sorted([2 * sign, 3 * sign]))
        assert sorted(cpsat.from_cp_model(cp).points()) == [(2, 3), (3, 2)]
        assert solver_for(cp)[0].value(x) == (2 if sign > 0 else 3)


def test_a_negative_dividend():
    cp = cp_model.CpModel()
    cp.add_modulo_equality(0, cp.new_int_var(-5, 5, "n"), 4)
    assert sorted(cpsat.from_cp_model(cp).points()) == [(-4,), (0,), (4,)]


@pytest.mark.parametrize(
    "build",
    [classics.least_assignment, classics.least_golomb_ruler, classics.cp_is_fun, classics.exact_knapsack],
)
def test_what_would_not_gain_is_left_alone(build):
    build(cp := cp_model.CpModel())
    assert str(cpsat.reformulate(cp).proto) == str(cp.proto)
    assert {decision.is_rewritten for decision in cpsat.explain_reformulation(cp)} == {False}


@pytest.mark.parametrize("build", [classics.least_of_s, classics.infeasible_knapsack, classics.market_split])
def test_hard_equations_are_rewritten(build):
    build(cp := cp_model.CpModel())
    (decision,) = cpsat.explain_reformulation(cp)
    assert str(decision).startswith("rewrites constraints 0")
    assert len(cpsat.reformulate(cp).proto.variables) > len(cp.proto.variables)


@pytest.mark.parametrize(("method", "height", "width"), [("lattice", 7, 60), ("basis", 1, 6)])
def test_a_hint_reaches_the_new_variables(method, height, width):
    random, cp = Random(width), cp_model.CpModel()
    x, point = classics.integers(cp, width, 0, 1), random.choices([0, 1], k=width)
    for row in (random.choices(range(1, 100), k=width) for _ in range(height)):
        cp.add(dot(row, x) == dot(row, point))
    cpsat.add_hint(cp, x, point)
    clone = cpsat.reformulate(cp, method, everything=method == "basis")
    assert len(clone.proto.solution_hint.vars) == len(clone.proto.variables) > width
    solver = cp_model.CpSolver()
    solver.parameters.fix_variables_to_their_hinted_value = True
    assert (solver.solve(clone), list(map(solver.value, x))) == (cp_model.OPTIMAL, point)


def test_a_clone_takes_the_originals_variables():
    cp = cp_model.CpModel()
    x = classics.integers(cp, 2, 0, 9)
    cp.add(x[0] + x[1] == 9)
    clone = cp.clone()
    cpsat.add_hint(clone, x, [3, 6])
    cpsat.post_model(clone, sc.parse("2a = b"), x)
    assert list(clone.proto.solution_hint.values) == [3, 6] and enumerated(clone, x) == [(3, 6)]
