"""`slopes hilbert` and `slopes zsolve`: 4ti2's two commands, on its project files."""

from __future__ import annotations

import argparse
import os
from typing import Any

from ..answers import ROLES, solution_set_of
from ..files import check_writable, write_files
from ..formats import matrix_chunks, read_project
from .options import add_engine_options, budget_of, run_options

# For each program, its suffixes for the particular, basis and free rows.
_OUTPUTS = {"hilbert": (None, "hil", "zfree"), "zsolve": ("zinhom", "zhom", "zfree")}
_SUMMARIES = {
    "hilbert": "compute the Hilbert basis of a 4ti2 project; variables are nonnegative by default",
    "zsolve": "solve a 4ti2 project with right-hand sides; variables are free by default",
}


def register(subcommands: Any) -> None:
    for program, summary in _SUMMARIES.items():
        parser = subcommands.add_parser(
            program, help=summary, description=f"{summary[0].upper()}{summary[1:]}."
        )
        parser.add_argument("project", metavar="PROJECT", help="the files' name without its suffix")
        parser.add_argument("-q", "--quiet", action="store_true", help="print nothing")
        parser.add_argument(
            "-p",
            "--precision",
            choices=("32", "64", "gmp", "arbitrary"),
            help="accepted for 4ti2's callers; the answer is exact with any of them",
        )
        add_engine_options(parser)
        parser.set_defaults(run=run, program=program)


def run(arguments: argparse.Namespace) -> int:
    name = arguments.project
    if name.endswith((".mat", ".lat")) and os.path.isfile(name) and not os.path.exists(f"{name}.mat"):
        name = os.path.splitext(name)[0]
    budget = budget_of(arguments)
    project = read_project(name, arguments.program, budget.tick)
    paths = [suffix and f"{name}.{suffix}" for suffix in _OUTPUTS[arguments.program]]
    for path in filter(None, paths):
        check_writable(path)
    with run_options(arguments, budget) as options:
        solutions = solution_set_of(project.problem, options, project.pruning_bounds)
    found = [project.in_own_columns(getattr(solutions, role)) for role in ROLES]
    outputs = {path: rows for path, rows in zip(paths, found, strict=True) if path}
    written = {path: rows for path, rows in outputs.items() if len(rows) or not path.endswith(".zfree")}
    write_files({path: matrix_chunks(written[path]) if path in written else None for path in outputs})
    for path, rows in () if arguments.quiet else written.items():
        print(f"{path}: {len(rows)} row{'s' * (len(rows) != 1)}")
    return 0
