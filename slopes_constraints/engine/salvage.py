"""Keeps the rows found so far, so that a run that a limit stops can still hand them over."""

from __future__ import annotations

from ..runs import Budget, salvaged_rows
from .assemble import BasisPart, row_count


def keep_parts(found: list[BasisPart], budget: Budget, parts: list[BasisPart]) -> None:
    """Move a block's parts to `parts`, and raise what stopped them."""
    parts += [BasisPart(part.rows, part.columns) for part in found]
    # Taken out of the parts, since its traceback would tie them into a cycle.
    stops = [part.stop for part in found if part.stop]
    count = row_count(found)
    found.clear()
    if stops:
        raise stops.pop()
    budget.settle(count)


def drop_excess(parts: list[BasisPart], width: int, limit: str) -> None:
    """The error may be kept for long. It must not hold the memory that ran out."""
    kept = salvaged_rows(width) // max(1, len(parts)) + 1 if limit == "memory_limit" else None
    parts[:] = [BasisPart(part.rows[:kept].copy() if kept else part.rows, part.columns) for part in parts]
