"""A solution set for the prompt and for notebooks. Both show only the first rows of a large one."""

from __future__ import annotations

from html import escape
from typing import TYPE_CHECKING

from ..matrices import Matrix
from ..numerals import to_text

if TYPE_CHECKING:
    from .solutions import SolutionSet

ROLES = ("particular", "basis", "free")

_COLUMNS, _DIGITS = 24, 40


def summary_text(solutions: SolutionSet) -> str:
    title = f"<SolutionSet over ({', '.join(_names(solutions, 8))}): {_sizes(solutions)}"
    lines = [
        f"\n  {role:<10} {' '.join('(' + ', '.join(row) + ')' for row in _cells(rows, 4, 8))}"
        + " ..." * (len(rows) > 4)
        for role in ROLES
        if len(rows := getattr(solutions, role))
    ]
    return title + "".join(lines) + ">"


def summary_html(solutions: SolutionSet) -> str:
    names = _names(solutions, _COLUMNS)
    lines = ["<tr><th></th>" + "".join(f"<th>{escape(name)}</th>" for name in names) + "</tr>"]
    for role in ROLES:
        rows = getattr(solutions, role)
        shown = _cells(rows, 20, _COLUMNS)
        lines += [f"<tr><th>{role}</th>{''.join(f'<td>{cell}</td>' for cell in row)}</tr>" for row in shown]
        if more := len(rows) - len(shown):
            lines.append(f'<tr><th>{role}</th><td colspan="{len(names)}">and {more:,} more</td></tr>')
    # The classes keep MathJax from reading $...$ in a name as a formula.
    opening = '<table class="tex2jax_ignore mathjax_ignore">'
    return f"{opening}<caption>{_sizes(solutions)}</caption>{''.join(lines)}</table>"


def _sizes(solutions: SolutionSet) -> str:
    sizes = ", ".join(f"{len(getattr(solutions, role))} {role}" for role in ROLES)
    return sizes if len(solutions.particular) else "no solutions"


def _names(solutions: SolutionSet, columns: int) -> list[str]:
    return [*solutions.variables[:columns], *["..."] * (len(solutions.declarations) > columns)]


def _cells(matrix: Matrix, rows: int, columns: int) -> list[list[str]]:
    more = ["..."] * (matrix.shape[1] > columns)
    return [[*map(shortened_number, row), *more] for row in matrix[:rows, :columns].tolist()]


def shortened_number(number: int) -> str:
    text = to_text(number)
    return text if len(text) <= _DIGITS else f"{text[:10]}...{text[-10:]} [{len(text.lstrip('-'))} digits]"
