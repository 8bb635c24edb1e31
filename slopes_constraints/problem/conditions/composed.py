"""A condition on the values of functions, such as `abs(x * y - 3) <= z`.

Those values are no variables of the problem, so they show in no answer. They become helpers only in a search.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from ..constraints import Declaration, LinearConstraint, Literals, allowed_values
from ..tuning import tuning
from .base import Case, SideCondition
from .enforced import Enforced
from .function import Function
from .hosts import Host, Writer
from .network import Network
from .sums import Box, Sum, ends_of, rows_between, variable_sum


@dataclass(frozen=True, slots=True)
class Composed(SideCondition):
    """`calls` and `body` count positions on their own: the variables of `scope`, then the calls' results.

    A call uses only what comes before its result. Neither has guards.
    """

    scope: tuple[int, ...]
    calls: tuple[Function, ...]
    body: SideCondition
    when: Literals = ()

    def own_positions(self) -> Iterable[int]:
        return self.scope

    def on_places(self, places: Mapping[int, int]) -> Composed:
        return replace(self, scope=tuple(places[j] for j in self.scope))

    def is_met(self, point: Sequence[int]) -> bool:
        values = [point[j] for j in self.scope]
        for call in self.calls:
            values.append(call.value_at(values))
        return self.body.is_met(values)

    def own_cases(self, box: Box) -> list[Case]:
        places = dict(enumerate([*self.scope, *range(len(box), len(box) + len(self.calls))]))
        ranges = self._own_box(box)[len(self.scope) :]
        pairs = zip(self.calls, ranges, strict=True)
        helpers = tuple(Declaration(f"a value of {call.word}", "integer", *ends) for call, ends in pairs)
        parts = tuple(part.renumbered(places) for part in (self.body, *self.calls))
        rows, rest = parts[0].within([*box, *ranges])
        return [Case(tuple(rows), (*parts[1:], rest) if rest else parts[1:], helpers)]

    def own_text(self, names: Sequence[str]) -> str:
        texts = [names[j] for j in self.scope]
        for call in self.calls:
            texts.append(call.call_text(texts))
        return self.body.own_text(texts)

    def own_breach(self, point: Sequence[int], direction: Sequence[int]) -> Composed | None:
        """It counts as broken wherever a call does not follow a line. Its cases then tell."""
        starts = [point[j] for j in self.scope]
        rates = [direction[j] for j in self.scope]
        for call in self.calls:
            if (trend := call.trend_at(starts, rates)) is None:
                return self
            starts.append(trend.start)
            rates = [*(rate * trend.rate.denominator for rate in rates), trend.rate.numerator]
        return self if self.body.own_breach(starts, rates) else None

    def filtering_work(self) -> tuple[float, float]:
        return tuning.work_of_a_pass, tuning.work_of_a_call * (1 + 2 * len(self.calls))

    def within(self, box: Box) -> tuple[list[LinearConstraint], SideCondition | None]:
        """In each row of the body's hull, the results make way for their ranges."""
        if self.when:
            return [], self
        own_box = self._own_box(box)
        hull = []
        for row in self.body.within(own_box)[0]:
            terms = tuple((self.scope[j], c) for j, c in row.terms if j < len(self.scope))
            if terms and not row.modulus:
                least, most = ends_of((row.terms[len(terms) :], 0), own_box)
                ((low, high),) = allowed_values(row)
                hull += rows_between((terms, 0), (_less(low, most), _less(high, least)))
        return hull, self

    def post(self, network: Network) -> None:
        for part in self._parts_in(network):
            part.post(network)

    def restate(self, writer: Writer) -> None:
        for part in self._parts_in(writer):
            part.restate(writer)

    def _parts_in(self, host: Host) -> list[SideCondition]:
        """Give each result a helper, and return the calls and the body on the host's variables."""
        places = dict(enumerate(self.scope))
        own_box = [host.box[j] for j in self.scope]
        for call in self.calls:
            own_box.append(call.bounded_range(own_box))
            places[len(places)] = host.integer(*own_box[-1])
        calls = (call.renumbered(places) for call in self.calls)
        return [*calls, self.body.renumbered(places).guarded(self.when)]

    def _own_box(self, box: Box) -> Box:
        own_box = [box[j] for j in self.scope]
        for call in self.calls:
            own_box.append(call.range_in(own_box))
        return own_box


class Composer:
    """Builds conditions on the values of calls. The results take the positions from `first_result` on.

    >>> from slopes_constraints.problem.conditions import Product, compared
    >>> x, y = variable_sum(0), variable_sum(1)
    >>> composer = Composer(2)
    >>> product = composer.call(Product, x, y)
    >>> composer.condition(Enforced(compared(product, "<=", 6))).text(["x", "y"])
    '(x * y) <= 6'
    """

    def __init__(self, first_result: int) -> None:
        self._first = first_result
        self._calls: list[Function] = []
        self._results: dict[tuple[type[Function], tuple[Sum, ...]], Sum] = {}

    def call(self, kind: type[Function], *arguments: Sum) -> Sum:
        """Return its value, for use in further calls and in a body. Equal calls share one."""
        if (kind, arguments) not in self._results:
            result = variable_sum(self._first + len(self._calls))
            self._results[kind, arguments] = result
            self._calls.append(kind((result, *arguments)))
        return self._results[kind, arguments]

    def needs(self, positions: Iterable[int]) -> list[Enforced]:
        """Return the bodies that must hold for the results among these positions to have values.

        Ask before terms cancel: `x // y - x // y` has no value where y is 0.
        """
        results = (j for j in self._reached(positions) if j >= self._first)
        return list(dict.fromkeys(need for j in results for need in self._calls[j - self._first].needs()))

    def condition(self, body: SideCondition) -> SideCondition:
        """Return what it says of the problem's own variables. That is itself, if it uses no result."""
        reached = self._reached(body.own_positions())
        scope = tuple(j for j in reached if j < self._first)
        if len(scope) == len(reached):
            return body
        places = {j: place for place, j in enumerate(reached)}
        calls = tuple(self._calls[j - self._first].renumbered(places) for j in reached[len(scope) :])
        return Composed(scope, calls, replace(body, when=()).renumbered(places), body.when)

    def _reached(self, positions: Iterable[int]) -> list[int]:
        reached: set[int] = set()
        pending = list(positions)
        while pending:
            j = pending.pop()
            if j >= self._first and j not in reached:
                pending += self._calls[j - self._first].own_positions()
            reached.add(j)
        return sorted(reached)


def _less(a: int | None, b: int | None) -> int | None:
    return None if a is None or b is None else a - b
