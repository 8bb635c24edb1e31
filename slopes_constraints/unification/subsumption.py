"""The most general among some unifiers, which turns a complete set into a minimal one.

A unifier is given by its *values*, the terms for the problem's variables. The *occurrence set* of a variable
is the set of the values in which it occurs, as a bit mask.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import reduce
from operator import le, or_

from ..runs import Tick
from .matching import matchers
from .signature import Bindings, Signature
from .terms import ASSOCIATIVE, VARIABLE, Term, bottom_up

_BoundTerms = tuple[Term, ...]


def most_general(signature: Signature, unifiers: Iterable[Bindings], tick: Tick) -> list[Bindings]:
    """Keep one of each set of equally general unifiers, unless another is more general.

    Every unifier seen so far is an instance of a kept one, and no kept one is an instance of another.

    Matching is slow, so two necessary conditions come first. No weight of an instance is smaller. And each
    of its occurrence sets is a union of occurrence sets of the more general unifier.
    """
    by_values = {}
    weights = {}
    occurrences = {}
    for unifier in unifiers:
        values = tuple(unifier.values())
        by_values[values] = unifier
        weights[values] = _weights(signature, values)
        occurrences[values] = _occurrence_sets(values)
    bit_of = {mask: 1 << i for i, mask in enumerate({s for own in occurrences.values() for s in own})}

    def subsumes(general: _BoundTerms, special: _BoundTerms) -> bool:
        if not all(map(le, weights[general], weights[special])):
            return False
        return next(matchers(signature, list(zip(general, special, strict=True)), tick), None) is not None

    # Each with the occurrence sets that it has, and those that no instance of it can have.
    kept: list[tuple[_BoundTerms, int, int]] = []
    for values in sorted(by_values, key=lambda values: (sum(weights[values]), -len(occurrences[values]))):
        tick()
        own = occurrences[values]
        present = sum(bit_of[mask] for mask in own)
        if any(not present & barred and subsumes(other, values) for other, _, barred in kept):
            continue
        impossible = sum(
            bit for s, bit in bit_of.items() if reduce(or_, (t for t in own if t | s == s), 0) != s
        )
        kept = [entry for entry in kept if entry[1] & impossible or not subsumes(values, entry[0])]
        kept.append((values, present, impossible))
    return [by_values[values] for values, _, _ in kept]


def _occurrence_sets(values: Sequence[Term]) -> set[int]:
    masks: dict[Term, int] = {}
    for i, value in enumerate(values):
        for node in bottom_up([value]):
            if node._kind == VARIABLE:
                masks[node] = masks.get(node, 0) | 1 << i
    return set(masks.values())


def _weights(signature: Signature, values: Sequence[Term]) -> list[int]:
    """Count in each value the symbols that no substitution removes.

    In a theory without units no variable vanishes either, so counts that include them follow.
    """
    rigid: dict[Term, int] = {}
    total: dict[Term, int] = {}
    for node in bottom_up(values):
        counts = node._kind not in (VARIABLE, ASSOCIATIVE) and node not in signature.units.values()
        rigid[node] = counts + sum(rigid[argument] for argument in node.args)
        total[node] = (node._kind != ASSOCIATIVE) + sum(total[argument] for argument in node.args)
    return [rigid[value] for value in values] + [total[value] for value in values if not signature.units]
