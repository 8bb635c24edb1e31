"""Search spaces give what exhaustive evaluation in plain Python gives, errors included.

SLOPES_DRAWS multiplies the number of spaces, for a longer run.
"""

import ast
import copy
import gc
import os
import pickle
import signal
import sys
import weakref
from itertools import islice, product
from math import inf, nan, prod
from random import Random

import constraint as host
import pytest
from slopes_constraints.adapters import python_constraint as adapter
from slopes_constraints.adapters.python_constraint import SlopesSolver
from slopes_constraints.adapters.python_constraint.formulas import formula_of
from slopes_constraints.adapters.python_constraint.tuning import tuning
from slopes_constraints.adapters.python_constraint.walking import Walk
from test_python_constraint import needs_version_2, problem_on

import slopes_constraints as sc
from slopes_constraints.native import core

pytestmark = pytest.mark.filterwarnings("ignore")

DRAWS = int(os.environ.get("SLOPES_DRAWS", 1))
HAS_STRINGS = hasattr(host, "ParallelSolver")

USUAL = [[1, 2, 4, 8, 16], [32, 16, 48], range(1, 5), range(4), range(-3, 3), [0, 1], [False, True], [6], [0]]
USUAL += [[-12, -5, 7], [0.5, 1.5, 2], [0.1, -0.75, 3.0]]
HUGE = [[2**63 - 1, -(2**63), -1], [2**53 + 1, 2**53, 3], [10**30, 2**32, 0], [inf, nan, 1e308]]
# These are never drawn with the huge, since a text can be multiplied.
ODD = [["rows", "", "tiles"], [None, 2], [0, False, -0.0]]
INTEGERS = [0, 1, -1, 2, -2, 3, -7, 10, 31, 62, 63, 64, True, False, 3037000499, 3037000500]
INTEGERS += [sign * (2**bits + k) for bits in (31, 32, 53, 62, 63) for k in (-1, 0, 1) for sign in (1, -1)]
FLOATS = [0.0, -0.0, 0.1, -0.1, 0.5, 1.0, -1.0, 2.5, -7.0, 1 / 3, 2.0**53, 2.0**63, -(2.0**63), 1e308, 5e-324]
EDGES = [*INTEGERS, *FLOATS, inf, nan, "", "a", "é", None]
ARITHMETIC = ["+", "-", "*", "/", "//", "%"]
BITS = ["&", "|", "^", ">>"]
COMPARISONS = ["==", "!=", "<", "<=", ">", ">="]
OPERATIONS = [f"x {sign} y" for sign in [*ARITHMETIC, *BITS, *COMPARISONS, "<<", "**", "and", "or"]]
OPERATIONS += ["min(x, y)", "max(x, y)", "-x", "abs(x)", "int(x)", "not x", "x in [y, 1]", "x if y else 2"]


def random_term(random, names, depth):
    if not depth:
        return random.choice(names if random.random() < 0.75 else ["1", "2", "3", "-4", "16", "0.5", "0"])
    a = random_term(random, names, depth - 1)
    b = random_term(random, names, random.randrange(depth))
    usual = [f"({a} {sign} {b})" for sign in [*ARITHMETIC, "*", "*", "+"]]
    rare = [f"min({a}, {b})", f"max([{a}, {b}, 2])", f"abs({a})", f"(-{a})", f"int({a})", f"({a} ** 2)"]
    rare += [f"(2 ** ({a} % 5 - 1))", f"({a} {random.choice(BITS)} {b})", f"({a} << 3)", f"round({a})"]
    rare += [f"({a} or {b})", f"({a} and {b})", f"({a} if {random_test(random, names, 0)} else {b})"]
    return random.choice(usual if random.random() < 0.65 else rare)


def random_test(random, names, depth):
    if depth and random.random() < 0.4:
        a = random_test(random, names, depth - 1)
        b = random_test(random, names, depth - 1)
        return random.choice([f"({a} or {b})", f"({a} or {b})", f"not ({a} and {b})"])
    a, b, c = (random_term(random, names, random.randint(0, depth)) for _ in range(3))
    sign, other = random.choices(COMPARISONS, k=2)
    rare = [f"{a} % {b} == 0", f"{a} {sign} {b} {other} {c}", f"{a} in (1, 4, {b})", f"{a} not in {{0, 2.0}}"]
    rare += [f"{a} != 'rows'", f"({a} == 1) + ({b} > 2) < 2"]
    return f"({a} {sign} {b})" if random.random() < 0.6 else f"(not not {random.choice(rare)})"


