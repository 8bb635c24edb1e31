"""From the blocks' bases to the sorted basis of the whole system.

Blocks share no column, so the basis of the whole is the union of theirs, each row padded with zeros. The
columns that presolve took out are then worked out from the others.
"""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass

from ..errors import LimitExceeded
from ..geometry import AffineMap, as_array, stack_sorted
from ..matrices import Matrix
from ..native import core
from ..runs import Budget
from .presolve import Presolved


@dataclass(frozen=True, slots=True)
class BasisPart:
    """Minimal solutions, in any order and integer type, that are zero outside `columns`."""

    rows: Matrix
    columns: list[int]
    stop: BaseException | None = None  # what ended the search early, if anything did

    @property
    def is_wide(self) -> bool:
        """Whether `rows` holds Python integers, or two 64-bit words for each entry."""
        return self.rows.dtype.hasobject or self.rows.shape[1] > len(self.columns)

    def whole_rows(self) -> Matrix:
        """Return `rows` with one number for each entry."""
        if self.rows.shape[1] == len(self.columns):
            return self.rows
        words = self.rows.astype(object)
        joined: Matrix = words[:, 1::2] << 64 | words[:, ::2]
        return joined


def row_count(parts: list[BasisPart]) -> int:
    return sum(len(part.rows) for part in parts)


def collect_rows(solutions: Iterable[list[int]], columns: list[int], budget: Budget) -> BasisPart:
    """Run a search on Python integers until it ends or meets a limit."""
    rows, stop = [], None
    try:
        for row in solutions:
            rows.append(row)
            budget.report(len(rows))
    except LimitExceeded as error:
        stop = error
    return BasisPart(as_array(rows, len(columns)), columns, stop)


def assemble_basis(parts: list[BasisPart], presolved: Presolved, budget: Budget, threads: int = 1) -> Matrix:
    width, units = presolved.width, presolved.unconstrained
    budget.meter.begin("sorting")
    budget.limits.reserve(8 * width * (len(units) + row_count(parts)))
    if not any(part.is_wide for part in parts):
        with suppress(OverflowError):
            pairs = [(part.rows, part.columns) for part in parts]
            return core.assemble(pairs, units, presolved.definitions, width, budget.tick, threads)
    blocks = []
    for part in [BasisPart(as_array([[1]], 1), [j]) for j in units] + parts:
        back = AffineMap(width, part.columns, [0] * width, presolved.definitions)
        blocks.append(back.points(part.whole_rows(), budget.tick))
    return stack_sorted(blocks, budget.tick)
