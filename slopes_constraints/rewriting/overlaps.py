"""Critical pairs modulo AC and C, after Peterson and Stickel.

A rule l -> r under an associative f also rewrites part of a sum, as its *extension* f(l, Z) -> f(r, Z) does.
With the extensions among the rules, it is enough to unify whole left sides with the subterms of left sides
that are no variables.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

from ..runs import Budget
from ..unification import (
    ASSOCIATIVE,
    VARIABLE,
    Signature,
    Term,
    TermPair,
    Unification,
    variable,
    variables_of,
)
from .tuning import tuning

# The way from a subterm up to the root: its parent, its place there, and the parent's own way.
_Context = tuple[Term, int, "_Context"] | None


@dataclass(frozen=True, slots=True)
class CriticalPair:
    """The two results of rewriting a term in which the left sides of two rules overlap.

    Attributes:
        left: What the first rule, applied at the root, makes of `peak`.
        right: What the second rule makes of `peak`.
        peak: The term in which they overlap. Its variables are X1, X2 and so on.
        rules: The positions of the two rules in the system, from 0.
        extended: For each rule, whether it was extended to apply to part of a sum.
    """

    left: Term
    right: Term
    peak: Term
    rules: tuple[int, int]
    extended: tuple[bool, bool]

    def __str__(self) -> str:
        return f"{self.left}  <-  {self.peak}  ->  {self.right}"


def renamed(signature: Signature, terms: Sequence[Term], prefix: str) -> list[Term]:
    """Return the terms with their variables numbered from 1 after this prefix."""
    old = variables_of(terms)
    return signature.substituted(terms, dict(zip(old, _numbered(prefix, len(old)), strict=True)))


@lru_cache(tuning.kept_namings)
def _numbered(prefix: str, count: int) -> list[Term]:
    return [variable(f"{prefix}{i}") for i in range(1, count + 1)]


def carrier_of(signature: Signature, left: Term, right: Term) -> Term | None:
    """Return a variable that each side has once, as a summand. It can take the rest of a sum along."""
    sides = [Counter(signature.summands(left.head, side)) for side in (left, right)]
    buried = set(variables_of(part for side in sides for part in side if part._kind != VARIABLE))
    carriers = (a for a in left.args if a._kind == VARIABLE and sides[0][a] == sides[1][a] == 1)
    return next((a for a in carriers if a not in buried), None)


def forms_of(signature: Signature, rule: TermPair, prefix: str) -> list[TermPair]:
    """Return the rule on variables with this prefix, then its extension unless that is an instance of it."""
    left, right = renamed(signature, rule, prefix)
    if left._kind != ASSOCIATIVE or carrier_of(signature, left, right):
        return [(left, right)]
    longer, result = (signature.make(left.head, [side, variable(f"{prefix}0")]) for side in (left, right))
    return [(left, right), (longer, result)]


def critical_pairs(signature: Signature, rules: Sequence[TermPair], budget: Budget) -> Iterator[CriticalPair]:
    """Yield the critical pairs whose sides differ, leaving out those whose sides were yielded before."""
    outers, inners = ([forms_of(signature, rule, prefix) for rule in rules] for prefix in "AB")
    by_head: dict[str, list[int]] = {}
    for j, (left, _) in enumerate(rules):
        by_head.setdefault(left.head, []).append(j)
    seen: set[frozenset[Term]] = set()
    for i, forms in enumerate(outers):
        for outer_extended, (top, result) in enumerate(forms):
            for subterm, context in positions_of(top):
                # Below its root, an extension has only the overlaps of its rule.
                if context and outer_extended:
                    break
                for j in by_head.get(subterm.head, ()):
                    for inner_extended, inner in enumerate(inners[j]):
                        # An overlap at the root is symmetric, so one order of the two rules is enough.
                        if not context and (j, inner_extended) < (i, outer_extended):
                            continue
                        overlap = _overlaps(signature, (top, result), subterm, context, inner, budget)
                        for left, right, peak in filter(None, overlap):
                            if left is not right and (key := frozenset((left, right))) not in seen:
                                seen.add(key)
                                flags = bool(outer_extended), bool(inner_extended)
                                yield CriticalPair(left, right, peak, (i, j), flags)


def pairs_of_two(
    signature: Signature, one: TermPair, other: TermPair, is_wanted: Callable[[Term], bool], budget: Budget
) -> Iterator[list[Term] | None]:
    """Yield the two results and the peak of each overlap of two rules, or None if its redex is not wanted."""
    for turn, (outer, inner) in enumerate(dict.fromkeys([(one, other), (other, one)])):
        inners = forms_of(signature, inner, "B")
        for is_extended, form in enumerate(forms_of(signature, outer, "A")):
            for subterm, context in positions_of(form[0]):
                if context and is_extended:
                    break
                if subterm.head == inner[0].head and (context or not turn):
                    for each in inners[is_extended:] if one == other else inners:
                        yield from _overlaps(signature, form, subterm, context, each, budget, is_wanted)


def positions_of(root: Term) -> Iterator[tuple[Term, _Context]]:
    """Yield the root, and then each subterm that is no variable, with its context."""
    pending: list[tuple[Term, _Context]] = [(root, None)]
    while pending:
        term, context = pending.pop()
        yield term, context
        pending += [(a, (term, k, context)) for k, a in enumerate(term.args) if a._kind != VARIABLE][::-1]


def _overlaps(
    signature: Signature,
    outer: TermPair,
    subterm: Term,
    context: _Context,
    inner: TermPair,
    budget: Budget,
    is_wanted: Callable[[Term], bool] | None = None,
) -> Iterator[list[Term] | None]:
    """For each unifier of `subterm` and the inner left side, yield the two results and the peak."""
    if signature.clash(subterm, inner[0]):
        return
    rewritten = None
    for unifier in Unification(signature, [(subterm, inner[0])], variables_of(outer), budget).unifiers():
        if is_wanted and not is_wanted(signature.substituted([subterm], unifier)[0]):
            yield None
            continue
        rewritten = rewritten or replaced(signature, context, inner[1])
        terms = signature.substituted([outer[1], rewritten, outer[0]], unifier, tick=budget.tick)
        yield renamed(signature, terms, "X")


def replaced(signature: Signature, context: _Context, term: Term) -> Term:
    """Return the root of the context, with `term` in the place that the context starts from."""
    while context:
        parent, place, context = context
        term = signature.make(parent.head, [*parent.args[:place], term, *parent.args[place + 1 :]])
    return term
