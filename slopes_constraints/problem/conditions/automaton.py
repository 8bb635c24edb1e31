"""The values of some sums, in their order, spell a word that an automaton accepts."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain

from ...geometry import Interval
from ...numerals import to_text
from ..constraints import LinearConstraint
from .base import Case, OnSums, SideCondition
from .hosts import Writer
from .network import Network, Propagator, keep_hull
from .sums import Box, compared, list_text, rows_between, variable_sum
from .table import Table


@dataclass(frozen=True)
class Automaton(OnSums):
    """A move is a state, a value and the next state. Several may share the first two.

    As it is stated it has one start. Its cases may have more.
    """

    starts: tuple[int, ...] = ()
    moves: tuple[tuple[int, int, int], ...] = ()
    finals: tuple[int, ...] = ()

    word = "automaton"

    @cached_property
    def _next_states(self) -> dict[tuple[int, int], list[int]]:
        found: dict[tuple[int, int], list[int]] = {}
        for state, value, following in self.moves:
            found.setdefault((state, value), []).append(following)
        return found

    def is_met(self, point: Sequence[int]) -> bool:
        states = set(self.starts)
        for value in self.values(point):
            states = self._after(states, value)
        return not states.isdisjoint(self.finals)

    def own_cases(self, box: Box) -> Iterator[Case]:
        """One for each first value."""
        if not self.sums:
            yield from [Case(())] if self.is_met(()) else []
            return
        for value in sorted({value for state, value, _ in self.moves if state in self.starts}):
            starts = tuple(sorted(self._after(self.starts, value)))
            rest = replace(self, sums=self.sums[1:], when=(), starts=starts)
            yield Case((compared(self.sums[0], "=", value),), (rest,))

    def own_text(self, names: Sequence[str]) -> str:
        (start,) = self.starts
        moves = ", ".join(f"({', '.join(map(to_text, move))})" for move in self.moves)
        finals = ", ".join(map(to_text, self.finals))
        return f"automaton({list_text(self.sums, names)}, {to_text(start)}, [{moves}], [{finals}])"

    def own_breach(self, point: Sequence[int], direction: Sequence[int]) -> Automaton | None:
        return self if self.moves_along(direction) or not self.is_met(point) else None

    def within(self, box: Box) -> tuple[list[LinearConstraint], SideCondition | None]:
        if self.when or not self.moves:
            return [], self
        values = [value for _, value, _ in self.moves]
        ends = min(values), max(values)
        return [row for each in self.sums for row in rows_between(each, ends)], self

    def post(self, network: Network) -> None:
        """The numbers are the counts of starts and of finals, those states, and the moves."""
        starts, moves, finals = self._numbered()
        self.post_propagator(network, [len(starts), len(finals), *starts, *finals, *chain(*moves)])

    def restate(self, writer: Writer) -> None:
        """CP-SAT's own automata are deterministic, and not every version lets them have guards."""
        starts, moves, finals = self._numbered()
        last = max(chain(starts, finals, *((state, following) for state, _, following in moves)), default=0)
        positions = [writer.integer(0, last) for _ in range(len(self.sums) + 1)]
        for j in positions:
            writer.pin(j, 0, self.when)
        states = list(map(variable_sum, positions))
        entries = tuple(chain(*moves))
        Table((states[0],), self.when, tuple(starts)).restate(writer)
        Table((states[-1],), self.when, tuple(finals)).restate(writer)
        for k, value in enumerate(self.sums):
            Table((states[k], value, states[k + 1]), self.when, entries).restate(writer)

    def narrow(self, box: list[Interval], propagator: Propagator) -> bool:
        states = set(self.starts)
        for j, offset in propagator.members:
            low, high = box[j]
            moves = [move for move in self.moves if move[0] in states and low <= move[1] - offset <= high]
            if not moves or not keep_hull(box, (j, offset), [value for _, value, _ in moves]):
                return False
            states = {following for _, _, following in moves}
        return not states.isdisjoint(self.finals)

    def _after(self, states: Iterable[int], value: int) -> set[int]:
        return {following for state in states for following in self._next_states.get((state, value), ())}

    def _numbered(self) -> tuple[list[int], list[tuple[int, int, int]], list[int]]:
        """Return the starts, moves and finals, with the states counted from 0."""
        numbers: dict[int, int] = {}

        def number(state: int) -> int:
            return numbers.setdefault(state, len(numbers))

        moves = [(number(state), value, number(following)) for state, value, following in self.moves]
        return list(map(number, self.starts)), moves, list(map(number, self.finals))
