"""The CP-SAT adapter, against CP-SAT alone and against exhaustive search."""

import subprocess
import sys
from itertools import product
from random import Random

import pytest
from hypothesis import given, settings
from models import dot, least, model_for, problems, satisfies, seeded, solved
from ortools.sat.python import cp_model
from slopes_constraints.adapters import cpsat

import slopes_constraints as sc

DOMAINS = [range(5), range(5), range(-2, 3), range(1, 5), [0, 2, 4], [-1, 0, 3], [0, 3, 4], range(2)]


def solver_for(cp, callback=None):
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.enumerate_all_solutions = callback is not None
    return solver, solver.solve(cp, callback)


def enumerated(cp, variables):
    found = []

    class Collector(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self):
            found.append(tuple(map(self.value, variables)))

    assert solver_for(cp, Collector())[1] in (cp_model.OPTIMAL, cp_model.INFEASIBLE)
    return sorted(found)


def random_model(seed, enforced=False, nonlinear=False):
    """Return a CpModel, its variables, and its solutions by exhaustive search."""
    random, cp = Random(seed), cp_model.CpModel()
    domains = [*(list(random.choice(DOMAINS)) for _ in range(4)), [0, 1], [0, 1]]
    x = [
        cp.new_int_var_from_domain(cp_model.Domain.from_values(d), random.choice(["", "x", "y"]))
        for d in domains[:4]
    ]
    x += [cp.new_bool_var("p"), cp.new_bool_var("q")]
    planted, tests = [random.choice(domain) * (seed % 3 > 0) for domain in domains], []
    for kind in ["==", *random.choices(["==", "<=", ">=", "!=", "range"], k=random.randrange(3))]:
        row = [random.randint(-3, 3) for _ in x]
        rhs = dot(row, planted) + (random.random() < 0.1)
        allowed = {
            "==": [[rhs, rhs]],
            "<=": [[cp_model.INT_MIN, rhs]],
            ">=": [[rhs, cp_model.INT_MAX]],
            "!=": [[cp_model.INT_MIN, rhs], [rhs + 2, cp_model.INT_MAX]],
            "range": [[rhs - 1, rhs + 2]],
        }[kind]
        posted = cp.add_linear_expression_in_domain(dot(row, x), cp_model.Domain.from_intervals(allowed))
        when = random.choice([None, 0, 1]) if enforced and tests else None
        if when is not None:
            posted.only_enforce_if(x[4] if when else ~x[4])
        tests.append(
            lambda p, r=row, a=allowed, w=when: (
                w not in (None, p[4]) or any(lo <= dot(r, p) <= hi for lo, hi in a)
            )
        )
    post, test = random.choice(
        [
            (lambda: cp.add_bool_or([x[4], ~x[5]]), lambda p: p[4] or not p[5]),
            (lambda: cp.add_implication(x[4], x[5]), lambda p: p[5] or not p[4]),
            (lambda: cp.add_at_most_one([~x[4], ~x[5]]), lambda p: p[4] or p[5]),
            (lambda: cp.add_exactly_one([x[4], ~x[5]]), lambda p: p[4] == p[5]),
            (lambda: cp.add_bool_xor([x[4], ~x[5], x[5]]), lambda p: not p[4]),
            (lambda: cp.add_bool_and([~x[4]]), lambda p: not p[4]),
        ]
    )
    post()
    if nonlinear:
        cp.add_all_different(x[:2])
        tests.append(lambda p: p[0] != p[1])
    return cp, x, [p for p in product(*domains) if test(p) and all(check(p) for check in tests)]


@pytest.mark.parametrize("seed", range(60))
def test_reading_gives_the_same_solutions_and_changes_nothing(seed):
    cp, x, expected = random_model(seed)
    before, model = str(cp.proto), cpsat.from_cp_model(cp)
    solutions = model.solve()
    assert enumerated(cp, x) == sorted(model.points()) == sorted(solutions.points()) == expected
    assert [p for p in product(range(3), repeat=6) if p in solutions] == [
        p for p in expected if set(p) <= {0, 1, 2}
    ]
    assert str(cp.proto) == before


@pytest.mark.parametrize("seed", range(120))
def test_minimal_solutions(seed):
    cp, _, expected = random_model(seed, enforced=True)
    assert cpsat.minimal_solutions(cp).tolist() == least(filter(any, expected))


@pytest.mark.parametrize("seed", range(60))
def test_reformulation_keeps_solutions_and_optima(seed):
    cp, x, expected = random_model(seed, enforced=True, nonlinear=True)
    assert enumerated(cp, x) == enumerated(cpsat.reformulate(cp, everything=True), x) == expected
    weights = [3, -2, 1, 5, -4, 2]
    pick = max if seed % 2 else min
    (cp.maximize if seed % 2 else cp.minimize)(dot(weights, x) + 7)
    before = str(cp.proto)
    for model in cp, *(cpsat.reformulate(cp, method, everything=True) for method in ("lattice", "basis")):
        solver, status = solver_for(model)
        assert status == (cp_model.OPTIMAL if expected else cp_model.INFEASIBLE)
        if expected:
            assert tuple(map(solver.value, x)) in expected
            assert solver.objective_value == pick(dot(weights, p) + 7 for p in expected)
    assert str(cp.proto) == before


