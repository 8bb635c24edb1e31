"""The solutions of a statement, lazily: each independent group of variables is solved on its own."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from itertools import chain

from slopes_constraints.answers import blocks_of_whole
from slopes_constraints.errors import LimitExceeded
from slopes_constraints.geometry import connected_groups
from slopes_constraints.runs import Budget, Options

from .dictionaries import Assignment, Dictionaries, Factor
from .reading import HostProblem
from .rules import HostRule
from .translation import Translation
from .tuning import tuning
from .walking import Walk


def assignments(statement: HostProblem, budget: Budget) -> Iterator[Assignment]:
    if not statement.domains or not all(statement.domains.values()):
        return iter(())
    return chain.from_iterable(_batches(statement, budget))


def _batches(statement: HostProblem, budget: Budget) -> Iterator[list[Assignment]]:
    domains = statement.domains
    linked = _linked(statement, budget)
    groups = [_Group(_solutions_of(statement, names, rules, budget)) for names, rules in linked]
    if not _all_have_solutions(groups):
        return
    used = {name for names, _ in linked for name in names}
    free = [((name,), tuple(values)) for name, values in domains.items() if name not in used]
    changing = [factor for factor in free if len(factor[1]) > 1]
    dictionaries = Dictionaries({name: values[0] for name, values in domains.items()}, budget.tick)
    # The fewer names a factor has, the faster it may change.
    for factors in _side_by_side(groups[::-1]):
        yield from dictionaries.of_product((*factors, *changing))


def _linked(statement: HostProblem, budget: Budget) -> list[tuple[tuple[Hashable, ...], list[HostRule]]]:
    """Return the names and the rules of each group, the smallest first.

    A variable with one value links nothing, and is in each group that reads it.
    """
    places = {name: j for j, name in enumerate(statement.domains)}
    links = {name: j for name, j in places.items() if len(statement.domains[name]) > 1}
    # The rules on such variables alone make one group.
    supports = [[links[name] for name in rule.scope if name in links] or [-1] for rule in statement.rules]
    linked = []
    for _, rows in connected_groups(supports, budget.tick):
        rules = [statement.rules[i] for i in rows]
        names = sorted({name for rule in rules for name in rule.scope}, key=places.__getitem__)
        linked.append((tuple(names), rules))
    return sorted(linked, key=lambda group: len(group[0]))


class _Group:
    """The solutions of one group, in `batches` that are kept so that they can be read again."""

    def __init__(self, unread: Iterator[Factor]) -> None:
        self.batches: list[Factor] = []
        self.unread = unread

    def has(self, number: int) -> bool:
        """Say whether there is such a batch, after reading it if it is the next."""
        if number == len(self.batches) and (batch := next(self.unread, None)):
            self.batches.append(batch)
        return number < len(self.batches)


def _all_have_solutions(groups: list[_Group]) -> bool:
    """A function's error counts only if no other group refuses everything."""
    errors = []
    for group in groups:
        try:
            if not group.has(0):
                return False
        except (LimitExceeded, MemoryError):
            raise
        except Exception as error:
            errors.append(error)
    if errors:
        raise errors[0]
    return True


def _solutions_of(
    statement: HostProblem, names: tuple[Hashable, ...], rules: list[HostRule], budget: Budget
) -> Iterator[Factor]:
    walk = Walk(statement, names, rules, budget.tick)
    for rows in walk.batches():
        yield names, rows
    if walk.is_finished:
        return
    translation = Translation(walk.finder, names, rules, budget.tick)
    size = tuning.first_block
    for block in blocks_of_whole(translation.problem, Options(budget, "native", threads=1)):
        while len(block):
            budget.tick()
            solutions = translation.solutions_among(block[:size])
            if rows := tuple(chain.from_iterable(walk.unseen(solutions))):
                yield names, rows
            block, size = block[size:], min(4 * size, tuning.largest_block)


def _side_by_side(groups: list[_Group]) -> Iterator[list[Factor]]:
    """Yield each choice of a batch from every group. The last one changes fastest."""
    if not groups:
        yield []
        return
    outer, *inner = groups
    # It is read once, so nothing of it need be kept.
    for batch in chain(outer.batches, outer.unread):
        numbers = [0] * len(inner)
        while True:
            yield [batch, *(group.batches[k] for group, k in zip(inner, numbers, strict=True))]
            for k in reversed(range(len(inner))):
                numbers[k] = numbers[k] + 1 if inner[k].has(numbers[k] + 1) else 0
                if numbers[k]:
                    break
            else:
                break
