"""Rubio's recursive path order modulo AC, for a total precedence.

A. Rubio, "A fully syntactic AC-RPO" (2002), proves it well-founded, compatible with AC, monotonic, and stable
under substitution. The cases here are as Yamada, Winkler, Hirokawa and Middeldorp restate them in "AC-KBO
revisited" (2016). A free symbol compares its arguments from left to right, and a commutative one as a
multiset.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Generator, Iterable, Iterator, Sequence

from ..runs import Tick
from ..unification import ASSOCIATIVE, COMMUTATIVE, VARIABLE, Signature, Term, TermPair, variables_of
from .tuning import tuning

# It yields pairs, is told whether the first of each is greater, and returns its own answer.
_OrderQuestions = Generator[TermPair, bool, bool]


class PathOrder:
    """The `precedence` falls, and has every symbol of the terms that are compared."""

    def __init__(self, signature: Signature, precedence: Sequence[str], tick: Tick) -> None:
        self._signature, self._tick = signature, tick
        self._ranks = {symbol: -place for place, symbol in enumerate(precedence)}
        self._known: dict[TermPair, bool] = {}

    def is_greater(self, s: Term, t: Term) -> bool:
        known = self._known
        if len(known) > tuning.most_remembered:
            known.clear()
        stack = [((s, t), self._compare(s, t))]
        answer = None
        while stack:
            self._tick()
            try:
                pair = stack[-1][1].send(answer)  # type: ignore[arg-type]
            except StopIteration as end:
                answer = known[stack.pop()[0]] = end.value
            else:
                if (answer := known.get(pair)) is None:
                    stack.append((pair, self._compare(*pair)))
        return bool(answer)

    def _compare(self, s: Term, t: Term) -> _OrderQuestions:
        if s is t or s._kind == VARIABLE or not set(variables_of([s])).issuperset(variables_of([t])):
            return False
        if t._kind == VARIABLE or (yield from _some_is_at_least(dict.fromkeys(s.args), t)):
            return True
        if s.head != t.head:
            return self._ranks[s.head] > self._ranks[t.head] and (yield from _is_above_all(s, t.args))
        if s._kind == ASSOCIATIVE:
            return (yield from self._compare_sums(s, t))
        if s._kind == COMMUTATIVE:
            return (yield from _multiset_is_greater(Counter(s.args), Counter(t.args)))
        differing = next(pair for pair in zip(s.args, t.args, strict=True) if pair[0] is not pair[1])
        return (yield differing) and (yield from _is_above_all(s, t.args))

    def _compare_sums(self, s: Term, t: Term) -> _OrderQuestions:
        (s_variables, s_big, s_small), (t_variables, t_big, t_small) = self._by_rank(s), self._by_rank(t)
        t_big += t_variables - s_variables
        if s_big != t_big:
            is_ahead = yield from _multiset_is_greater(s_big, t_big)
        elif len(s.args) != len(t.args):
            is_ahead = len(s.args) > len(t.args)
        else:
            is_ahead = yield from _multiset_is_greater(s_small, t_small)
        if is_ahead and (yield from _is_above_all(s, self._embedded(t, t_small))):
            return True
        return (yield from _some_is_at_least(self._embedded(s, s_small), t))

    def _by_rank(self, term: Term) -> tuple[Counter[Term], Counter[Term], Counter[Term]]:
        """Return a sum's variables, its summands with a greater symbol, and those with a smaller one."""
        groups = (Counter[Term](), Counter[Term](), Counter[Term]())
        rank = self._ranks[term.head]
        for a in term.args:
            groups[0 if a._kind == VARIABLE else 1 if self._ranks[a.head] > rank else 2][a] += 1
        return groups

    def _embedded(self, term: Term, small: Iterable[Term]) -> Iterator[Term]:
        """Yield the sum with one such summand replaced by an argument of its flattened form."""
        for summand in small:
            others = list(term.args)
            others.remove(summand)
            for argument in dict.fromkeys(summand.args):
                yield self._signature.make(term.head, [*others, argument])


def _some_is_at_least(terms: Iterable[Term], t: Term) -> _OrderQuestions:
    for s in terms:
        if s is t or (yield s, t):
            return True
    return False


def _is_above_all(s: Term, terms: Iterable[Term]) -> _OrderQuestions:
    for t in terms:
        if not (yield s, t):
            return False
    return True


def _multiset_is_greater(ours: Counter[Term], theirs: Counter[Term]) -> _OrderQuestions:
    extra = list(ours - theirs)
    for t in theirs - ours:
        if not (yield from _some_is_at_least(extra, t)):
            return False
    return bool(extra)
