"""`slopes complete` and `slopes normalize`."""

from __future__ import annotations

import argparse
import json
import os
import re
import sys
from typing import Any

from ..errors import InputError, LimitExceeded
from ..files import check_writable, write_files
from ..formats import Presentation, parse_presentation, rule_lines, symbols_of, to_ari
from ..numerals import count_argument, with_noun
from ..rewriting import STEP_LIMIT, RewriteSystem, complete
from ..runs import Budget
from .options import add_text_or_json, add_time_limit
from .progress import progress_line
from .term_inputs import add_symbol_flags, symbols_in, text_and_source


def register(subcommands: Any) -> None:
    completing = subcommands.add_parser(
        "complete",
        help="derive a convergent rewrite system from equations",
        description="Knuth-Bendix completion modulo AC and C. Variables start with a capital.",
        epilog='example: slopes complete "X + 0 = X; X + -X = 0" --ac + --precedence "- > + > 0"',
    )
    _add_presentation(completing)
    completing.add_argument(
        "--format", choices=("text", "ari", "json"), help="the output (default: by its suffix, or text)"
    )
    completing.add_argument("-o", "--output", metavar="FILE", help="write here, whole or not at all")
    completing.set_defaults(run=_run_complete)

    normalizing = subcommands.add_parser(
        "normalize",
        help="bring terms to normal form",
        description="Rewrite terms by rules (->). Equations (=) are completed first.",
        epilog='example: slopes normalize "X + 0 -> X; X + -X -> 0" "a + b + -a" --ac +',
    )
    _add_presentation(normalizing)
    normalizing.add_argument("terms", nargs="+", metavar="TERM")
    normalizing.add_argument("--steps", action="store_true", help="show each step, with its rule")
    normalizing.add_argument("--step-limit", type=int, default=STEP_LIMIT, metavar="N", help="for each term")
    add_text_or_json(normalizing)
    normalizing.set_defaults(run=_run_normalize)


def _add_presentation(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "input", metavar="TEXT|FILE", help="equations or rules; a text or ARI file; or - for standard input"
    )
    add_symbol_flags(parser, "--ac", "--c")
    parser.add_argument("--precedence", metavar="SYMBOLS", help="from the greatest down, as in '* > + > 0'")
    add_time_limit(parser)


def _presentation(arguments: argparse.Namespace) -> Presentation:
    text, source = arguments.input, None
    if text == "-" or os.path.exists(text) or not re.search(r"=|->|\(format", text):
        text, source = text_and_source(text)
    found = parse_presentation(text, source, symbols_in(arguments.ac), symbols_in(arguments.c))
    if arguments.precedence is not None:
        found.precedence = symbols_of(arguments.precedence)
    return found


def _completed(found: Presentation, budget: Budget) -> RewriteSystem:
    with progress_line(True) as progress:
        seconds = round(budget.limits.seconds_left(), 2)
        return complete(found.theory, found.equations, found.precedence, seconds, progress=progress)


def _run_complete(arguments: argparse.Namespace) -> int:
    budget = Budget(arguments.time_limit)
    found = _presentation(arguments)
    path = None if arguments.output == "-" else arguments.output
    suffix = os.path.splitext(path or "")[1][1:].lower()
    form = arguments.format or (suffix if suffix in ("ari", "json") else "text")
    if path is not None:
        check_writable(path)
        if (
            os.path.isfile(path)
            and os.path.isfile(arguments.input)
            and os.path.samefile(path, arguments.input)
        ):
            raise InputError(f"{path} is the input; choose another file for the output")
    try:
        text = _system_text(_completed(found, budget), form)
    except LimitExceeded as error:
        if path is None:
            sys.stdout.write(_system_text(error.partial, form))
        raise
    if path is None:
        sys.stdout.write(text)
    else:
        write_files({path: [text]})
    return 0


def _system_text(system: RewriteSystem, form: str) -> str:
    if form == "json":
        rules = [{"left": str(rule.left), "right": str(rule.right)} for rule in system.rules]
        return json.dumps({"format_version": 1, "rules": rules, "complete": system.complete}, indent=1) + "\n"
    count = with_noun(len(system.rules), "rule")
    remark = f"{count}, {'convergent' if system.complete else 'incomplete: a limit stopped the completion'}\n"
    return (
        f"; {remark}{to_ari(system)}"
        if form == "ari"
        else f"# {remark}" + "".join(f"{x}\n" for x in rule_lines(system))
    )


def _run_normalize(arguments: argparse.Namespace) -> int:
    budget = Budget(arguments.time_limit)
    found = _presentation(arguments)
    system = RewriteSystem(found.theory, found.equations) if found.are_rules else _completed(found, budget)
    limit = count_argument(arguments.step_limit, "--step-limit", 0)
    normaliser = system._normaliser(budget)
    records = []
    for term in system._read_terms(*arguments.terms):
        record: dict[str, Any] = {"term": str(term)} | ({"steps": []} if arguments.steps else {})
        for step in system._steps(term, limit, budget) if arguments.steps else ():
            term = step.after
            record["steps"].append({"rule": str(step.rule), "result": str(term)})
            if arguments.format == "text":
                print(step)
        records.append(record | {"normal_form": str(normaliser.normal_form(term, limit))})
        if arguments.format == "text":
            print(records[-1]["normal_form"])
    if arguments.format == "json":
        print(json.dumps({"format_version": 1, "normal_forms": records}, indent=1))
    return 0
