"""`slopes verify`: let CP-SAT prove a result right and complete, or refute it."""

from __future__ import annotations

import argparse
import json
import os
from importlib import import_module
from typing import Any

from ..engine.limits import Budget
from ..errors import InputError, LimitExceeded
from ..formats.claims import project_claim, read_claim
from ..model import Model, SolutionSet
from ..model.model import model_of
from ..numerals import to_text
from .inputs import add_input, problem_of

_STATUS = {"proved": 0, "refuted": 4, "unknown": 5}


def register(subcommands: Any) -> None:
    parser = subcommands.add_parser(
        "verify",
        help="prove with CP-SAT that a result is right and complete",
        description="Check a JSON result, a 4ti2 project's output, or CLAIM as the answer to a problem. "
        "Given only a problem, solve it and check that answer.",
        epilog="exit status: 0 proved, 4 refuted, 5 unknown",
    )
    add_input(parser)
    parser.add_argument(
        "claim", nargs="?", metavar="CLAIM", help="our JSON, a CSV table, or a .hil or .zhom file"
    )
    parser.add_argument("--time-limit", type=float, default=60, metavar="SECONDS", help="default: 60")
    parser.add_argument(
        "--format", choices=("text", "json"), default="text", help="the output (default: text)"
    )
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    cpsat = import_module("slopes_constraints.adapters.cpsat")
    budget = Budget(arguments.time_limit)
    try:
        model, solutions = _model_and_claim(arguments)
        report = cpsat.verify_solutions(model, solutions, max(0, budget.seconds_left()))
    except LimitExceeded as error:
        report = cpsat.Verification("unknown", f"solving {error}")
    witness = None if report.witness is None else list(map(to_text, report.witness))
    if arguments.format == "json":
        listed = "null" if witness is None else f"[{', '.join(witness)}]"
        print(f'{{"status": "{report.status}", "reason": {json.dumps(report.reason)}, "witness": {listed}}}')
    else:
        print(f"{report.status}: {report.reason}")
        if witness:
            print("witness:", ", ".join(map("{} = {}".format, solutions.variables, witness)))
    return _STATUS[report.status]


def _model_and_claim(arguments: argparse.Namespace) -> tuple[Model, SolutionSet]:
    name = arguments.input or ""
    if name.endswith(".mat") or (not os.path.exists(name) and os.path.isfile(f"{name}.mat")):
        return project_claim(name.removesuffix(".mat"), arguments.claim)
    problem = problem_of(arguments)
    if isinstance(problem, SolutionSet):
        if arguments.claim:
            raise InputError(f"{name} is a result already; give the problem first and the claim second")
        return model_of(problem.declarations, problem.constraints), problem
    if arguments.claim:
        return problem, read_claim(arguments.claim, problem)
    return problem, problem.solve(time_limit=arguments.time_limit)
