"""Systems for the tests, and an exhaustive search that shares no code with the product."""

import hashlib
import json
from itertools import product
from pathlib import Path

import numpy as np
from hypothesis import strategies as st

EXAMPLE_1 = [
    [3, -1, 0, -2, 3, -2, -1, -3],
    [2, -2, 0, 0, 2, 1, -2, -1],
    [1, 1, 1, -3, 3, 2, -3, 0],
    [0, 0, -1, 0, 0, 2, 3, 0],
]
EXAMPLE_3 = [
    [2, 0, -1, 0, -2, 0, 2, 0],
    [0, 1, -2, 0, 1, -2, -2, 2],
    [1, 2, -2, 0, -1, 1, 0, 0],
    [2, 1, -2, -1, -2, 2, 0, 2],
    [2, -1, 2, -2, 1, 0, 1, 0],
]
EXAMPLE_5 = [[537, 3, -22, -235]]


def known_bases():
    return [
        json.loads(line) for line in (Path(__file__).parent / "data/bases.jsonl").read_text().splitlines()
    ]


def digest(rows):
    text = "".join(" ".join(map(str, row)) + "\n" for row in rows)
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def partitions(size):
    return [[*range(1, size + 1), *range(-1, -size - 1, -1)]]


def magic_squares(size, diagonals=True):
    cells = np.arange(size * size).reshape(size, size)
    lines = [*cells, *cells.T, *([cells.diagonal(), cells[::-1].diagonal()] if diagonals else [])]
    sums = [np.isin(cells.ravel(), line).astype(int) for line in lines]
    return [(other - sums[0]).tolist() for other in sums[1:]]


def exhaustive_basis(matrix, upper):
    points = np.array(list(product(*(range(bound + 1) for bound in upper))), dtype=np.int64)[1:]
    solutions = points[~(points @ np.array(matrix, dtype=np.int64).T).any(axis=1)]
    minimal = []
    for point in solutions.tolist():
        if not any(all(a <= b for a, b in zip(low, point, strict=True)) for low in minimal):
            minimal.append(point)
    return minimal


@st.composite
def matrices(draw, max_rows=3, max_width=6, size=6):
    """Mostly with a planted solution, as few random systems have any."""
    random = draw(st.randoms(use_true_random=True))
    width = random.randint(2, max_width)
    planted = [1, *(random.randint(0, 2) for _ in range(width - 1))]
    rows = []
    for _ in range(random.randint(1, max(1, min(max_rows, width - 2)))):
        row = [random.randint(-size, size) for _ in range(width)]
        if random.random() < 0.7:
            row[0] -= sum(a * x for a, x in zip(row, planted, strict=True))
        rows.append(row)
    return rows


@st.composite
def bounded_matrices(draw, **shape):
    matrix = draw(matrices(**shape))
    bound = st.sampled_from([None, None, None, 1, 2, 3, 7, 40, 0])
    return matrix, [draw(bound) for _ in matrix[0]]


def within(rows, upper):
    return [row for row in rows if all(u is None or x <= u for x, u in zip(row, upper, strict=True))]
