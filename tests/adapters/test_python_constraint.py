"""The python-constraint adapter, in both versions of the library, against exhaustive search."""

import pickle
from contextlib import suppress
from itertools import islice, product
from operator import eq, ge, le
from random import Random

import constraint as host
import pytest
from hypothesis import given, settings
from listing_routes import route  # noqa: F401
from models import dot, least, model_for, problems, satisfies, seeded, solved
from slopes_constraints.adapters import python_constraint as adapter
from slopes_constraints.adapters.python_constraint import SystemConstraint
from slopes_constraints.adapters.python_constraint.tuning import tuning

import slopes_constraints as sc

S = [[101, -211, 307, -401, 53], [79, 97, -129, 154, -233]]
DOMAINS = [range(6), range(6), range(-2, 3), range(4, 0, -1), [0, 3, 6], [-1, 0, 3], [0, 1, 90], [2]]
SUMS = [(host.ExactSumConstraint, eq), (host.MaxSumConstraint, le), (host.MinSumConstraint, ge)]
NAMES = "wxyz"

needs_version_2 = pytest.mark.skipif(not hasattr(host, "ParallelSolver"), reason="python-constraint2 only")


def listed(solutions, names=NAMES):
    return sorted(tuple(solution[name] for name in names) for solution in solutions)


def problem_on(solver=None, **domains):
    problem = host.Problem(solver)
    for name, domain in domains.items():
        problem.addVariable(name, domain)
    return problem


def random_problem(seed):
    """Return it with the library's sums, and with plain functions, and its solutions by exhaustive search."""
    random = Random(seed)
    domains = {name: list(random.choice(DOMAINS)) for name in NAMES}
    problem, plain = problem_on(**domains), problem_on(**domains)
    planted, tests = [random.choice(domain) * (seed % 3 > 0) for domain in domains.values()], []
    for _ in range(random.randrange(1, 3)):
        (kind, compare), places = random.choice(SUMS), random.choices(range(4), k=3)
        row = [random.randint(-3, 3) for _ in places]
        rhs = dot(row, [planted[j] for j in places])
        ours = compare is eq and seed % 2
        problem.addConstraint(
            SystemConstraint([row], rhs) if ours else kind(rhs, row), [NAMES[j] for j in places]
        )
        tests.append(lambda *p, c=compare, r=row, js=places, b=rhs: c(dot(r, [p[j] for j in js]), b))
    for constraint, scope, test in random.sample(
        [
            (host.AllDifferentConstraint(), "wxz", lambda w, x, y, z: len({w, x, z}) == 3),
            (lambda x, y: x * y != 2, "xy", lambda w, x, y, z: x * y != 2),
            (lambda z: z != 1, "z", lambda w, x, y, z: z != 1),
            (host.NotInSetConstraint([3]), "wy", lambda w, x, y, z: 3 not in (w, y)),
        ],
        random.randrange(3),
    ):
        problem.addConstraint(constraint, list(scope))
        tests.append(test)
    for test in tests:
        plain.addConstraint(test, list(NAMES))
    return problem, plain, sorted(p for p in product(*domains.values()) if all(test(*p) for test in tests))


def test_solutions():
    for seed in range(300):
        problem, plain, expected = random_problem(seed)
        before = {name: list(domain) for name, domain in problem._variables.items()}
        assert listed(adapter.solutions(problem)) == listed(plain.getSolutions()) == expected, seed
        assert problem._variables == before


@pytest.mark.parametrize(("steps", "few"), [(0, 0), (20_000, 0), (20_000, 2000)])
def test_minimal_solutions(steps, few, monkeypatch):
    monkeypatch.setattr(tuning, "few_solutions", few)
    monkeypatch.setattr(tuning, "climb_steps", steps)
    for seed in range(200):
        problem, _, expected = random_problem(seed)
        assert list(map(list, listed(adapter.minimal_solutions(problem)))) == least(filter(any, expected)), (
            seed
        )


@settings(seeded, max_examples=100)
@given(problems())
def test_our_constraint_with_the_library_solvers(problem):
    model = model_for(problem)
    names = [variable.name for variable in model.variables]
    expected = [p for p in product(range(-3, 4), repeat=len(names)) if satisfies(problem, p)]
    assert listed(adapter.problem_from_model(model, -3, 3).getSolutions(), names) == expected
    constraint = pickle.loads(pickle.dumps(SystemConstraint(solved(problem))))
    for solver in None, host.BacktrackingSolver(False), host.RecursiveBacktrackingSolver():
        hosted = problem_on(solver, **dict.fromkeys(names, range(-3, 4)))
        hosted.addConstraint(constraint, names)
        assert listed(hosted.getSolutions(), names) == listed(adapter.solutions(hosted), names) == expected


def test_forward_checking_hides_values():
    domains = {name: host.Domain(range(10)) for name in "xyz"}
    constraint = SystemConstraint([[1, 2, -4]], 1)
    assert constraint("xyz", domains, {"x": 9}, None)
    assert len(domains["y"]) == 10
    assert constraint("xyz", domains, {"x": 9}, True)
    assert (domains["y"], domains["z"]) == ([0, 2, 4, 6, 8], [2, 3, 4, 5, 6])
    assert not constraint("xyz", domains, {"x": 2})


