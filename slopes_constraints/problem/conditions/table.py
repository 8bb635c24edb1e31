"""A list of the values that some sums may take together, or may not."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, pairwise

from ...geometry import Interval, runs_of, value_range
from ...numerals import to_text
from ..constraints import LinearConstraint
from .base import Case, OnSums, SideCondition
from .hosts import Writer
from .network import Network, Propagator, keep_hull
from .sums import Box, compared, list_text, rows_between
from .within import Within


@dataclass(frozen=True)
class Table(OnSums):
    """`entries` has the rows one after the other. There is at least one sum."""

    entries: tuple[int, ...] = ()
    is_allowed: bool = True

    word = "table"

    @cached_property
    def rows(self) -> dict[tuple[int, ...], None]:
        """Each row once, in the given order."""
        return dict.fromkeys(zip(*self._columns(), strict=True))

    def is_met(self, point: Sequence[int]) -> bool:
        return (tuple(self.values(point)) in self.rows) == self.is_allowed

    def own_cases(self, box: Box) -> Iterator[Case]:
        """One for each value in the first column, and then those of the other values."""
        first = self.sums[0]
        rests: dict[int, list[int]] = {}
        for value, *rest in self.rows:
            rests.setdefault(value, []).extend(rest)
        for value, entries in rests.items():
            if len(self.sums) > 1:
                smaller = Table(self.sums[1:], (), tuple(entries), self.is_allowed)
                yield Case((compared(first, "=", value),), (smaller,))
            elif self.is_allowed:
                yield Case((compared(first, "=", value),))
        if not self.is_allowed:
            yield from self._other_values(sorted(rests))

    def own_text(self, names: Sequence[str]) -> str:
        rows = ", ".join(f"[{', '.join(map(to_text, row))}]" for row in self.rows)
        return f"table({list_text(self.sums, names)}, [{rows}]{'' if self.is_allowed else ', allowed=False'})"

    def own_breach(self, point: Sequence[int], direction: Sequence[int]) -> Table | None:
        is_met = not self.is_allowed if self.moves_along(direction) else self.is_met(point)
        return None if is_met else self

    def within(self, box: Box) -> tuple[list[LinearConstraint], SideCondition | None]:
        if self.when or not self.is_allowed or not self.entries:
            return [], self
        ranges = ((min(column), max(column)) for column in self._columns())
        return list(chain.from_iterable(map(rows_between, self.sums, ranges))), self

    def post(self, network: Network) -> None:
        self.post_propagator(network, self.entries, "table" if self.is_allowed else "forbidden_table")

    def restate(self, writer: Writer) -> None:
        ranges = []
        for terms, constant in self.sums:
            low, high = value_range(terms, writer.box)
            ranges.append((low + constant, high + constant))
        rows = self._rows_within(ranges)
        if not self.is_allowed:
            beyond = [high + 1 for _, high in ranges]
            writer.cp.add_forbidden_assignments(writer.stand_ins(self.sums, self.when, beyond), rows)
        elif rows:
            writer.cp.add_allowed_assignments(writer.stand_ins(self.sums, self.when, rows[0]), rows)
        else:
            writer.add_row((), [], self.when)

    def narrow(self, box: list[Interval], propagator: Propagator) -> bool:
        if not self.is_allowed:
            return super().narrow(box, propagator)
        ranges = [(box[j][0] + offset, box[j][1] + offset) for j, offset in propagator.members]
        rows = self._rows_within(ranges)
        columns = zip(propagator.members, zip(*rows, strict=True), strict=False)
        return bool(rows) and all(keep_hull(box, member, column) for member, column in columns)

    def _rows_within(self, ranges: Sequence[Interval]) -> list[tuple[int, ...]]:
        return [row for row in self.rows if all(a <= x <= b for x, (a, b) in zip(row, ranges, strict=True))]

    def _columns(self) -> list[tuple[int, ...]]:
        width = len(self.sums)
        return [self.entries[k::width] for k in range(width)]

    def _other_values(self, listed: list[int]) -> Iterator[Case]:
        if not listed:
            yield Case(())
            return
        first = self.sums[0]
        yield Case((compared(first, "<", listed[0]),))
        yield Case((compared(first, ">", listed[-1]),))
        terms, constant = first
        runs = runs_of([value - constant for value in listed])
        if gaps := [(before[1] + 1, after[0] - 1) for before, after in pairwise(runs)]:
            yield Case((), (Within(terms, gaps),))
