"""Random problems on values of many types give what exhaustive search gives, value for value.

SLOPES_DRAWS multiplies the number of problems, for a longer run.
"""

import operator
import os
from decimal import Decimal
from enum import IntEnum
from fractions import Fraction
from functools import reduce
from itertools import combinations, product
from math import inf, nan
from random import Random

import constraint as host
import numpy as np
import pytest
from listing_routes import route  # noqa: F401
from models import least
from slopes_constraints.adapters import python_constraint as adapter
from slopes_constraints.adapters.python_constraint import SlopesSolver
from slopes_constraints.adapters.python_constraint.tuning import tuning
from test_python_constraint import needs_version_2, problem_on

pytestmark = pytest.mark.filterwarnings("ignore")

DRAWS = int(os.environ.get("SLOPES_DRAWS", 1))


class Clock(int):
    """An integer with its own sum, and its own equality."""

    def __add__(self, other):
        return (int(self) + other) % 3

    def __eq__(self, other):
        return int(self) % 3 == other

    def __ne__(self, other):
        return int(self) % 3 != other

    def __hash__(self):
        return int(self) % 3

    def __repr__(self):
        return f"Clock({int(self)})"

    __radd__ = __add__


class Backwards(float):
    def __lt__(self, other):
        return float(self) > other

    def __mul__(self, other):
        return -float(self) * other

    def __repr__(self):
        return f"Backwards({float(self)})"


Level = IntEnum("Level", "LOW MIDDLE HIGH")

INTEGRAL = [
    *(range(-2, 3), range(4), [1, 2], [0, 2, 7], [False, True], [0, False, 1], [True, 1, 2, 0, False, -3]),
    *(np.arange(4), np.array([1, 2, 3], np.uint8), [1, np.int64(1), np.int32(1), 2], [2**53, 2**53 + 1, 1]),
    *(list(Level), [Clock(k) for k in range(5)], [Clock(1), 1, 2]),
]
# Their sums and products are exact, so that rounding changes nothing.
BINARY = [[0.5, 1.0, 1.5, 2.0, 3.0], [0.0, -0.0, 1.0], [1, 1.0, True, 2], [-1.5, 0, 2], np.arange(-1.0, 3.0)]
BINARY += [[np.float64(1), 1.0, 2, 0.5], [nan, 1.0, 2.0], [-inf, 0.0, inf], [1e6, 2e6, 1.0]]
NUMBERS = [
    *([Fraction(1), Fraction(2)], [Fraction(1, 2), Fraction(1, 3), 1], [Fraction(k) for k in range(4)]),
    *([Decimal(1), Decimal(2)], [Decimal("1.0"), Decimal("1.00"), Decimal("0.5")], [Decimal("NaN"), 1]),
    *(np.array([1, 2], np.float32), np.array([0.1, 0.5, 2], np.float32), np.array([0.1, 1], np.float16)),
    *([np.longdouble(1), np.longdouble(2)], [np.True_, np.False_], [1j, 1 + 0j, 2]),
    *([Backwards(1), Backwards(2), Backwards(0.5)], [np.float64(2**53), np.float64(1)]),
]
TENTHS = [[0.1, 0.2, 0.3, 0.5], [0.1 + 0.2, 0.3, 0.1], np.array([0.1, 0.2, 0.3]), [1 / 3, 2 / 3, 1]]
OTHERS = [["a", "b", ""], ["b", "a"], [None, 0, 1], [(0, 1), (False, True), (1, 2)], [None, "a", 1.0, (1,)]]
OTHERS += [[[1], [1.0], [2]], [(nan,), (1,)]]
WRAPPING = [np.array([100, 127, -128, 2], np.int8), np.array([200, 16, 1], np.uint8)]
EVERY = [*INTEGRAL, *BINARY, *NUMBERS, *TENTHS, *OTHERS]


@pytest.fixture(autouse=True)
def trace_even_small_constraints(monkeypatch):
    monkeypatch.setattr(tuning, "few_pairs", 0)


def random_domains(random, pool):
    few = [list(domain) for domain in random.choices([*pool, range(4), range(-2, 3)], k=random.randint(1, 3))]
    return {name: random.choice(few) for name in "xyz"}


