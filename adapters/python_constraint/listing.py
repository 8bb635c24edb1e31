"""The solutions of a statement, lazily: each independent group of variables is searched on its own."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from itertools import chain, repeat
from operator import itemgetter
from typing import Any

from slopes_constraints.answers import blocks_of_whole
from slopes_constraints.geometry import connected_groups
from slopes_constraints.runs import Budget, Options

from .reading import HostProblem
from .rules import HostRule
from .translation import Translation
from .tuning import tuning

Assignment = dict[Any, Any]
_Values = tuple[Any, ...]


def assignments(statement: HostProblem, budget: Budget) -> Iterator[Assignment]:
    if not statement.domains or not all(statement.domains.values()):
        return iter(())
    return chain.from_iterable(_batches(statement, budget))


def _batches(statement: HostProblem, budget: Budget) -> Iterator[Iterator[Assignment]]:
    names = list(statement.domains)
    places = {name: j for j, name in enumerate(names)}
    linked = connected_groups(
        ([places[name] for name in rule.scope] for rule in statement.rules), budget.tick
    )
    used = {j for columns, _ in linked for j in columns}
    groups = [_Group(statement, [name], [], budget) for j, name in enumerate(names) if j not in used]
    # A small group soonest shows that there is no solution.
    for columns, rows in sorted(linked, key=lambda group: len(group[0])):
        groups.append(
            _Group(statement, [names[j] for j in columns], [statement.rules[i] for i in rows], budget)
        )
        if not groups[-1].has(0):
            return
    order = {name: k for k, name in enumerate(name for group in groups for name in group.names)}
    in_order = itemgetter(*(order[name] for name in names)) if list(order) != names else None
    for batch in _side_by_side(groups, budget):
        yield map(dict, map(zip, repeat(names), map(in_order, batch) if in_order else batch))


class _Group:
    """The solutions of one group, in `batches` that are kept so that they can be read again."""

    def __init__(
        self, statement: HostProblem, names: list[Hashable], rules: list[HostRule], budget: Budget
    ) -> None:
        self.batches: list[list[_Values]] = []
        if rules:
            translation = Translation(statement, names, rules, budget.tick)
            self.names, self.unread = translation.names, _checked_batches(translation, budget)
        else:
            values = statement.domains[names[0]]
            starts = range(0, len(values), tuning.largest_block)
            self.names, self.unread = names, (list(zip(values[k : k + tuning.largest_block])) for k in starts)

    def has(self, number: int) -> bool:
        """Say whether there is such a batch, after reading it if it is the next."""
        if number == len(self.batches) and (batch := next(self.unread, None)):
            self.batches.append(batch)
        return number < len(self.batches)

    def __iter__(self) -> Iterator[list[_Values]]:
        number = 0
        while self.has(number):
            yield self.batches[number]
            number += 1


def _checked_batches(translation: Translation, budget: Budget) -> Iterator[list[_Values]]:
    size = tuning.first_block
    for block in blocks_of_whole(translation.problem, Options(budget, threads=1)):
        while len(block):
            budget.tick()
            if batch := list(translation.solutions_among(block[:size])):
                yield batch
            block, size = block[size:], min(4 * size, tuning.largest_block)


def _side_by_side(groups: list[_Group], budget: Budget) -> Iterator[Iterator[_Values]]:
    """Yield batches of the product of the groups. The last one changes fastest."""
    *outer, inner = groups
    if not outer:  # It is read once, so nothing need be kept.
        yield from map(iter, chain(inner.batches, inner.unread))
        return
    cursors = [chain.from_iterable(group) for group in outer]
    current = [next(cursor) for cursor in cursors]
    while True:
        prefix = tuple(chain.from_iterable(current))
        for batch in inner:
            budget.tick()
            yield map(prefix.__add__, batch)
        for k in reversed(range(len(outer))):
            if (following := next(cursors[k], None)) is not None:
                current[k] = following
                break
            cursors[k] = chain.from_iterable(outer[k])
            current[k] = next(cursors[k])
        else:
            return
