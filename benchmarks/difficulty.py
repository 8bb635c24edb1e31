"""Checks the difficulty rating against measured times, on the benchmark and on random systems."""

from __future__ import annotations

import argparse
import json
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from math import log10
from pathlib import Path
from random import Random
from time import perf_counter

import numpy as np
from scipy.optimize import least_squares
from scipy.stats import spearmanr

import slopes_constraints as sc
from slopes_constraints.analysis.difficulty import features, rating_of

Matrix = list[list[int]]


def random_systems(seed: int) -> Iterator[Matrix]:
    """Yield single equations, dense systems and sparse ones in turn, each with a nonzero solution."""
    random = Random(seed)
    while True:
        width = random.randint(4, 18)
        size = 2 + int(2 ** random.uniform(2, 200 / width**1.2))
        signs = [1, -1, *random.choices([1, -1], k=width - 2)]
        yield [[sign * random.randint(1, size) for sign in signs]]
        height, dimension = random.randint(2, 6), random.randint(3, 10)
        size = 1 + int(2 ** random.uniform(0, 80 / height / dimension))
        yield _planted(
            [[random.randint(-size, size) for _ in range(height + dimension - 1)] for _ in range(height)]
        )
        height, dimension = random.randint(6, 24), random.randint(6, 22)
        entries = [0] * (2 * height) + [1, -1] * 3 + [2, -2] * random.randint(0, 1)
        yield _planted([random.choices(entries, k=height + dimension - 1) for _ in range(height)])


def large_answers(seed: int) -> Iterator[Matrix]:
    """Yield systems of small coefficients beside a large one, whose bases have every size."""
    random = Random(seed)
    while True:
        width, height = random.randint(2, 6), random.choice([1, 1, 2])
        large = int(10 ** (random.uniform(4, 12) / (width - 1)))
        yield [[*random.choices(range(1, 6), k=width + height - 1), -large - k] for k in range(height)]


def _planted(rows: Matrix) -> Matrix:
    return [[*row, -sum(row)] for row in rows]


def log_seconds(matrix: Matrix, cap: float) -> float:
    start = perf_counter()
    try:
        sc.hilbert_basis(matrix, threads=1, time_limit=cap, memory_limit=2**33)
    except sc.LimitExceeded:
        return log10(cap)
    return log10(perf_counter() - start)


def check(title: str, matrices: list[Matrix], cap: float) -> None:
    ratings = [sc.analyze(matrix).difficulty for matrix in matrices]
    measured = np.array([log_seconds(matrix, cap) for matrix in matrices])
    scores = np.minimum([log10(cap) if r.score is None else r.score for r in ratings], log10(cap))
    pairs = Counter((rating.rating, rating_of(time)) for rating, time in zip(ratings, measured, strict=True))
    right = sum(count for (rated, actual), count in pairs.items() if rated == actual)
    close = (abs(scores - measured) <= 1).sum()
    print(f"| {title} | {len(matrices)} | {right} | {close} | {spearmanr(scores, measured).statistic:.2f} |")
    print("   (rated, measured):", dict(pairs), flush=True)


def fit(matrices: list[Matrix], cap: float) -> None:
    """A run that was stopped counts against the fit only if the estimate is lower."""
    rows, times = [], []
    for matrix in matrices:
        analysis = sc.analyze(matrix, time_limit=1)
        if analysis.difficulty.score is not None and len(blocks := analysis._presolved().blocks) == 1:
            rays = analysis._block_rays()[0]
            rows.append(
                features(
                    analysis.dimension - len(analysis._presolved().unconstrained),
                    len(blocks[0].form.rows),
                    rays,
                )
            )
            times.append(log_seconds(matrix, cap))
    table, measured = np.array(rows), np.array(times)
    ceiling = np.where(measured >= log10(cap), measured, np.inf)
    weights = least_squares(lambda w: np.minimum(table @ w, ceiling) - measured, np.zeros(table.shape[1])).x
    print("weights =", tuple(weights.round(2).tolist()))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--fit", action="store_true", help="fit the weights anew, on other random systems")
    if parser.parse_args().fit:
        fit(list(islice(random_systems(1), 300)), 2)
        return
    cases = map(json.loads, Path(__file__).with_name("instances.jsonl").read_text().splitlines())
    print("| Systems | Count | Rated right | Within a factor of 10 | Rank correlation |\n" + "|---" * 5 + "|")
    check("The benchmark, with the large systems", [case["matrix"] for case in cases], 10)
    check("Random systems not used in the fit", list(islice(random_systems(2), 90)), 10)
    check("Small coefficients beside a large one", list(islice(large_answers(3), 30)), 10)


if __name__ == "__main__":
    main()