def random_term(random, depth):
    if not depth:
        return random.choice([*"xyzxyzxyz", "1", "2", "0", "0.5"])
    a = random_term(random, depth - 1)
    b = random_term(random, random.randrange(depth))
    test = random_comparison(random, depth - 1)
    return random.choice(
        [f"({a} {sign} {b})" for sign in ("+", "+", "+", "-", "-", "*", "/", "//", "%", "&", "|", "^")]
        + [f"(-{a})", f"(+{a})", f"(~{a})", f"({a} ** 2)", f"({a} >> 1)", f"({a} % 2)", f"({a} // -2)"]
        + [f"abs({a})", f"min({a}, {b})", f"divmod({a}, 2)[1]", f"divmod({a}, {b})[0]", f"round({a})"]
        + [f"({test})", f"(~({test}))", f"(({test}) + ({a} < {b}))", f"({a} if {test} else {b})"]
    )


def random_comparison(random, depth):
    a = random_term(random, depth)
    b = random_term(random, random.randint(0, depth))
    sign = random.choice(["==", "==", "!=", "<", "<=", ">", ">="])
    rare = [f"{a} is None", f"{a} is not None", f"{a} in (1, 'a', {b})", f"{a} not in [0, None]"]
    rare += [f"{a} != 'a'", f"({a}, 1) {sign} ({b}, z)", f"0<{a}<={b}", f"{a} {sign} {b} == 1"]
    return f"{a} {sign} {b}" if random.random() < 0.75 else random.choice(rare)


def random_test(random):
    a = random_comparison(random, random.randrange(3))
    b = random_comparison(random, random.randrange(2))
    joined = [f"{a} and {b}", f"{a} or {b}", f"({a}) & ({b})", f"({a}) | ({b})", f"({a}) ^ ({b})"]
    return random.choice([a, a, a, f"not {a}", f"not ~({a})", f"~({a})", f"~({a}) & ({b})", *joined])


def differ(a, b):
    try:
        return b not in {a: None}
    except TypeError:
        return not (a is b or a == b)


def rounded(total):
    return round(total, 10) if isinstance(total, float) else total


def total_of(values, weights):
    """A sum of NumPy's integers does not wrap round."""
    is_whole = all(isinstance(x, np.integer) or type(x) in (int, bool) for x in values)
    if is_whole and all(type(w) is int for w in weights or ()):
        values = map(int, values)
    return rounded(reduce(operator.add, map(operator.mul, values, weights) if weights else values, 0))


def random_built_in(random):
    """Return one of the library's constraints, and its definition."""
    kind, compare = random.choice([("Exact", operator.eq), ("Max", operator.le), ("Min", operator.ge)])
    bound = random.choice([0, 2, 3, 4.0, 0.6, 2**53 + 2])
    weights = random.choice([None, None, [1, 2, 1], [1.0, 1, 1], [0.5, 1, 2]])
    choices = [
        (host.AllDifferentConstraint(), lambda *v: all(differ(a, b) for a, b in combinations(v, 2))),
        (host.AllEqualConstraint(), lambda *v: not any(x != v[0] for x in v[1:])),
        (
            getattr(host, f"{kind}SumConstraint")(bound, weights),
            lambda *v: compare(total_of(v, weights), bound),
        ),
        (host.SomeInSetConstraint([0, 1], 1, True), lambda *v: sum(x in [0, 1] for x in v) == 1),
    ]
    if multiplied := getattr(host, f"{kind}ProdConstraint", None):
        choices.append((multiplied(bound), lambda *v: compare(rounded(reduce(operator.mul, v, 1)), bound)))
    return random.choice(choices)


def search(domains, tests):
    """Return the solutions, and whether any test raises anywhere."""
    found = []
    raises = False
    for values in product(*domains.values()):
        point = dict(zip(domains, values, strict=True))
        verdicts = []
        for test, scope in tests:
            try:
                verdicts.append(bool(test(*(point[name] for name in scope))))
            except Exception:
                verdicts.append(False)
                raises = True
        if all(verdicts):
            found.append(point)
    return found, raises


