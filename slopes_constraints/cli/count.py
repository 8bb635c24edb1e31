"""`slopes count`: how many solutions there are."""

from __future__ import annotations

import argparse
from math import inf
from typing import Any

from ..answers import LISTING_METHODS, SolutionSet, count_of
from ..formats import json_text
from ..model import problem_of
from ..numerals import to_text
from .inputs import add_input, read_input
from .options import add_run_options, add_text_or_json, budget_of, run_options


def register(subcommands: Any) -> None:
    parser = subcommands.add_parser(
        "count",
        help="count the solutions exactly, without listing them",
        description="Print the number of solutions, or 'infinite'.",
        epilog='example: slopes count "a + b + c + d + e = 200"',
    )
    add_input(parser)
    add_run_options(parser)
    add_text_or_json(parser)
    parser.add_argument("--method", choices=LISTING_METHODS, default="auto", help="native never asks CP-SAT")
    parser.set_defaults(run=run, max_solutions=None)


def run(arguments: argparse.Namespace) -> int:
    budget = budget_of(arguments)
    given = read_input(arguments, budget.tick)
    with run_options(arguments, budget) as options:
        count = given.count() if isinstance(given, SolutionSet) else count_of(problem_of(given), options)
    if arguments.format == "json":
        print(
            json_text(
                {"format_version": 1, "is_finite": count != inf, "count": None if count == inf else count}
            )
        )
    else:
        print("infinite" if count == inf else to_text(int(count)))
    return 0
