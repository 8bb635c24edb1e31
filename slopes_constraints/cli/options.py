"""Options that the solving commands share."""

from __future__ import annotations

import argparse
import logging
import re
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from fractions import Fraction
from typing import Any

from ..answers import SEARCH_METHODS
from ..engine import METHODS
from ..errors import InputError, InputWarning
from ..extras import require
from ..runs import LOG, Budget, Options, checked_options
from .progress import progress_line
from .tuning import tuning


def add_engine_options(parser: argparse.ArgumentParser, searches: bool = False) -> None:
    """A command that `searches` for first solutions and optima has their methods too."""
    methods = list(dict.fromkeys((*METHODS, *SEARCH_METHODS))) if searches else METHODS
    more = "; for --first and optima, native never asks CP-SAT and cp_sat leaves it the search"
    explanation = f"the algorithm (default: auto){more if searches else ''}"
    parser.add_argument("--method", choices=methods, default="auto", help=explanation)
    parser.add_argument("--max-solutions", type=int, metavar="N", help="give up if there are more rows")
    add_run_options(parser)


def add_run_options(parser: argparse.ArgumentParser) -> None:
    add_time_limit(parser)
    parser.add_argument(
        "--memory-limit", type=_size, metavar="SIZE", help="give up past this, such as 500M or 8G"
    )
    add_spreading_options(parser)
    parser.add_argument("-v", "--verbose", action="store_true", help="say which method runs, and why")


def add_time_limit(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--time-limit", type=float, metavar="SECONDS", help="give up after this long")


def add_spreading_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--scheduler", metavar="ADDRESS", help="spread the work over this Dask cluster")
    parser.add_argument("--threads", type=int, metavar="N", help="use at most this many threads")


def add_text_or_json(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--format", choices=("text", "json"), default="text", help="the output (default: text)"
    )


@contextmanager
def logging_to_stderr(arguments: argparse.Namespace) -> Iterator[None]:
    handler = logging.StreamHandler()
    level = LOG.level
    if getattr(arguments, "verbose", False):
        LOG.addHandler(handler)
        LOG.setLevel(logging.INFO)
    try:
        yield
    finally:
        LOG.removeHandler(handler)
        LOG.setLevel(level)


def _size(text: str) -> int:
    match = re.fullmatch(r"([0-9]{1,20}(?:\.[0-9]{1,9})?) ?(?:([kmgt])i?)?b?", text.strip().lower())
    if not match:
        raise argparse.ArgumentTypeError(f"{text!r:.40} is not a size, such as 500M or 8G")
    return int(Fraction(match[1]) * 1024 ** " kmgt".index(match[2] or " "))


@contextmanager
def warnings_to_stderr() -> Iterator[None]:
    def show(message: Warning | str, *_: Any, **__: Any) -> None:
        print(f"slopes: warning: {message}", file=sys.stderr)

    with warnings.catch_warnings(action="default", category=InputWarning):
        warnings.showwarning = show
        yield


def budget_of(arguments: argparse.Namespace) -> Budget:
    """Its clock starts now, so that the limits cover reading too."""
    return Budget(arguments.time_limit, arguments.max_solutions, arguments.memory_limit)


@contextmanager
def run_options(
    arguments: argparse.Namespace, budget: Budget, shows_progress: bool = True
) -> Iterator[Options]:
    """Give the run's options, with its progress line and its Dask client open until the block ends."""
    with progress_line(shows_progress and not getattr(arguments, "quiet", False)) as progress:
        budget.meter.listener = progress
        with _client(arguments.scheduler, budget) as client:
            yield checked_options(budget, arguments.method, arguments.threads, client)


def _client(address: str | None, budget: Budget) -> Any:
    if address is None:
        return nullcontext()
    distributed = require("distributed", "dask")
    seconds = max(tuning.least_connect_seconds, min(tuning.connect_seconds, budget.limits.seconds_left()))
    try:
        return distributed.Client(address, timeout=seconds)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {address}: {error}") from None
