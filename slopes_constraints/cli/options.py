"""Options that the solving commands share."""

from __future__ import annotations

import argparse

from ..engine.methods import METHODS


def add_engine_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--method", choices=METHODS, default="auto", help="the algorithm (default: auto)")
    parser.add_argument("--time-limit", type=float, metavar="SECONDS", help="give up after this long")
    parser.add_argument("--threads", type=int, metavar="N", help="use at most this many threads")
