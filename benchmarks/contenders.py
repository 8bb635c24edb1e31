"""Runs one solver on one matrix in a process of its own, and measures its time and peak memory."""

from __future__ import annotations

import json
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from hashlib import sha256
from pathlib import Path
from resource import RUSAGE_SELF, getrusage
from time import perf_counter
from typing import Any

Matrix = list[list[int]]

NORMALIZ_MODES = {"Normaliz dual": "DualMode", "Normaliz primal": "PrimalMode"}
PEERS = (*NORMALIZ_MODES, "4ti2")

_WARM_UP = [[2, 3, -1, -4, 1], [1, -2, 3, -1, -2]]
_START_SECONDS = 1.0


@dataclass(frozen=True, slots=True)
class Result:
    seconds: float
    mebibytes: float
    count: int
    fingerprint: str


def measure(contender: str, matrix: Matrix, cap: float, threads: int = 1) -> Result | None:
    """`contender` is a peer or one of our methods. Return None if it takes longer than `cap` seconds."""
    job = json.dumps([contender, matrix, cap, threads])
    try:
        worker = subprocess.run(
            [sys.executable, __file__],
            input=job,
            stdout=subprocess.PIPE,
            text=True,
            check=True,
            timeout=cap + _START_SECONDS * (10 if contender == "4ti2" else 1),
        )
    except subprocess.TimeoutExpired:
        return None
    return Result(*json.loads(worker.stdout)) if worker.stdout else None


def _in_process(solve: Callable[[Matrix], Any], matrix: Matrix) -> tuple[float, float, Any]:
    solve(_WARM_UP)
    start = perf_counter()
    rows = solve(matrix)
    return perf_counter() - start, getrusage(RUSAGE_SELF).ru_maxrss / 1024, rows


def _normaliz(mode: str, matrix: Matrix) -> Any:
    import PyNormaliz

    PyNormaliz.NmzSetNumberOfNormalizThreads(1)
    cone = PyNormaliz.Cone(equations=matrix)
    cone.Compute("HilbertBasis", mode)
    return cone.HilbertBasis()


def _four_ti_two(matrix: Matrix, cap: float) -> tuple[float, float, Any] | None:
    with tempfile.TemporaryDirectory() as folder:
        project = Path(folder, "system")
        entries = [len(matrix), len(matrix[0]), *(entry for row in matrix for entry in row)]
        project.with_suffix(".mat").write_text(" ".join(map(str, entries)) + "\n")
        # GNU time forks a small process. A child of Python would start with Python's memory.
        meter = ["time", "-f", "%M", "timeout", str(cap)]
        start = perf_counter()
        done = subprocess.run([*meter, "4ti2-hilbert", "-q", "-p64", project], capture_output=True)
        seconds = perf_counter() - start
        if done.returncode:
            return None
        _, *lines = project.with_suffix(".hil").read_text().splitlines()
    return seconds, int(done.stderr.split()[-1]) / 1024, [[int(x) for x in line.split()] for line in lines]


def _work(contender: str, matrix: Matrix, cap: float, threads: int) -> None:
    if contender == "4ti2":
        outcome = _four_ti_two(matrix, cap)
    elif contender in NORMALIZ_MODES:
        outcome = _in_process(lambda rows: _normaliz(NORMALIZ_MODES[contender], rows), matrix)
    else:
        from slopes_constraints import hilbert_basis

        outcome = _in_process(lambda rows: hilbert_basis(rows, contender, threads=threads), matrix)
    if outcome:
        seconds, memory, rows = outcome
        rows = sorted(rows) if isinstance(rows, list) else rows.tolist()
        print(json.dumps([seconds, memory, len(rows), sha256(repr(rows).encode()).hexdigest()]))


if __name__ == "__main__":
    _work(*json.load(sys.stdin))
