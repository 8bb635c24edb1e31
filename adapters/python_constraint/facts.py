"""What the search can learn of a statement's domains and functions, each worked out once and on demand."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

from slopes_constraints.runs import Tick

from .coding import Coding
from .reading import HostProblem
from .rules import HostRule
from .tracing import Facts, trace
from .tuning import tuning


class FactFinder:
    def __init__(self, statement: HostProblem, tick: Tick) -> None:
        self._statement = statement
        self._tick = tick
        self._codings: dict[Hashable, Coding] = {}
        self._traces: dict[Hashable, Facts | None] = {}

    def coding_of(self, name: Hashable) -> Coding:
        if name not in self._codings:
            self._codings[name] = Coding(self._statement.domains[name], name in self._statement.integers)
        return self._codings[name]

    def facts_of(self, rule: HostRule) -> Facts | None:
        if rule.kind != "function":
            return None
        codings = list(map(self.coding_of, rule.scope))
        arguments = tuple(coding.argument for coding in codings)
        is_small = len(codings) == 2 and len(codings[0].codes) * len(codings[1].codes) <= tuning.few_pairs
        if is_small or not any(arguments):
            return None
        self._tick()
        if rule.detail and None in arguments:
            return None
        function = rule.detail or rule.compiled().test
        if (key := (_identity_of(function), arguments)) not in self._traces:
            self._traces[key] = trace(function, arguments)
        return self._traces[key]


def _identity_of(function: Any) -> Hashable:
    """Return what lambdas made in one loop share if they are alike. The rules keep all of it alive."""
    try:
        cells = [cell.cell_contents for cell in function.__closure__ or ()]
        parts = (
            function.__code__,
            function.__globals__,
            function.__kwdefaults__,
            *cells,
            *(function.__defaults__ or ()),
        )
    except (AttributeError, ValueError):
        return id(function)
    return type(function), *map(id, parts)
