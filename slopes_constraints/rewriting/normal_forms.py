"""Normal forms: innermost first, and by the first rule that applies. No term is visited twice."""

from __future__ import annotations

from collections.abc import Callable, Generator, Sequence
from functools import lru_cache, partial
from math import inf
from typing import Any

from ..errors import LimitExceeded
from ..native import core
from ..runs import Tick
from ..unification import ASSOCIATIVE, Bindings, Signature, Term, TermPair, bottom_up, matchers
from .index import PatternIndex
from .sums import Summands, SumRule, is_plain
from .tuning import tuning

# It yields the terms whose normal forms it needs, and returns a term with the same normal form as its own.
_Frame = Generator[Term, None, Term]


class RuleIndex:
    """Rules by their symbols. `previous` lends what it has worked out for the rules that it shares."""

    def __init__(
        self, signature: Signature, rules: Sequence[TermPair], previous: RuleIndex | None = None
    ) -> None:
        self.signature, self.rules = signature, rules
        known = previous._prepared if previous else {}
        self._prepared: dict[TermPair, SumRule | bool] = {
            (left, right): known[left, right]
            if (left, right) in known
            else SumRule(signature, left, right)
            if left._kind == ASSOCIATIVE
            else is_plain(left, left)
            for left, right in rules
        }
        self.sum_rules = {
            k: each for k, rule in enumerate(rules) if isinstance(each := self._prepared[rule], SumRule)
        }
        self.are_plain = [self._prepared[rule] is True for rule in rules]
        self.by_head: dict[str, list[int]] = {}
        for number, (left, _) in enumerate(rules):
            self.by_head.setdefault(left.head, []).append(number)
        self._indices: dict[str, PatternIndex] = {}

    def candidates(self, head: str, term: Term) -> list[int]:
        """Return rules under the head whose left side, or for a sum whose anchor, may match the term."""
        numbers = self.by_head[head]
        if head not in self._indices:
            patterns = [
                self.sum_rules[k].anchor if k in self.sum_rules else self.rules[k][0] for k in numbers
            ]
            self._indices[head] = PatternIndex(patterns)
        return list(map(numbers.__getitem__, self._indices[head].candidates(term)))


class Normaliser:
    """It remembers the normal forms that it has found, and so is for one call or one set of rules."""

    def __init__(self, index: RuleIndex, tick: Tick) -> None:
        self._index = index
        self._signature = index.signature
        self._tick = tick
        self._known: Bindings = {}
        self._tries: dict[str, Callable[[Term], list[int]]] = {}
        self._steps_left: float = inf

    def normal_form(self, start: Term, step_limit: float = inf) -> Term:
        known = self._known
        heads = self._index.by_head
        if len(known) > tuning.most_remembered:
            known.clear()
        self._steps_left, self._limit = step_limit, step_limit
        # An entry is a term, and what it waits for: its arguments, a term with the same normal form, or a
        # sum.
        stack: list[tuple[Term, Any]] = [(start, None)]
        push = stack.append
        normal = known.get
        visits = 0
        between_ticks = tuning.visits_between_ticks
        while stack:
            if not (visits := visits + 1) % between_ticks:
                self._tick()
            term, successor = stack.pop()
            if successor is None:
                if term in known:
                    continue
                args: Any = tuple(map(normal, term.args))
                if None in args:
                    push((term, None))
                    for argument in reversed(
                        term.args if len(args) < tuning.few_arguments else dict.fromkeys(term.args)
                    ):
                        if argument not in known:
                            push((argument, None))
                    continue
                if args != term.args:
                    successor = core.make_term(term._kind, term.head, args, {})
                    if successor.head not in heads:
                        known[term] = known[successor] = successor
                        continue
                elif term.head not in heads:
                    known[term] = term
                    continue
                elif term._kind == ASSOCIATIVE:
                    successor = self._rewritten_sum(term)
                elif found := self._step_at_symbol(term):
                    successor = found[1]
                    self._count_step()
                else:
                    known[term] = term
                    continue
            if not isinstance(successor, Term):
                try:
                    needed = next(successor)
                except StopIteration as end:
                    successor = end.value
                else:
                    stack += (term, successor), (needed, None)
                    continue
            if successor in known:
                known[term] = known[successor]
            else:
                stack += (term, successor), (successor, None)
        return known[start]

    def step_at_root(self, term: Term) -> tuple[int, Term] | None:
        """Return the first rule that applies at the root, and the result."""
        if term.head not in self._index.by_head:
            return None
        if term._kind != ASSOCIATIVE:
            return self._step_at_symbol(term)
        state = self._sum_of(term)
        if (found := state.take_redex()) is None:
            return None
        number, result = found
        return number, self._signature.make(term.head, [result, state.term()]) if state.counts else result

    def is_reducible(self, term: Term) -> bool:
        return any(map(self.step_at_root, bottom_up([term])))

    def _count_step(self) -> None:
        self._steps_left -= 1
        if self._steps_left < 0:
            reason = f"no normal form within the step limit of {self._limit:,}; the rules may loop"
            raise LimitExceeded("step_limit", reason)

    def _step_at_symbol(self, term: Term) -> tuple[int, Term] | None:
        index = self._index
        numbers = index.by_head[term.head]
        for number in numbers if len(numbers) <= tuning.few_rules else index.candidates(term.head, term):
            left, right = index.rules[number]
            bindings: Bindings | None = {}
            if not index.are_plain[number]:
                bindings = next(matchers(self._signature, [(left, term)], self._tick), None)
            elif not core.match_plainly(left, term, bindings):  # type: ignore[arg-type]
                continue
            if bindings is not None:
                return number, core.substituted((right,), bindings, {}, False, self._tick)[0]
        return None

    def _sum_of(self, term: Term) -> Summands:
        if (tries := self._tries.get(term.head)) is None:
            tries = self._tries[term.head] = lru_cache(None)(partial(self._index.candidates, term.head))
        return Summands(self._signature, term, self._index.sum_rules, tries, self._tick)

    def _rewritten_sum(self, term: Term) -> _Frame:
        state = self._sum_of(term)
        known = self._known
        has_changed = False
        while found := state.take_redex():
            self._count_step()
            if not state.counts:
                return found[1]
            for summand in self._signature.summands(term.head, found[1]):
                if summand not in known:
                    yield summand
                state.add(known[summand])
            has_changed = True
        result = state.term() if has_changed else term
        known[result] = result
        return result
