"""Names and declarations as constraint text that reads back with the same variables, in order."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator, Mapping
from itertools import groupby

from ...geometry import Interval
from ...numerals import to_text
from ..conditions import Within
from ..constraints import Declaration
from ..problem import Problem
from .markers import is_plain_label
from .statements import OPENING_WORDS
from .tokens import KEYWORDS

_WORDS = KEYWORDS | OPENING_WORDS | {"if", "only_if", "not", "and", "in", "to", "such", "any_of"}
_NAMES_ON_A_LINE = 12


def written_name(name: str) -> str:
    is_plain = re.fullmatch(r"[^\W\d]\w*(\[[0-9]+\])*", name) and name.partition("[")[0].isidentifier()
    return name if is_plain and name.lower() not in _WORDS else json.dumps(name, ensure_ascii=False)


def written_label(name: str) -> str:
    return name if is_plain_label(name) else json.dumps(name, ensure_ascii=False)


def declaration_lines(problem: Problem, values: Mapping[int, list[Interval]]) -> Iterator[str]:
    """Declare and bound the variables. `values` has the ranges of those that have gaps, by position."""
    names = [written_name(name) for name in problem.names]
    literals = {j for condition in problem.conditions for j, _ in condition.when}
    kinds = [
        "boolean" if j in literals or (v.kind, v.lower, v.upper) == ("natural", 0, 1) else v.kind
        for j, v in enumerate(problem.variables)
    ]
    for (kind, ranges), group in groupby(range(len(names)), key=lambda j: (kinds[j], values.get(j))):
        run = [names[j] for j in group]
        for start in range(0, len(run), _NAMES_ON_A_LINE):
            listed = ", ".join(run[start : start + _NAMES_ON_A_LINE])
            yield f"{kind} {Within(((0, 1),), ranges).own_text([listed]) if ranges else listed}"
    for j, variable in enumerate(problem.variables):
        if j not in values and (bounds := bounds_text(variable, kinds[j], names[j])) != names[j]:
            yield bounds


def bounds_text(variable: Declaration, kind: str, name: str) -> str:
    low, high = variable.lower, variable.upper
    if high is not None and (kind, high) != ("boolean", 1):
        name = f"{name} <= {to_text(high)}"
    return name if low is None or (low == 0 and kind != "integer") else f"{to_text(low)} <= {name}"
