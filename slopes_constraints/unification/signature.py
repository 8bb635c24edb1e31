"""Which symbols are associative or commutative, and the canonical terms over them.

In a canonical term, nested sums of one symbol are flattened, units are dropped from them, and the arguments
of a commutative symbol are sorted. So terms that are equal modulo the theory are one object.

A *sum* is a term under any associative symbol, and its arguments are its *summands*. A sum *collapses* when
a substitution turns all its summands, or all but one, into the unit, so that its head disappears.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import islice

from ..errors import InputError
from ..native import core
from ..runs import Tick, no_tick
from .terms import ASSOCIATIVE, COMMUTATIVE, FREE, VARIABLE, Term, bottom_up, interned
from .tuning import tuning

Bindings = dict[Term, Term]
TermPair = tuple[Term, Term]


class Signature:
    """The kind of each declared symbol, and the unit of each that has one. Any other symbol is free."""

    def __init__(self, kinds: Mapping[str, int], units: Mapping[str, Term]) -> None:
        self.kinds, self.units = dict(kinds), dict(units)

    def make(self, head: str, args: Sequence[Term]) -> Term:
        """Return the canonical term for a symbol on canonical arguments, whose number is not checked.

        An associative symbol on one argument is that argument, and on none it is its unit.
        """
        kind = self.kinds.get(head, FREE)
        return (
            core.make_term(kind, head, args, self.units) if args or kind != FREE else interned(FREE, head, ())
        )

    def symbols(self, kind: int) -> list[str]:
        return [symbol for symbol, own in self.kinds.items() if own == kind]

    def summands(self, head: str, term: Term) -> tuple[Term, ...]:
        """Return the term as arguments of this associative symbol."""
        if term._kind == ASSOCIATIVE and term.head == head:
            return term.args
        return () if term is self.units.get(head) else (term,)

    def may_collapse(self, term: Term) -> bool:
        """Say whether the term is a sum that has a unit and holds a variable. No other can collapse."""
        return term._kind == ASSOCIATIVE and not term.is_ground and term.head in self.units

    def clash(self, left: Term, right: Term) -> bool:
        """Look a little way down for a difference that no substitution removes. False proves nothing."""
        pending = [(left, right)]
        for left, right in islice(pending, tuning.clash_pairs):
            if left is right or VARIABLE in (left._kind, right._kind):
                continue
            if self.may_collapse(left) or self.may_collapse(right):
                continue
            if left.head != right.head or (left.is_ground and right.is_ground):
                return True
            if left._kind == FREE:
                pending += zip(left.args, right.args, strict=False)
        return False

    def substituted(
        self, roots: Sequence[Term], bindings: Bindings, chase: bool = False, tick: Tick = no_tick
    ) -> list[Term]:
        """Replace the variables all at once, or with `chase` in the values too, which must form no cycle."""
        return core.substituted(roots, bindings, self.units, chase, tick)


class Arities:
    """The symbols met so far in one problem, each of which must keep its number of arguments."""

    def __init__(self, signature: Signature, known: Mapping[str, int] | None = None) -> None:
        self.signature = signature
        self.counts = {unit.head: 0 for unit in signature.units.values()} | dict(known or {})

    def make(self, head: str, args: Sequence[Term]) -> Term:
        self.check(head, len(args))
        return self.signature.make(head, args)

    def check(self, head: str, count: int) -> None:
        kind = self.signature.kinds.get(head, FREE)
        if kind == FREE:
            if (known := self.counts.setdefault(head, count)) != count:
                advice = "; declare it AC if it is associative" if min(known, count) > 1 else ""
                raise InputError(f"{head:.40} is used with {known} and with {count} arguments{advice}")
        elif count < 2 or (kind == COMMUTATIVE and count > 2):
            needs = "commutative and takes 2" if kind == COMMUTATIVE else "associative and takes 2 or more"
            raise InputError(f"{head:.40} is {needs} arguments, not {count}")

    def adopted(self, term: Term) -> Term:
        """Check a term, and make it canonical here in case another theory made it."""
        if core.is_canonical(term, self.signature.kinds, self.signature.units, self.counts):
            return term
        done: Bindings = {}
        for node in bottom_up([term]):
            done[node] = (
                node if node._kind == VARIABLE else self.make(node.head, [done[a] for a in node.args])
            )
        return done[term]
