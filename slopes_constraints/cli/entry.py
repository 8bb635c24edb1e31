"""Choose the subcommand, and turn failures into a message and an exit status."""

from __future__ import annotations

import argparse
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import Any, NoReturn

from ..errors import LimitExceeded, SlopesError
from .inputs import shield_leading_minus
from .options import logging_to_stderr, warnings_to_stderr

# The module of each command. Only the one that is asked for is loaded, which shortens the start.
_MODULES = {
    "solve": "solve",
    "count": "count",
    "analyze": "analyze",
    "hilbert": "four_ti_two",
    "zsolve": "four_ti_two",
    "graver": "four_ti_two",
    "rays": "four_ti_two",
    "verify": "verify",
    "unify": "terms",
    "critical-pairs": "terms",
    "complete": "rewriting",
    "normalize": "rewriting",
}

FAILED = 1
BAD_USAGE = 2
LIMIT_EXCEEDED = 3
INTERRUPTED = 130
CLOSED_PIPE = 141  # what a shell reports for a program that SIGPIPE ended


class _CommandParser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(BAD_USAGE, f"slopes: {message} (see {self.prog} --help)\n")


class _ShowVersion(argparse.Action):
    """Look the version up only when it is asked for, since that slows every start."""

    def __call__(self, parser: argparse.ArgumentParser, *_: Any, **__: Any) -> None:
        from importlib.metadata import version

        print(f"slopes {version('slopes-constraints')}")
        parser.exit()


def _parser(command: str) -> argparse.ArgumentParser:
    parser = _CommandParser(prog="slopes", description="Solve linear constraints over the naturals, exactly.")
    parser.add_argument("--version", action=_ShowVersion, nargs=0, help="show the version and exit")
    subcommands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for module in [_MODULES[command]] if command in _MODULES else dict.fromkeys(_MODULES.values()):
        import_module(f".{module}", __package__).register(subcommands)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run the `slopes` command. An error becomes a message on standard error.

    Args:
        argv: The words after the command's name; by default those of this process.

    Returns:
        The exit status, which is 0 on success.

    >>> main(["solve", "2x = 3y", "--format", "csv"])  # doctest: +NORMALIZE_WHITESPACE
    role,x,y
    particular,0,0
    basis,3,2
    0
    """
    words = list(sys.argv[1:] if argv is None else argv)
    try:
        arguments = _parser(words[0] if words else "").parse_args(shield_leading_minus(words))
    except SystemExit as stop:
        return int(stop.code or 0)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        with logging_to_stderr(arguments), warnings_to_stderr():
            status: int = arguments.run(arguments)
        sys.stdout.flush()
    except BrokenPipeError:
        # Python flushes once more as it exits, and would report the pipe then.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return CLOSED_PIPE
    except LimitExceeded as error:
        return _report(error, LIMIT_EXCEEDED)
    except SlopesError as error:
        return _report(error, FAILED)
    except OSError as error:
        return _report(f"{error.filename}: {error.strerror}" if error.filename else error, FAILED)
    except MemoryError:
        return _report("out of memory", FAILED)
    except KeyboardInterrupt:
        return _report("interrupted", INTERRUPTED)
    return status


def _report(message: object, status: int) -> int:
    print(f"slopes: {message}", file=sys.stderr)
    return status
