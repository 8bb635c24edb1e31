"""Constraint text as a whole model. The grammar is in `model/text`, since `Model.add` reads it too."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ..answers import SolutionSet
from ..errors import InputError
from ..model import Model, model_from_text
from ..runs import Progress

__all__ = ["parse", "solve"]


def solve(
    text: str,
    method: str = "auto",
    time_limit: float | None = None,
    *,
    threads: int | None = None,
    max_solutions: int | None = None,
    memory_limit: int | None = None,
    progress: Callable[[Progress], object] | None = None,
    executor: Any = None,
) -> SolutionSet | Any:
    """Return all the solutions of constraint text, or the optimum if the text has an objective.

    Args:
        text: Constraints, one for each line or between semicolons, as `parse` reads them.
        method: "auto", "slopes", "subset-sum", "completion" or "triangulation". All give the same set.
        time_limit: Stop after this many seconds.
        max_solutions: Stop on finding more rows than this.
        threads: How many to use; by default the cores available.
        memory_limit: Stop once the process has grown by this many bytes.
        progress: A function that is given a `Progress` ten times a second.
        executor: A `concurrent.futures.Executor` or a Dask `Client`, which gets the work as tasks.

    Returns:
        A `SolutionSet`. An infeasible model gives one with no rows. With an objective it is an `Optimum`,
        as from `Model.optimize`, and `method` and `max_solutions` play no part.

    Raises:
        ParseError: The text cannot be read.
        InputError: An option is invalid.
        LimitExceeded: A limit stopped the run. Its `partial` is None or `IncompleteSolutions`.

    >>> solve("3x = 2y + 1").particular.tolist()
    [[1, 1]]
    >>> solve("maximize 2x + 3y; 3x + 5y <= 11").value
    7
    """
    model = parse(text)
    if model.objective:
        return model.optimize(
            time_limit=time_limit,
            threads=threads,
            memory_limit=memory_limit,
            progress=progress,
            executor=executor,
        )
    return model.solve(
        method,
        time_limit,
        threads=threads,
        max_solutions=max_solutions,
        memory_limit=memory_limit,
        progress=progress,
        executor=executor,
    )


def parse(text: str, source: str | None = None) -> Model:
    """Return the model that constraint text states.

    Args:
        text: Constraints, declarations and at most one objective, one for each line or between semicolons.
        source: What to call the text in an error, such as the name of its file.

    Returns:
        A `Model`. Its variables keep their order of first appearance, and are natural unless declared.

    Raises:
        ParseError: The text cannot be read. The error has the line and the column.

    >>> parse("integer z; 2x + z = 1 mod 3")
    <Model: 2 variables, 1 constraints>
    """
    if not isinstance(text, str):
        raise InputError(f"constraint text must be a str, not {type(text).__name__}")
    return model_from_text(text, source)
