"""Constraint text as a whole model. The grammar is in `model/text`, since `Model.add` reads it too."""

from __future__ import annotations

from typing import Any, Unpack

from ..answers import SolutionSet, check_search_method, optimum_of, solution_set_of
from ..doubts import Doubts
from ..engine import METHODS
from ..errors import InputError
from ..model import Model, is_sympy, model_from_text, problem_of, sympy_text
from ..runs import ThreadOptions, Tick, no_tick, run_options
from .any_input import is_frame

__all__ = ["parse", "solve"]


def solve(
    text: Any,
    method: str = "auto",
    time_limit: float | None = None,
    *,
    max_solutions: int | None = None,
    **options: Unpack[ThreadOptions],
) -> SolutionSet | Any:
    """Return all the solutions of constraint text, or the optimum if the text has an objective.

    Args:
        text: Constraints, one for each line or between semicolons, or whatever else `parse` takes.
        method: "auto", "slopes", "subset-sum", "completion" or "triangulation". All give the same set.
            For an objective, "native" or "cp_sat" as in `Model.optimize`.
        time_limit: Stop after this many seconds, parsing included.
        max_solutions: Stop on finding more rows than this.
        options: `threads`, `memory_limit`, `progress` and `executor`.

    Returns:
        A `SolutionSet`. An infeasible model gives one with no rows. With an objective it is an `Optimum`,
        as from `Model.optimize`, in which `max_solutions` and the methods for a set play no part.

    Raises:
        ParseError: The text cannot be read.
        InputError: An option is invalid.
        LimitExceeded: A limit stopped the run. Its `partial` is None or `IncompleteSolutions`.

    >>> solve("3x = 2y + 1").particular.tolist()
    [[1, 1]]
    >>> solve("maximize 2x + 3y; 3x + 5y <= 11").value
    7
    """
    checked = run_options(method, max_solutions, time_limit=time_limit, **options)
    model = _model_of(text, None, checked.budget.tick)
    if not model.objective:
        return solution_set_of(problem_of(model), checked)
    if method not in METHODS:
        check_search_method(method)
    sense, objective = model.objective
    return optimum_of(problem_of(model), objective, sense, checked)


def parse(text: Any, source: str | None = None) -> Model:
    """Return the model that constraint text states.

    Args:
        text: Constraints, declarations and at most one objective, one for each line or between semicolons.
            SymPy relations, alone or in a list, and a pandas frame will do too.
        source: What to call the text in an error, such as the name of its file.

    Returns:
        A `Model`. Its variables keep their order of first appearance, and are natural unless declared.
        Text that could mean something else gives an `InputWarning`.

    Raises:
        ParseError: The text cannot be read. The error has the line and the column.

    >>> parse("integer z; 2x + z = 1 mod 3")
    <Model: 2 variables, 1 constraints>
    """
    return _model_of(text, source, no_tick)


def _model_of(given: Any, source: str | None, tick: Tick) -> Model:
    if is_frame(given):
        from .record import TableOptions
        from .tables.frames import frame_model

        return frame_model(given, TableOptions(), tick)
    items = given if isinstance(given, list | tuple | set) else [given]
    if any(map(is_sympy, items)):
        given = sympy_text(given, declares=True)
    elif not isinstance(given, str):
        advice = "; in SymPy write Eq(left, right)" if any(isinstance(item, bool) for item in items) else ""
        raise InputError(f"constraint text must be a str, not {type(given).__name__}{advice}")
    doubts = Doubts(source)
    model = model_from_text(given, doubts, tick)
    doubts.issue()
    return model
