"""`slopes solve`: from constraints to all their solutions."""

from __future__ import annotations

import argparse
import os
import sys
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from ..answers import SolutionSet, solution_set_of
from ..errors import InputError
from ..files import check_writable, write_files
from ..formats import csv_chunks, json_chunks, table_chunks
from ..model import Model, problem_of
from .inputs import add_input, read_input
from .options import add_engine_options, run_options

_WRITERS: dict[str, Callable[[SolutionSet], Iterable[str]]] = {
    "table": table_chunks,
    "json": json_chunks,
    "csv": csv_chunks,
    "tsv": partial(csv_chunks, separator="\t"),
}
_SPREADSHEETS = ("xlsx", "xls", "ods")


def register(subcommands: Any) -> None:
    parser = subcommands.add_parser(
        "solve",
        help="find all the solutions of linear constraints",
        description="Find all the solutions of linear constraints, one per line or per ';'. "
        "Variables are natural numbers unless declared, as in 'integer x, y'.",
        epilog='example: slopes solve "3x + 2y = 5z + 1; x + y = 1 mod 3; z <= 4"',
    )
    add_input(parser)
    parser.add_argument("--format", choices=_WRITERS, help="the output (default: by its suffix, or table)")
    parser.add_argument("-o", "--output", metavar="FILE", help="write here, whole or not at all")
    add_engine_options(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    problem = read_input(arguments)
    path = None if arguments.output == "-" else arguments.output
    suffix = os.path.splitext(path or "")[1][1:].lower()
    if suffix in _SPREADSHEETS and not arguments.format:
        raise InputError(f"{path}: .{suffix} cannot be written; a spreadsheet opens .csv")
    if path is not None:
        check_writable(path)
        if (
            os.path.isfile(path)
            and os.path.isfile(arguments.input or "")
            and os.path.samefile(path, arguments.input)
        ):
            raise InputError(f"{path} is the input; choose another file for the output")
    if isinstance(problem, Model):
        with run_options(arguments) as options:
            problem = solution_set_of(problem_of(problem), options)
    chunks = _WRITERS.get(arguments.format or suffix, table_chunks)(problem)
    if path is None:
        sys.stdout.writelines(chunks)
    else:
        write_files({path: chunks})
    return 0
