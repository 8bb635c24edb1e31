"""The solutions of a group by a plain native walk, which costs next to nothing to set up.

It tests a rule only once all but one of its variables have values. The search does more: it propagates bounds
and chooses its variables as it goes. So the walk gives up where that is likely to pay.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator
from functools import cached_property
from itertools import combinations
from math import prod
from typing import Any

from slopes_constraints.native import core
from slopes_constraints.runs import Tick

from .facts import FactFinder
from .formulas import UNEQUAL, Formula, formula_of_rows
from .reading import HostProblem
from .rules import HostRule
from .tuning import tuning

# Solutions end to end, each with a value for every name of its group.
Rows = tuple[Any, ...]


class Walk:
    def __init__(
        self, statement: HostProblem, names: tuple[Hashable, ...], rules: list[HostRule], tick: Tick
    ) -> None:
        self.finder = FactFinder(statement, tick)
        self.is_finished = False
        self._domains = statement.domains
        self._names = names
        self._rules = rules
        self._tick = tick
        self._last: Rows = ()
        self._order: list[int] = []

    def batches(self) -> Iterator[Rows]:
        """Yield solutions until all are given, or it gives up."""
        if len(self._names) > tuning.most_walked_variables or self._needs_search():
            return
        # The native walk only borrows these.
        domains = tuple(tuple(self._domains[name]) for name in self._names)
        tests = tuple(self._tests())
        walk = core.SpaceWalk(domains, tests, self._tick)
        size = tuning.first_block
        work = tuning.first_walk_work
        while True:
            rows = walk.advance(size, work)
            self.is_finished = walk.is_finished
            if rows:
                self._last = rows[-len(domains) :]
                size = min(4 * size, tuning.largest_block)
                yield rows
            if self.is_finished:
                return
            if not self._pays(walk):
                self._order = walk.order()
                return
            work = min(2 * work, tuning.most_walk_work)

    def unseen(self, solutions: Iterator[tuple[Any, ...]]) -> Iterator[tuple[Any, ...]]:
        """Drop those that it gave before it gave up."""
        if not self._last:
            return solutions
        return filter(self._comes_later, solutions)

    def _comes_later(self, values: tuple[Any, ...]) -> bool:
        for j, is_plain, marks in self._marks:
            if is_plain:
                if values[j] != self._last[j]:
                    return bool(values[j] > self._last[j])
            elif values[j] is not self._last[j]:
                return id(values[j]) in marks
        return False

    @cached_property
    def _marks(self) -> list[tuple[int, bool, set[int]]]:
        """For each variable in the walk's order, how to tell the values that it had not reached.

        Plain integers rise, and the search makes them anew. Any other value is the domain's own object.
        """
        marks = []
        for j in self._order:
            is_plain = self.finder.coding_of(self._names[j]).is_plain
            identities = [] if is_plain else list(map(id, self._domains[self._names[j]]))
            later = [] if is_plain else identities[identities.index(id(self._last[j])) + 1 :]
            marks.append((j, is_plain, set(later)))
        return marks

    def _tests(self) -> Iterator[tuple[Any, Formula | None, Callable[..., Any]]]:
        places = {name: j for j, name in enumerate(self._names)}
        for rule in self._rules:
            scope = [places[name] for name in rule.scope]
            if rule.kind == "different":
                yield from ((pair, UNEQUAL, rule.detail) for pair in combinations(scope, 2))
            elif rule.kind == "equal":
                yield from (((scope[0], j), None, rule.detail) for j in scope[1:])
            else:
                yield scope, formula_of_rows(rule.detail) if rule.kind == "rows" else rule.formula, rule.test

    def _needs_search(self) -> bool:
        # A trial of a formula costs less than tracing it.
        rules = [rule for rule in self._rules if rule.formula is None]
        for rule in rules:
            if rule.kind == "different" and len(rule.scope) > tuning.most_walked_different:
                return True
            if rule.kind == "partial":
                return True
        return self._search_prunes_more(rules)

    @cached_property
    def _has_strong_rival(self) -> bool:
        return self._search_prunes_more(self._rules)

    def _search_prunes_more(self, rules: list[HostRule]) -> bool:
        """Whether a rule has many assignments, of which the search can rule some out without asking."""
        largest_pair = largest_blind = 0
        for rule in rules:
            sizes = [len(self._domains[name]) for name in set(rule.scope)]
            count = prod(sizes)
            is_native = rule.formula is not None or rule.kind == "rows"
            if rule.kind == "different" or count <= (
                tuning.few_evaluations if is_native else tuning.few_calls
            ):
                continue
            if not self._search_sees_into(rule):
                largest_blind = max(largest_blind, count)
            elif len(sizes) == 2 and count <= tuning.most_walked_pairs:
                largest_pair = max(largest_pair, count)
            else:
                return True
        # A pair costs the walk one table at most, which is little beside a larger one that both must ask.
        return largest_pair > largest_blind

    def _search_sees_into(self, rule: HostRule) -> bool:
        if rule.kind != "function":
            return rule.formula is None
        facts = self.finder.facts_of(rule)
        return facts is not None and bool(facts.allowed)

    def _pays(self, walk: core.SpaceWalk) -> bool:
        work = walk.step_work + walk.test_work
        done = walk.fraction_done()
        strings = sum(rule.formula is not None for rule in self._rules)
        setup = tuning.search_work_per_rule * len(self._rules) + tuning.search_work_per_string * strings
        listing = tuning.search_work_per_solution * walk.found
        # Early on, the fraction says little.
        if work <= listing + setup * max(done, tuning.trial_share):
            return True
        is_lost = not walk.found and work > max(
            tuning.shortest_barren_walk, tuning.longest_barren_walk * done
        )
        if is_lost or self._has_strong_rival:
            return False
        # The search would make these tests too, and in Python. It can only save steps, by a better order.
        tests = tuning.search_work_per_test * walk.tests_made
        return walk.step_work <= tests + tuning.walk_patience * (listing + setup * done)
