import numpy as np

from slopes_constraints.engine.dominance import minimal_rows


def test_minimal_rows_across_blocks():
    random = np.random.default_rng(1)
    rows = random.integers(0, 60, (2500, 3))
    rows = np.column_stack([rows, 180 - rows.sum(axis=1) + random.integers(0, 9, len(rows))])
    rows = np.vstack([rows, rows[:50]])
    distinct = np.unique(rows, axis=0)
    expected = [row.tolist() for row in distinct if (distinct <= row).all(axis=1).sum() == 1]
    assert 1024 < len(expected) < len(distinct)
    assert sorted(minimal_rows(rows, lambda: None).tolist()) == expected
