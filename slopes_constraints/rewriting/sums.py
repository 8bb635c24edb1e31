"""Rewriting at the root of a sum, which is held as a multiset so that a step changes only what it matched.

A rule is tried at one summand at a time, which its *anchor* pattern must match. A failed try waits for the
summands, or the heads, that it missed, and is made again only once one of those comes. So every try that
could succeed is in the queue, and an empty queue means that no rule applies.
"""

from __future__ import annotations

from collections import Counter, OrderedDict
from collections.abc import Callable, Iterable, Iterator
from heapq import heapify, heappop, heappush
from itertools import chain, repeat

from ..native import core
from ..runs import Tick
from ..unification import FREE, VARIABLE, Bindings, Signature, Term, bottom_up, matchers, variables_of
from .overlaps import carrier_of

# How many of each summand.
_Taken = dict[Term, int]


def is_plain(pattern: Term, left: Term) -> bool:
    """Say whether `core.match_plainly` finds a matcher of this part of a left side whenever one would do."""
    uses = Counter(argument for term in bottom_up([left]) for argument in term.args)
    shared = set(variables_of(term for term, count in uses.items() if count > 1))
    return all(
        term.is_ground
        or term._kind <= FREE
        or all(a._kind == VARIABLE and a not in shared for a in term.args)
        for term in bottom_up([pattern])
    )


class SumRule:
    """A rule under an associative symbol. `parts` are its left side's summands, the anchor first.

    Each has its multiplicity, its variables, and whether it `is_plain`. Variables come last, since the other
    patterns may bind them. `taker` is a variable that is best given all the summands that are left over.
    """

    def __init__(self, signature: Signature, left: Term, right: Term) -> None:
        counts = Counter(left.args)
        order = sorted((p for p in counts if p._kind != VARIABLE), key=lambda p: -len(variables_of([p])))
        order += sorted((p for p in counts if p._kind == VARIABLE), key=lambda p: -counts[p])
        self.parts = [(p, counts[p], frozenset(variables_of([p])), is_plain(p, left)) for p in order]
        self.right = right
        self.anchor = order[0]
        self.least = counts[order[0]]
        buried = set(variables_of(p for p in order if p._kind != VARIABLE))
        loose = [p for p in order if p._kind == VARIABLE and counts[p] == 1 and p not in buried]
        self.taker = loose[-1] if loose and not carrier_of(signature, left, right) else None


class Summands:
    """`tries_at` gives the numbers of the rules whose anchor may match a summand."""

    def __init__(
        self,
        signature: Signature,
        term: Term,
        rules: dict[int, SumRule],
        tries_at: Callable[[Term], list[int]],
        tick: Tick,
    ) -> None:
        self._signature = signature
        self._head = term.head
        self._rules = rules
        self._tries_at = tries_at
        self._tick = tick
        self.counts = counts = dict(Counter(term.args))
        self._queue = [
            (number, k, summand)
            for k, summand in enumerate(counts)
            for number in tries_at(summand)
            if rules[number].least <= counts[summand]
        ]
        heapify(self._queue)
        self._arrivals = len(counts)
        # A key of None stands for any summand.
        self._waiting: dict[Term | str | None, dict[tuple[int, Term], None]] = {}
        self._missed: list[Term | str | None] = []
        # A plain dict would be slow to give its first key after many were removed.
        self._by_head: dict[str | None, dict[Term, None]] = {}

    def term(self) -> Term:
        return self._term_of(self.counts)

    def add(self, term: Term) -> None:
        for summand, count in Counter(self._signature.summands(self._head, term)).items():
            self.counts[summand] = self.counts.get(summand, 0) + count
            tries = [(number, summand) for number in self._tries_at(summand)]
            for key in summand, summand.head, None:
                tries += self._waiting.pop(key, ())
            for key in summand.head, None:
                if key in self._by_head:
                    self._by_head[key][summand] = None
            for number, anchored in tries:
                self._arrivals += 1
                heappush(self._queue, (number, self._arrivals, anchored))

    def take_redex(self) -> tuple[int, Term] | None:
        """Remove what the first applicable rule matches. Return its number, and what is to be put instead."""
        queue = self._queue
        counts = self.counts
        while queue:
            number, _, summand = queue[0]
            rule = self._rules[number]
            self._missed = []
            if counts.get(summand, 0) >= rule.least and (found := self._match(rule, summand)):
                bindings, taken = found
                for part, count in taken.items():
                    if (left := counts[part] - count) > 0:
                        counts[part] = left
                    else:
                        self._remove(part)
                if rule.taker and counts:
                    bindings[rule.taker] = self._signature.make(
                        self._head, [bindings[rule.taker], self.term()]
                    )
                    counts.clear()
                return number, self._signature.substituted([rule.right], bindings)[0]
            heappop(queue)
            for key in self._missed:
                self._waiting.setdefault(key, {})[number, summand] = None
        return None

    def _remove(self, summand: Term) -> None:
        del self.counts[summand]
        for key in (summand.head, None) if self._by_head else ():
            self._by_head.get(key, {}).pop(summand, None)

    def _term_of(self, counts: _Taken) -> Term:
        return self._signature.make(
            self._head, list(chain.from_iterable(map(repeat, counts, counts.values())))
        )

    def _match(self, rule: SumRule, anchored: Term) -> tuple[Bindings, _Taken] | None:
        """Search depth first. A variable that no other pattern binds needs only one summand."""
        parts = rule.parts
        stack = [self._at_summands(parts[0], {}, {}, [anchored])]
        while stack:
            if (state := next(stack[-1], None)) is None:
                stack.pop()
            elif len(stack) == len(parts):
                return state
            else:
                stack.append(self._extensions(parts[len(stack)], *state))
        return None

    def _extensions(
        self, part: tuple[Term, int, frozenset[Term], bool], bindings: Bindings, taken: _Taken
    ) -> Iterator[tuple[Bindings, _Taken]]:
        pattern, times, variables, _ = part
        if not bindings.keys() >= variables:
            key = None if pattern._kind == VARIABLE else pattern.head
            if key not in self._by_head:
                self._by_head[key] = OrderedDict.fromkeys(s for s in self.counts if key in (None, s.head))
            self._missed.append(key)
            return self._at_summands(part, bindings, taken, self._by_head[key])
        taken = dict(taken)
        for summand in self._signature.summands(
            self._head, self._signature.substituted([pattern], bindings)[0]
        ):
            taken[summand] = taken.get(summand, 0) + times
            if taken[summand] > self.counts.get(summand, 0):
                self._missed.append(summand)
                return iter(())
        return iter([(bindings, taken)])

    def _at_summands(
        self,
        part: tuple[Term, int, frozenset[Term], bool],
        bindings: Bindings,
        taken: _Taken,
        summands: Iterable[Term],
    ) -> Iterator[tuple[Bindings, _Taken]]:
        pattern, times, _, is_plain_part = part
        for summand in summands:
            self._tick()
            if (count := taken.get(summand, 0) + times) > self.counts[summand]:
                continue
            if not is_plain_part:
                found = matchers(self._signature, [*bindings.items(), (pattern, summand)], self._tick)
                yield from ((each, taken | {summand: count}) for each in found)
            elif core.match_plainly(pattern, summand, more := dict(bindings)):
                yield more, taken | {summand: count}
