"""An analysis as text and as JSON. A part that passed its limit is said to be missing."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict
from typing import Any

from ..errors import LimitExceeded
from ..numerals import count_text, shortened_number
from .description import ConeDescription

_PARTS = (
    "dimension",
    "free_rank",
    "rays",
    "is_simplicial",
    "face_counts",
    "triangulation",
    "bounds",
    "classical_bounds",
    "choices",
    "least_basis_size",
    "difficulty",
)
_SHOWN = 12


def report_record(analysis: ConeDescription) -> dict[str, Any]:
    """Return the parts as data for JSON, with None for any that passed its limit."""
    record: dict[str, Any] = {"format_version": 1, "columns": analysis.columns} | dict.fromkeys(_PARTS)
    for name in _PARTS:
        with suppress(LimitExceeded):
            record[name] = getattr(analysis, name)
    record["rays"] = None if record["rays"] is None else record["rays"].tolist()
    record["choices"] = record["choices"] and list(map(asdict, record["choices"]))
    record["difficulty"] = record["difficulty"] and asdict(record["difficulty"])
    return record


def report_text(analysis: ConeDescription) -> str:
    """Return the report for people, with long lists of rays, cones and methods cut short."""
    free = f", beside a free lattice of rank {analysis.free_rank}" if analysis.free_rank else ""
    shown: dict[str, Callable[[], list[str]]] = {
        "dimension": lambda: [f"{analysis.dimension}{free}"],
        "rays": lambda: _count_and_rows(analysis.rays),
        "simplicial": lambda: ["yes" if analysis.is_simplicial else "no"],
        "faces": lambda: [f"{', '.join(map(str, analysis.face_counts))} by dimension, from 0"],
        "triangulation": lambda: _count_and_rows(
            analysis.triangulation, " simplicial cones, on the rays counted from 0"
        ),
        "method": lambda: _truncated(list(map(str, analysis.choices))) or ["presolve alone"],
        "basis": lambda: [
            f"{count_text(analysis.least_basis_size)} row{'' if analysis.least_basis_size == 1 else 's'} "
            "or more; how many more is not known"
        ],
        "difficulty": lambda: [str(analysis.difficulty)],
        "bounds": lambda: _bounds_table(analysis),
    }
    lines = []
    for title, show in shown.items():
        try:
            parts = show()
        except LimitExceeded as error:
            parts = [f"not computed: {error}"]
        lines += [f"{'' if i else title:<15}{part}" for i, part in enumerate(parts)]
    return "\n".join(lines)


def _truncated(lines: list[str], total: int | None = None) -> list[str]:
    more = (len(lines) if total is None else total) - _SHOWN
    return [*lines[:_SHOWN], f"and {more:,} more"] if more > 0 else lines


def _count_and_rows(rows: Any, noun: str = "") -> list[str]:
    lines = [f"({', '.join(shortened_number(int(entry)) for entry in row)})" for row in rows[:_SHOWN]]
    return [
        f"{len(rows):,}{noun.replace('cones', 'cone') if len(rows) == 1 else noun}",
        *_truncated(lines, len(rows)),
    ]


def _bounds_table(analysis: ConeDescription) -> list[str]:
    if not analysis.columns:
        return []
    table = [["", *analysis.columns]]
    try:
        table.append(["ours", *map(shortened_number, analysis.bounds)])
    except LimitExceeded:
        table.append(["ours", *["?"] * len(analysis.columns)])
    table += [[name, *map(shortened_number, bounds)] for name, bounds in analysis.classical_bounds.items()]
    widths = [max(map(len, column)) for column in table]
    return ["  ".join(map(str.rjust, row, widths)) for row in zip(*table, strict=True)]