def test_other_kinds_of_variable_keep_working():
    problem = problem_on(x=range(4), y=range(4), colour=["red", "blue"], share=[0.5, 1.0], tag=[None])
    problem.addConstraint(host.ExactSumConstraint(0, [1, -1]), ["x", "y"])
    problem.addConstraint(host.MaxSumConstraint(2.5), ["x", "share"])
    problem.addConstraint(lambda x, colour: (x % 2 == 0) == (colour == "red"), ["x", "colour"])
    names = ["x", "colour", "share"]
    expected = [(0, "red", 0.5), (0, "red", 1.0), (1, "blue", 0.5), (1, "blue", 1.0), (2, "red", 0.5)]
    assert listed(adapter.solutions(problem), names) == expected
    assert listed(adapter.minimal_solutions(problem), names) == expected[2:4]


def test_wide_domains_are_lazy():
    problem = problem_on(**dict.fromkeys("abcde", range(20_001)))
    for row in S:
        problem.addConstraint(host.ExactSumConstraint(0, row))
    assert len(set(listed(islice(adapter.solutions(problem, time_limit=60), 100), "abcde"))) == 100
    within = [tuple(row) for row in sc.hilbert_basis(S).tolist() if max(row) <= 20_000]
    assert listed(adapter.minimal_solutions(problem, time_limit=60), "abcde") == within


def test_a_linear_guard_protects_a_function():
    problem = problem_on(x=range(5))
    problem.addConstraint(host.MinSumConstraint(1), ["x"])
    problem.addConstraint(lambda x: 6 % x == 0, ["x"])
    assert listed(adapter.solutions(problem), "x") == [(1,), (2,), (3,)]


@pytest.mark.parametrize("kind", [host.MaxSumConstraint, host.ExactSumConstraint])
def test_a_hopeless_side_part_ends_the_search(kind):
    problem = problem_on(**dict.fromkeys("abcdefghij", range(10)), **dict.fromkeys("pqr", range(2)))
    problem.addConstraint(kind(45), list("abcdefghij"))
    problem.addConstraint(host.AllDifferentConstraint(), list("pqr"))
    assert list(adapter.solutions(problem, time_limit=30)) == []


@pytest.mark.parametrize("earlier", [False, True])
def test_the_library_prunes_nothing_from_our_solver(earlier):
    """Version 1.4 empties a domain of the first problem, and version 2 drops 0.1 from the second."""
    for domains, constraint, count in (
        (dict.fromkeys("xyz", range(1, 6)), host.ExactSumConstraint(0, [1, 1, -1]), 10),
        ({"x": [0.1, 0.0], "y": [0.2, 0.3]}, host.MaxSumConstraint(0.3), 3),
    ):
        problem = problem_on(**domains)
        problem.addConstraint(constraint)
        if earlier:
            with suppress(ValueError):  # Version 2.4 raises once it has emptied a domain.
                problem.getSolutions()
        problem.setSolver(adapter.SlopesSolver())
        assert len(problem.getSolutions()) == len(list(adapter.solutions(problem))) == count


def test_bad_input():
    problem = problem_on(x=range(3), y=[0.5])
    problem.addConstraint(SystemConstraint([[1, 1]]), ["x", "y"])
    with pytest.raises(sc.InputError, match="'y' has a value that is not an integer"):
        problem.getSolutions()
    with pytest.raises(sc.InputError, match="3 columns"):
        SystemConstraint([[1, 1, 1]]).preProcess(["x"], problem._variables, [], {})


@needs_version_2
@pytest.mark.parametrize(
    "text",
    [
        "2*x+3*y==z",
        "1<=x+y<=4",
        "-(x - 2**2*y) > z and x != y",
        "(x + y) % 3 == 1",
        "x % 3 == 4",
        "x*y == z",
        "x/2 < y or z in (1, 2)",
        "max(x, y) == z + 0.0",
        "1 > 2",
    ],
)
def test_strings(text):
    problem = problem_on(**dict.fromkeys("xyz", range(-3, 6)))
    problem.addConstraint(text)
    expected = [p for p in product(range(-3, 6), repeat=3) if eval(text, dict(zip("xyz", p, strict=True)))]
    assert listed(adapter.solutions(problem), "xyz") == expected


@needs_version_2
def test_a_variable_as_the_target_of_a_sum():
    problem = problem_on(**dict.fromkeys("xyz", range(-2, 4)))
    problem.addConstraint(host.VariableExactSumConstraint("z", ["x", "y"], [2, -1, 1]))
    problem.addConstraint(host.VariableMaxSumConstraint("x", ["y", "z"]))
    expected = [(x, y, z) for x, y, z in product(range(-2, 4), repeat=3) if 2 * x - y == z and y + z <= x]
    assert listed(adapter.solutions(problem), "xyz") == expected


@needs_version_2
@pytest.mark.filterwarnings("ignore")
def test_the_parallel_solver_in_process_mode():
    problem = problem_on(host.ParallelSolver(process_mode=True), **dict.fromkeys("xyz", range(6)))
    problem.addConstraint(SystemConstraint([[1, 1, -1]]), ["x", "y", "z"])
    assert len(problem.getSolutions()) == 21
