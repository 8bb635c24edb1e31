"""Functions, strings and decimals in python-constraint give what exhaustive search gives."""

import operator
import sys
from fractions import Fraction
from itertools import islice, pairwise, product
from math import prod
from pathlib import Path
from random import Random

import constraint as host
import numpy as np
import pytest
from listing_routes import route  # noqa: F401
from slopes_constraints.adapters import python_constraint as adapter
from slopes_constraints.adapters.python_constraint import SlopesSolver
from slopes_constraints.adapters.python_constraint.tuning import tuning
from test_python_constraint import listed, needs_version_2, problem_on

import slopes_constraints as sc

sys.path.insert(0, str(Path(__file__).parents[2] / "benchmarks"))
import classics_python_constraint as classics

TENTHS = [k / 10 for k in range(11)]
DOMAINS = [
    *(
        range(-3, 5),
        range(7),
        range(0, 20, 3),
        [-40, 0, 1, 2, 5000],
        [False, True],
        [2],
        [10**20, 10**20 + 1, 3],
    ),
    *(TENTHS[:7], [0.25, 0.5, 1, 2.75, -1.5], [0.1 + 0.2, 0.3, 1 / 3], list(np.arange(4))),
]


@pytest.fixture(autouse=True)
def trace_even_small_constraints(monkeypatch):
    monkeypatch.setattr(tuning, "few_pairs", 0)


def both_ways(domains, *constraints):
    """Return the solutions, which `solutions` and the solver must agree on."""
    problem = problem_on(SlopesSolver(60), **domains)
    for constraint in constraints:
        problem.addConstraint(*constraint)
    found = listed(adapter.solutions(problem, time_limit=60), domains)
    assert found == listed(problem.getSolutions(), domains)
    return found


def random_term(random, depth):
    if not depth:
        return random.choice([*"xyzxyz", "1", "2", "-3", "0.1", "2.5"])
    a, b, k = (
        random_term(random, depth - 1),
        random_term(random, random.randrange(depth)),
        random.choice([2, 3, -4]),
    )
    linear = [f"({a} + {b})", f"({a} - {b})", f"{k} * {a}", f"({a}) * 0.3", f"-{a}", f"({a}) / {k}"]
    pieces = [
        f"abs({a})",
        f"max({a}, {b})",
        f"({a}) % {k}",
        f"({a}) // {k}",
        f"round({a}, 1)",
        f"({a} > {b})",
    ]
    return f"({random.choice([*linear, *linear, *pieces, f'{a} * {b}', f'int({a})'])})"


def random_test(random, depth):
    if depth and random.random() < 0.6:
        a, b = random_test(random, depth - 1), random_test(random, depth - 1)
        return random.choice(
            [f"({a} and {b})", f"({a} and {b})", f"({a} or {b})", f"(not {a})", f"({a} if x else {b})"]
        )
    left, right = random_term(random, random.randrange(3)), random_term(random, random.randrange(2))
    return random.choice(
        [f"{left} {sign} {right}" for sign in ("==", "==", "!=", "<", "<=", ">", ">=")]
        + [f"{left} in (1, 4)"]
    )


@pytest.mark.filterwarnings("ignore")
def test_random_functions():
    sizes = set()
    for seed in range(1500):
        random = Random(seed)
        domains = {name: list(random.choice(DOMAINS[: 10 if seed % 2 else 6])) for name in "xyz"}
        tests = [eval(f"lambda x, y, z: {random_test(random, 2)}") for _ in range(random.randint(1, 2))]
        expected = sorted(p for p in product(*domains.values()) if all(test(*p) for test in tests))
        assert both_ways(domains, *((test, "xyz") for test in tests)) == expected, seed
        sizes.add(len(expected))
    assert len(sizes) > 100


