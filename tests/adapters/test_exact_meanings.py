"""Inputs on which a shortcut would change python-constraint's answer, each with its right value."""

import copy
import pickle
from dataclasses import dataclass, field
from decimal import Decimal
from enum import IntEnum
from fractions import Fraction
from itertools import product
from math import nan

import constraint as host
import numpy as np
import pytest
from listing_routes import route  # noqa: F401
from sample_functions import ORDINARY, UNSAFE
from slopes_constraints.adapters import python_constraint as adapter
from slopes_constraints.adapters.python_constraint import SlopesSolver, SystemConstraint
from slopes_constraints.adapters.python_constraint.coding import Coding
from slopes_constraints.adapters.python_constraint.inspection import inspect_function
from slopes_constraints.adapters.python_constraint.tracing import Argument, trace
from test_odd_values import Clock, Level
from test_python_constraint import listed, needs_version_2, problem_on

HALVES = [0.5, 1.0, 1.5, 2.0, 3.0]


def shown(rows):
    return sorted(map(repr, rows))


def rows_of(domains, *constraints):
    """Return the solutions as text, which `solutions` and the solver must agree on."""
    problem = problem_on(SlopesSolver(60), **domains)
    for constraint in constraints:
        problem.addConstraint(*constraint)
    found = shown(tuple(each.values()) for each in problem.getSolutions())
    assert found == shown(tuple(each.values()) for each in adapter.solutions(problem, time_limit=60))
    return found


def searched(domains, test):
    return shown(point for point in product(*domains.values()) if test(*point))


@pytest.mark.parametrize("kind", [Fraction, Decimal, float, complex, np.float16, np.float32, np.float64])
def test_equal_values_of_different_types(kind):
    domains = {"x": [1, 2], "y": [kind(1), kind(2)]}
    assert rows_of(domains, (host.AllDifferentConstraint(),)) == shown([(1, kind(2)), (2, kind(1))])
    assert rows_of(domains, (host.AllEqualConstraint(),)) == shown([(1, kind(1)), (2, kind(2))])


@pytest.mark.parametrize(
    ("x", "y", "different", "equal"),
    [
        ([nan, 1.0], [nan, 1.0], 2, 1),
        ([0.1], [np.float32(0.1)], 1, int(np.float32(0.1) == 0.1)),
        ([[1], [2]], [[2], [1]], 2, 2),
        ([Clock(1), Clock(4)], [1, 4], 2, 2),
        ([0, False, 1], [0, False, 1], 4, 5),
    ],
)
def test_all_different_asks_a_dictionary_and_all_equal_does_not(x, y, different, equal):
    assert len(rows_of({"x": x, "y": y}, (host.AllDifferentConstraint(),))) == different
    assert len(rows_of({"x": x, "y": y}, (host.AllEqualConstraint(),))) == equal


def test_numpy_truth_values():
    domains = dict.fromkeys("xy", np.arange(30.0))
    assert len(rows_of(domains, (lambda x, y: not ~(x < y), "xy"))) == 435
    assert len(rows_of(domains, (lambda x, y: (x < 9) + (y < 9) == 1, "xy"))) == 459


@pytest.mark.parametrize("kind", [np.int64, np.float32])
def test_a_comparison_of_an_unknown_value_is_unknown(kind):
    domains = {"x": range(30), "y": list(map(kind, range(30)))}
    assert len(rows_of(domains, (lambda x, y: not ~(x < y), "xy"))) == 435


def test_numpy_doubles_still_prune():
    argument = Coding(list(np.arange(30.0)), has_integers=False).argument
    assert trace(lambda x, y: x < y, [argument] * 2).allowed
    domains = dict.fromkeys("abcdefgh", np.arange(300) / 10)
    assert len(rows_of(domains, (host.ExactSumConstraint(0.3),))) == 120


def test_an_unknown_value_may_extend_a_list():
    def test(x, items):
        first = second = []
        first += items
        return x == len(second)

    domains = {"x": range(99), "items": [(), (1, 2)]}
    assert rows_of(domains, (test, list(domains))) == shown([(0, ()), (2, (1, 2))])


def test_integers_with_their_own_arithmetic():
    domains = dict.fromkeys("xy", (Clock(1), Clock(2)))
    assert rows_of(domains, (host.ExactSumConstraint(0),)) == searched(domains, lambda x, y: x != y)
    problem = problem_on(x=list(Level), y=list(Level))
    problem.addConstraint(host.MinSumConstraint(5))
    assert listed(adapter.minimal_solutions(problem), "xy") == [(2, 3), (3, 2)]


def test_an_int_enum_prunes_unless_it_has_its_own_arithmetic():
    class Capped(IntEnum):
        ONE = 1
        TWO = 2

        def __radd__(self, other):
            return min(2, other + int(self))

    domains = dict.fromkeys("xy", tuple(Capped))
    assert len(rows_of(domains, (host.ExactSumConstraint(2),))) == 4
    numbers = list(IntEnum("Number", {f"N{k}": k for k in range(99)}))
    domains = dict.fromkeys("abcdefgh", numbers)
    for constraint in host.ExactSumConstraint(783), lambda *v: sum(v) == 783:
        found = rows_of(domains, (constraint,))
        assert len(found) == 8 and all(row.count("Number.N98") == 7 for row in found)


@dataclass(frozen=True)
class Tagged:
    number: int
    tag: str = field(default="", compare=False, repr=False)


