"""`slopes analyze`: the solution cone, and how hard its basis will be."""

from __future__ import annotations

import argparse
from typing import Any

from ..analysis import PART_SECONDS, analyze, picture_format, report_record
from ..files import check_writable
from ..formats import json_text, project_name, read_project
from ..model import Model, model_of
from ..runs import no_tick
from .inputs import add_input, read_input
from .options import add_text_or_json


def register(subcommands: Any) -> None:
    parser = subcommands.add_parser(
        "analyze",
        help="describe a system's cone and rate its difficulty, without solving it",
        description="Describe the cone of a problem's standard form. A 4ti2 project is read as by hilbert.",
    )
    add_input(parser)
    parser.add_argument("--plot", metavar="FILE", help="draw the cone, as .png or .svg")
    parser.add_argument(
        "--time-limit",
        type=float,
        default=PART_SECONDS,
        metavar="SECONDS",
        help="for each part (default: %(default)g)",
    )
    add_text_or_json(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    if arguments.plot is not None:
        picture_format(arguments.plot)
        check_writable(arguments.plot)
    analysis = analyze(_model(arguments), time_limit=arguments.time_limit)
    print(json_text(report_record(analysis)) if arguments.format == "json" else analysis, flush=True)
    if arguments.plot is not None:
        analysis.plot(arguments.plot)
    return 0


def _model(arguments: argparse.Namespace) -> Model:
    if name := project_name(arguments.input):
        return model_of(read_project(name, None).problem)
    problem = read_input(arguments, no_tick)
    return problem if isinstance(problem, Model) else model_of(problem._problem())
