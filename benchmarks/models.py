"""Times whole models beside the fastest of Normaliz, 4ti2, CP-SAT and isl. The answers must agree.

A model in models.jsonl has `lower` and `upper` for each variable, and `rows` of [terms, relation, right-hand
side, modulus]. Its `peer` was the fastest when it was drawn; --all-peers tries the others again.
With an `objective` to minimise, the answer is one row that holds the least value. In the family `count`
it holds the number of solutions. The family `graver` has a `matrix` instead, and `cones` has `generators`.
A model on which our side gave CP-SAT a turn is marked, and left out of the means: it is no win of ours.
"""

from __future__ import annotations

import argparse
import json
import logging
import subprocess
import sys
import tempfile
from hashlib import sha256
from importlib import import_module
from logging.handlers import BufferingHandler
from operator import eq, ge, le
from pathlib import Path
from statistics import geometric_mean
from time import perf_counter
from typing import Any, NamedTuple

Case = dict[str, Any]
Rows = list[list[int]]
# Seconds, the particular solutions and the basis.
Outcome = tuple[float, Rows, Rows]

FAMILIES = ("facets", "offset", "large", "bounded", "optimum", "count", "graver", "cones")
_RELATIONS = {"=": eq, "<=": le, ">=": ge}
_START_SECONDS = 2


class Run(NamedTuple):
    seconds: float
    rows: int
    fingerprint: str
    asked_cp_sat: bool


def model_of(case: Case) -> Any:
    from slopes_constraints import Model

    model = Model()
    x = model.integers("x", len(case["lower"]), case["lower"], case["upper"])
    for terms, relation, rhs, modulus in case["rows"]:
        left = sum(coefficient * x[j] for j, coefficient in terms)
        model.add(_RELATIONS[relation](left % modulus if modulus else left, rhs))
    return model


def _ours(case: Case) -> Outcome:
    from slopes_constraints import cone, graver_basis, solve

    import_module("flint")
    solve("2x + 3y = 7z + 1; 5x + z = 2y + w; x + y <= 9")
    if case["family"] in ("graver", "cones"):
        start = perf_counter()
        if case["family"] == "graver":
            basis = graver_basis(case["matrix"], threads=1)
        else:
            basis = cone(case["generators"]).solve(threads=1).basis
        return perf_counter() - start, [], basis.tolist()
    model = model_of(case)
    if "objective" in case:
        import_module("ortools.sat.python.cp_model")  # As for the peers, imports are not timed.
        start = perf_counter()
        least = model.minimize(case["objective"], threads=1).value
        return perf_counter() - start, [[least]], []
    start = perf_counter()
    if case["family"] == "count":
        count = model.count(threads=1)
        return perf_counter() - start, [[count]], []
    found = model.solve(threads=1)
    return perf_counter() - start, found.particular.tolist(), found.basis.tolist()


def _dense_rows(case: Case) -> list[tuple[list[int], str, int, int]]:
    """Return the constraints, and then the bounds as constraints."""
    width = len(case["lower"])
    bounds = [
        ([(j, 1)], relation, end, 0)
        for relation, side in ((">=", "lower"), ("<=", "upper"))
        for j, end in enumerate(case[side])
        if end is not None
    ]
    return [([dict(terms).get(j, 0) for j in range(width)], *rest) for terms, *rest in case["rows"] + bounds]


def _normaliz(case: Case, mode: str) -> Outcome:
    import PyNormaliz

    PyNormaliz.NmzSetNumberOfNormalizThreads(1)
    PyNormaliz.Cone(equations=[[2, 3, -1, -4]]).HilbertBasis()
    modes = [f"{mode.title()}Mode"] if mode else []
    if case["family"] == "cones":
        start = perf_counter()
        cone = PyNormaliz.Cone(cone=case["generators"])
        cone.Compute("HilbertBasis", *modes)
        return perf_counter() - start, [], cone.HilbertBasis()
    rows, width = _dense_rows(case), len(case["lower"])
    is_shifted = any(rhs for _, _, rhs, _ in rows)
    given: dict[str, Rows] = {}
    for left, relation, rhs, modulus in rows:
        kind = "congruences" if modulus else "equations" if relation == "=" else "inequalities"
        entries = [-a if relation == "<=" else a for a in left + [-rhs] * is_shifted]
        given.setdefault("inhom_" * is_shifted + kind, []).append(entries + [modulus] * bool(modulus))
    is_finite = case["family"] == "bounded"
    start = perf_counter()
    cone = PyNormaliz.Cone(**given)
    if case["family"] == "count":
        count = cone.NumberLatticePoints()
        return perf_counter() - start, [[count]], []
    cone.Compute("LatticePoints" if is_finite else "HilbertBasis", *modes)
    seconds = perf_counter() - start
    points = cone.LatticePoints() if is_finite else cone.ModuleGenerators() if is_shifted else [[0] * width]
    return (
        seconds,
        [row[:width] for row in points],
        [] if is_finite else [row[:width] for row in cone.HilbertBasis()],
    )


