"""A solution set as JSON.

The text is put together here so that integers of any size are JSON numbers, and large sets come in pieces.
"""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence

from ..answers import SolutionSet
from ..errors import InputError
from ..numerals import to_text
from .row_text import formatted_blocks

FORMAT_VERSION = 1


def to_json(solutions: SolutionSet) -> str:
    """Write a solution set, with its model, as JSON.

    Args:
        solutions: A whole `SolutionSet`.

    Returns:
        Text that `from_json` reads back. Integers of any size are written in full.

    Raises:
        InputError: `solutions` is anything else, such as a matrix or the partial result of a stopped run.

    >>> import json
    >>> import slopes_constraints as sc
    >>> stored = json.loads(sc.to_json(sc.solve("2x = 3y")))
    >>> stored["variables"], stored["basis"]
    (['x', 'y'], [[3, 2]])
    """
    if not isinstance(solutions, SolutionSet):
        raise InputError(f"only a whole SolutionSet is stored as JSON, not {type(solutions).__name__}")
    return "".join(json_chunks(solutions))


def json_chunks(solutions: SolutionSet) -> Iterator[str]:
    """Yield one JSON object in pieces, with a line for each row."""
    yield f'{{\n  "format_version": {FORMAT_VERSION},\n  "variables": {json.dumps(solutions.variables)},\n'
    template = "\n    [" + ", ".join(["%s"] * len(solutions.declarations)) + "]"
    for key in ("particular", "basis", "free"):
        rows = getattr(solutions, key)
        yield f'  "{key}": ['
        yield from formatted_blocks(rows, template, ",")
        yield "\n  ],\n" if len(rows) else "],\n"
    domains = [{"kind": d.kind, "lower": d.lower, "upper": d.upper} for d in solutions.declarations]
    constraints = [
        {"terms": c.terms, "relation": c.relation, "rhs": c.rhs, "modulus": c.modulus}
        for c in solutions.constraints
    ]
    yield '  "model": {\n' + '    "has_holes": true,\n' * solutions.has_holes
    yield f'    "domains": {_one_record_a_line(domains)},\n'
    yield f'    "constraints": {_one_record_a_line(constraints)}\n  }}\n}}\n'


def _one_record_a_line(records: Sequence[object]) -> str:
    lines = ",".join(f"\n      {json_text(record)}" for record in records)
    return f"[{lines}\n    ]" if records else "[]"


def json_text(value: object) -> str:
    """Like `json.dumps`, but without its limit of 4,300 digits on an integer. Keys are not escaped."""
    if type(value) is int:
        return to_text(value)
    if isinstance(value, tuple | list):
        return f"[{', '.join(map(json_text, value))}]"
    if isinstance(value, dict):
        return "{" + ", ".join(f'"{key}": {json_text(item)}' for key, item in value.items()) + "}"
    return json.dumps(value)
