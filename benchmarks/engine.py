"""Times the engine beside Normaliz and 4ti2, checks that the answers agree, and prints a table."""

from __future__ import annotations

import argparse
import json
import shutil
import sys
from importlib.util import find_spec
from pathlib import Path
from random import Random
from statistics import geometric_mean
from timeit import repeat
from typing import Any

from contenders import PEERS, Result, measure

Case = dict[str, Any]

FAMILIES = ("low", "equation", "dense", "sparse")
_SMALL_EQUATIONS = ([2, 1, -1, -3], [1, 2, 5, -3, -4], [3, 1, 2, -2, -5, -1])


def our_run(case: Case, method: str, cap: float, threads: int = 1) -> Result:
    result = measure(method, case["matrix"], cap, threads)
    if result is None or result.count != case["count"]:
        sys.exit(f"{case['name']}: {'a wrong count' if result else 'no answer in time'}")
    return result


def compare(case: Case, method: str, cap: float) -> float:
    """Print one row, and return the fastest peer's time over ours."""
    ours = our_run(case, method, 120)
    runs: list[Result | None] = []
    cells = []
    for peer in PEERS:
        runs.append(run := measure(peer, case["matrix"], cap))
        if run and run.fingerprint != ours.fingerprint:
            sys.exit(f"{case['name']}: {peer} gives another basis")
        cells.append(f"{run.seconds * 1000:,.0f} ({run.mebibytes:.0f})" if run else f"> {cap * 1000:,.0f}")
        # A peer that is slower than another cannot change the ratio.
        cap = min(cap, max(2.0, run.seconds)) if run else cap
    ratio = min((run.seconds for run in runs if run), default=cap) / ours.seconds
    row = [
        case["family"],
        case["name"],
        f"{ours.count:,}",
        f"{ours.seconds * 1000:,.1f} ({ours.mebibytes:.0f})",
    ]
    print("|", " | ".join([*row, *cells, f"{'' if any(runs) else '> '}{ratio:.1f}"]), "|", flush=True)
    return ratio


def large_table(cases: list[Case], method: str) -> None:
    print(
        "| System | Rows | One thread, s | Two threads, s | Gain | Peak MiB | Array MiB |\n"
        + "|---" * 7
        + "|"
    )
    for case in cases:
        one, two = (our_run(case, method, 3600, threads) for threads in (1, 2))
        if one.fingerprint != two.fingerprint:
            sys.exit(f"{case['name']}: threads changed the basis")
        print(
            f"| {case['name']} | {one.count:,} | {one.seconds:.3f} | {two.seconds:.3f} "
            f"| {one.seconds / two.seconds:.2f} | {max(one.mebibytes, two.mebibytes):.0f} "
            f"| {one.count * len(case['matrix'][0]) / 2**17:.0f} |",
            flush=True,
        )


def small_calls() -> None:
    from PyNormaliz import Cone, NmzSetNumberOfNormalizThreads

    from slopes_constraints import hilbert_basis

    NmzSetNumberOfNormalizThreads(1)
    solvers = (hilbert_basis, lambda matrix: Cone(equations=matrix).HilbertBasis())
    for row in _SMALL_EQUATIONS:
        ours, theirs = (min(repeat(lambda f=f, r=row: f([r]), number=100)) * 1e4 for f in solvers)
        print(f"{row}: {ours:.0f} µs a call, PyNormaliz {theirs:.0f} µs, ratio {theirs / ours:.0f}")


def draw(cases: list[Case], ratios: list[float], path: str) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7, 1 + 0.2 * len(cases)), layout="constrained")
    axes = figure.subplots()
    for family in FAMILIES:
        bars = sorted((r, c["name"]) for c, r in zip(cases, ratios, strict=True) if c["family"] == family)
        axes.barh([name for _, name in bars], [ratio - 1 for ratio, _ in bars], left=1, label=family)
    axes.set(xscale="log", xlabel="the fastest peer's time over ours, on one thread", ymargin=0.01)
    axes.invert_yaxis()
    axes.legend()
    figure.savefig(path, dpi=90)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="instances or families; 'large' times threads, not peers")
    parser.add_argument("--method", default="auto")
    parser.add_argument("--cap", type=float, default=40, help="seconds for each peer (default: 40)")
    parser.add_argument("--shuffle", type=int, metavar="SEED", help="permute the columns")
    parser.add_argument("--chart", metavar="FILE")
    arguments = parser.parse_args()
    wanted = set(arguments.names or FAMILIES)
    lines = Path(__file__).with_name("instances.jsonl").read_text().splitlines()
    cases = [case for case in map(json.loads, lines) if wanted & {case["name"], case["family"]}]
    if not cases:
        parser.error("no instance or family has such a name")
    for case in cases if arguments.shuffle is not None else []:
        columns = list(zip(*case["matrix"], strict=True))
        Random(arguments.shuffle).shuffle(columns)
        case["matrix"] = list(zip(*columns, strict=True))
    if large := [case for case in cases if case["family"] not in FAMILIES]:
        large_table(large, arguments.method)
    cases = [case for family in FAMILIES for case in cases if case["family"] == family]
    if not cases:
        return
    if not (find_spec("PyNormaliz") and shutil.which("4ti2-hilbert") and shutil.which("time")):
        sys.exit('install the peers: pip install -e ".[bench]", and apt-get install 4ti2 time')
    print("| Family | System | Rows | Ours |", " | ".join(PEERS), "| Ratio |\n" + "|---" * 8 + "|")
    ratios = [compare(case, arguments.method, arguments.cap) for case in cases]
    print("\nMilliseconds (peak MiB). Geometric means of the ratios:")
    for family in FAMILIES:
        if own := [r for c, r in zip(cases, ratios, strict=True) if c["family"] == family]:
            print(f"{family}: {geometric_mean(own):.1f}")
    print(f"all: {geometric_mean(ratios):.1f}, worst {min(ratios):.1f}")
    small_calls()
    if arguments.chart:
        draw(cases, ratios, arguments.chart)


if __name__ == "__main__":
    main()
