"""A solution set as a table for people."""

from __future__ import annotations

from collections.abc import Iterator

from ..answers import SolutionSet
from ..matrices import Matrix
from ..numerals import to_text
from .row_text import formatted_blocks


def table_chunks(solutions: SolutionSet) -> Iterator[str]:
    """Yield the text in pieces, so that a large table is never held whole."""
    if not len(solutions.particular):
        yield "No solutions.\n"
        return
    sections = _sections(solutions)
    widths = [len(name) for name in solutions.variables]
    for _, rows in sections:
        for extremes in (rows.min(axis=0), rows.max(axis=0)):
            widths = [max(w, len(to_text(e))) for w, e in zip(widths, extremes.tolist(), strict=True)]
    template = "".join(f"  %{width}s" for width in widths) + "\n"
    for position, (title, rows) in enumerate(sections):
        yield ("\n" if position else "") + f"{title}:\n" + template % solutions.variables
        yield from formatted_blocks(rows, template)


def _sections(solutions: SolutionSet) -> list[tuple[str, Matrix]]:
    """Return a title and the rows for each role that has something to say."""
    particular, basis, free = solutions.particular, solutions.basis, solutions.free
    if not len(basis) and not len(free):
        return [(_counted(particular, "solution"), particular)]
    if len(particular) == 1 and not particular.any() and not len(free):
        return [(f"{_counted(basis, 'minimal solution')}; every solution is a natural combination", basis)]
    sections = [
        (f"{_counted(particular, 'particular solution')}; start from one", particular),
        (f"{_counted(basis, 'basis vector')}; add any natural combination", basis),
        (f"{_counted(free, 'free vector')}; add any integer combination", free),
    ]
    return [(title, rows) for title, rows in sections if len(rows)]


def _counted(rows: Matrix, noun: str) -> str:
    return f"{len(rows)} {noun}{'' if len(rows) == 1 else 's'}"
