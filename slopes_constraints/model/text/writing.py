"""A problem as constraint text that reads back with the same variables, in order, and the same solutions."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator, Sequence
from itertools import groupby

from ...numerals import to_text
from ...problem import AllDifferent, AnyOf, Condition, Declaration, Enforced, Problem, SideCondition, sum_text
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
    for condition in problem.conditions:
        when = " and ".join("not " * (not value) + names[j] for j, value in condition.when)
        yield _condition_text(condition, names) + f" if {when}" * bool(when)


def _bounds_text(variable: Declaration, kind: str, name: str) -> str:
    low, high = variable.lower, variable.upper
    if high is not None and (kind, high) != ("boolean", 1):
        name = f"{name} <= {to_text(high)}"
    return name if low is None or (low == 0 and kind != "integer") else f"{to_text(low)} <= {name}"


def _condition_text(condition: SideCondition, names: Sequence[str]) -> str:
    if isinstance(condition, AllDifferent):
        sums = [sum_text(((names[j], c) for j, c in terms), constant) for terms, constant in condition.sums]
        return f"all_different({', '.join(sums)})" if len(sums) > 1 else "0 = 0"
    if isinstance(condition, Condition):
        ranges = ("..".join(map(to_text, dict.fromkeys(interval))) for interval in condition.intervals)
        left = sum_text((names[j], c) for j, c in condition.terms.items() if c)
        return f"{left} in {{{', '.join(ranges)}}}" if condition.intervals else "0 = 1"
    if isinstance(condition, AnyOf):
        listed = (", ".join(c.text(names) for c in each) or "0 = 0" for each in condition.alternatives)
        return f"any_of({{{'}, {'.join(listed)}}})" if condition.alternatives else "0 = 1"
    assert isinstance(condition, Enforced)
    text = condition.constraint.text(names)
    return " != ".join(text.rsplit(" = ", 1)) if condition.is_negated else text
