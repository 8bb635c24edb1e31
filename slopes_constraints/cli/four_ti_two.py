"""`slopes hilbert`, `zsolve`, `graver` and `rays`: 4ti2's commands, on its project files."""

from __future__ import annotations

import argparse
import os
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ..answers import ROLES, rays_and_lines, solution_set_of
from ..engine import graver_of_kernel, graver_of_lattice
from ..files import check_writable, write_files
from ..formats import Project, matrix_chunks, read_project
from ..geometry import as_array, cast_to_hold, magnitude, stack_sorted
from ..matrices import Matrix
from ..numerals import with_noun
from ..runs import Options
from .options import add_engine_options, budget_of, run_options

_ONLY_WITH_ROWS = (".zfree", ".qfree")
_IGNORED = "accepted for 4ti2's callers; they change no result"
_ORDERS = ("maxinter", "minindex", "maxcutoff", "mincutoff")


def _zsolve(project: Project, options: Options) -> list[Matrix]:
    if (half := _plain_graver(project, options)) is not None:
        width = len(project.columns)
        both = stack_sorted([half, -half], options.budget.tick)
        return [np.zeros((1, width), dtype=np.int64), both, as_array([], width)]
    problem = project.problem
    solutions = solution_set_of(problem, options, project.pruning_bounds(problem))
    return [project.in_own_columns(getattr(solutions, role)) for role in ROLES]


def _hilbert(project: Project, options: Options) -> list[Matrix]:
    return _zsolve(project, options)[1:]


def _graver(project: Project, options: Options) -> list[Matrix]:
    if (half := _plain_graver(project, options)) is not None:
        return [half, half[:0]]
    _, directions, lines = _zsolve(project, options)
    return [project.one_of_each_pair(directions), lines]


def _plain_graver(project: Project, options: Options) -> Matrix | None:
    """Return None if the project or the options need the general engine."""
    if not project.is_plain_graver or options.method not in ("auto", "completion") or options.executor:
        return None
    graver_of = graver_of_lattice if project.is_lattice else graver_of_kernel
    return graver_of(project.rows, len(project.columns), options)


def _rays(project: Project, options: Options) -> list[Matrix]:
    rays, lines = rays_and_lines(project.problem, len(project.columns), options)
    options.budget.recount(len(rays))
    return [project.in_own_columns(rays), project.in_own_columns(lines)]


class _Program(NamedTuple):
    solve: Callable[[Project, Options], list[Matrix]]
    suffixes: tuple[str, ...]  # of the files for the matrices that `solve` returns
    summary: str


_PROGRAMS = {
    "hilbert": _Program(
        _hilbert,
        ("hil", "zfree"),
        "compute the Hilbert basis of a 4ti2 project; variables are nonnegative by default",
    ),
    "zsolve": _Program(
        _zsolve,
        ("zinhom", "zhom", "zfree"),
        "solve a 4ti2 project with right-hand sides; variables are free by default",
    ),
    "graver": _Program(
        _graver,
        ("gra", "zfree"),
        "compute the Graver basis of a 4ti2 project; variables take either sign by default",
    ),
    "rays": _Program(
        _rays,
        ("ray", "qfree"),
        "compute the extreme rays of a 4ti2 project; variables are nonnegative by default",
    ),
}


def register(subcommands: Any) -> None:
    for program, (_, _, summary) in _PROGRAMS.items():
        parser = subcommands.add_parser(
            program, help=summary, description=f"{summary[0].upper()}{summary[1:]}."
        )
        parser.add_argument("project", metavar="PROJECT", help="the files' name without its suffix")
        parser.add_argument("-q", "--quiet", action="store_true", help="print nothing")
        parser.add_argument(
            "-p",
            "--precision",
            choices=("32", "64", "gmp", "arb", "arbitrary"),
            help="accepted for 4ti2's callers; the answer is exact with any of them",
        )
        if program == "rays":
            _add_tuning_flags(parser)
        else:
            parser.add_argument(
                "-m",
                "--maxnorm",
                action="store_true",
                help="also write the longest vectors to PROJECT.maxnorm",
            )
            _add_output_flags(parser)
        add_engine_options(parser)
        # Scripts use these abbreviations, which --maxnorm would make ambiguous.
        parser.add_argument("--ma", "--max", type=int, dest="max_solutions", help=argparse.SUPPRESS)
        parser.set_defaults(run=run, program=program, maxnorm=False)


def _add_output_flags(parser: argparse.ArgumentParser) -> None:
    """Their long forms take a value only after `=`, so each spelling is a flag of its own."""
    flags = parser.add_argument_group(_IGNORED)
    flags.add_argument("-u", "--update", "--update=1", "--update=2", action="count")
    flags.add_argument("-n", "--log=0", action="store_true")


def _add_tuning_flags(parser: argparse.ArgumentParser) -> None:
    flags = parser.add_argument_group(_IGNORED)
    flags.add_argument("-m", "--mat", action="store_true")
    flags.add_argument("-s", "--support", action="store_true")
    flags.add_argument("-o", "--order", choices=_ORDERS)
    flags.add_argument("-f", "--output-freq", type=int, metavar="N")


def run(arguments: argparse.Namespace) -> int:
    name = arguments.project
    program = _PROGRAMS[arguments.program]
    if name.endswith((".mat", ".lat")) and os.path.isfile(name) and not os.path.exists(f"{name}.mat"):
        name = os.path.splitext(name)[0]
    budget = budget_of(arguments)
    project = read_project(name, arguments.program, budget.tick)
    paths = [f"{name}.{suffix}" for suffix in program.suffixes]
    if arguments.maxnorm:
        paths.append(f"{name}.maxnorm")
    for path in paths:
        check_writable(path)
    for note in () if arguments.quiet else project.notes:
        print(note)
    with run_options(arguments, budget) as options:
        found = program.solve(project, options)
    if arguments.maxnorm:
        found.append(_longest(np.vstack(found[:-1])))
    outputs = dict(zip(paths, found, strict=True))
    written = {
        path: rows for path, rows in outputs.items() if len(rows) or not path.endswith(_ONLY_WITH_ROWS)
    }
    write_files({path: matrix_chunks(written[path]) if path in written else None for path in outputs})
    for path, rows in () if arguments.quiet else written.items():
        print(f"{path}: {with_noun(len(rows), 'row')}")
    return 0


def _longest(rows: Matrix) -> Matrix:
    """Return the rows with the greatest sum of absolute values."""
    norms = abs(cast_to_hold(rows, magnitude(rows) * rows.shape[1] + 1)).sum(axis=1)
    longest: Matrix = rows[norms == norms.max(initial=0)]
    return longest
