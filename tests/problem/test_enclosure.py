"""The ranges that linear programs give, and the quick test for unbounded problems."""

from itertools import product
from random import Random

import pytest

import slopes_constraints as sc
from slopes_constraints.model import problem_of
from slopes_constraints.problem.bounds import Unbounded, as_bounded, is_plainly_unbounded
from slopes_constraints.runs import no_tick


def test_what_is_plainly_unbounded_is_feasible_and_unbounded():
    random, reached = Random(2), 0
    for _, relations in product(range(30), product(["=", "<=", ">="], repeat=2)):
        model = sc.Model()
        for name in "abcd":
            model.integer(name, *random.choice([(0, None), (0, None), (None, 2), (None, None), (-1, 3)]))
        for relation, first in zip(relations, "ab", strict=True):
            rest = "".join(f" {random.randint(-3, 3):+}*{name}" for name in "cd")
            model.add(f"{first}{rest} {relation} {random.randint(-9, 9)}")
        if is_plainly_unbounded(problem := problem_of(model), no_tick):
            reached += 1
            with pytest.raises(Unbounded):
                as_bounded(problem, no_tick)
    assert 60 < reached < 240


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("-2x + 4y <= 7; 2x - 3y <= 0; maximize 11y - 8x", 14),
        ("2x - y <= 4; 3y - 2x <= 8; maximize 4y - 29x", 8),
        ("integer x, y; 0 <= x + y <= 1; 0 <= x - y <= 1; maximize 9x + y", 9),
        ("integer x, z; x >= -3; z <= 12; 7x + 3y + 2z = 64; 7x + 9y + 7z >= 84; minimize -x + y - 3z", -39),
    ],
)
def test_an_objective_spreads_further_than_the_slacks(text, value):
    assert sc.solve(text).value == value
