"""The problem that a command is given: as text, in a file, or on standard input."""

from __future__ import annotations

import argparse
import os
import re
import sys
from itertools import pairwise

from ..answers import SolutionSet
from ..errors import InputError
from ..formats import FORMATS, RELATION, Answer, read_any_format, read_file, read_text
from ..model import Model

_OBJECTIVE = re.compile(r"--(mi|maxi)[a-z]*$")
_PATH = re.compile(r"[\w./\\:~-]+|.*\.[A-Za-z]\w*")


def add_input(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "input",
        nargs="?",
        metavar="TEXT|FILE",
        help="constraints; a file of them, a Normaliz .in file, a CSV or TSV matrix, or our JSON; "
        "or - for standard input",
    )
    parser.add_argument(
        "--from",
        dest="input_format",
        choices=FORMATS,
        help="the input's format (default: by suffix or content)",
    )


def shield_leading_minus(argv: list[str]) -> list[str]:
    """Put a space before text such as -x+y=0, which argparse would take for an option."""
    if argv[:1] == ["unify"]:
        return [f" {word}" if re.match(r"-[^-]", word) and word != "-h" else word for word in argv]
    if argv[:1] not in (["solve"], ["verify"], ["analyze"]):
        return argv
    return [
        f" {word}"
        if re.match(r"-[^-]", word) and (RELATION.search(word) or _OBJECTIVE.match(before))
        else word
        for before, word in pairwise(["", *argv])
    ]


def project_name(argument: str | None) -> str | None:
    """Return the 4ti2 project that the argument names, with or without its suffix, if it does."""
    if argument and argument.endswith((".mat", ".lat")):
        return os.path.splitext(argument)[0]
    is_project = argument and not os.path.isfile(argument) and os.path.isfile(f"{argument}.mat")
    return argument if is_project else None


def read_input(arguments: argparse.Namespace) -> Model | SolutionSet:
    problem = read_model_or_answer(arguments)
    if not isinstance(problem, Model | SolutionSet):
        raise InputError("the input is a listing or an optimum, which does not hold its model")
    return problem


def read_model_or_answer(arguments: argparse.Namespace) -> Model | Answer:
    if name := project_name(arguments.input):
        raise InputError(f"{name} is a 4ti2 project; use slopes hilbert {name}, or slopes zsolve")
    return read_any_format(*_text_and_source(arguments.input), arguments.input_format)


def _text_and_source(argument: str | None) -> tuple[str, str | None]:
    if argument is None or argument == "-":
        if sys.stdin is None or (argument is None and sys.stdin.isatty()):
            raise InputError('give constraints or a file, as in: slopes solve "3x + 2y = 5z + 1"')
        return read_text(sys.stdin.buffer, "standard input"), "standard input"
    if os.path.exists(argument) or (not RELATION.search(argument) and _PATH.fullmatch(argument)):
        return read_file(argument), argument
    return argument, None