@pytest.mark.parametrize(
    "twins",
    [
        [0, False, 1],
        [1, 1.0, np.int64(1), np.float64(1), Fraction(1)],
        [0.0, -0.0],
        [Decimal("1.0"), Decimal("1.00")],
        [(0, 1), (False, True)],
        [[0], [False]],
        [{"a": 0}, {"a": 0.0}],
        [Tagged(1, "a"), Tagged(1, "b")],
    ],
)
def test_twins_are_each_listed_and_repeats_once(twins):
    assert rows_of({"x": twins + copy.deepcopy(twins)}) == shown(zip(twins))


def test_twins_are_integers_and_prune():
    problem = problem_on(x=[0, False, 1], y=[0, 1, 1, 2])
    assert shown(adapter.minimal_solutions(problem)) == shown(
        [{"x": 0, "y": 1}, {"x": False, "y": 1}, {"x": 1, "y": 0}]
    )
    domains = {f"x{k}": [0, False, *range(1, 99)] for k in range(8)}
    for constraint in host.ExactSumConstraint(1), SystemConstraint([[1] * 8], 1), lambda *v: sum(v) == 1:
        assert len(rows_of(domains, (constraint,))) == 8 * 2**7


def test_twins_that_another_solver_has_mixed_up():
    problem = problem_on(x=[0, 1], y=[0, False, 1])
    problem.addConstraint(lambda x, y: y is not False or x == 1, "xy")
    problem.getSolutions()
    found = [tuple(each.values()) for each in adapter.solutions(problem)]
    assert shown(found) == shown([(0, 0), (0, 1), (1, 0), (1, False), (1, 1)])


def test_a_users_own_class_tells_twins_apart():
    class NoTruthValue(host.Constraint):
        def __call__(self, variables, domains, assignments, forwardcheck=False):
            return not any(isinstance(value, bool) for value in assignments.values())

    assert rows_of({"x": [0, False, 1]}, (NoTruthValue(),)) == ["(0,)", "(1,)"]


@pytest.mark.parametrize("name", ORDINARY)
def test_ordinary_functions_are_traced(name):
    function = ORDINARY[name]
    assert trace(function, [Argument(1, 9, 0)] * 3).allowed
    domains = dict.fromkeys("xyz", range(7))
    assert rows_of(domains, (function, "xyz")) == searched(domains, function) != []


@pytest.mark.parametrize("name", UNSAFE)
def test_unsafe_functions_are_not_traced(name):
    assert not inspect_function(UNSAFE[name], has_only_numbers=True).is_traceable


def test_only_a_number_is_known_not_to_be_none():
    assert not inspect_function(ORDINARY["none as a value"], has_only_numbers=False).is_traceable


def test_no_symbol_is_left_in_captured_data():
    log, table = [[]], {"last": 0}

    def test(x, y, table=table):
        inner = log[0]
        inner += [x]
        table |= {"last": y, "first": x}
        return x + y == 3

    assert len(rows_of(dict.fromkeys("xy", range(20)), (test, "xy"))) == 4
    assert set(map(type, [*log[0], *table.values()])) == {int}


def test_a_stop_iteration_does_not_end_the_listing_in_silence():
    def test(x, y):
        if x == 5:
            next(iter(()))
        return True

    with pytest.raises(RuntimeError, match="StopIteration"):
        rows_of(dict.fromkeys("xy", range(9)), (test, "xy"))


@needs_version_2
@pytest.mark.parametrize(
    ("text", "values"),
    [
        *((text, HALVES) for text in ("-x == y", "x % y == z", "x ** y == z", "x // y >= z", "x / y <= z")),
        *((text, HALVES) for text in ("not x <= y", "x<y<z", "(t := x + y) > 2 and t < z", "x + y + z > 99")),
        ("f'{x}' == '1.5'", HALVES),
        ("x + y < 2000000.0", [1e6, 1.0]),
        ("x > 9 and 1 / 0", HALVES),
        ("x + y < 0.8", [0.1, 0.7]),
        ("x <= y", [1 / 3, 2 / 3]),
        ("x * y <= z", [0.1, 0.01]),
        ("x - y - z == 0", range(-2, 3)),
        ("x / y == z", [-2, -1, 1, 2]),
    ],
)
def test_strings_mean_what_python_means(text, values):
    domains = dict.fromkeys("xyz", values)
    assert rows_of(domains, (text,)) == searched(domains, eval(f"lambda x, y, z: {text}"))


@needs_version_2
def test_one_solver_for_several_problems_and_repeated_calls():
    solver = SlopesSolver()
    first = problem_on(solver, x=HALVES, y=HALVES)
    first.addConstraint("-x == y")
    second = problem_on(x=HALVES, y=[-1.0, 2.0])
    second.setSolver(solver)
    second.addConstraint("-x == y")
    for _ in range(2):
        lazy = second.getSolutionIter()
        assert (first.getSolutions(), first.getSolution(), list(first.getSolutionIter())) == ([], None, [])
        assert list(lazy) == second.getSolutions() == [second.getSolution()] == [{"x": 1.0, "y": -1.0}]
    assert (second._constraints, second._variables) == ([], {"x": HALVES, "y": [-1.0, 2.0]})


@needs_version_2
def test_a_string_that_another_solver_has_misread():
    problem = problem_on(x=range(-3, 4), y=range(1, 3))
    problem.addConstraint("-x == y")
    problem.getSolutions()
    problem.getSolutions()
    for each in problem, copy.deepcopy(problem), pickle.loads(pickle.dumps(problem)):
        each.setSolver(SlopesSolver())
        assert (
            listed(each.getSolutions(), "xy") == listed(adapter.solutions(each), "xy") == [(-2, 2), (-1, 1)]
        )
