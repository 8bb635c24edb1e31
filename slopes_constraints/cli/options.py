"""Options that the solving commands share."""

from __future__ import annotations

import argparse
import logging
from collections.abc import Iterator
from contextlib import contextmanager

from ..engine.limits import Budget
from ..engine.methods import LOG, METHODS


def add_engine_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--method", choices=METHODS, default="auto", help="the algorithm (default: auto)")
    parser.add_argument("--time-limit", type=float, metavar="SECONDS", help="give up after this long")
    parser.add_argument("--threads", type=int, metavar="N", help="use at most this many threads")
    parser.add_argument("-v", "--verbose", action="store_true", help="say which method runs, and why")


@contextmanager
def logging_to_stderr(arguments: argparse.Namespace) -> Iterator[None]:
    handler, level = logging.StreamHandler(), LOG.level
    if getattr(arguments, "verbose", False):
        LOG.addHandler(handler)
        LOG.setLevel(logging.INFO)
    try:
        yield
    finally:
        LOG.removeHandler(handler)
        LOG.setLevel(level)


@contextmanager
def budget_of(arguments: argparse.Namespace) -> Iterator[Budget]:
    yield Budget(arguments.time_limit)
