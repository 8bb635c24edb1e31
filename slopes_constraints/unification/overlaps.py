"""Critical pairs modulo AC and C, after Peterson and Stickel.

A rule l -> r under an associative f also rewrites part of a sum, as its *extension* f(l, Z) -> f(r, Z) does.
With the extensions among the rules, it is enough to unify whole left sides with the subterms of left sides
that are no variables.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ..runs import Budget
from .signature import Equation, Signature
from .terms import ASSOCIATIVE, VARIABLE, Term, bottom_up, variable, variables_of
from .unifying import Unification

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
    names = {old: variable(f"{prefix}{i}") for i, old in enumerate(variables_of(terms), 1)}
    return signature.substituted(terms, names)


def forms_of(signature: Signature, rule: Equation, prefix: str) -> list[Equation]:
    """Return the rule on variables with this prefix, then its extension unless that is an instance of it."""
    left, right = renamed(signature, rule, prefix)
    if left._kind != ASSOCIATIVE:
        return [(left, right)]
    # A variable that each side has once, as a summand, can take the rest of a sum along.
    sides = [Counter(signature.summands(left.head, side)) for side in (left, right)]
    buried = set(bottom_up(part for side in sides for part in side if part._kind != VARIABLE))
    if any(a._kind == VARIABLE and sides[0][a] == sides[1][a] == 1 and a not in buried for a in left.args):
        return [(left, right)]
    longer, result = (signature.make(left.head, [side, variable(f"{prefix}0")]) for side in (left, right))
    return [(left, right), (longer, result)]


def critical_pairs(signature: Signature, rules: Sequence[Equation], budget: Budget) -> Iterator[CriticalPair]:
    """Yield the critical pairs whose sides differ, leaving out those whose sides were yielded before."""
    outers, inners = ([forms_of(signature, rule, prefix) for rule in rules] for prefix in "AB")
    by_head: dict[str, list[int]] = {}
    for j, (left, _) in enumerate(rules):
        by_head.setdefault(left.head, []).append(j)
    seen: set[frozenset[Term]] = set()
    for i, forms in enumerate(outers):
        for outer_extended, (top, result) in enumerate(forms):
            for subterm, context in _positions(top):
                # Below its root, an extension has only the overlaps of its rule.
                if context and outer_extended:
                    break
                for j in by_head.get(subterm.head, ()):
                    for inner_extended, inner in enumerate(inners[j]):
                        # An overlap at the root is symmetric, so one order of the two rules is enough.
                        if not context and (j, inner_extended) < (i, outer_extended):
                            continue
                        overlap = _overlaps(signature, (top, result), subterm, context, inner, budget)
                        for left, right, peak in overlap:
                            if left is not right and (key := frozenset((left, right))) not in seen:
                                seen.add(key)
                                flags = bool(outer_extended), bool(inner_extended)
                                yield CriticalPair(left, right, peak, (i, j), flags)


def _positions(root: Term) -> Iterator[tuple[Term, _Context]]:
    """Yield the root, and then each subterm that is no variable, with its context."""
    pending: list[tuple[Term, _Context]] = [(root, None)]
    while pending:
        term, context = pending.pop()
        yield term, context
        pending += [(a, (term, k, context)) for k, a in enumerate(term.args) if a._kind != VARIABLE][::-1]


def _overlaps(
    signature: Signature, outer: Equation, subterm: Term, context: _Context, inner: Equation, budget: Budget
) -> Iterator[list[Term]]:
    """For each unifier of `subterm` and the inner left side, yield the two results and the peak."""
    avoid = [node for node in bottom_up(outer) if node._kind == VARIABLE]
    rewritten = None
    for unifier in Unification(signature, [(subterm, inner[0])], avoid, budget).unifiers():
        rewritten = rewritten or _replaced(signature, context, inner[1])
        terms = signature.substituted([outer[1], rewritten, outer[0]], unifier, tick=budget.tick)
        yield renamed(signature, terms, "X")


def _replaced(signature: Signature, context: _Context, term: Term) -> Term:
    """Return the root of the context, with `term` in the place that the context starts from."""
    while context:
        parent, place, context = context
        term = signature.make(parent.head, [*parent.args[:place], term, *parent.args[place + 1 :]])
    return term
