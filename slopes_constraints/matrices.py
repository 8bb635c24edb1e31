"""Users' matrices and bounds in, arrays out."""

from __future__ import annotations

import math
from collections.abc import Mapping, Set
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .errors import InputError, warn_of_input
from .numerals import Rational, clear_denominators, doubt_wrapping, exact_number, whole_number

# Rows of int64, or of Python integers (dtype object) when an entry does not fit.
Matrix = NDArray[Any]
# An inclusive bound for each column, or None where it has none.
Upper = list[int | None]

MAX_ENTRIES = 50_000_000


def read_matrix(matrix: Any) -> tuple[list[list[int]], int]:
    """Return new integer rows with the same kernel, and the number of columns."""
    # On one small equation, the general checks would cost a quarter of the whole call.
    if type(matrix) is list and len(matrix) == 1 and type(row := matrix[0]) is list and _all_ints(row):
        return [row.copy()], len(row)
    rows, width = read_exact(matrix)
    return [row if _all_ints(row) else clear_denominators(row) for row in rows], width  # type: ignore[misc]


def read_exact(matrix: Any, name: str = "the matrix") -> tuple[list[list[Rational]], int]:
    """Return the entries as they are, in new rows, and the number of columns."""
    shape = getattr(matrix, "shape", None)
    if shape is not None:
        matrix = _nested(matrix, tuple(shape), name)
    rows = [_listed(row, f"row {i} of {name}", name) for i, row in enumerate(_listed(matrix, name, name))]
    if shape is None and not rows:
        raise InputError(f"{name} has no rows, so its width is unknown; give a row of zeros")
    width = len(rows[0]) if shape is None else int(shape[1])
    for i, row in enumerate(rows):
        if len(row) != width:
            raise InputError(f"row {i} of {name} has {len(row)} entries, but row 0 has {width}")
        if not _all_ints(row):
            rows[i] = [exact_number(entry, f"row {i}, column {j} of {name}") for j, entry in enumerate(row)]
    return rows, width


def _all_ints(row: list[Any]) -> bool:
    return set(map(type, row)) <= {int}


def _nested(matrix: Any, shape: tuple[int, ...], name: str) -> Any:
    if len(shape) != 2:
        raise InputError(f"{name} has the shape {shape}, not two dimensions; write one equation as [[...]]")
    if math.prod(shape) > MAX_ENTRIES:
        raise InputError(f"{name} has more than the limit of {MAX_ENTRIES:,} entries")
    if hasattr(matrix, "tocoo"):
        # Duplicate entries add up, and SciPy would add them in a type that can wrap.
        sparse = matrix.copy().tocoo()
        rows: list[list[Rational]] = [[0] * shape[1] for _ in range(shape[0])]
        for i, j, entry in zip(sparse.row.tolist(), sparse.col.tolist(), sparse.data, strict=True):
            rows[i][j] += exact_number(entry, f"row {i}, column {j} of {name}")
        return rows
    if hasattr(matrix, "itertuples"):
        doubt_frame(matrix)
        return matrix.itertuples(index=False)
    if isinstance(matrix, np.ndarray) and matrix.dtype.kind == "u" and matrix.size:
        doubt_wrapping(np.asarray(matrix).max())
    if isinstance(matrix, np.ndarray) and matrix.dtype.kind not in "iubO":
        # Keeps each float's own type, which says how large a whole number it holds exactly.
        return matrix if isinstance(matrix, np.ma.MaskedArray) else np.asarray(matrix)
    return matrix.tolist() if hasattr(matrix, "tolist") else matrix


def doubt_frame(frame: Any) -> None:
    """For a pandas frame that is taken as a bare matrix."""
    doubt_unsigned_columns(frame)
    for name in frame.columns:
        if str(name).lower() in ("rhs", "=", "right-hand side", "index", "unnamed: 0"):
            warn_of_input(
                f"the column {name} is a variable here, like the others; sc.read(frame) goes by headings"
            )


def doubt_unsigned_columns(frame: Any) -> None:
    for j, kind in enumerate(frame.dtypes):
        if isinstance(kind, np.dtype) and kind.kind == "u" and len(frame):
            doubt_wrapping(frame.iloc[:, j].to_numpy().max())


def _listed(entries: Any, what: str, name: str) -> list[Any]:
    if type(entries) is not list and hasattr(entries, "standard_form"):
        raise InputError(f"{what} must be numbers, not a model; ask the model itself, as in model.solve()")
    if type(entries) is list or not isinstance(entries, str | bytes | Mapping | Set):
        try:
            iterator = iter(entries)
        except TypeError:
            pass
        else:
            return list(iterator)
    advice = "for constraint text use solve()" if isinstance(entries, str) else "write [[1, 2, -3]]"
    raise InputError(f"{what} is {entries!r:.60}, but {name} must be a sequence of rows; {advice}")


def read_upper(upper: Any, width: int) -> Upper:
    """Take one bound for all the columns, or one for each, where None and infinity mean no bound."""
    if upper is None:
        return [None] * width
    if isinstance(upper, str | bytes | Mapping | Set):
        raise InputError("upper must be a number, or a sequence with a number or None for each column")
    if isinstance(upper, np.ndarray) and upper.ndim == 0:
        upper = upper[()]
    entries = list(upper) if hasattr(upper, "__iter__") else [upper] * width
    if len(entries) != width:
        raise InputError(f"upper has {len(entries)} entries, but the matrix has {width} columns")
    return [_bound(entry, f"upper[{j}]") for j, entry in enumerate(entries)]


def _bound(entry: object, where: str) -> int | None:
    if entry is None or (isinstance(entry, float | np.floating) and entry == math.inf):
        return None
    bound = whole_number(entry, where)
    if bound < 0:
        raise InputError(f"{where} is negative; use None for a column without a bound")
    return bound


def check_size(rows: int, columns: int) -> None:
    if rows * columns > MAX_ENTRIES:
        size = f"{rows:,} by {columns:,}"
        raise InputError(f"the model needs a matrix of {size}, past the limit of {MAX_ENTRIES:,} entries")
