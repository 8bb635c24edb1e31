"""Answers as CSV or TSV."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterable, Iterator

from ..answers import ROLES, IncompleteOptimum, Optimum, PointStream, SolutionSet
from ..numerals import to_text
from .row_text import formatted_blocks


def csv_chunks(solutions: SolutionSet, separator: str = ",") -> Iterator[str]:
    """Yield the text in pieces. The first column gives each row's role: particular, basis or free."""
    yield _header(["role", *solutions.variables], separator)
    cells = f"{separator}%s" * len(solutions.variables)
    for role in ROLES:
        yield from formatted_blocks(getattr(solutions, role), f"{role}{cells}\n")


def listing_csv(stream: PointStream, separator: str = ",") -> Iterator[str]:
    yield _header(stream.variables, separator)
    for rows in stream:
        yield from formatted_blocks(rows, separator.join(["%s"] * len(stream.variables)) + "\n")


def optimum_csv(best: Optimum | IncompleteOptimum, separator: str = ",") -> Iterator[str]:
    point = best.point or {}
    yield _header(["status", "value", "bound", *point], separator)
    numbers = ("" if n is None else to_text(n) for n in (best.value, best.bound, *point.values()))
    # A spreadsheet would take 7/2 for a date.
    yield separator.join([best.status, *(f"'{text}" if "/" in text else text for text in numbers)]) + "\n"


def _header(names: Iterable[str], separator: str) -> str:
    header = io.StringIO()
    csv.writer(header, delimiter=separator, lineterminator="\n").writerow(map(_spreadsheet_safe, names))
    return header.getvalue()


def _spreadsheet_safe(name: str) -> str:
    """A spreadsheet would run =A1 as a formula, and convert 1e5 or TRUE. An apostrophe stops both."""
    plain = (name[0].isalpha() or name[0] == "_") and name.upper() not in ("TRUE", "FALSE")
    return name if plain and ";" not in name else f"'{name}".replace(";", ";'")
