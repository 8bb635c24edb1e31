"""What `slopes solve` is asked for: the whole set, some points, or an optimum."""

from __future__ import annotations

import argparse
import re
from collections.abc import Iterable, Sequence

from ..answers import (
    IncompleteOptimum,
    Optimum,
    PointList,
    PointStream,
    SolutionSet,
    at_its_optimum,
    first_point,
    optimum_of,
    point_blocks,
    solution_set_of,
)
from ..engine import METHODS
from ..errors import InputError
from ..formats import StoredAnswer
from ..geometry import as_array
from ..matrices import Matrix
from ..model import Model, model_of, problem_of
from ..problem import Problem, read_positions
from ..runs import Options

Printable = SolutionSet | PointStream | Optimum | IncompleteOptimum


def add_questions(parser: argparse.ArgumentParser) -> None:
    section = parser.add_argument_group(
        "questions that need no whole set; they override the text's objective"
    )
    one = section.add_mutually_exclusive_group()
    one.add_argument("--first", action="store_const", const=1, dest="limit", help="find one solution")
    one.add_argument("--limit", type=_count, metavar="N", help="list at most N solutions, as they are found")
    one.add_argument("--points", action="store_true", help="list every solution, as it is found")
    one.add_argument("--minimize", metavar="SUM", help="find the least value of a sum such as 'x + 2y'")
    one.add_argument("--maximize", metavar="SUM", help="find its greatest value")
    section.add_argument("--on", metavar="NAMES", help="list each value of these variables once, as in x,y")
    section.add_argument(
        "--all-optima", action="store_true", help="list every solution that is best for the objective"
    )


def _count(text: str) -> int:
    if not re.fullmatch(r"[0-9]{1,30}", text.strip()) or not int(text):
        raise argparse.ArgumentTypeError(f"{text!r:.40} is not a count of 1 or more")
    return int(text)


def asks_for_points(arguments: argparse.Namespace) -> bool:
    return arguments.points or arguments.all_optima or arguments.limit is not None or arguments.on is not None


def asks_for_optimum(arguments: argparse.Namespace, given: Model | StoredAnswer) -> bool:
    is_stated = isinstance(given, Model) and given.objective is not None
    return not asks_for_points(arguments) and (
        is_stated or (arguments.minimize, arguments.maximize) != (None, None)
    )


def answer_to(arguments: argparse.Namespace, given: Model | StoredAnswer, options: Options) -> Printable:
    """A `PointStream` searches while it is read, so `options` must stay open until then."""
    text = arguments.maximize if arguments.minimize is None else arguments.minimize
    if text is not None and arguments.on is not None and not arguments.all_optima:
        raise InputError(
            "--on chooses the columns of a listing, and an optimum is no listing; add --all-optima"
        )
    seeks_one = arguments.limit == 1 or arguments.all_optima or asks_for_optimum(arguments, given)
    lists_natively = options.method == "native" and asks_for_points(arguments)
    is_searched = isinstance(given, Model) and (seeks_one or lists_natively)
    if options.method not in METHODS and not is_searched:
        raise InputError(f"--method {options.method} is for --first or an optimum of a model")
    if not isinstance(given, Model | SolutionSet):
        if text is not None or asks_for_points(arguments):
            raise InputError("the input is a listing or an optimum, which does not hold its model")
        if isinstance(given, PointList):
            return PointStream(given.variables, [given.rows], is_all=given.complete)
        return given
    model = given if isinstance(given, Model) else model_of(given._problem())
    stated: tuple[str, object] | None = model.objective
    if text is not None:
        stated = "maximize" if arguments.minimize is None else "minimize", text
    if arguments.all_optima and stated is None:
        raise InputError("--all-optima needs an objective: --minimize, --maximize, or one in the text")
    if asks_for_points(arguments):
        return _listing(
            arguments, given, problem_of(model), stated if arguments.all_optima else None, options
        )
    if stated is None:
        return given if isinstance(given, SolutionSet) else solution_set_of(problem_of(model), options)
    sense, objective = stated
    if isinstance(given, SolutionSet):
        return given.minimize(objective) if sense == "minimize" else given.maximize(objective)
    return optimum_of(problem_of(model), objective, sense, options)


def _listing(
    arguments: argparse.Namespace,
    given: Model | SolutionSet,
    problem: Problem,
    goal: tuple[str, object] | None,
    options: Options,
) -> PointStream:
    shown = list(range(len(problem.variables)))
    if arguments.on is not None:
        shown = _positions(arguments.on, problem.names)
    has_holes = isinstance(given, SolutionSet) and given.has_holes
    if goal and has_holes:
        raise InputError("a stored set does not hold its side conditions; give --all-optima the model")
    if goal:
        problem = at_its_optimum(problem, goal[1], goal[0], options)
    blocks: Iterable[Matrix]
    if isinstance(given, SolutionSet) and has_holes:  # Only its rows say what its solutions are.
        rows = dict.fromkeys(map(tuple, given.particular[:, shown].tolist()))
        blocks = [as_array(list(map(list, rows)), len(shown))]
    elif arguments.limit == 1:
        point = first_point(problem, options)
        blocks = [] if point is None else [as_array([[point[j] for j in shown]], len(shown))]
    else:
        # Endless points are listed only where the user has chosen their number or their variables.
        is_whole = arguments.on is None and arguments.limit is None
        blocks = point_blocks(problem, None if is_whole else shown, options)
    return PointStream([problem.names[j] for j in shown], blocks, arguments.limit)


def _positions(text: str, names: Sequence[str]) -> list[int]:
    chosen = [name.strip() for name in text.split(",")]
    words = [word for name in chosen for word in ([name] if name in names else name.split())]
    if not words:
        raise InputError("--on needs the names of variables, as in --on x,y")
    return list(dict.fromkeys(read_positions(words, names)))