def words_of(text, names):
    return [name for name in names if name in {getattr(node, "id", 0) for node in ast.walk(ast.parse(text))}]


def space(domains, texts, as_strings=HAS_STRINGS, time_limit=60):
    problem = problem_on(SlopesSolver(time_limit), **domains)
    for text in texts:
        words = words_of(text, domains) or list(domains)
        problem.addConstraint(text if as_strings else eval(f"lambda {', '.join(words)}: {text}"), words)
    return problem


def evaluated(domains, texts):
    """Return the solutions, and the kinds of error at the assignments that nothing refuses."""
    tests = [eval(f"lambda {', '.join(domains)}: {text}") for text in texts]
    found = []
    errors = set()
    for values in product(*domains.values()):
        raised = set()
        for test in tests:
            try:
                if not test(*values):
                    break
            except Exception as error:
                raised.add(type(error))
        else:
            errors |= raised
            found.append(values)
    return found, tuple(errors)


def has_solutions_as_evaluated(domains, texts, as_strings, label):
    expected, errors = evaluated(domains, texts)
    problem = space(domains, texts, as_strings)
    if errors:
        with pytest.raises(errors):
            problem.getSolutions()
        return False
    found = problem.getSolutions()
    assert all(list(each) == list(domains) for each in found)
    assert sorted(repr(tuple(each.values())) for each in found) == sorted(map(repr, expected)), (label, texts)
    return bool(expected)


def is_rounded(text):
    """The library rounds a plain sum or product of floats, which other tests cover."""
    tree = ast.parse(text, mode="eval").body
    sides = [tree.left, *tree.comparators] if isinstance(tree, ast.Compare) else []
    return any(isinstance(side, ast.BinOp) and isinstance(side.op, ast.Add | ast.Mult) for side in sides)


@pytest.mark.parametrize("gives_up", [False, True])
def test_random_spaces(gives_up, monkeypatch):
    monkeypatch.setattr(Walk, "_pays", lambda *_: not gives_up)
    monkeypatch.setattr(tuning, "first_block", 2)
    monkeypatch.setattr(tuning, "largest_block", 20)
    monkeypatch.setattr(tuning, "few_dictionaries", 9)
    solved = 0
    for seed in range(700 * DRAWS):
        random = Random(seed)
        pool = [USUAL, USUAL + HUGE, USUAL + ODD][seed % 3]
        domains = {name: list(random.choice(pool)) for name in "abcdef"[: random.randint(1, 6)]}
        scopes = [random.choices(list(domains), k=3) for _ in range(random.randint(0, 3))]
        texts = [random_test(random, scope, 2) for scope in scopes]
        texts = [f"not not {text}" if is_rounded(text) else text for text in texts]
        solved += has_solutions_as_evaluated(domains, texts, HAS_STRINGS and seed % 4 > 0, seed)
    assert solved > 250 * DRAWS


@needs_version_2
def test_bounds_on_large_formulas_lose_nothing(monkeypatch):
    monkeypatch.setattr(Walk, "_pays", lambda *_: True)
    pool = [range(1, 9), range(-4, 4), range(8), [2**k for k in range(8)], [k / 10 for k in range(1, 9)]]
    pool += [range(-9, -1), [k / 4 - 1 for k in range(8)], [2**k + 1 for k in range(6, 54, 6)]]
    solved = 0
    for seed in range(150 * DRAWS):
        random = Random(seed)
        domains = {name: list(random.choice(pool)) for name in "abcd"}
        text = ""
        while len(words_of(text, domains)) < 4:
            text = f"not not {random_test(random, list(domains), random.randint(1, 3))}"
        solved += has_solutions_as_evaluated(domains, [text], True, seed)
    assert solved > 50 * DRAWS


