"""`slopes unify` and `slopes critical-pairs`."""

from __future__ import annotations

import argparse
import json
import sys
from collections.abc import Iterable, Iterator
from typing import Any

from ..errors import InputError, LimitExceeded
from ..formats import parse_ari
from ..numerals import count_argument, with_noun
from ..rewriting import STEP_LIMIT, CriticalPair, RewriteSystem
from ..runs import Budget
from ..unification import Substitution, Theory
from .options import add_text_or_json, add_time_limit
from .term_inputs import add_symbol_flags, symbols_in, text_and_source

# An answer as a line of text, or as JSON.
_TextOrRecord = str | dict[str, Any]

_PAIR_LIMIT = 100_000


def register(subcommands: Any) -> None:
    unify = subcommands.add_parser(
        "unify",
        help="unify terms modulo associativity and commutativity",
        description="Unify pairs of terms, all at once. Variables start with a capital.",
        epilog='example: slopes unify "X + X + Y + a" "b + b + Z" --ac +',
    )
    unify.add_argument("terms", nargs="+", metavar="LEFT RIGHT", help="the two sides of each equation")
    add_symbol_flags(unify, "--ac", "--acu", "--c")
    mode = unify.add_mutually_exclusive_group()
    mode.add_argument("--minimal", action="store_true", help="leave out instances of other unifiers")
    mode.add_argument("--match", action="store_true", help="bind only the left sides' variables")
    _add_output_options(unify, None)
    unify.set_defaults(run=_run_unify)

    pairs = subcommands.add_parser(
        "critical-pairs",
        help="list the critical pairs of a rewrite system",
        description="List the critical pairs, modulo AC and C, of a rewrite system in the ARI format.",
    )
    pairs.add_argument("file", metavar="FILE.ari", help="or - for standard input")
    pairs.add_argument("--unjoined", action="store_true", help="list only those with different normal forms")
    pairs.add_argument("--step-limit", type=int, default=STEP_LIMIT, metavar="N", help="for each normal form")
    _add_output_options(pairs, _PAIR_LIMIT)
    pairs.set_defaults(run=_run_pairs)


def _add_output_options(parser: argparse.ArgumentParser, limit: int | None) -> None:
    default = f" (default: {limit})" if limit else ""
    parser.add_argument(
        "--limit", type=int, default=limit, metavar="N", help=f"stop after N answers{default}"
    )
    add_time_limit(parser)
    add_text_or_json(parser)


def _run_unify(arguments: argparse.Namespace) -> int:
    if len(arguments.terms) % 2:
        raise InputError('give two terms for each equation, as in: slopes unify "X + a" "Y + b" --ac +')
    units: dict[str, str] = {}
    for option in symbols_in(arguments.acu):
        symbol, _, unit = option.rpartition(":" if ":" in option else "=")
        if not symbol or not unit:
            raise InputError(f"--acu takes a symbol and its unit, as in +:0, not {option!r:.40}")
        if units.setdefault(symbol, unit) != unit:
            raise InputError(f"{symbol} is given two units")
    theory = Theory(symbols_in(arguments.ac), units, symbols_in(arguments.c))
    pairs = list(zip(arguments.terms[::2], arguments.terms[1::2], strict=True))
    if arguments.match:
        found = theory.match(pairs, time_limit=arguments.time_limit)
    else:
        found = theory.unify(pairs, arguments.minimal, time_limit=arguments.time_limit)
    answers = (_texts_of(each) if arguments.format == "json" else str(each) for each in found)
    return _write(answers, "matcher" if arguments.match else "unifier", arguments)


def _run_pairs(arguments: argparse.Namespace) -> int:
    system = parse_ari(*text_and_source(arguments.file))
    budget = Budget(arguments.time_limit)
    is_json = arguments.format == "json"
    if arguments.unjoined:
        steps = count_argument(arguments.step_limit, "--step-limit", 0)
        return _write(_unjoined(system, steps, budget, is_json), "unjoined pair", arguments)
    answers = (_record(pair) if is_json else str(pair) for pair in system._critical_pairs(budget))
    return _write(answers, "critical pair", arguments)


def _texts_of(substitution: Substitution) -> dict[str, Any]:
    return {str(name): str(term) for name, term in substitution.items()}


def _record(pair: CriticalPair) -> dict[str, Any]:
    terms = {key: str(getattr(pair, key)) for key in ("left", "right", "peak")}
    return terms | {"rules": pair.rules, "extended": pair.extended}


def _unjoined(system: RewriteSystem, steps: int, budget: Budget, is_json: bool) -> Iterator[_TextOrRecord]:
    for outcome in filter(None, system._outcomes(steps, budget)):
        forms = {"normal_forms": [str(outcome.left), str(outcome.right)]}
        yield _record(outcome.pair) | forms if is_json else str(outcome)


def _write(answers: Iterable[_TextOrRecord], noun: str, arguments: argparse.Namespace) -> int:
    """Print the answers as they come. However the list ends, its last line says whether it is whole."""
    limit = None if arguments.limit is None else count_argument(arguments.limit, "--limit", 0)
    is_json = arguments.format == "json"
    count = 0
    ending = None
    if is_json:
        print(f'{{"format_version": 1, "{noun.replace(" ", "_")}s": [', end="")
    try:
        for answer in answers:
            if count == limit:
                ending = f"stopped at --limit {limit}, and there are more"
                break
            sys.stdout.write(f"{',' if count else ''}\n  {json.dumps(answer)}" if is_json else f"{answer}\n")
            count += 1
    except (LimitExceeded, KeyboardInterrupt, MemoryError) as error:
        ending = str(error) or "stopped"
        raise
    finally:
        if is_json:
            print(f'\n], "complete": {json.dumps(ending is None)}}}')
        else:
            counted = with_noun(count, noun)
            print(f"{counted} (incomplete: {ending})" if ending else counted)
    return 0
