"""`analyze`, and the `Analysis` that it returns."""

from __future__ import annotations

import os
from typing import Any

from ..errors import InputError
from ..matrices import read_matrix, read_upper
from ..model import Model, linear_problem_of
from ..problem import standardise
from ..runs import Budget
from .description import ConeDescription
from .plots import draw_cone
from .report import report_text

PART_SECONDS = 3.0


def analyze(A: Any, upper: Any = None, *, time_limit: float | None = PART_SECONDS) -> Analysis:
    """Describe the cone of AX = 0 over the naturals, or of a `Model`'s standard form, without solving.

    `time_limit` is for each costly part. `upper` changes only the choice of method.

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
    """Made by `analyze`. A part that passes its time limit raises `LimitExceeded`; printing leaves it out."""

    def plot(self, path: str | os.PathLike[str] | None = None) -> Any:
        """Return a matplotlib figure of the cone, and save it if a .png or .svg path is given."""
        return draw_cone(self, None if path is None else os.fspath(path))

    def __str__(self) -> str:
        return report_text(self)
