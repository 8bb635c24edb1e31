"""A solution set for the prompt and for notebooks. Both show only the first rows of a large one."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from html import escape

from ...matrices import Matrix
from ...numerals import shortened_number

# What users call the points, the directions and the lines of `Generators`.
ROLES = ("particular", "basis", "free")

_COLUMNS = 24


def summary_text(variables: Sequence[str], rows_by_role: Mapping[str, Matrix]) -> str:
    title = f"<SolutionSet over ({', '.join(_names(variables, 8))}): {_sizes(rows_by_role)}"
    lines = [
        f"\n  {role:<10} {' '.join('(' + ', '.join(row) + ')' for row in _cells(rows, 4, 8))}"
        + (" ..." if len(rows) > 4 else "")
        for role, rows in rows_by_role.items()
        if len(rows)
    ]
    return title + "".join(lines) + ">"


def summary_html(variables: Sequence[str], rows_by_role: Mapping[str, Matrix]) -> str:
    names = _names(variables, _COLUMNS)
    lines = ["<tr><th></th>" + "".join(f"<th>{escape(name)}</th>" for name in names) + "</tr>"]
    for role, rows in rows_by_role.items():
        shown = _cells(rows, 20, _COLUMNS)
        lines += [f"<tr><th>{role}</th>{''.join(f'<td>{cell}</td>' for cell in row)}</tr>" for row in shown]
        if more := len(rows) - len(shown):
            lines.append(f'<tr><th>{role}</th><td colspan="{len(names)}">and {more:,} more</td></tr>')
    # The classes keep MathJax from reading $...$ in a name as a formula.
    opening = '<table class="tex2jax_ignore mathjax_ignore">'
    return f"{opening}<caption>{_sizes(rows_by_role)}</caption>{''.join(lines)}</table>"


def _sizes(rows_by_role: Mapping[str, Matrix]) -> str:
    sizes = ", ".join(f"{len(rows)} {role}" for role, rows in rows_by_role.items())
    return sizes if len(rows_by_role["particular"]) else "no solutions"


def _names(variables: Sequence[str], columns: int) -> list[str]:
    return [*variables[:columns], "..."] if len(variables) > columns else list(variables)


def _cells(matrix: Matrix, rows: int, columns: int) -> list[list[str]]:
    more = ["..."] if matrix.shape[1] > columns else []
    return [[*map(shortened_number, row), *more] for row in matrix[:rows, :columns].tolist()]
