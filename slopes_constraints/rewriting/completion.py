"""Knuth-Bendix completion modulo AC and C, after Peterson and Stickel.

Equations and pairs of rules wait in one queue, smallest first. That is fair, since only finitely many differ
below any size. The rules are kept inter-reduced, and each applies with its extension. An overlap whose redex
has a reducible argument is skipped (Kapur, Musser and Narendran). The result does not rest on that: all its
critical pairs are checked at the end.
"""

from __future__ import annotations

from collections.abc import Iterable
from heapq import heappop, heappush
from itertools import count, islice
from typing import Any, Unpack

from ..errors import InputError, LimitExceeded
from ..runs import Budget, WatchOptions, restated
from ..unification import VARIABLE, Arities, Term, TermPair, Theory, bottom_up
from .normal_forms import Normaliser, RuleIndex
from .ordering import PathOrder
from .overlaps import critical_pairs, pairs_of_two, renamed
from .system import RewriteSystem, Rule, read_joined
from .tuning import tuning


def complete(
    theory: Theory,
    equations: Iterable[Rule | str | tuple[Term | str, Term | str]],
    precedence: Iterable[str] = (),
    time_limit: float | None = None,
    **options: Unpack[WatchOptions],
) -> RewriteSystem:
    """Derive a convergent rewrite system, in which terms are equal just if they share a normal form.

    Some equations have no finite one, so the run may never end without a limit.

    Args:
        theory: The AC and C symbols. State a unit as an equation.
        equations: Each is a pair of terms, a `Rule`, or text such as "X + 0 = X".
        precedence: Symbols from the greatest down. A rule moves a greater symbol inwards, or removes it.
            Those not listed come last: the later one first appears the greater it is, and constants are
            least.
        time_limit: Seconds, or None for no limit.
        options: `memory_limit`, and `progress`, whose `solutions` counts the rules.

    Returns:
        An inter-reduced `RewriteSystem`, whose `complete` is True.

    Raises:
        InputError: An argument cannot be read, or an equation that follows cannot be oriented. It is named.
        LimitExceeded: A limit stopped the run. Its `partial` is a `RewriteSystem` of the rules so far, whose
            `complete` is False.

    >>> groups = complete(Theory(ac=["+"]), ["X + 0 = X", "X + -X = 0"], ["-", "+", "0"])
    >>> len(groups.rules), groups.equal("-(a + -b)", "b + -a"), groups.equal("-a", "a")
    (5, True, False)
    """
    budget = Budget(time_limit, None, **options)
    arities = RewriteSystem(theory, [])._arities
    stated = [
        read_equation(each, arities) for each in ([equations] if isinstance(equations, str) else equations)
    ]
    run = _Completion(arities, _total_precedence(precedence, stated), budget)
    try:
        run.finish(stated)
    except (LimitExceeded, MemoryError) as error:
        rules = list(run.rules.items())
        stop = restated(error, lambda: _system_of(theory, rules, arities))
        if run.unoriented:
            stop.args = stop.limit, f"{stop}; {_describe(run.unoriented[0])} cannot be oriented so far"
        raise stop from None
    system = _system_of(theory, run.rules.items(), arities)
    system._is_convergent = True
    return system


def read_equation(given: object, arities: Arities) -> TermPair:
    wanted = 'an equation; write "X + 0 = X" or ("X + 0", "X")'
    return read_joined(given, ("=", "==", "->"), arities, wanted)


def _total_precedence(given: Iterable[str], equations: list[TermPair]) -> list[str]:
    if isinstance(given, str) or not isinstance(given, Iterable):
        raise InputError(
            'give the precedence as a list of symbols from the greatest down, as in ["-", "+", "0"]'
        )
    listed = list(given)
    # Reversed, so that an outer symbol counts as earlier than those inside it.
    terms = [t for equation in equations for t in bottom_up(equation[::-1])[::-1] if t._kind != VARIABLE]
    is_constant = {term.head: not term.args for term in terms}
    for symbol in listed:
        if not isinstance(symbol, str) or listed.count(symbol) > 1:
            raise InputError(f"the precedence must list symbols as text, each once, and has {symbol!r:.40}")
    return listed + sorted((s for s in reversed(is_constant) if s not in listed), key=is_constant.__getitem__)


def _system_of(theory: Theory, rules: Iterable[TermPair], arities: Arities) -> RewriteSystem:
    system = RewriteSystem(theory, sorted(rules, key=lambda rule: (_size(rule), rule)))
    system._arities = arities
    return system


