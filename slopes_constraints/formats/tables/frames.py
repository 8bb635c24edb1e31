"""A pandas frame as a table. Its index is labels, and line 1 is its header."""

from __future__ import annotations

from typing import Any

from ...doubts import Doubts
from ...matrices import MAX_ENTRIES, doubt_unsigned_columns
from ...model import Model
from ...runs import Tick
from ..record import TableOptions
from .cell_values import cell_text
from .grid import Grid
from .reading import table_model


def frame_model(frame: Any, options: TableOptions, tick: Tick) -> Model:
    grid = Grid(Doubts("the frame"), tick)
    if frame.size > MAX_ENTRIES:
        raise grid.too_large(1)
    doubt_unsigned_columns(frame)
    if options.header is not False:
        grid.add(1, map(str, frame.columns))
    columns = [frame.iloc[:, j].array for j in range(frame.shape[1])]
    rows = zip(zip(*columns, strict=True), frame.isna().to_numpy().tolist(), strict=True)
    for line, (row, missing) in enumerate(rows, 2):
        grid.add(
            line, ["" if is_missing else cell_text(v) for v, is_missing in zip(row, missing, strict=True)]
        )
    model = table_model(grid, options._replace(header=options.header is not False))
    grid.doubts.issue()
    return model
