"""Answers as JSON.

The text is put together here so that integers of any size are JSON numbers, and large sets come in pieces.
"""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence

from ...answers import ROLES, IncompleteOptimum, Optimum, PointList, PointStream, SolutionSet
from ...errors import InputError
from ...numerals import Rational, to_text
from ..row_text import formatted_blocks

# A solution set is written in the first version, which every release reads. The second adds the other kinds.
SET_VERSION, LATEST_VERSION = 1, 2


def to_json(solutions: SolutionSet | Optimum | IncompleteOptimum | PointList) -> str:
    """Write a solution set with its model, or an optimum, as JSON.

    Args:
        solutions: A whole `SolutionSet`, an optimum whether proved or not, or a `PointList`.

    Returns:
        Text that `from_json` reads back. Integers of any size are written in full.

    Raises:
        InputError: `solutions` is anything else, such as a matrix or the partial result of a stopped `solve`.

    >>> import json
    >>> import slopes_constraints as sc
    >>> stored = json.loads(sc.to_json(sc.solve("2x = 3y")))
    >>> stored["variables"], stored["basis"]
    (['x', 'y'], [[3, 2]])
    """
    if isinstance(solutions, Optimum | IncompleteOptimum):
        return "".join(optimum_json(solutions))
    if isinstance(solutions, PointList):
        stream = PointStream(solutions.variables, [solutions.rows], is_all=solutions.complete)
        return "".join(listing_json(stream))
    if not isinstance(solutions, SolutionSet):
        kind = type(solutions).__name__
        raise InputError(f"only a whole SolutionSet, an optimum or a PointList is stored as JSON, not {kind}")
    return "".join(json_chunks(solutions))


def json_chunks(solutions: SolutionSet) -> Iterator[str]:
    """Yield one JSON object in pieces, with a line for each row."""
    yield f'{{\n  "format_version": {SET_VERSION},\n  "variables": {json.dumps(solutions.variables)},\n'
    template = _row_template(len(solutions.declarations))
    for key in ROLES:
        rows = getattr(solutions, key)
        yield f'  "{key}": ['
        yield from formatted_blocks(rows, template, ",")
        yield "\n  ],\n" if len(rows) else "],\n"
    domains = [{"kind": d.kind, "lower": d.lower, "upper": d.upper} for d in solutions.declarations]
    constraints = [
        {"terms": c.terms, "relation": c.relation, "rhs": c.rhs, "modulus": c.modulus}
        for c in solutions.constraints
    ]
    yield '  "model": {\n'
    if solutions.has_holes:
        yield '    "has_holes": true,\n'
    yield f'    "domains": {_one_record_a_line(domains)},\n'
    yield f'    "constraints": {_one_record_a_line(constraints)}\n  }}\n}}\n'


def listing_json(stream: PointStream) -> Iterator[str]:
    yield f'{_opening("points")}  "variables": {json.dumps(stream.variables)},\n  "points": ['
    for position, rows in enumerate(stream):
        yield "," if position else ""
        yield from formatted_blocks(rows, _row_template(len(stream.variables)), ",")
    yield "\n  ],\n" if stream.count else "],\n"
    yield f'  "complete": {json.dumps(stream.complete)}\n}}\n'


def optimum_json(best: Optimum | IncompleteOptimum) -> Iterator[str]:
    yield f'{_opening("optimum")}  "status": "{best.status}",\n'
    yield f'  "value": {_rational_text(best.value)},\n  "bound": {_rational_text(best.bound)},\n'
    if isinstance(best, Optimum):
        yield f'  "proved_by": {json.dumps(best.proved_by)},\n'
    pairs = ", ".join(f"{json.dumps(name)}: {to_text(x)}" for name, x in (best.point or {}).items())
    yield '  "point": ' + ("null" if best.point is None else f"{{{pairs}}}") + "\n}\n"


def _opening(kind: str) -> str:
    return f'{{\n  "format_version": {LATEST_VERSION},\n  "kind": "{kind}",\n'


def _row_template(width: int) -> str:
    return "\n    [" + ", ".join(["%s"] * width) + "]"


def _rational_text(number: Rational | None) -> str:
    if number is None:
        return "null"
    return to_text(number) if number.denominator == 1 else f'"{to_text(number)}"'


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
