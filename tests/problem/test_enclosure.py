"""The quick test for unbounded problems against the linear program on the variables."""

from itertools import product
from random import Random

import pytest

import slopes_constraints as sc
from slopes_constraints.model import problem_of
from slopes_constraints.problem import Unbounded, as_bounded, is_plainly_unbounded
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
