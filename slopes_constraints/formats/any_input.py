"""`read`: a model from a file of any format, or from a pandas frame."""

from __future__ import annotations

import os
from typing import Any

from ..answers import SolutionSet
from ..errors import InputError
from ..model import Model, model_of
from ..numerals import count_argument
from ..runs import Budget
from .decoding import read_bytes


def read(
    path: Any,
    format: str | None = None,
    *,
    header: bool | None = None,
    label_columns: int | None = None,
    rhs: str | None = None,
    worksheet: str | None = None,
    encoding: str | None = None,
    time_limit: float | None = None,
) -> Model:
    """Return the model in a file. What the reader has to guess, it reports with an `InputWarning`.

    Args:
        path: A file in any of the input formats of the command line, such as constraint text or a table. An
            open file or a pandas frame will do too.
        format: A name that `--from` takes, such as "text" or "csv". By default the suffix or else the content
            decides.
        header: Whether a table's first row names its columns.
        label_columns: How many columns at a table's left are labels.
        rhs: The heading of a table's right-hand sides, "last" or "none".
        worksheet: The name of a workbook's sheet; by default the first.
        encoding: By default Unicode, or else Windows-1252.
        time_limit: Stop reading after this many seconds.

    Returns:
        A `Model`.

    Raises:
        InputError: The input or an option cannot be read. A `ParseError` has the line.
        OSError: The file cannot be opened.
        MissingExtra: A workbook needs the `workbooks` extra.
        LimitExceeded: The time ran out.

    >>> import io
    >>> print(read(io.StringIO("x,y,rhs\\n3,2,12")))
    natural x, y
    3*x + 2*y = 12
    """
    # The readers are loaded on first use, which keeps the start short.
    from .detection import ReadOptions, read_any_format
    from .record import TableOptions
    from .registry import FORMAT_NAMES, FORMATS

    tick = Budget(time_limit).tick
    if format is not None and format not in FORMAT_NAMES:
        raise InputError(f"format is {format!r:.40}; give one of {', '.join(FORMAT_NAMES)}")
    if not isinstance(header, bool | None) or not all(
        isinstance(x, str | None) for x in (rhs, worksheet, encoding)
    ):
        raise InputError("header must be True or False, and rhs, worksheet and encoding must be text")
    labels = None if label_columns is None else count_argument(label_columns, "label_columns", 0)
    options = ReadOptions(format, encoding, TableOptions(header, labels, rhs, worksheet))
    if is_frame(path):
        from .tables.frames import frame_model

        return frame_model(path, options.table, tick)
    if hasattr(path, "read"):
        source = str(getattr(path, "name", "the file"))
        content = read_bytes(path, source)
    elif not isinstance(path, str | os.PathLike):
        raise InputError(f"expected a path, an open file or a pandas frame, not {type(path).__name__}")
    else:
        source = os.fsdecode(path)
        for form in FORMATS if format is None else ():
            if form.read_path and (model := form.read_path(source, tick)) is not None:
                return model
        with open(source, "rb") as stream:
            content = read_bytes(stream, source)
    found = read_any_format(content, source, options, tick)
    if isinstance(found, SolutionSet) and not found.has_holes:
        return model_of(found._problem())
    if not isinstance(found, Model):
        raise InputError(f"{source} holds an answer without its whole model; open it with from_json")
    return found


def is_frame(value: object) -> bool:
    return hasattr(value, "itertuples") and hasattr(value, "columns")
