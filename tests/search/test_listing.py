from itertools import product
from random import Random

import numpy as np
import pytest

import slopes_constraints as sc
from slopes_constraints.formats.text import parse
from slopes_constraints.geometry.tuning import tuning


@pytest.mark.parametrize("pairs", [0, 12, 4000])
def test_listing_by_projections_and_by_linear_programs(pairs, monkeypatch):
    # Numbers this large leave the walk to its plain form.
    far = 10**30
    monkeypatch.setattr(tuning, "most_pairs", pairs)
    random, total = Random(pairs), 0
    grid = np.array(list(product(range(-1, 3), repeat=6)))
    for _ in range(40):
        rows = np.array([[random.randint(-4, 4) for _ in range(6)] for _ in range(4)])
        rhs = rows @ grid[random.randrange(len(grid))]
        equations = random.randrange(3)
        model = sc.Model()
        x = model.integers("x", 6, -1, 2)
        model.add(rows[:equations] @ x == rhs[:equations], rows[equations:] @ x <= rhs[equations:])
        model.add(far * x[0] + (far + 1) * x[1] + x[2] <= 4 * far + 3)
        values = grid @ rows.T
        kept = (values <= rhs).all(axis=1) & (values >= rhs)[:, :equations].all(axis=1)
        kept &= (grid[:, :3] != 2).any(axis=1)
        assert sorted(model.points()) == list(map(tuple, grid[kept].tolist()))
        total += kept.sum()
    assert total > 1000


def test_a_bound_that_only_the_constraints_together_give():
    diamond = parse("integer x, y; -2 <= x + y <= 2; -2 <= x - y <= 2")
    assert len(list(diamond.points())) == 13
    with pytest.raises(sc.InputError, match=r"nothing bounds x.*x <= 100.*upper="):
        sc.solve("x = y").points()
    assert list(sc.solve("x = y").points({"y": 2}, {"x": 2.0})) == [(2, 2)]


def test_a_hard_infeasible_knapsack():
    model = sc.Model()
    model.add([12228, 36679, 36682, 48908, 61139, 73365] @ model.naturals("x", 6) == 89716838)
    assert model.solve(time_limit=60).is_empty