@pytest.mark.parametrize("text", OPERATIONS)
def test_bounds_keep_every_value_and_every_error(text):
    """The wide variable comes last, so that the others are filtered by bounds."""
    pool = [(1, 2, 7), (-7, -2), (-3, -1, 2), (0, 3), (-2, 0), (0.1, 1.0), (-2.5, 0.3), (1, 1.0), (3,)]
    check = f"wide == 0 and ({text}) == z and x == x and y == y"
    formula, words = formula_of(ast.parse(check, mode="eval").body, ["x", "y", "z", "wide"])
    test = eval(f"lambda {', '.join(words)}: {check}")
    wide = tuple(range(2001))

    def count(xs, ys, z):
        given = {"x": xs, "y": ys, "z": (z,), "wide": wide}
        domains = tuple(given[word] for word in words)
        rules = ((range(4), formula, test),)
        return len(core.SpaceWalk(domains, rules, int).advance(99, inf)) // 4

    for xs, ys in product(pool, repeat=2):
        pairs, errors = evaluated({"x": xs, "y": ys}, [f"[{text}]"])
        if errors:
            with pytest.raises(errors):
                count(xs, ys, -999)
            continue
        values = [eval(text, {"x": x, "y": y}) for x, y in pairs]
        assert [count(xs, ys, z) for z in values] == list(map(values.count, values)), (xs, ys)


def test_bounds_spare_a_product_most_of_its_assignments():
    formula, words = formula_of(ast.parse("a * b * c * d * e <= 4", mode="eval").body, "abcde")
    domains = (tuple(range(1, 200)),) * 5
    rules = ((range(5), formula, None),)
    walk = core.SpaceWalk(domains, rules, int)
    assert len(walk.advance(1000, 1e9)) == len(words) * 26
    assert walk.is_finished and walk.tests_made < 10_000


@pytest.mark.parametrize("text", OPERATIONS)
def test_a_known_value_is_pythons(text):
    check = f"({text}) == z"
    function = eval(f"lambda x, y: {text}")
    known = 0
    for x, y in product(EDGES, repeat=2):
        if is_too_large(text, x, y):
            continue
        try:
            z = function(x, y)
        except Exception:
            assert natively(text, x=x, y=y) is None, (x, y)
            continue
        assert natively(text, x=x, y=y) in (None, bool(z)), (x, y)
        if (verdict := natively(check, x=x, y=y, z=z)) is not None:
            assert verdict, (x, y)
            known += 1
        # Only an integer can be shifted.
        assert natively(f"({text}) >> 0", x=x, y=y) is None or isinstance(z, int), (x, y)
    assert known > 150


def is_too_large(text, x, y):
    """Whether Python's value might fill the memory."""
    has_large = any(type(value) is int and value > 64 for value in (x, y))
    if text == "x * y":
        return has_large and str in (type(x), type(y))
    return text in ("x ** y", "x << y") and type(y) is int and y > 64


def natively(text, **values):
    """Return the truth of the text, or None if Python would be asked."""
    formula, words = formula_of(ast.parse(text, mode="eval").body, values)
    asked = []
    domains = tuple((values[word],) for word in words)
    rules = ((range(len(words)), formula, lambda *_: asked.append(True)),)
    rows = core.SpaceWalk(domains, rules, int).advance(1, 1e9)
    return None if asked else bool(rows)


@needs_version_2
@pytest.mark.parametrize(
    ("text", "error"),
    [
        ("x in (x, 1 // y)", ZeroDivisionError),
        ("min(x) > 0", TypeError),
        ("min([]) > x", ValueError),
        ("abs(x, y)", TypeError),
        ("x + missing", NameError),
        ("max(x, y) > max", TypeError),
        ("x in y", TypeError),
    ],
)
def test_what_only_looks_like_a_formula(text, error):
    problem = problem_on(SlopesSolver(), x=[1, 2], y=[0, 1], max=[3])
    problem.addConstraint(text)
    with pytest.raises(error):
        problem.getSolutions()


@needs_version_2
def test_a_formula_too_deep_for_the_native_code():
    text = " + ".join(["x", "y"] * 120) + " == 360"
    assert has_solutions_as_evaluated({"x": range(4), "y": range(4)}, [text], True, "deep")


def test_an_error_does_not_count_beside_a_group_without_solutions():
    domains = {"x": range(3), "y": range(3), **dict.fromkeys("abc", range(2))}
    assert space(domains, ["x % y == 0", "a + b + c > 3"]).getSolutions() == []


