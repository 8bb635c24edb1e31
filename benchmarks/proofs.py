"""Times CP-SAT's proofs of the benchmark's bases, on one thread and on two."""

from __future__ import annotations

import argparse
import json
from pathlib import Path
from time import perf_counter

from classics_cpsat import S
from slopes_constraints.adapters import cpsat

import slopes_constraints as sc


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="systems (default: all of up to 3,000 rows, and S)")
    parser.add_argument("--cap", type=float, default=60, help="seconds for each run (default: 60)")
    arguments = parser.parse_args()
    cases = map(json.loads, Path(__file__).with_name("instances.jsonl").read_text().splitlines())
    systems = {"S": S} | {case["name"]: case["matrix"] for case in cases}
    print("| System | Rows | One thread, s | Two threads, s | Gain |\n" + "|---" * 5 + "|")
    for name in arguments.names or systems:
        try:
            basis = sc.hilbert_basis(
                systems[name], max_solutions=None if arguments.names else 3000, time_limit=5
            )
        except sc.LimitExceeded:
            continue
        times, cells = [], []
        for threads in 1, 2:
            start = perf_counter()
            status = cpsat.verify_basis(systems[name], basis, arguments.cap, threads=threads).status
            times.append(perf_counter() - start)
            cells.append(f"{times[-1]:.2f}" if status == "proved" else status)
        print(f"| {name} | {len(basis):,} | {' | '.join(cells)} | {times[0] / times[1]:.2f} |", flush=True)


if __name__ == "__main__":
    main()
