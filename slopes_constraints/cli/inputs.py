"""The problem that a command is given: as text, in a file, or on standard input."""

from __future__ import annotations

import argparse
import os
import re
import sys
from itertools import pairwise

from ..answers import SolutionSet
from ..errors import InputError
from ..formats import (
    FORMAT_NAMES,
    FORMATS,
    ReadOptions,
    StoredAnswer,
    TableOptions,
    read_any_format,
    read_bytes,
)
from ..model import RELATION, Model
from ..runs import Tick

_OBJECTIVE = re.compile(r"--(mi|maxi)[a-z]*$")
_PATH = re.compile(r"[\w./\\:~-]+|.*\.[A-Za-z]\w*")


def add_input(parser: argparse.ArgumentParser) -> None:
    summaries = ", ".join(form.summary for form in FORMATS if form.read)
    parser.add_argument(
        "input",
        nargs="?",
        metavar="TEXT|FILE",
        help=f"constraints; a file, which is one of: {summaries}; or - for standard input",
    )
    parser.add_argument(
        "--from",
        dest="input_format",
        choices=FORMAT_NAMES,
        help="the input's format (default: by suffix or content)",
    )
    parser.add_argument(
        "--encoding", metavar="NAME", help="such as cp1251 (default: Unicode, or else cp1252)"
    )
    table = parser.add_argument_group("for a table, where its layout is in doubt")
    table.add_argument("--header", choices=("yes", "no"), help="whether the first row names the columns")
    table.add_argument(
        "--label-columns", type=_count, metavar="N", help="how many columns at the left are labels"
    )
    table.add_argument("--rhs", metavar="HEADING|last|none", help="the column of right-hand sides")
    table.add_argument("--worksheet", metavar="NAME", help="a workbook's sheet (default: the first)")
    # Scripts use these abbreviations, which --header would make ambiguous.
    parser.add_argument("--h", "--he", action="help", help=argparse.SUPPRESS)


def _count(text: str) -> int:
    if not re.fullmatch(r"[0-9]{1,9}", text):
        raise argparse.ArgumentTypeError(f"{text!r:.40} is not a count")
    return int(text)


def shield_leading_minus(argv: list[str]) -> list[str]:
    """Put a space before text such as -x+y=0, which argparse would take for an option."""
    if argv[:1] in (["unify"], ["complete"], ["normalize"]):
        options = ("-h", "-o") if argv[0] == "complete" else ("-h",)
        return [f" {word}" if re.match(r"-[^-]", word) and word not in options else word for word in argv]
    if argv[:1] not in (["solve"], ["count"], ["verify"], ["analyze"]):
        return argv
    return [
        f" {word}"
        if re.match(r"-[^-]", word) and (RELATION.search(word) or _OBJECTIVE.match(before))
        else word
        for before, word in pairwise(["", *argv])
    ]


def read_input(arguments: argparse.Namespace, tick: Tick) -> Model | SolutionSet:
    problem = read_model_or_answer(arguments, tick)
    if not isinstance(problem, Model | SolutionSet):
        raise InputError("the input is a listing or an optimum, which does not hold its model")
    return problem


def read_model_or_answer(arguments: argparse.Namespace, tick: Tick) -> Model | StoredAnswer:
    for form in FORMATS if arguments.input else ():
        if form.refusal_of_path and (refusal := form.refusal_of_path(arguments.input)):
            raise InputError(refusal)
    header = None if arguments.header is None else arguments.header == "yes"
    table = TableOptions(header, arguments.label_columns, arguments.rhs, arguments.worksheet)
    options = ReadOptions(arguments.input_format, arguments.encoding, table)
    return read_any_format(*_content_and_source(arguments.input), options, tick)


def _content_and_source(argument: str | None) -> tuple[bytes | str, str | None]:
    if argument is None or argument == "-":
        if sys.stdin is None or (argument is None and sys.stdin.isatty()):
            raise InputError('give constraints or a file, as in: slopes solve "3x + 2y = 5z + 1"')
        return read_bytes(sys.stdin.buffer, "standard input"), "standard input"
    if os.path.exists(argument) or (not RELATION.search(argument) and _PATH.fullmatch(argument)):
        with open(argument, "rb") as stream:
            return read_bytes(stream, argument), argument
    return argument, None