def _four_ti_two(case: Case) -> Outcome:
    if case["family"] == "graver":
        seconds, (basis,) = _run_four_ti_two("graver", {"mat": case["matrix"]}, ["gra"], case["cap"])
        return seconds, [], [max(row, [-entry for entry in row]) for row in basis]
    rows = _dense_rows({**case, "lower": [end or None for end in case["lower"]]})
    left, relations, rhs, moduli = zip(*rows, strict=True)
    if any(moduli):
        sys.exit("4ti2 takes no congruences")
    signs = [int(end == 0) for end in case["lower"]]
    tables = {"mat": left, "rel": [[r[0] for r in relations]], "rhs": [rhs], "sign": [signs]}
    seconds, (points, basis) = _run_four_ti_two("zsolve", tables, ["zinhom", "zhom"], case["cap"])
    return seconds, points, basis


def _run_four_ti_two(
    program: str, tables: dict[str, Any], outputs: list[str], cap: float
) -> tuple[float, list[Rows]]:
    with tempfile.TemporaryDirectory() as folder:
        for suffix, table in tables.items():
            words = [len(table), len(table[0]), *(entry for row in table for entry in row)]
            Path(folder, f"model.{suffix}").write_text(" ".join(map(str, words)) + "\n")
        start = perf_counter()
        command = ["timeout", str(cap), f"4ti2-{program}", "-q", "-p64", f"{folder}/model"]
        subprocess.run(command, capture_output=True, check=True)
        seconds = perf_counter() - start
        found = [Path(folder, f"model.{suffix}").read_text().splitlines()[1:] for suffix in outputs]
    return seconds, [[list(map(int, line.split())) for line in lines] for lines in found]


def _cp_sat(case: Case) -> Outcome:
    from ortools.sat.python import cp_model

    cp, points, far = cp_model.CpModel(), [], 10**6 if case["family"] == "bounded" else 10**9
    ranges = zip(case["lower"], case["upper"], strict=True)
    x = [
        cp.new_int_var(-far if low is None else low, far if high is None else high, "")
        for low, high in ranges
    ]
    for terms, relation, rhs, _ in case["rows"]:
        cp.add(_RELATIONS[relation](sum(coefficient * x[j] for j, coefficient in terms), rhs))

    class Lister(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self) -> None:
            points.append(list(map(self.value, x)))

    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    if "objective" in case:
        total = sum(weight * variable for weight, variable in zip(case["objective"], x, strict=True))
        if any(case["objective"]):
            cp.minimize(total)
        start = perf_counter()
        solver.solve(cp)
        return perf_counter() - start, [[solver.value(total)]], []
    solver.parameters.linearization_level = 0
    solver.parameters.enumerate_all_solutions = True
    start = perf_counter()
    solver.solve(cp, Lister())
    return perf_counter() - start, points, []


def _isl(case: Case) -> Outcome:
    import islpy

    def text(row: list[int]) -> str:
        return " + ".join(f"{a}x{j}" for j, a in enumerate(row) if a) or "0"

    space = f"[{', '.join(f'x{j}' for j in range(len(case['lower'])))}]"
    rules = " and ".join(f"{text(left)} {relation} {rhs}" for left, relation, rhs, _ in _dense_rows(case))
    points = islpy.Set(f"{{ {space} : {rules} }}")
    if case["family"] == "count":
        start = perf_counter()
        count = points.card().max().to_python()
        return perf_counter() - start, [[count]], []
    objective = islpy.Aff(f"{{ {space} -> [({text(case['objective'])})] }}")
    start = perf_counter()
    least = points.min_val(objective).to_python()
    return perf_counter() - start, [[least]], []