@needs_version_2
@pytest.mark.parametrize("values", [range(1, 13), range(-5, 7), [2**k for k in range(0, 48, 4)]])
def test_the_products_of_the_library(values):
    problem = problem_on(SlopesSolver(), **dict.fromkeys("abcd", values))
    problem.addConstraint(host.MaxProdConstraint(256), "abcd")
    problem.addConstraint(host.MinProdConstraint(2.5), "ab")
    problem.addConstraint(host.VariableMinProdConstraint("c", ["a", "d"]))
    expected = [p for p in product(values, repeat=4) if prod(p) <= 256 and p[0] * p[1] >= 2.5]
    found = sorted(tuple(each.values()) for each in problem.getSolutions())
    assert found == [(a, b, c, d) for a, b, c, d in expected if a * d >= c] != []


def test_a_walk_that_gives_up_after_some_solutions():
    domains = dict.fromkeys("abcde", range(400))
    found = space(domains, ["a + b + c + d + e == 3 or a + b + c + d + e == 1994"]).getSolutions()
    assert len(found) == len({tuple(each.values()) for each in found}) == 35 + 5


@pytest.mark.parametrize("names", [list("abcd"), [1, (2,), None, "d"], [f"x{k}" for k in range(40)]])
def test_each_solution_is_an_ordinary_dictionary_of_its_own(names):
    problem = host.Problem(SlopesSolver())
    problem.addVariables(names[:4], range(6))
    problem.addVariables(names[4:], ["same"])
    found = problem.getSolutions()
    plain = [dict(each.items()) for each in found]
    assert len(found) == 6**4 and {type(each) for each in found} == {dict}
    for solutions in found, plain:
        for k, each in enumerate(solutions):
            each[f"new{k % 50}"] = k
            if k % 2:
                each[names[1]] = each.pop(names[1])
            if k % 3:
                each.popitem()
    for each in found, copy.deepcopy(found), pickle.loads(pickle.dumps(found)):
        assert [list(solution.items()) for solution in each] == [list(solution.items()) for solution in plain]


class Token:
    pass


@pytest.mark.parametrize("error", [None, ValueError, KeyboardInterrupt])
def test_no_reference_is_lost_or_kept(error):
    token = Token()

    def test(x, y, z):
        if error and y == 900:
            raise error
        return str(z) != "1"

    problem = problem_on(SlopesSolver(), x=[token, None], y=range(1000), z=range(3), free=[token, 1])
    problem.addConstraint(test, "xyz")
    before = sys.getrefcount(token), sys.getrefcount(test)
    for _ in range(3):
        try:
            assert len(problem.getSolutions()) == 8000
        except (ValueError, KeyboardInterrupt) as raised:
            assert type(raised) is error
    gc.collect()
    assert (sys.getrefcount(token), sys.getrefcount(test)) == before


def test_a_cycle_through_a_solution_is_collected():
    token = Token()
    token.solution = problem_on(SlopesSolver(), x=range(999), y=[token]).getSolutions()[-1]
    reference = weakref.ref(token)
    del token
    gc.collect()
    assert reference() is None


def endless(time_limit):
    return space(
        dict.fromkeys("abcdefgh", range(1, 99)), ["a*b*c*d*e*f*g*h % 101 == 0"], time_limit=time_limit
    )


def test_the_time_limit_reaches_the_walk_and_the_dictionaries(monkeypatch):
    monkeypatch.setattr(Walk, "_pays", lambda *_: True)
    monkeypatch.setattr(tuning, "first_walk_work", inf)
    with pytest.raises(sc.LimitExceeded):
        endless(0.05).getSolution()
    with pytest.raises(sc.LimitExceeded):
        for _ in adapter.solutions(problem_on(**dict.fromkeys("abcdefghijkl", range(99))), time_limit=0.05):
            pass


def test_ctrl_c_reaches_the_walk(monkeypatch):
    monkeypatch.setattr(tuning, "first_walk_work", inf)
    before = signal.signal(signal.SIGVTALRM, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            signal.setitimer(signal.ITIMER_VIRTUAL, 0.05)
            endless(None).getSolution()
    finally:
        signal.signal(signal.SIGVTALRM, before)


def test_a_product_past_64_bits_is_lazy():
    domains = {f"x{k}": range(1, 101) for k in range(30)}
    problem = space(domains, [f"x{k} % x{k + 1} == 0" for k in range(0, 20, 2)])
    assert len({tuple(each.values()) for each in islice(problem.getSolutionIter(), 5000)}) == 5000
