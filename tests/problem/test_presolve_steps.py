"""What presolve must notice, since no later step looks again."""

from itertools import product

import pytest

import slopes_constraints as sc
from slopes_constraints.model import problem_of
from slopes_constraints.problem.presolve import with_settled_conditions
from slopes_constraints.runs import no_tick


@pytest.mark.parametrize("rows", ["x + y <= 3", "x + 2y = 3"])
def test_an_empty_range_that_no_row_uses(rows):
    model = sc.parse(rows)
    model.integer("z", 1, 0)
    assert model.first() is None
    assert model.minimize([1, 1, 1]).status == "infeasible"
    assert model.count() == 0


@pytest.mark.parametrize("total", [-5, -1, 1, 5])
@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("ends", [(None, 3), (-3, None), (None, -6), (2, None)])
def test_a_total_keeps_a_bound_that_its_terms_do_not_imply(total, sign, ends):
    model = sc.Model()
    x, y, z = model.natural("x", upper=2), model.natural("y", upper=2), model.integer("z", *ends)
    model.add(x + y + sign * z == total)
    low, high = ends[0] or -99, ends[1] or 99
    points = ((x, y, sign * (total - x - y)) for x, y in product(range(3), repeat=2))
    assert sorted(model.points()) == [point for point in points if low <= point[2] <= high]


@pytest.mark.parametrize(("condition", "count"), [("all_different(0x, 1)", 9), ("all_different(0x, 0)", 0)])
def test_a_side_condition_without_a_variable(condition, count):
    model = sc.parse(f"x + y <= 1; v + w <= 1; {condition}")
    assert model.count() == len(list(model.points())) == len(model.solve()) == count
    assert (model.first() is None) == (count == 0)


def test_a_fixed_guard_is_taken_out():
    model = sc.parse(
        "boolean on, off, free; on = 1; on + off = 1; x <= 9; "
        "2x = 6 if on; x = 1 if off; x != 3 if free and on"
    )
    problem = with_settled_conditions(problem_of(model), no_tick)
    assert [each.text(problem.names) for each in problem.conditions] == ["x != 3 if free"]
    assert problem.constraints[-1].text(problem.names) == "x = 3"
