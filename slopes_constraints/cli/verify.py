"""`slopes verify`: let CP-SAT prove a result right and complete, or refute it."""

from __future__ import annotations

import argparse
from dataclasses import asdict
from importlib import import_module
from typing import Any

from ..answers import SolutionSet
from ..errors import InputError, LimitExceeded
from ..formats import json_text, project_and_claim_path, project_name, read_claim
from ..model import Model, model_of
from ..numerals import to_text
from ..runs import Budget
from .inputs import add_input, read_input
from .options import add_spreading_options, add_text_or_json, run_options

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
    add_spreading_options(parser)
    # Scripts use this abbreviation, which --threads would make ambiguous.
    parser.add_argument("--t", type=float, dest="time_limit", default=60, help=argparse.SUPPRESS)
    add_text_or_json(parser)
    parser.set_defaults(run=run, method="auto")


def run(arguments: argparse.Namespace) -> int:
    cpsat = import_module("slopes_constraints.adapters.cpsat")
    budget = Budget(arguments.time_limit)
    try:
        model, solutions = _model_and_claim(arguments, budget)
        with run_options(arguments, budget) as options:
            report = cpsat.verify_solutions(
                model,
                solutions,
                round(budget.limits.seconds_left(), 1),
                threads=options.threads,
                progress=budget.meter.listener,
                executor=options.executor,
            )
    except LimitExceeded as error:
        report = cpsat.Verification("unknown", f"solving {error}")
    if arguments.format == "json":
        print(json_text({"format_version": 1} | asdict(report)))
    else:
        print(f"{report.status}: {report.reason}")
        if report.witness:
            print(
                "witness:",
                ", ".join(map("{} = {}".format, solutions.variables, map(to_text, report.witness))),
            )
    return _STATUS[report.status]


def _model_and_claim(arguments: argparse.Namespace, budget: Budget) -> tuple[Model, SolutionSet]:
    if name := project_name(arguments.input):
        model, path = project_and_claim_path(name, arguments.claim)
        return model, read_claim(path, model)
    problem = read_input(arguments, budget.tick)
    if isinstance(problem, SolutionSet):
        if arguments.claim:
            raise InputError(
                f"{arguments.input} is a result already; give the problem first and the claim second"
            )
        if problem.has_holes:
            raise InputError(
                f"{arguments.input}: its model had side conditions or holes, which are not stored"
            )
        return model_of(problem._problem()), problem
    if problem.objective:
        raise InputError("this checks a set of solutions, not an optimum; remove the objective")
    if arguments.claim:
        return problem, read_claim(arguments.claim, problem)
    return problem, problem.solve(time_limit=budget.limits.seconds_left())
