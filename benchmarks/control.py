"""Measures how promptly a run stops, what two threads or Dask workers gain, and how long chains scale."""

from __future__ import annotations

import json
import sys
from collections.abc import Callable
from functools import partial
from itertools import combinations, combinations_with_replacement, pairwise
from pathlib import Path
from random import Random
from time import perf_counter
from typing import Any

import numpy as np
from distributed import Client, LocalCluster
from models import model_of, read_cases

import slopes_constraints as sc

LINES = Path(__file__).with_name("instances.jsonl").read_text().splitlines()
SYSTEMS = {case["name"]: case["matrix"] for case in map(json.loads, LINES)}


def partitions(size: int) -> list[list[int]]:
    return [[sign * k for sign in (1, -1) for k in range(1, size + 1)]]


def dense(height: int, width: int, size: int) -> list[list[int]]:
    random = Random(width)
    rows = [[random.randint(-size, size) for _ in range(width - 1)] for _ in range(height)]
    return [[*row, -sum(row)] for row in rows]


def equation(left: int, right: int, size: int) -> list[list[int]]:
    random = Random(size)
    return [[sign * random.randint(size // 2, size) for sign in [1] * left + [-1] * right]]


def dilated(name: str, factor: int) -> sc.Model:
    """The cone over a larger copy of a benchmark's polytope, whose last variable is the height."""
    case = next(case for case in read_cases() if case["name"] == name)
    height = len(case["lower"]) - 1
    rows = [
        [[(j, a * factor if j == height else a) for j, a in terms], *rest] for terms, *rest in case["rows"]
    ]
    return model_of({**case, "rows": rows})


def kunz_cone(modulus: int) -> sc.Model:
    """The cone of the numerical semigroups of this multiplicity."""
    model = sc.Model()
    x = [0, *model.integers("x", modulus - 1)]
    pairs = combinations_with_replacement(range(1, modulus), 2)
    model.add(x[i] + x[j] >= x[(i + j) % modulus] for i, j in pairs if (i + j) % modulus)
    return model


def triangulations() -> dict[str, Callable[..., Any]]:
    models = {
        "the Kunz cone of multiplicity 10": kunz_cone(10),
        "cuts-6-14-6, doubled": dilated("cuts-6-14-6", 2),
        "polytope-8-12-3, tripled": dilated("polytope-8-12-3", 3),
    }
    return {
        f"triangulation: {name}": lambda model=model, **options: model.solve("triangulation", **options).basis
        for name, model in models.items()
    }


def market_split(rows: int, columns: int) -> sc.Model:
    matrix, model = np.random.default_rng(rows).integers(0, 100, (rows, columns)), sc.Model()
    model.add(matrix @ model.booleans("x", columns) == matrix.sum(axis=1) // 2)
    return model


def golomb_ruler(marks: int, length: int) -> sc.Model:
    model = sc.Model()
    x = model.naturals("x", marks, upper=length)
    model.add(
        x[0] == 0, [a < b for a, b in pairwise(x)], sc.all_different(b - a for a, b in combinations(x, 2))
    )
    return model


def searches() -> dict[str, Callable[..., Any]]:
    models = {
        "a market split, 7 by 64": market_split(7, 64),
        "Golomb rulers of 9 marks up to 50": golomb_ruler(9, 50),
    }
    return {
        f"search: {name}": lambda model=model, **options: sorted(model.points(**options))
        for name, model in models.items()
    }


def delays(run: Callable[..., object], seconds: float) -> tuple[float, float]:
    """Return the longest time between two progress reports, and how long after its limit the run ended."""
    times = [perf_counter()]
    try:
        run(time_limit=seconds, progress=lambda _: times.append(perf_counter()))
    except sc.LimitExceeded:
        times.append(perf_counter())
    else:
        times.append(perf_counter())
    return max(after - before for before, after in pairwise(times)), max(0, times[-1] - times[0] - seconds)


def stopping() -> None:
    runs: dict[str, Callable[..., object]] = {
        f"{name}, {method}": partial(sc.hilbert_basis, matrix, method)
        for name, matrix, methods in [
            ("partitions-40", partitions(40), ("subset-sum", "completion", "slopes", "triangulation")),
            ("partitions-21", partitions(21), ("auto",)),
            ("magic-6", SYSTEMS["magic-6"], ("auto", "slopes")),
            ("dense 150 by 300", dense(150, 300, 1000), ("auto",)),
            ("dense 3 by 7, 200 bits", dense(3, 7, 2**200), ("slopes", "completion", "triangulation")),
            ("a plane of 10^12 rows", [[1, 1, -(10**12)]], ("auto",)),
        ]
        for method in methods
    }
    runs["the Kunz cone of multiplicity 11"] = partial(kunz_cone(11).solve, "triangulation")
    runs["polytope-6-12-9, ten times as large"] = dilated("polytope-6-12-9", 10).solve
    runs["a market split, 12 by 110"] = market_split(12, 110).first
    runs["a Golomb ruler of 14 marks"] = partial(golomb_ruler(14, 200).minimize, "x[13]")
    for text in (
        "a + b + c + d <= 300",
        "integer k; a + b = 3000000k + c - 2; c <= 2",
        "integer x, y; -1500 <= x <= 1500; -1500 <= y <= 1500",
    ):
        runs[text] = partial(sc.solve, text)
    print("| Run | Threads | Longest silence, s | Past the limit, s |\n" + "|---" * 4 + "|")
    for name, run in runs.items():
        for count in 1, 4:
            silence, late = delays(partial(run, threads=count), 4)
            print(f"| {name} | {count} | {silence:.2f} | {late:.2f} |", flush=True)


def timed(call: Callable[..., Any], **options: object) -> tuple[float, Any]:
    start = perf_counter()
    answer = call(**options)
    return perf_counter() - start, answer


def cluster() -> None:
    runs = {
        "subset-sum: ten unknowns, coefficients up to 700": partial(
            sc.hilbert_basis, dense(1, 10, 700), "subset-sum"
        ),
        "subset-sum: partitions-20": partial(sc.hilbert_basis, partitions(20)),
        "slopes: four unknowns of 56 bits": partial(sc.hilbert_basis, equation(2, 2, 2**56), "slopes"),
        "slopes: five unknowns of 25 bits": partial(sc.hilbert_basis, equation(2, 3, 2**25), "slopes"),
        "slopes: equation-2-3-1000000": partial(sc.hilbert_basis, SYSTEMS["equation-2-3-1000000"], "slopes"),
        "two blocks of semimagic-7": partial(
            sc.hilbert_basis, np.kron(np.eye(2, dtype=int), SYSTEMS["semimagic-7"])
        ),
        "a batch of 60 times dense-3-12-3": partial(sc.hilbert_bases, [SYSTEMS["dense-3-12-3"]] * 60),
    }
    options = {"threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with LocalCluster(n_workers=2, **options) as workers, Client(workers) as client:
        client.run(sc.hilbert_basis, dense(2, 5, 3))  # loads the package
        gains(runs | triangulations() | searches(), "Two workers", threads=1, executor=client)


def threads() -> None:
    gains(triangulations() | searches(), "Two threads", threads=2)


def gains(runs: dict[str, Callable[..., Any]], title: str, **options: object) -> None:
    print(f"| Run | One thread, s | {title}, s | Gain |\n" + "|---" * 4 + "|")
    for name, run in runs.items():
        # They take turns, so that noise falls on both.
        rounds = [(timed(run, threads=1), timed(run, **options)) for _ in range(3)]
        if not all(np.array_equal(here[1], there[1]) for here, there in rounds):
            sys.exit(f"{name}: {title.lower()} give another answer")
        alone, spread = (min(pair[side][0] for pair in rounds) for side in (0, 1))
        print(f"| {name} | {alone:.2f} | {spread:.2f} | {alone / spread:.2f} |", flush=True)


def chains() -> None:
    def chain(length: int) -> sc.Model:
        model = sc.Model()
        model.add(a == b for a, b in pairwise(model.naturals("x", length + 1)))
        return model

    for length in 3000, 30_000:
        stating, model = min((timed(chain, length=length) for _ in range(3)), key=lambda run: run[0])
        solving = min(timed(model.solve)[0] for _ in range(3))
        print(f"{length:,} equalities: {stating:.3f} s to state, {solving:.3f} s to solve")


if __name__ == "__main__":
    parts = {part.__name__: part for part in (stopping, threads, cluster, chains)}
    for name in sys.argv[1:] or parts:
        parts[name]()
