"""Answers as tables for people."""

from __future__ import annotations

from collections.abc import Iterator

from ..answers import IncompleteOptimum, Optimum, PointStream, SolutionSet
from ..matrices import Matrix
from ..numerals import to_text, with_noun
from .row_text import formatted_blocks


def table_chunks(solutions: SolutionSet) -> Iterator[str]:
    """Yield the text in pieces, so that a large table is never held whole."""
    if solutions.is_empty:
        yield "No solutions.\n"
        return
    sections = _sections(solutions)
    widths = [len(name) for name in solutions.variables]
    for _, rows in sections:
        widths = _widened(widths, rows)
    template = _template(widths)
    for position, (title, rows) in enumerate(sections):
        yield ("\n" if position else "") + f"{title}:\n" + template % solutions.variables
        yield from formatted_blocks(rows, template)


def listing_table(stream: PointStream) -> Iterator[str]:
    """The rows are not known beforehand, so a column widens when it has to, and the count comes last."""
    widths = [len(name) for name in stream.variables]
    for position, rows in enumerate(stream):
        widths = _widened(widths, rows)
        if not position:
            yield _template(widths) % stream.variables
        yield from formatted_blocks(rows, _template(widths))
    counted = with_noun(stream.count, "solution") if stream.count else "No solutions"
    yield f"{counted}.\n" if stream.complete else f"{counted} so far; there may be more.\n"


def optimum_table(best: Optimum | IncompleteOptimum) -> Iterator[str]:
    if isinstance(best, IncompleteOptimum):
        found = "no solution found" if best.value is None else f"best value so far {to_text(best.value)}"
        bound = "no bound known" if best.bound is None else f"none is better than {to_text(best.bound)}"
        yield f"Not proved: {found}; {bound}.\n"
    elif best.value is not None:
        yield f"Optimal value: {to_text(best.value)}\n"
    else:
        yield "No solutions.\n" if best.status == "infeasible" else "Unbounded: no solution is the best.\n"
    for name, value in (best.point or {}).items():
        yield f"  {name} = {to_text(value)}\n"
    if isinstance(best, Optimum) and best.proved_by == "cp_sat":
        yield "Proved by cp_sat, without its presolve.\n"


def _widened(widths: list[int], rows: Matrix) -> list[int]:
    extremes = zip(widths, rows.min(axis=0).tolist(), rows.max(axis=0).tolist(), strict=True)
    return [max(width, len(to_text(low)), len(to_text(high))) for width, low, high in extremes]


def _template(widths: list[int]) -> str:
    return "".join(f"  %{width}s" for width in widths) + "\n"


def _sections(solutions: SolutionSet) -> list[tuple[str, Matrix]]:
    """Return a title and the rows for each role that has something to say."""
    particular, basis, free = solutions.particular, solutions.basis, solutions.free
    if solutions.is_finite:
        return [(with_noun(len(particular), "solution"), particular)]
    if len(particular) == 1 and not particular.any() and not len(free):
        return [
            (f"{with_noun(len(basis), 'minimal solution')}; every solution is a natural combination", basis)
        ]
    sections = [
        (f"{with_noun(len(particular), 'particular solution')}; start from one", particular),
        (f"{with_noun(len(basis), 'basis vector')}; add any natural combination", basis),
        (f"{with_noun(len(free), 'free vector')}; add any integer combination", free),
    ]
    return [(title, rows) for title, rows in sections if len(rows)]
