"""Search spaces in strings, which we wrote in the manner of GPU tuners. Each fills an empty Problem."""

from __future__ import annotations

from typing import Any


def _powers(first: int, last: int) -> list[int]:
    return [2**k for k in range(first, last + 1)]


def _fill(problem: Any, texts: list[str], **domains: Any) -> None:
    for name, values in domains.items():
        problem.addVariable(name, list(values))
    problem.addConstraint(texts)


def reduction(problem: Any) -> None:
    texts = ["threads * vector <= 2048", "unroll == 0 or vector % unroll == 0", "shuffle or threads >= 64"]
    _fill(
        problem, texts, threads=_powers(5, 10), vector=_powers(0, 2), unroll=range(5), shuffle=[False, True]
    )


def stencil(problem: Any) -> None:
    texts = [
        "32 <= width * height <= 1024",
        "steps % unroll == 0",
        "(width * across + 2 * steps) * (height * down + 2 * steps) * (2 + cache) * 4 <= 49152",
    ]
    _fill(
        problem,
        texts,
        width=[*_powers(0, 4), *range(32, 513, 32)],
        height=_powers(0, 5),
        across=range(1, 9),
        down=range(1, 9),
        steps=range(1, 9),
        unroll=range(1, 9),
        cache=[0, 1],
    )


def tiling(problem: Any) -> None:
    texts = ["m_threads * n_threads <= 256", "4 * (m_inner + n_inner) * 32 <= 16384"]
    domains = {}
    for axis in "mn":
        texts.append(f"240 % {axis}_outer == 0 and {axis}_outer % {axis}_inner == 0")
        texts.append(f"({axis}_outer / {axis}_inner) % {axis}_threads == 0")
        domains |= {f"{axis}_{part}": range(1, 241) for part in ("outer", "inner", "threads")}
    _fill(problem, texts, **domains)


def layouts(problem: Any) -> None:
    texts = [
        "layout != 'tiled' or min(rows, columns) >= 8",
        "rows * columns * (8 if precision == 'double' else 4) * share <= 2**13",
        "padding in (0, 1) or abs(rows - columns) > 16",
        "not (layout == 'rows' and columns // rows > 4)",
    ]
    _fill(
        problem,
        texts,
        layout=["rows", "columns", "tiled"],
        precision=["float", "double"],
        rows=_powers(0, 7),
        columns=_powers(0, 7),
        share=[0.25, 0.5, 0.75, 1.0],
        padding=range(4),
    )


def triples(problem: Any) -> None:
    _fill(problem, ["a < b", "a**2 + b**2 == c**2"], **dict.fromkeys("abc", range(1, 101)))


def budget(problem: Any) -> None:
    texts = ["7 * a + 11 * b + 13 * c + 17 * d == 400", "a * b % 3 == c % 2"]
    _fill(problem, texts, **dict.fromkeys("abcd", range(32)))


MODELS = [reduction, stencil, tiling, layouts, triples, budget]
