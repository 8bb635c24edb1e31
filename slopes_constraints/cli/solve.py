"""`slopes solve`: from constraints to their solutions."""

from __future__ import annotations

import argparse
import os
import sys
from collections.abc import Iterator
from typing import Any

from ..answers import IncompleteOptimum, Optimum, PointStream
from ..errors import InputError, LimitExceeded
from ..files import check_writable, write_files
from ..formats import OUTPUT_FORMATS, answer_chunks
from ..model import Model
from ..runs import LOG
from .explaining import explanation_of, says_there_is_none
from .inputs import add_input, read_model_or_answer
from .options import add_engine_options, budget_of, run_options
from .questions import Printable, add_questions, answer_to, asks_for_optimum, asks_for_points

_SPREADSHEETS = ("xlsx", "xls", "ods")


def register(subcommands: Any) -> None:
    parser = subcommands.add_parser(
        "solve",
        help="find the solutions of linear constraints: all, some, or a best one",
        description="Find all the solutions of linear constraints, one per line or per ';'. "
        "Variables are natural numbers unless declared, as in 'integer x, y'.",
        epilog='example: slopes solve "3x + 2y = 5z + 1; x + y = 1 mod 3; z <= 4"',
    )
    add_input(parser)
    parser.add_argument(
        "--format", choices=OUTPUT_FORMATS, help="the output (default: by its suffix, or table)"
    )
    parser.add_argument("-o", "--output", metavar="FILE", help="write here, whole or not at all")
    add_engine_options(parser, searches=True)
    add_questions(parser)
    parser.add_argument(
        "--explain",
        action="store_true",
        help="if there is no solution, list constraints that cannot all hold",
    )
    # Scripts use these abbreviations, which --maximize, --on and --explain would make ambiguous.
    parser.add_argument("--e", dest="encoding", help=argparse.SUPPRESS)
    parser.add_argument("--ma", "--max", type=int, dest="max_solutions", help=argparse.SUPPRESS)
    parser.add_argument("--o", dest="output", help=argparse.SUPPRESS)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    budget = budget_of(arguments)
    given = read_model_or_answer(arguments, budget.tick)
    if arguments.explain and not isinstance(given, Model):
        raise InputError("--explain needs constraints, and the input is a stored answer")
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
    form = arguments.format or (suffix if suffix in OUTPUT_FORMATS else "table")
    # Rows that stream to the terminal would tear the progress line.
    shows_progress = not (asks_for_points(arguments) and path is None and sys.stdout.isatty())
    try:
        with run_options(arguments, budget, shows_progress) as options:
            answer = answer_to(arguments, given, options)
            if isinstance(answer, PointStream):
                _write_listing(answer, form, path)
    except LimitExceeded as error:
        # Other partial results are costly to put together, and are not printed.
        if asks_for_optimum(arguments, given) and isinstance(error.partial, IncompleteOptimum):
            _write(error.partial, form, path)
        raise
    if isinstance(answer, Optimum) and answer.proved_by:
        LOG.info("proved by %s", answer.proved_by)
    if not isinstance(answer, PointStream):
        _write(answer, form, path)
    if arguments.explain and isinstance(given, Model) and says_there_is_none(answer):
        with run_options(arguments, budget) as options:
            explanation = explanation_of(given, options)
        # Other formats are read by programs, and have no place for it.
        print(explanation, file=sys.stdout if form == "table" or path else sys.stderr)
    return 0


def _write(answer: Printable, form: str, path: str | None) -> None:
    if path is None:
        sys.stdout.writelines(answer_chunks(answer, form))
    else:
        write_files({path: answer_chunks(answer, form)})


def _write_listing(stream: PointStream, form: str, path: str | None) -> None:
    """At a limit the output is still closed properly, but a file is not replaced."""

    def chunks() -> Iterator[str]:
        yield from answer_chunks(stream, form)
        if stream.stop:
            raise stream.stop

    if path is not None:
        write_files({path: chunks()})
        return
    for chunk in chunks():
        print(chunk, end="", flush=True)
