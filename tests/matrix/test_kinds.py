"""Every question, by every route alone, on the kinds of condition that only exhaustive search can check."""

import math
import pickle
from random import Random

import pytest
from kinds import KINDS, SCALES, drawn
from models import dot, least
from routes import COUNTING, FINDING, LISTING, forced

import slopes_constraints as sc
from slopes_constraints.answers.tuning import tuning
from slopes_constraints.problem import Declaration, Problem
from slopes_constraints.problem.conditions import Automaton, Table, variable_sum

BOUNDED = [shape for shape in SCALES if shape != "open"]
every_kind = pytest.mark.parametrize("kind", KINDS)


def models(kind, draws, shapes):
    for seed in draws:
        random = Random(f"{kind} {seed}")
        shape = shapes[seed % len(shapes)]
        yield random, shape, *drawn(random, shape, kind)


def cases_for(shape):
    """The cases of a product or a quotient try each value of an operand, which a wide one has too many of."""
    return ["cases"] if SCALES[shape] == 1 else []


@every_kind
def test_listing_and_counting(kind, draws):
    for random, shape, model, points, _ in models(kind, draws, BOUNDED):
        for route in "propagation", "plain propagation", "linear walk":
            with forced(LISTING[route]):
                assert sorted(model.points()) == points, (route, str(model))
        for route in ["search", *cases_for(shape)]:
            with forced(COUNTING[route]):
                assert model.count() == len(points), (route, str(model))
        shown = random.sample(range(6), 2)
        projections = sorted({tuple(point[j] for j in shown) for point in points})
        assert sorted(model.points(on=[f"x{j}" for j in shown])) == projections, str(model)
        assert list(pickle.loads(pickle.dumps(model)).solve()) == points, str(model)


@every_kind
def test_optima(kind, draws):
    for random, shape, model, points, _ in models(kind, draws, BOUNDED):
        weights = [random.randint(-9, 9) for _ in range(6)]
        best = min((dot(weights, point) for point in points), default=None)
        hosts = ["CP-SAT"] if SCALES[shape] == 1 else []
        for route in ["propagation", "plain propagation", *cases_for(shape), *hosts]:
            with forced(FINDING[route]):
                found = model.minimize(weights, method=FINDING[route].method or "native")
            assert found.value == best, (route, str(model))


@every_kind
@pytest.mark.parametrize("listing", [-1, math.inf], ids=["by cases", "by listing"])
def test_minimal_solutions(kind, listing, draws, monkeypatch):
    monkeypatch.setattr(tuning, "listing_for_minimal", listing)
    for _, _, model, points, _ in models(kind, draws, ["box"]):
        assert model.minimal_solutions().tolist() == least(filter(any, points)), str(model)


@every_kind
def test_without_bounds(kind, draws):
    """An answer must agree with a window of the solutions. Only arithmetic may be refused."""
    for random, _, model, points, holds in models(kind, draws, ["open"]):
        weights = [random.randint(-3, 9) for _ in range(6)]
        try:
            count = model.count()
            best = model.minimize(weights, method="native")
        except sc.InputError as error:
            assert "needs bounds" in str(error)
            assert any(f" {operator} " in str(model) for operator in ("*", "//", "%"))
            continue
        if count < math.inf:
            listed = set(model.points())
            assert len(listed) == count, str(model)
            assert all(map(holds, listed)), str(model)
            assert listed >= set(points), str(model)
            assert best.value == min((dot(weights, point) for point in listed), default=None), str(model)
        elif best.status != "unbounded":
            assert holds(list(best.point.values())), str(model)
            assert all(dot(weights, point) >= best.value for point in points), str(model)


def test_few_values_in_huge_ranges():
    """Past 64 bits, a table and an automaton must still narrow the ranges."""
    far = 10**30
    sums = tuple(variable_sum(j) for j in range(2))
    variables = (Declaration("x", "natural", 0, 9 * far), Declaration("y", "natural", 0, 9 * far))
    moves = (0, far, 1), (0, 7, 2), (1, 2 * far, 3), (2, 5, 3)
    for condition in Table(sums, (), (far, 2 * far, 7, 5)), Automaton(sums, (), (0,), moves, (3,)):
        model = sc.Model()
        model._take_over(Problem(variables, (), (condition,)))
        with forced(LISTING["propagation"]):
            assert sorted(model.points()) == [(7, 5), (far, 2 * far)]


@pytest.mark.parametrize("listing", [-1, math.inf], ids=["by cases", "by listing"])
def test_minimal_solutions_far_from_the_origin(listing, monkeypatch):
    monkeypatch.setattr(tuning, "listing_for_minimal", listing)
    model = sc.parse("x <= 4; 1000000000 <= y <= 1000000004; x * y >= 3")
    assert model.minimal_solutions().tolist() == [[1, 10**9]]
