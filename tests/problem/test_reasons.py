"""A faulty linear program, range or search ends in an error that asks for a report, never an answer."""

from dataclasses import replace

import pytest

import slopes_constraints as sc
from slopes_constraints.answers.routes import best, finiteness
from slopes_constraints.geometry import Polyhedron, as_array, constant_sum
from slopes_constraints.model import problem_of
from slopes_constraints.problem.bounds import Ranges, bounding_box, enclosure, programs
from slopes_constraints.problem.bounds.reasons import Reason, check_emptiness, check_ranges
from slopes_constraints.runs import Step, no_tick
from slopes_constraints.search import Endless

TRIANGLE = "-2x + 4y <= 7; 2x - 3y <= 0"
X, Y = ((0, 1),), ((1, 1),)


def fails():
    return pytest.raises(sc.SlopesError, match="please report")


def test_multiples_must_cancel_and_none_be_negative():
    assert constant_sum([(2, [(0, 3)], 1), (3, [(0, -2)], 4), (0, [(1, 1)], 9)]) == 14
    with fails():
        constant_sum([(2, [(0, 3)], 1), (3, [(0, -2), (1, 1)], 4)])
    with fails():
        constant_sum([(1, [(0, 1)], 1), (-1, [(0, 1)], 4)])


def test_a_range_is_no_narrower_than_its_reason():
    problem = problem_of(sc.parse(TRIANGLE))
    # Rows 2 and 3, after the two bounds, give y <= 6. With x >= 0 the second gives y >= 0.
    reasons = [Reason(((2, -6), (3, -3)), Y, 3), Reason(((0, 2), (3, -1)), ((1, -1),), 3)]
    check_ranges(problem, [(Y, (None, None), (0, 6)), (Y, (2, 9), (2, 8)), (X, (1, 2), (1, 2))], reasons)
    for terms, used in (Y, (0, 5)), (Y, (1, 6)), (X, (None, 6)):
        with fails():
            check_ranges(problem, [(terms, (None, None), used)], reasons)


def test_a_sum_of_slacks_bounds_each_of_them():
    problem, reasons = problem_of(sc.parse("2x + 3y <= 7")), [Reason(((0, 2), (1, 3), (2, -1)))]
    left = problem.constraints[0].terms
    check_ranges(
        problem, [(X, (0, None), (0, 3)), (Y, (0, None), (0, 2)), (left, (None, 7), (0, 7))], reasons
    )
    for claim in (X, (0, None), (0, 2)), (Y, (0, None), (0, 1)), (left, (None, 7), (1, 7)):
        with fails():
            check_ranges(problem, [claim], reasons)


@pytest.mark.parametrize(
    ("rows", "reason", "is_valid"),
    [
        ("x + y <= 0; x + y >= 1", Reason(((0, -1), (1, 1))), True),
        ("x + y = 0; x + y = 1", Reason(((0, -1), (1, 1))), True),
        ("x + y <= 1; x + y >= 1", Reason(((0, -1), (1, 1))), False),
        ("x + y >= 0; x + y >= 1", Reason(((0, -1), (1, 1))), False),
        ("x + y <= 0; x + y <= 1", Reason(((0, -1), (1, 1))), False),
        ("x + y = 0 mod 2; x + y >= 1", Reason(((0, -1), (1, 1))), False),
        ("x + y <= 0; x + 2y >= 1", Reason(((0, -1), (1, 1))), False),
        ("x <= -1", Reason(((0, -1),), X, 1), False),
    ],
)
def test_a_reason_for_infeasibility(rows, reason, is_valid):
    problem = problem_of(sc.parse(f"integer x, y; {rows}"))
    if is_valid:
        assert check_emptiness(problem, reason) is None
    else:
        with fails():
            check_emptiness(problem, reason)


def test_an_objective_that_is_cut_like_a_slack(monkeypatch):
    greatest_slack, range_of = programs.LinearProgram.greatest_slack, programs.LinearProgram.range_of

    def cut(program, place):
        low, high = range_of(program, place)
        return high - greatest_slack(program), low + greatest_slack(program)

    monkeypatch.setattr(programs.LinearProgram, "range_of", cut)
    with fails():
        sc.solve(f"{TRIANGLE}; maximize 11y - 8x")


@pytest.mark.parametrize(
    "ask",
    [
        lambda problem: bounding_box(problem, no_tick),
        lambda problem: enclosure.enclose(problem, Ranges(problem.variables), Y, no_tick),
        lambda _: Polyhedron([[1, 0], [-2, 9]], [[1, 0]], 1, no_tick).integer_range(0),
    ],
)
def test_a_linear_program_that_is_off_by_one(ask, monkeypatch):
    ceiling = Polyhedron.ceiling

    def too_low(*arguments):
        found = ceiling(*arguments)
        return found._replace(value=found.value - 1)

    monkeypatch.setattr(Polyhedron, "ceiling", too_low)
    with fails():
        ask(problem_of(sc.parse(TRIANGLE)))


def test_a_linear_program_that_gives_up_on_a_feasible_row(monkeypatch):
    monkeypatch.setattr(Polyhedron, "_lift", lambda *_: False)
    with fails():
        Polyhedron([[1, -3], [1, 0], [1, -5]], [], 1, no_tick)


def test_a_linear_program_on_other_rows_than_the_stated(monkeypatch):
    shifted_lattice = programs.shifted_lattice

    def on_the_axis(problem, tick):
        lattice = shifted_lattice(problem, tick)
        return replace(lattice, basis=lattice.basis[:1])

    monkeypatch.setattr(programs, "shifted_lattice", on_the_axis)
    for text in TRIANGLE, f"{TRIANGLE}; x + y >= 2":
        with fails():
            bounding_box(problem_of(sc.parse(text)), no_tick)


def point(*values):
    return Step(0, as_array([values], len(values)))


@pytest.mark.parametrize(
    "steps",
    [
        [point(9, 0)],
        [point(2, 2)],
        [point(-1, 5)],
        [Step(0, bound=4), point(2, 1)],
        [Endless([1, 2], [0, 1])],
        [Endless([1, 2], [0, -1])],
        [Endless([1, 2], [0, 0])],
    ],
)
def test_a_search_that_errs(steps, monkeypatch):
    def search(*_):
        for step in steps:
            if isinstance(step, Endless):
                raise step
            yield step
        return "lattice"

    monkeypatch.setattr(best, "improving", search)
    model = sc.parse("x + 2y >= 3; x - y <= 5; x != y")
    with fails():
        model.minimize("x + y")
    if len(steps) == 1 and isinstance(steps[0], Step):
        with fails():
            model.first()


def test_a_value_that_presolve_gets_wrong(monkeypatch):
    monkeypatch.setattr("slopes_constraints.geometry.AffineMap.pulled_back", lambda _, weights: (weights, 1))
    with fails():
        sc.solve("x + 2y >= 3; minimize x + y")


@pytest.mark.parametrize("direction", [[1, 0], [1, -1]])
def test_a_direction_that_leaves_the_solutions(direction, monkeypatch):
    monkeypatch.setattr(finiteness, "endless_direction", lambda *_: direction)
    with fails():
        sc.parse("x - 2y <= 3").count()


def test_the_best_row_of_a_set_is_checked():
    solutions = sc.solve("3x = 5y + 1")
    with fails():
        replace(solutions, particular=solutions.particular - 1).minimize([1, 1])