@settings(seeded, max_examples=120)
@given(problems())
def test_posting_cuts_off_no_solution(problem):
    expected = [p for p in product(range(-2, 3), repeat=len(problem[0])) if satisfies(problem, p)]
    cp = cp_model.CpModel()
    x = list(cpsat.post_model(cp, model_for(problem), lower=-2, upper=2).values())
    assert enumerated(cp, x) == expected
    cp = cp_model.CpModel()
    x = [cp.new_int_var(-2, 2, "") for _ in problem[0]]
    multipliers = cpsat.post_solutions(cp, solved(problem), x)
    assert sorted(set(enumerated(cp, x))) == expected
    for point in expected[-1:]:
        cpsat.add_hint(cp, x, expected[0], multipliers)
        cpsat.add_hint(cp, x, point, multipliers)
        solver = cp_model.CpSolver()
        solver.parameters.fix_variables_to_their_hinted_value = True
        solver.parameters.num_workers = 1
        assert (solver.solve(cp), tuple(map(solver.value, x))) == (cp_model.OPTIMAL, point)


def test_intervals_and_a_float_objective_survive():
    cp = cp_model.CpModel()
    x, y = cp.new_int_var(0, 30, "x"), cp.new_int_var(0, 30, "größe")
    cp.add(3 * x == 2 * y + 1)
    cp.add_no_overlap([cp.new_fixed_size_interval_var(start, 3, "") for start in (x, y)])
    cp.minimize(0.5 * x)
    solver, _ = solver_for(cpsat.reformulate(cp, everything=True))
    assert (solver.value(x), solver.value(y), solver.objective_value) == (7, 10, 3.5)


def test_other_constraints_are_refused_or_left_out_by_name():
    cp, x, _ = random_model(1, nonlinear=True)
    cp.add_reservoir_constraint([x[5]], [1], 0, 1)
    cp.new_fixed_size_interval_var(x[0], 2, "shift")
    for read in cpsat.from_cp_model, cpsat.minimal_solutions:
        with pytest.raises(sc.ModelError, match="reservoir"):
            read(cp)
    left_out = cpsat.from_cp_model(cp, skip_unsupported=True).left_out
    assert [name.split(" (")[0] for name in left_out] == ["reservoir", "interval"]


def test_holes_are_never_dropped():
    cp = cp_model.CpModel()
    x = [
        cp.new_int_var_from_domain(cp_model.Domain.from_intervals([[0, 0], [500, 10**6]]), name)
        for name in "abcd"
    ]
    cp.add(x[0] + x[1] == x[2] + 2 * x[3])
    assert [500, 0, 500, 0] in cpsat.minimal_solutions(cp, time_limit=60).tolist()
    with pytest.raises(sc.ModelError, match="on a leaves holes"):
        cpsat.post_model(cp_model.CpModel(), cpsat.from_cp_model(cp))


def test_refusals_leave_the_model_as_it_was():
    cp, other = cp_model.CpModel(), cp_model.CpModel()
    x, y = cp.new_int_var(0, 2**40, "x"), cp.new_int_var(0, 2**40, "y")
    stranger, before = other.new_int_var(0, 2**40, "x"), str(cp.proto)
    model = sc.Model()
    model.add(2**40 * model.natural("x") == (2**40 + 1) * model.natural("y"))
    for message, call in {
        "too large": lambda: cpsat.post_model(cp, model, [x, y]),
        "another CpModel": lambda: cpsat.post_solutions(cp, sc.solve("x = y"), [stranger, y]),
        "not a CP-SAT variable": lambda: cpsat.post_solutions(cp, sc.solve("x = y"), [x + 1, y]),
        "nothing bounds": lambda: cpsat.post_model(cp, model),
        "outside its domain": lambda: cpsat.add_hint(cp, [x, y], [1, -1]),
        "choose lattice or basis": lambda: cpsat.reformulate(cp, "other"),
    }.items():
        with pytest.raises(sc.InputError, match=message):
            call()
    assert str(cp.proto) == before


@pytest.mark.parametrize(("adapter", "module"), [("cpsat", "ortools"), ("python_constraint", "constraint")])
def test_a_missing_extra_names_the_install_command(adapter, module):
    program = f"import sys; sys.modules[{module!r}] = None; import slopes_constraints.adapters.{adapter}"
    error = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True).stderr
    assert "MissingExtra" in error
    assert 'pip install "slopes-constraints[' in error


def test_holes_prune_the_listing(slopes, tmp_path):
    cp = cp_model.CpModel()
    cp.new_int_var_from_domain(cp_model.Domain.from_values([0, 1, 10**12]), "sparse")
    colours = [cp.new_int_var(0, 2, "") for _ in range(30)]
    for i, colour in enumerate(colours):
        for neighbour in colours[i + 1 : i + 3]:
            cp.add(colour != neighbour)
    solutions = cpsat.from_cp_model(cp).solve(time_limit=30)
    assert len(solutions.particular) == 3 * 6
    (path := tmp_path / "holes.json").write_text(sc.to_json(solutions))
    assert [5, *solutions.particular[0, 1:]] not in sc.from_json(path.read_text())
    assert "holes" in slopes("verify", str(path))[2]
