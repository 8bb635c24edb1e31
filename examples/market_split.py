"""Divide 40 shops between two divisions, so that each gets half the demand for each of 5 products."""

import numpy as np

import slopes_constraints as sc

random = np.random.default_rng(1)
demand = random.integers(0, 100, (5, 40))
# The last shop makes up the difference, so that an even split exists.
signs = np.resize([1, -1], 39)
demand[:, -1] = 0
surplus = demand[:, :-1] @ signs
demand[:, -1], demand[:, -2] = np.maximum(surplus, 0), demand[:, -2] + np.maximum(-surplus, 0)

model = sc.Model()
in_first = model.booleans("in_first", 40)
model.add(2 * (demand @ in_first) == demand.sum(axis=1))
model.add(in_first[0] == 1)  # Swapping the divisions gives no new split.

splits = list(model.points())
print("even splits:", len(splits))
for split in splits:
    print(
        "shops",
        np.flatnonzero(split).tolist(),
        "sell half:",
        (2 * demand @ split == demand.sum(axis=1)).all(),
    )
