"""A model of a cone that is given by its generators."""

from __future__ import annotations

from typing import Any, Unpack

from ..matrices import read_matrix
from ..problem import Declaration, Problem
from ..problem.forms import cone_hull
from ..runs import Budget, WatchOptions
from .model import Model, model_of


def cone(generators: Any, *, time_limit: float | None = None, **options: Unpack[WatchOptions]) -> Model:
    """Return a model of the integer points of the cone that some vectors generate over the reals.

    The cone need not be pointed or of full dimension. The model's constraints are its facets and the
    equations of its span, and more may be added.

    Args:
        generators: A vector in each row, in any form that `hilbert_basis` takes. Fractions are allowed.
        time_limit: Stop finding the facets after this many seconds. There can be exponentially many.
        options: `memory_limit` and `progress`.

    Returns:
        A model over the integers `x[0]`, `x[1]` and so on, one for each column.

    Raises:
        InputError: An entry is no exact number, or the rows differ in length.
        LimitExceeded: A limit stopped the run.

    >>> cone([[1, 0], [1, 3]]).solve().basis.tolist()
    [[1, 0], [1, 1], [1, 2], [1, 3]]
    """
    tick = Budget(time_limit, None, **options).tick
    rows, width = read_matrix(generators)
    variables = tuple(Declaration(f"x[{j}]", "integer", None, None) for j in range(width))
    hull = cone_hull(rows, width, tick)
    return model_of(Problem(variables, hull.constraints, hulls=(hull,)))