def _size(equation: TermPair) -> int:
    return equation[0]._size + equation[1]._size


def _describe(equation: TermPair) -> str:
    return f"{equation[0]!r:.200} = {equation[1]!r:.200}"


class _Completion:
    """`rules` maps each left side to its right. `unoriented` equations wait for a rule that changes them."""

    def __init__(self, arities: Arities, precedence: list[str], budget: Budget) -> None:
        self._signature = arities.signature
        self._budget = budget
        self._precedence = precedence
        self._order = PathOrder(self._signature, precedence, budget.tick)
        self.rules: dict[Term, Term] = {}
        self.unoriented: list[TermPair] = []
        # An entry ends in an equation; or in two left sides, and their overlaps once those are begun.
        self._queue: list[tuple[int, int, TermPair, Any]] = []
        self._arrivals = count()
        self._queued = set[TermPair]()
        self._index = RuleIndex(self._signature, [])
        self._normaliser = Normaliser(self._index, budget.tick)

    def finish(self, equations: Iterable[TermPair]) -> None:
        for equation in equations:
            self._push_equation(*equation)
        while self._queue:
            self._budget.meter.begin("completing")
            while self._queue:
                self._budget.show(len(self.rules))
                size, _, terms, overlaps = heappop(self._queue)
                if overlaps is None:
                    self._queued.discard(terms)
                    self._orient(*terms)
                elif terms[0] in self.rules and terms[1] in self.rules:
                    self._overlap(size, terms, overlaps)
            if self.unoriented:
                raise InputError(
                    f"{_describe(min(self.unoriented, key=_size))} cannot be oriented under the precedence "
                    f"{' > '.join(self._precedence):.200}; try another, or declare a symbol AC or C"
                )
            self._budget.meter.begin("checking")
            self._budget.show(len(self.rules))
            for pair in critical_pairs(self._signature, list(self.rules.items()), self._budget):
                self._push_equation(pair.left, pair.right)

    def _push_equation(self, left: Term, right: Term) -> None:
        left, right = map(self._normaliser.normal_form, (left, right))
        if left is not right and (left, right) not in self._queued:
            self._queued.add((left, right))
            heappush(self._queue, (_size((left, right)), next(self._arrivals), (left, right), None))

    def _overlap(self, size: int, lefts: TermPair, overlaps: Any) -> None:
        if overlaps == ():
            one, other = ((left, self.rules[left]) for left in lefts)
            overlaps = pairs_of_two(self._signature, one, other, self._is_prime, self._budget)
        batch = list(islice(overlaps, tuning.overlaps_of_a_turn))
        for left, right, _ in filter(None, batch):
            self._push_equation(left, right)
        if len(batch) == tuning.overlaps_of_a_turn:
            heappush(self._queue, (size + 1, next(self._arrivals), lefts, overlaps))

    def _is_prime(self, redex: Term) -> bool:
        return all(self._normaliser.normal_form(argument) is argument for argument in redex.args)

    def _orient(self, left: Term, right: Term) -> None:
        left, right = map(self._normaliser.normal_form, (left, right))
        if left is right:
            return
        for greater, smaller in (left, right), (right, left):
            if self._order.is_greater(greater, smaller):
                self._add_rule(*renamed(self._signature, [greater, smaller], "X"))
                return
        left, right = renamed(self._signature, [left, right], "X")
        if (left, right) not in self.unoriented:
            self.unoriented.append((left, right))

    def _add_rule(self, left: Term, right: Term) -> None:
        alone = Normaliser(RuleIndex(self._signature, [(left, right)]), self._budget.tick)
        again = [(old, self.rules.pop(old)) for old in list(self.rules) if alone.is_reducible(old)]
        self.rules[left] = right
        self._reindex()
        if changed := [old for old, result in self.rules.items() if alone.is_reducible(result)]:
            self.rules.update((old, self._normaliser.normal_form(self.rules[old])) for old in changed)
            self._reindex()
        waking = [each for each in self.unoriented if any(map(alone.is_reducible, each))]
        again += waking
        self.unoriented = [each for each in self.unoriented if each not in waking]
        for equation in again:
            self._push_equation(*equation)
        for other in self.rules.items():
            heappush(
                self._queue, (_size(other) + _size((left, right)), next(self._arrivals), (left, other[0]), ())
            )

    def _reindex(self) -> None:
        self._index = RuleIndex(self._signature, list(self.rules.items()), self._index)
        self._normaliser = Normaliser(self._index, self._budget.tick)
