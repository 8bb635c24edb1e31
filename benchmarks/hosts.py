"""Times CP-SAT and python-constraint alone and with our adapters on classic models.

The answers must agree.
"""

from __future__ import annotations

import argparse
import gzip
import multiprocessing
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import geometric_mean
from time import perf_counter
from typing import Any

import classics_cpsat
import classics_python_constraint
import spaces_python_constraint
from constraint import Problem
from ortools.sat import cp_model_pb2
from ortools.sat.python import cp_model
from slopes_constraints.adapters import cpsat
from slopes_constraints.adapters.python_constraint import SlopesSolver

Build = Callable[[Any], object]
# It builds the model, and returns what is to be timed. That returns rows, in any order.
Way = Callable[[Build], Callable[[], list[Any]]]


def all_by(solver: Callable[[], Any]) -> Way:
    def way(build: Build) -> Callable[[], list[Any]]:
        build(problem := Problem(solver()))
        return problem.getSolutions

    return way


def first_by(solver: Callable[[], Any]) -> Way:
    def way(build: Build) -> Callable[[], list[Any]]:
        build(problem := Problem(solver()))
        return lambda: [problem.getSolution() is not None]

    return way


def listed_by(make: Callable[[], Any]) -> Way:
    def way(build: Build) -> Callable[[], list[Any]]:
        build(cp := cp_model.CpModel())
        variables = list(map(cp.get_int_var_from_proto_index, range(len(cp.proto.variables))))
        points = []
        solver = make()
        solver.parameters.num_workers = 1
        solver.parameters.enumerate_all_solutions = True

        class Lister(cp_model.CpSolverSolutionCallback):
            def on_solution_callback(self) -> None:
                points.append(tuple([self.value(x) for x in variables]))

        return lambda: (solver.solve(cp, Lister()), points)[1]

    return way


def listed_by_us(build: Build) -> Callable[[], list[Any]]:
    build(cp := cp_model.CpModel())
    return lambda: list(cpsat.from_cp_model(cp).points(threads=1))


def solved_by(make: Callable[[], Any], prepare: Callable[[Any], Any] = lambda cp: cp) -> Way:
    def way(build: Build) -> Callable[[], list[Any]]:
        build(cp := cp_model.CpModel())
        solver = make()
        solver.parameters.num_workers = 1
        return lambda: [
            (solver.status_name(solver.solve(prepare(cp))), cp.has_objective() and solver.objective_value)
        ]

    return way


TABLES: dict[str, tuple[list[Any], Way, Way]] = {
    "python-constraint, all": (classics_python_constraint.MODELS, all_by(lambda: None), all_by(SlopesSolver)),
    "python-constraint, first": (
        classics_python_constraint.MODELS,
        first_by(lambda: None),
        first_by(SlopesSolver),
    ),
    "python-constraint, spaces": (
        spaces_python_constraint.MODELS,
        all_by(lambda: None),
        all_by(SlopesSolver),
    ),
    "CP-SAT, all by SlopesSolver": (
        classics_cpsat.LISTED,
        listed_by(cp_model.CpSolver),
        listed_by(cpsat.SlopesSolver),
    ),
    "CP-SAT, all by from_cp_model": (classics_cpsat.LISTED, listed_by(cp_model.CpSolver), listed_by_us),
    "CP-SAT, solved by SlopesSolver": (
        classics_cpsat.SOLVED,
        solved_by(cp_model.CpSolver),
        solved_by(cpsat.SlopesSolver),
    ),
    "CP-SAT, reformulated": (
        classics_cpsat.SOLVED,
        solved_by(cp_model.CpSolver),
        solved_by(cp_model.CpSolver, cpsat.reformulate),
    ),
}


def stored_model(path: Path) -> Build:
    """The file has a CpModelProto in binary form, as `CpModel.export_to_file` writes it, perhaps gzipped."""

    def build(cp: Any) -> None:
        data = path.read_bytes()
        proto = cp_model_pb2.CpModelProto.FromString(gzip.decompress(data) if path.suffix == ".gz" else data)
        cp.proto.parse_text_format(str(proto))

    build.__name__ = path.name.partition(".")[0]
    return build


def timed(way: Way, build: Build, cap: float) -> tuple[float, list[str]] | None:
    """Return the best time of up to 7 runs, and the rows as text.

    A fork can be stopped.
    """
    context = multiprocessing.get_context("fork")
    ours, theirs = context.Pipe()

    def run() -> None:
        times: list[float] = []
        while len(times) < 7 and sum(times) < 2:
            work, start = way(build), perf_counter()
            rows = work()
            times.append(perf_counter() - start)
        plain = sorted(repr(sorted(row.items(), key=repr) if isinstance(row, dict) else row) for row in rows)
        theirs.send((min(times), plain))

    worker = context.Process(target=run)
    worker.start()
    result = ours.recv() if ours.poll(cap) else None
    if result is None and not worker.is_alive():
        sys.exit("a run failed")
    worker.kill()
    worker.join()
    return result


def ratios_of(title: str, names: list[str], files: list[Path], cap: float) -> Iterator[float]:
    """Print a row for each model. A run that is stopped counts as the cap."""
    models, *ways = TABLES[title]
    models = list(map(stored_model, files)) or models
    for build in (build for build in models if not names or build.__name__ in names):
        runs = [timed(way, build, cap) for way in ways]
        answers = [run[1] for run in runs if run]
        # python-constraint's forward checking does not round, and so loses a way to pay.
        is_known_loss = title.startswith("python") and build.__name__ == "coins"
        if answers[1:] and (
            not set(answers[0]) <= set(answers[1]) if is_known_loss else answers[0] != answers[1]
        ):
            sys.exit(f"{build.__name__}: the answers differ")
        host, ours = (run[0] if run else cap for run in runs)
        times = (f"{1000 * run[0]:,.1f}" if run else f"> {1000 * cap:,.0f}" for run in runs)
        count = f"{len(answers[-1]):,}" if answers else ""
        mark = " too slow" * (ours > 1.2 * host + 0.01)
        print(f"| {build.__name__} | {count} | {' | '.join(times)} | {host / ours:,.2f}{mark} |", flush=True)
        yield host / ours


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="models")
    parser.add_argument("--cap", type=float, default=20, help="seconds for each run (default: 20)")
    parser.add_argument("--table", default="", help="a word of its title")
    parser.add_argument(
        "--files", nargs="+", type=Path, default=[], help="stored CpModels, for a CP-SAT table"
    )
    arguments = parser.parse_args()
    for title in (title for title in TABLES if arguments.table in title):
        print(f"\n| {title} | Rows | Host, ms | Ours, ms | Ratio |\n" + "|---" * 5 + "|")
        if ratios := list(ratios_of(title, arguments.names, arguments.files, arguments.cap)):
            print(f"| Geometric mean | | | | **{geometric_mean(ratios):.1f}** |")


if __name__ == "__main__":
    main()