def built_in_constraints(random):
    weights, bound, n = (
        random.choices([1, 2, -1, 0.5], k=3),
        random.choice([0, 2, 4, 1.5]),
        random.randint(0, 2),
    )
    yield host.AllDifferentConstraint(), lambda *v: len(set(v)) == 3
    yield host.AllEqualConstraint(), lambda *v: len(set(v)) == 1
    yield host.InSetConstraint([0, 2, 3, 0.5]), lambda *v: set(v) <= {0, 2, 3, 0.5}
    yield host.SomeInSetConstraint([0, 2], n), lambda *v: sum(x in (0, 2) for x in v) >= n
    yield host.SomeNotInSetConstraint([0, 2], n, True), lambda *v: sum(x not in (0, 2) for x in v) == n
    for kind, compare in ("Exact", operator.eq), ("Max", operator.le), ("Min", operator.ge):
        summed = getattr(host, f"{kind}SumConstraint")(bound, weights)
        yield summed, lambda *v, c=compare: c(round(sum(map(operator.mul, v, weights)), 10), bound)
        if multiplied := getattr(host, f"{kind}ProdConstraint", None):
            yield multiplied(bound), lambda *v, c=compare: c(round(prod(v), 10), bound)


def test_built_in_constraints():
    for seed in range(600):
        random = Random(seed)
        domains = {name: list(random.choice([*DOMAINS[:6], range(1, 5), *DOMAINS[7:]])) for name in "wxyz"}
        domains = domains if seed % 3 else dict.fromkeys(domains, domains["w"])
        problem, tests = problem_on(**domains), []
        for constraint, test in random.sample(list(built_in_constraints(random)), 2):
            places = random.choices(range(4), k=3) if seed % 5 == 0 else random.sample(range(4), 3)
            problem.addConstraint(constraint, ["wxyz"[j] for j in places])
            tests.append((test, places))
        expected = [
            p for p in product(*domains.values()) if all(test(*(p[j] for j in js)) for test, js in tests)
        ]
        assert listed(adapter.solutions(problem)) == sorted(expected), seed


def caught(x, y):
    try:
        return str(x) == "3"
    except Exception:
        return x + y == 1


def falls_through(x, y):
    if x + 2 * y == 9:
        return True
    return None


PRICES = {1: 5, 3: 7}


@pytest.mark.parametrize(
    "test",
    [
        lambda x, y: x + y == (4 if isinstance(x, int) else 5),
        lambda x, y: x + y == (4 if type(x) is int else 5),
        lambda x, y: x + y == (4 if type(x) == int else 5),  # noqa: E721
        lambda x, y: x + y == 4 if hasattr(x, "bit_length") else x == y,
        lambda x, y: x + y == len(str(x * 7)),
        lambda x, y: f"{x}{y}" == "12" or x + y == 9,
        lambda x, y: x + y == 5 if x is not y else True,
        lambda x, y: x + y == PRICES.get(x, 2),
        lambda x, y: x in {1, 2} or y == 0,
        lambda x, y: 0.1 * x + 0.2 * y == 0.9,
        lambda x, y: x / 49 * 49 == y,
        lambda x, y: x + 1e16 == y + 1e16,
        lambda x, y: x + 1e14 + y * 1e-3 == 1e14 + 2,
        lambda x, y: Fraction(1, 3) * x == y,
        lambda x, y: "ab"[x % 2] * y == "bb",
        lambda x, y: sum(1 for _ in range(x)) == y,
        caught,
        falls_through,
    ],
)
def test_functions_that_only_look_linear(test):
    expected = [p for p in product(range(9), repeat=2) if test(*p)]
    assert expected and both_ways(dict.fromkeys("xy", range(9)), (test, "xy")) == expected


def test_a_function_with_side_effects_sees_only_real_values():
    seen = []
    both_ways(dict.fromkeys("xy", range(20)), (lambda x, y: seen.append(x) or x + y == 3, "xy"))
    assert set(map(type, seen)) == {int}


def test_linear_parts_prune_wide_domains():
    def test(a, b, c, d):
        return (
            abs(100.07 * a + 100.09 * b + 100.37 * c - 300.53) < 1e-6 and (a + d) % 1000 == 7 and a * d < 2000
        )

    assert both_ways(dict.fromkeys("abcd", range(5000)), (test, "abcd")) == [(1, 1, 1, 6), (1, 1, 1, 1006)]


def test_an_earlier_constraint_guards_a_later_one():
    domains = dict.fromkeys("xyzw", range(9))
    guard, rest = (lambda x, y, z: x + y + z > 0 and y != 0, "xyz"), (host.ExactSumConstraint(9), "zw")
    divides = lambda x, y: x % y == 0, "xy"  # fmt: skip
    assert len(both_ways(domains, guard, divides, rest)) == 224
    assert len(both_ways(domains, (lambda y, z: str(y * z) != "0", "yz"), divides, rest)) == 224
    with pytest.raises(ZeroDivisionError):
        both_ways(domains, divides, rest)