def _peers_for(case: Case) -> list[str]:
    if case["family"] == "graver":
        return ["4ti2"]
    if case["family"] == "cones":
        return ["Normaliz", "Normaliz dual", "Normaliz primal"]
    if case["family"] == "count":
        return ["isl", "Normaliz"]
    if "objective" in case:
        return ["CP-SAT", "isl"]
    return [
        "Normaliz",
        "Normaliz dual",
        "Normaliz primal",
        "4ti2",
        *["CP-SAT"] * (case["family"] == "bounded"),
    ]


def _work(contender: str, case: Case) -> None:
    log = BufferingHandler(10**6)
    logging.getLogger("slopes_constraints").addHandler(log)
    logging.getLogger("slopes_constraints").setLevel(logging.INFO)
    if contender.startswith("Normaliz"):
        seconds, points, basis = _normaliz(case, contender.removeprefix("Normaliz").strip())
    else:
        seconds, points, basis = {"ours": _ours, "4ti2": _four_ti_two, "CP-SAT": _cp_sat, "isl": _isl}[
            contender
        ](case)
    fingerprint = sha256(repr([sorted(points), sorted(basis)]).encode()).hexdigest()
    asked_cp_sat = any("CP-SAT takes a turn" in record.getMessage() for record in log.buffer)
    print(json.dumps(Run(seconds, len(points) + len(basis), fingerprint, asked_cp_sat)))


def measure(contender: str, case: Case, cap: float) -> Run | None:
    """Return None without an answer in time."""
    try:
        worker = subprocess.run(
            [sys.executable, __file__, "--worker", contender],
            input=json.dumps({**case, "cap": cap}),
            capture_output=True,
            text=True,
            timeout=cap + _START_SECONDS,
        )
    except subprocess.TimeoutExpired:
        return None
    return None if worker.returncode else Run(*json.loads(worker.stdout))


def compare(case: Case, cap: float, all_peers: bool) -> float | None:
    """Print one row, and return the fastest peer's time over ours, or None if CP-SAT answered for us.

    Without an answer we are given the cap.
    """
    ours, peer = measure("ours", case, cap), case["peer"]
    theirs = measure(peer, case, 120) or sys.exit(f"{peer} gave no answer; is it installed?")
    for other in _peers_for(case) if all_peers else ():
        if other != peer and (run := measure(other, case, theirs.seconds)) and run.seconds < theirs.seconds:
            peer, theirs = other, run
    if ours and ours.fingerprint != theirs.fingerprint:
        sys.exit(f"{case['name']}: {peer} gives other rows")
    ratio = theirs.seconds / (ours.seconds if ours else cap)
    own, shown = (
        (f"{ours.seconds * 1000:,.1f}", f"{ratio:.2f}")
        if ours
        else (f"> {cap * 1000:,.0f}", f"< {ratio:.2f}")
    )
    answered = "nobody" if not ours else "CP-SAT" if ours.asked_cp_sat else "us"
    cells = (
        case["family"],
        case["name"],
        f"{theirs.rows:,}",
        answered,
        own,
        peer,
        f"{theirs.seconds * 1000:,.0f}",
        shown,
    )
    print("|", " | ".join(cells), "|", flush=True)
    return None if answered == "CP-SAT" else ratio


def read_cases() -> list[Case]:
    return list(map(json.loads, Path(__file__).with_name("models.jsonl").read_text().splitlines()))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="models or families")
    parser.add_argument("--cap", type=float, default=10, help="seconds for us (default: 10)")
    parser.add_argument("--all-peers", action="store_true")
    parser.add_argument("--worker", help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.worker:
        _work(arguments.worker, json.load(sys.stdin))
        return
    cases = [
        case for case in read_cases() if {case["name"], case["family"]} & set(arguments.names or FAMILIES)
    ]
    if not cases:
        parser.error("no model or family has such a name")
    print(
        "| Family | Model | Rows | Answered by | Ours, ms | Fastest peer | Peer, ms | Ratio |\n"
        + "|---" * 8
        + "|"
    )
    ratios = [compare(case, arguments.cap, arguments.all_peers) for case in cases]
    print("\nGeometric means of the ratios:")
    for family in (*FAMILIES, "all"):
        if own := [r for c, r in zip(cases, ratios, strict=True) if r and family in (c["family"], "all")]:
            losses = sum(ratio < 1 for ratio in own)
            print(
                f"{family}: {geometric_mean(own):.2f}, worst {min(own):.3f}, slower on {losses} of {len(own)}"
            )


if __name__ == "__main__":
    main()
