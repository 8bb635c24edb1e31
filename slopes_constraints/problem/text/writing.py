"""A problem as constraint text that reads back with the same variables, in order, and the same solutions."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from itertools import groupby

from ...numerals import to_text
from ..constraints import Declaration
from ..problem import Problem
from .statements import OPENING_WORDS
from .tokens import KEYWORDS

_WORDS = KEYWORDS | OPENING_WORDS | {"if", "only_if", "not", "and", "in", "to", "such", "any_of"}
_NAMES_ON_A_LINE = 12


def written_name(name: str) -> str:
    is_plain = re.fullmatch(r"[^\W\d]\w*(\[[0-9]+\])*", name) and name.partition("[")[0].isidentifier()
    return name if is_plain and name.lower() not in _WORDS else json.dumps(name, ensure_ascii=False)


def problem_lines(problem: Problem) -> Iterator[str]:
    names = [written_name(name) for name in problem.names]
    literals = {j for condition in problem.conditions for j, _ in condition.when}
    kinds = [
        "boolean" if j in literals or (v.kind, v.lower, v.upper) == ("natural", 0, 1) else v.kind
        for j, v in enumerate(problem.variables)
    ]
    for kind, group in groupby(zip(kinds, names, strict=True), key=lambda pair: pair[0]):
        run = [name for _, name in group]
        for start in range(0, len(run), _NAMES_ON_A_LINE):
            yield f"{kind} {', '.join(run[start : start + _NAMES_ON_A_LINE])}"
    for variable, kind, name in zip(problem.variables, kinds, names, strict=True):
        if (bounds := _bounds_text(variable, kind, name)) != name:
            yield bounds
    yield from (constraint.text(names) for constraint in problem.constraints)
    yield from (condition.text(names) for condition in problem.conditions)


def _bounds_text(variable: Declaration, kind: str, name: str) -> str:
    low, high = variable.lower, variable.upper
    if high is not None and (kind, high) != ("boolean", 1):
        name = f"{name} <= {to_text(high)}"
    return name if low is None or (low == 0 and kind != "integer") else f"{to_text(low)} <= {name}"
