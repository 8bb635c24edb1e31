"""Every kind of CP-SAT constraint that is read, against CP-SAT and exhaustion; and what is reformulated."""

import sys
from itertools import product
from pathlib import Path
from random import Random

import pytest
from models import dot, least
from ortools.sat.python import cp_model
from slopes_constraints.adapters import cpsat
from slopes_constraints.adapters.cpsat import meanings
from slopes_constraints.adapters.cpsat.tuning import tuning
from test_cpsat import DOMAINS, enumerated, solver_for

import slopes_constraints as sc

sys.path.insert(0, str(Path(__file__).parents[2] / "benchmarks"))
import classics_cpsat as classics


def toward_zero(a, b):
    return abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1)


def kinds(cp, random):
    """Return pairs of what posts a constraint on three expressions, and what tests their values."""
    k, signed = random.randint(1, 3), random.choice([-3, -2, -1, 2, 3])
    rows = [tuple(random.choices(range(-1, 4), k=3)) for _ in range(random.choice([0, 8, 40]))]
    return [
        (lambda a, b, c: cp.add_all_different([a, b, c]), lambda *v: len(set(v)) == 3),
        (lambda a, b, c: cp.add(a + b != c), lambda a, b, c: a + b != c),
        (lambda a, b, c: cp.add(a + 2 * b <= c), lambda a, b, c: a + 2 * b <= c),
        (lambda a, b, c: cp.add_max_equality(a, [b, c, 1]), lambda a, b, c: a == max(b, c, 1)),
        (lambda a, b, c: cp.add_min_equality(a, [b, c]), lambda a, b, c: a == min(b, c)),
        (lambda a, b, c: cp.add_abs_equality(a, b - c), lambda a, b, c: a == abs(b - c)),
        (lambda a, b, c: cp.add_modulo_equality(a, b, k), lambda a, b, c: a == b - k * toward_zero(b, k)),
        (lambda a, b, c: cp.add_division_equality(a, b, signed), lambda a, b, c: a == toward_zero(b, signed)),
        (lambda a, b, c: cp.add_element(a, [2, c, 0], b), lambda a, b, c: 0 <= a < 3 and b == [2, c, 0][a]),
        (lambda *v: cp.add_allowed_assignments(v, rows), lambda *v: v in rows),
        (lambda *v: cp.add_forbidden_assignments(v, rows), lambda *v: v not in rows),
    ]


def random_model(seed):
    random, cp = Random(seed), cp_model.CpModel()
    domains = [*(list(random.choice([*DOMAINS, range(-5, 6)])) for _ in range(3)), [0, 1]]
    x = [
        *(cp.new_int_var_from_domain(cp_model.Domain.from_values(d), "") for d in domains[:3]),
        cp.new_bool_var("on"),
    ]
    points = list(product(*domains))
    for post, test in random.sample(kinds(cp, random), random.randint(1, 2)):
        places = random.sample(range(3), 3) if seed % 4 else random.choices(range(4), k=3)
        forms = [(j, *random.choice([(1, 0), (1, 0), (1, 0), (-1, 1), (2, -1)])) for j in places]
        posted, when = post(*(a * x[j] + b for j, a, b in forms)), random.choice([None, None, 0, 1])
        if when is not None:
            posted.only_enforce_if(x[3] if when else ~x[3])
        points = [p for p in points if when not in (None, p[3]) or test(*(a * p[j] + b for j, a, b in forms))]
    return cp, x, points


@pytest.mark.parametrize("radix", [True, False])
def test_every_kind(radix, monkeypatch):
    if not radix:
        monkeypatch.setattr(tuning, "small_table", 0)
        monkeypatch.setattr(meanings, "_LARGEST_RADIX", 0)
    for seed in range(1000 * radix, 1000 * radix + 300):
        cp, x, expected = random_model(seed)
        model, weights = cpsat.from_cp_model(cp), [3, -2, 1, 5]
        assert sorted(model.points()) == sorted(sc.parse(str(model)).points()) == expected, seed
        assert model.count() == len(expected), seed
        assert model.minimize(weights).value == min((dot(weights, p) for p in expected), default=None), seed
        assert cpsat.minimal_solutions(cp).tolist() == least(filter(any, expected)), seed
        # CP-SAT 9.15 lists points that break an enforced division of a variable into itself.
        assert not seed % 4 or enumerated(cp, x) == expected, seed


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