def test_values_of_any_type():
    domains = {"a": ["red", "blue", None], "b": ["blue", "green", 3], "c": [[1], [2]], "n": range(30)}
    problem = problem_on(SlopesSolver(), **domains)
    problem.addConstraint(host.AllDifferentConstraint(), "ab")
    problem.addConstraint(lambda a, c, n: n == (c[0] if a is None else 20), "acn")
    found = problem.getSolutions()
    expected = [
        p for p in product(*domains.values()) if p[0] != p[1] and p[3] == (p[2][0] if p[0] is None else 20)
    ]
    assert sorted(map(repr, (tuple(each.values()) for each in found))) == sorted(map(repr, expected))


def test_a_users_own_class_prunes_partial_assignments():
    class Rising(host.Constraint):
        def __call__(self, variables, domains, assignments, forwardcheck=False):
            given = [assignments[name] - k for k, name in enumerate(variables) if name in assignments]
            return given == sorted(given)

    assert len(both_ways(dict.fromkeys("abcdefghijkl", range(13)), (Rising(),))) == 13


def test_independent_groups_and_a_lazy_first_solution():
    names = ["square", "tens", "root", "total", "left", "right", "twin"]
    problem = problem_on(**dict.fromkeys([*names, *"abcdefgh"], range(10, 1000)))
    problem.addConstraint(lambda square, tens: square == 10 * tens - 491, ["square", "tens"])
    problem.addConstraint(lambda square, root: square == root * root, ["square", "root"])
    problem.addConstraint(lambda t, a, b, w: t == a + b and b == t - w and w == 351 - 2 * a, names[3:])
    found = list(islice(adapter.solutions(problem, time_limit=60), 3000))
    assert len({tuple(each.values()) for each in found}) == 3000
    assert all(each["square"] == each["root"] ** 2 and each["left"] == 117 for each in found)


def test_a_slow_function_meets_the_time_limit():
    problem = problem_on(SlopesSolver(time_limit=0.2), **dict.fromkeys("abcdefgh", range(50)))
    problem.addConstraint(lambda *values: str(values) == "")
    with pytest.raises(sc.LimitExceeded):
        problem.getSolution()


@pytest.mark.parametrize(
    ("name", "count"), [("magic_square_4", 7040), ("coins", 105), ("rising_sum", 55), ("queens", 352)]
)
def test_classic_models(name, count):
    getattr(classics, name)(problem := host.Problem(SlopesSolver(120)))
    assert len(problem.getSolutions()) == count


def test_minimal_solutions_of_a_function():
    problem = problem_on(**dict.fromkeys("xyz", range(3000)))
    problem.addConstraint(lambda x, y, z: 6 * x + 10 * y == 15 * z, "xyz")
    assert listed(adapter.minimal_solutions(problem, time_limit=60), "xyz") == [(0, 3, 2), (5, 0, 2)]


@needs_version_2
@pytest.mark.parametrize(
    ("domains", "text", "count"),
    [
        (dict.fromkeys("xyz", TENTHS), "x + y + z == 1", 66),
        (dict.fromkeys("xyz", TENTHS), "x + y == z", 66),
        (dict.fromkeys("xy", TENTHS), "0.3 >= x + y", 10),
        (dict.fromkeys("xy", TENTHS), "x * y == 0.06", 4),
        (dict.fromkeys("xy", TENTHS), "x + 2 * y == 0.3", 1),
        (dict.fromkeys(["lambda", "mu"], range(3)), "lambda + mu == 2", 3),
        (dict.fromkeys(["class", "in_"], range(3)), "class + in_ >= 3", 3),
        (dict.fromkeys("xyz", range(3)), "x != y != z", 6),
        (dict.fromkeys("xyzw", range(3)), "x != y != z", 36),
        ({"x": ["x", "y"], "y": range(2)}, "x == 'y' and y > 0", 1),
    ],
)
def test_strings_as_the_library_reads_them(domains, text, count):
    assert len(both_ways(domains, (text,))) == count


def test_chains_of_alike_lambdas_keep_their_own_constants():
    steps = [(lambda a, b, k=k: b == a + k, pair) for k, pair in enumerate(pairwise("abcd"))]
    assert both_ways(dict.fromkeys("abcd", range(4)), *steps) == [(0, 0, 1, 3)]