def shown(solutions):
    return sorted(repr([solution[name] for name in "xyz"]) for solution in solutions)


def has_solutions_as_searched(domains, constraints, tests, label):
    """Compare both ways to ask. An error may stand for the answer only if some test does raise."""
    expected, raises = search(domains, tests)
    problem = problem_on(SlopesSolver(60), **domains)
    for constraint in constraints:
        problem.addConstraint(*constraint)
    for ask in problem.getSolutions, lambda: list(adapter.solutions(problem, time_limit=60)):
        try:
            found = ask()
        except (ArithmeticError, MemoryError, TypeError, ValueError):
            assert raises, (label, domains)
            return False
        assert shown(found) == shown(expected), (label, domains)
    return bool(expected)


def test_functions():
    solved = 0
    for seed in range(1200 * DRAWS):
        random = Random(seed)
        domains = random_domains(random, [*EVERY, *WRAPPING] if seed % 2 else [*INTEGRAL[:7], *BINARY])
        texts = [random_test(random) for _ in range(random.choice([1, 1, 2]))]
        tests = [(eval(f"lambda x, y, z: {text}"), "xyz") for text in texts]
        solved += has_solutions_as_searched(domains, tests, tests, (seed, texts))
    assert solved > 400 * DRAWS


def test_built_in_constraints():
    solved = 0
    for seed in range(1200 * DRAWS):
        random = Random(seed)
        domains = random_domains(random, [*EVERY, *WRAPPING])
        constraints, tests = [], []
        for _ in range(random.choice([1, 1, 2])):
            constraint, test = random_built_in(random)
            scope = random.choice(["xyz", "zyx", "xy", "yz", "xyx"])
            constraints.append((constraint, list(scope)))
            tests.append((test, scope))
        solved += has_solutions_as_searched(domains, constraints, tests, seed)
    assert solved > 400 * DRAWS


@needs_version_2
def test_strings():
    solved = 0
    for seed in range(1200 * DRAWS):
        random = Random(seed)
        domains = random_domains(random, [*INTEGRAL, *BINARY, *NUMBERS, *OTHERS] if seed % 2 else BINARY)
        a, b, c = random.choices(["x", "y", "z", "x", "y", "z", "-x", "2", "1.5"], k=3)
        operation = random.choice(["+", "-", "*", "/", "//", "%", "**"])
        sign = random.choice(["==", "!=", "<", "<=", ">", ">="])
        plain = [f"{a} {operation} {b} {sign} {c}", f"{c}{sign}{a}{operation}{b}", f"{a} {sign} {b}"]
        # A power of two huge integers would not end.
        is_huge = any(type(x) is int and x > 100 for values in domains.values() for x in values)
        text = random.choice(plain) if seed % 3 and not is_huge else random_test(random)
        test = eval(f"lambda x, y, z: {text}")
        solved += has_solutions_as_searched(domains, [(text,)], [(test, "xyz")], (seed, text))
    assert solved > 400 * DRAWS


@pytest.mark.parametrize("few", [0, 2000])
def test_minimal_solutions(few, monkeypatch):
    monkeypatch.setattr(tuning, "few_solutions", few)
    solved = 0
    for seed in range(150 * DRAWS):
        random = Random(seed)
        # Where the climb is forced, it refuses a domain as wide as 2^53 with LimitExceeded.
        domains = random_domains(random, [each for each in INTEGRAL if few or max(each) < 100])
        constraint, test = random_built_in(random)
        if seed % 2:
            constraint = test = eval(f"lambda x, y, z: {random_test(random)}")
        found, raises = search(domains, [(test, "xyz")])
        if raises:
            continue
        points = [tuple(map(int, solution.values())) for solution in found]
        lowest = least(filter(any, set(points)))
        expected = [solution for solution, point in zip(found, points, strict=True) if list(point) in lowest]
        problem = problem_on(**domains)
        problem.addConstraint(constraint, list("xyz"))
        assert shown(adapter.minimal_solutions(problem, time_limit=60)) == shown(expected), seed
        solved += bool(expected)
    assert solved > 50 * DRAWS
