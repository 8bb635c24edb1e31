"""`slopes solve`: from constraint text to all its solutions."""

from __future__ import annotations

import argparse
import os
import re
import sys
from typing import Any

from ..errors import InputError
from ..formats.json_format import json_chunks
from ..formats.reading import read_text
from ..formats.table import table_chunks
from ..formats.text import parse
from .options import add_engine_options

_WRITERS = {"table": table_chunks, "json": json_chunks}
_RELATION = re.compile(r"[=<>≤≥⩽⩾≡≠]")
_PATH = re.compile(r"[\w./\\:~-]+|.*\.[A-Za-z]\w*")


def register(subcommands: Any) -> None:
    parser = subcommands.add_parser(
        "solve",
        help="find all the solutions of linear constraints",
        description="Find all the solutions of linear constraints, one per line or per ';'. "
        "Variables are natural numbers unless declared, as in 'integer x, y'.",
        epilog='example: slopes solve "3x + 2y = 5z + 1; x + y = 1 mod 3; z <= 4"',
    )
    parser.add_argument(
        "input", nargs="?", metavar="TEXT|FILE", help="constraints, a file of them, or - for standard input"
    )
    parser.add_argument("--format", choices=_WRITERS, default="table", help="the output (default: table)")
    add_engine_options(parser)
    parser.set_defaults(run=run)


def shielded(argv: list[str]) -> list[str]:
    """Put a space before text such as -x+y=0, which argparse would take for an option."""
    if argv[:1] != ["solve"]:
        return argv
    return [f" {word}" if re.match(r"-[^-]", word) and _RELATION.search(word) else word for word in argv]


def run(arguments: argparse.Namespace) -> int:
    text, source = _text_and_source(arguments.input)
    model = parse(text, source)
    if not model.variables:
        raise InputError(f"{source or 'the text'} has no variables to solve for")
    solutions = model.solve(arguments.method, arguments.time_limit, threads=arguments.threads)
    sys.stdout.writelines(_WRITERS[arguments.format](solutions))
    return 0


def _text_and_source(argument: str | None) -> tuple[str, str | None]:
    if argument is None or argument == "-":
        if sys.stdin is None or (argument is None and sys.stdin.isatty()):
            raise InputError('give constraints or a file, as in: slopes solve "3x + 2y = 5z + 1"')
        return read_text(sys.stdin.buffer, "standard input"), "standard input"
    if os.path.exists(argument) or (not _RELATION.search(argument) and _PATH.fullmatch(argument)):
        with open(argument, "rb") as stream:
            return read_text(stream, argument), argument
    return argument, None
