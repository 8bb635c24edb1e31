"""`analyze`, and the `Analysis` that it returns, which joins a cone's facts to their report and plot."""

from __future__ import annotations

import os
from typing import Any

from ..errors import InputError
from ..matrices import read_matrix, read_upper
from ..model import Model, linear_problem_of
from ..problem.forms import standardise
from ..runs import Budget
from .description import ConeDescription
from .plots import draw_cone
from .report import report_text

PART_SECONDS = 3.0


def analyze(A: Any, upper: Any = None, *, time_limit: float | None = PART_SECONDS) -> Analysis:
    """Describe the cone of AX = 0 over the naturals, or of a `Model`'s standard form, without solving.

    Args:
        A: A matrix, as `hilbert_basis` takes it, or a `Model`.
        upper: One bound for all the columns, or a bound or None for each. It changes only `choices`.
        time_limit: Seconds for each costly part, or None for no limit.

    Returns:
        An `Analysis`, whose parts are worked out when they are first read.

    Raises:
        InputError: An argument is invalid, or the model has holes in a domain or a `!=`.
        LimitExceeded: The time ran out while the model was brought to standard form.

    >>> analysis = analyze([[537, 3, -22, -235]])
    >>> analysis.dimension, analysis.face_counts, analysis.is_simplicial
    (3, (1, 4, 4, 1), False)
    """
    budget = Budget(time_limit)
    if isinstance(A, str):
        raise InputError("analyze takes a matrix or a Model; parse(text) gives the model of constraint text")
    if isinstance(A, Model):
        system = standardise(linear_problem_of(A), budget.tick)
        bounds = read_upper(system.upper if upper is None else upper, len(system.names))
        return Analysis(system.dense_rows(), tuple(system.names), bounds, time_limit, len(system.lines))
    rows, width = read_matrix(A)
    return Analysis(rows, tuple(f"x{j + 1}" for j in range(width)), read_upper(upper, width), time_limit)


class Analysis(ConeDescription):
    """The facts about a solution cone. `analyze` makes it, and printing it gives a report.

    Each property is worked out when it is first read. One that passes its time limit raises `LimitExceeded`,
    then and on every later reading; the report marks it as not computed.

    Attributes:
        columns: The names of the cone's columns: x1, x2 and so on, or those of a model's standard form.
        free_rank: The rank of a model's lattice of free directions, which is not part of the cone.

    >>> analyze([[1, 1, -2]]).rays.tolist()
    [[0, 2, 1], [2, 0, 1]]
    """

    def plot(self, path: str | os.PathLike[str] | None = None) -> Any:
        """Draw the cone: a staircase in dimension 2, a cross-section in 3, and otherwise its face lattice.

        The first two show the minimal solutions, so they solve the system, under the time limit.

        Args:
            path: A .png or .svg file to save the picture in, or None.

        Returns:
            The matplotlib `Figure`.

        Raises:
            InputError: The path has another suffix, or the face lattice has more than 400 faces.
            LimitExceeded: The time ran out, or there are more than 200,000 minimal solutions to draw.
            MissingExtra: matplotlib is not installed.
            OSError: The file cannot be written.

        >>> analyze([[1, 1, -2]]).plot().axes[0].get_title()
        'The staircase of a planar cone'
        """
        return draw_cone(self, None if path is None else os.fspath(path))

    def __str__(self) -> str:
        return report_text(self)
