"""Presolve of whole models, their independent parts, and sizes at which a dense matrix would be refused."""

from itertools import pairwise
from random import Random

import numpy as np
import pytest
import scipy.sparse
from hypothesis import given, settings, strategies as st
from models import RANGES, RELATIONS, model_for

import slopes_constraints as sc
from slopes_constraints.answers.routes import parts as whole
from slopes_constraints.model import problem_of
from slopes_constraints.problem.presolve.parts import Part, independent_parts
from slopes_constraints.problem.presolve.substitution import presolve_problem, without_presolve

COUNT = 10_000  # its square is past the limit on a matrix's entries


@st.composite
def sparse_problems(draw):
    random = draw(st.randoms(use_true_random=True))
    ranges = [random.choice(RANGES) for _ in range(random.randint(2, 7))]
    planted = [high if high is not None else (low or 0) + random.randint(0, 2) for low, high in ranges]
    constraints = []
    for _ in range(random.randint(1, len(ranges) - 1)):
        row = [0] * len(ranges)
        for j in random.choices(range(len(ranges)), k=random.randint(1, 3)):
            row[j] = random.choice([1, 1, -1, -1, 2, -2, 3, -3])
        rhs = sum(a * x for a, x in zip(row, planted, strict=True)) + (random.random() < 0.1)
        constraints.append((row, random.choice([RELATIONS[0]] * 4 + RELATIONS[1:3] + [3]), rhs))
    return ranges, constraints


def same_set(first, second):
    """Rows are only defined up to the free lattice, so each side must decompose the other's in one step."""
    assert [len(getattr(first, role)) for role in ("particular", "basis", "free")] == [
        len(getattr(second, role)) for role in ("particular", "basis", "free")
    ]
    if not len(first.free):
        assert first == second
        return
    starts = [second.decompose(row) for row in first.particular]
    assert sorted(d.particular for d in starts if not any(d.basis)) == list(range(len(starts)))
    for line in first.free:
        assert not any(second.decompose(second.particular[0] + line).basis)
    for step in first.basis:
        assert second.particular[0] + step in second
    for step in second.basis:
        first.decompose(first.particular[0] + step)


@given(sparse_problems())
@settings(max_examples=400)
def test_presolve_parts_and_methods_change_no_answer(problem):
    model = model_for(problem)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(whole, "presolve_problem", lambda problem, _: without_presolve(problem))
        patch.setattr(
            whole,
            "independent_parts",
            lambda p, _: [Part(p, list(range(len(p.variables))), list(range(len(p.constraints))))],
        )
        expected, unsplit = model.solve("completion"), model.solve("triangulation")
    for found in unsplit, model.solve(), model.solve("triangulation"), model.solve("slopes"):
        same_set(found, expected)


def neighbours(variables):
    pairs = list(pairwise(variables))
    Random(0).shuffle(pairs)
    return pairs


def test_a_long_chain_of_equalities():
    model = sc.Model()
    x = model.naturals("x", COUNT)
    model.add(a == b for a, b in neighbours(x))
    model.add(model.natural("total") == x.sum())
    assert model.solve().basis.tolist() == [[1] * COUNT + [COUNT]]


def test_a_long_chain_with_offsets_and_no_signs():
    model = sc.Model()
    model.add(a + 1 == b for a, b in neighbours(model.integers("x", COUNT)))
    found = model.solve()
    assert (np.diff(found.particular).tolist(), found.free.tolist()) == ([[1] * (COUNT - 1)], [[1] * COUNT])


def test_a_long_chain_with_bounds_and_no_unit_coefficient():
    model = sc.Model()
    x = model.naturals("x", COUNT, upper=7)
    model.add((2 + i % 2) * x[i] == (3 - i % 2) * x[i + 1] for i in range(COUNT - 1))
    assert model.solve().particular.tolist() == [[3 * k, 2 * k] * (COUNT // 2) for k in range(3)]


def test_a_long_arithmetic_progression():
    model = sc.Model()
    steps = scipy.sparse.diags([1, -2, 1], [0, 1, 2], (COUNT - 2, COUNT), dtype=int)
    model.add(steps @ model.naturals("x", COUNT) == 0)
    assert model.solve().basis.tolist() == [list(range(COUNT)), [1] * COUNT, list(range(COUNT))[::-1]]


def test_a_total_does_not_join_the_parts():
    model = sc.parse("3a + 5b + 7c = 20; 2d + 3e + 5f = 11; cost = a + b + c + d + e + f")
    smaller = presolve_problem(problem_of(model), lambda: None).problem
    assert [part.columns for part in independent_parts(smaller, lambda: None)] == [[0, 1, 2], [3, 4, 5]]
    assert sorted(model.points()) == list(map(tuple, model.solve().particular.tolist()))


def test_an_infeasible_part_ends_the_run_before_a_hard_one():
    sides = (" + ".join(f"{k}{side}{k}" for k in range(1, 41)) for side in "xy")
    assert sc.solve(" = ".join(sides) + "; 3a + 5b + 7c = 4", time_limit=60).is_empty


def test_the_points_of_parts_multiply_towards_the_limit():
    text = "a + b + c = 3; d + e + f = 3; 2x = 3y + 5z"
    solutions = sc.solve(text, max_solutions=100 + len(sc.solve("2x = 3y + 5z").basis))
    assert len(solutions.particular) == 100
    with pytest.raises(sc.LimitExceeded) as stop:
        sc.solve(text, max_solutions=60)
    assert 0 < len(stop.value.partial.particular) <= 60
    assert all(row in solutions for row in stop.value.partial.particular)


def test_a_product_too_large_for_any_machine_is_refused():
    with pytest.raises(sc.LimitExceeded, match="out of memory"):
        sc.solve("; ".join(f"a{i} + b{i} + c{i} = 9" for i in range(30)))


def test_large_right_hand_sides_alone_do_not_choose_slopes():
    matrix = [
        [17, -23, 5, 29, -11, -8, 13, -29000],
        [-9, 14, 27, -30, 6, -21, 4, 17000],
        [25, 7, -19, -3, -28, 16, 10, 8000],
    ]
    assert [choice.method for choice in sc.explain(matrix, [None] * 7 + [1])] == ["completion"]
    assert [choice.method for choice in sc.explain(matrix)] == ["slopes"]
