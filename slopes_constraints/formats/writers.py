"""Which writer serves each kind of answer in each output format."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from ..answers import IncompleteOptimum, Optimum, PointStream, SolutionSet
from .csv_writing import csv_chunks, listing_csv, optimum_csv
from .json.writing import json_chunks, listing_json, optimum_json
from .table import listing_table, optimum_table, table_chunks

_CSV = (csv_chunks, listing_csv, optimum_csv)
_WRITERS: dict[str, tuple[Callable[[Any], Iterator[str]], ...]] = {
    "table": (table_chunks, listing_table, optimum_table),
    "json": (json_chunks, listing_json, optimum_json),
    "csv": _CSV,
    "tsv": tuple(partial(writer, separator="\t") for writer in _CSV),
}
OUTPUT_FORMATS = tuple(_WRITERS)


def answer_chunks(
    answer: SolutionSet | PointStream | Optimum | IncompleteOptimum, form: str
) -> Iterator[str]:
    of_set, of_listing, of_optimum = _WRITERS[form]
    if isinstance(answer, SolutionSet):
        return of_set(answer)
    return of_listing(answer) if isinstance(answer, PointStream) else of_optimum(answer)
