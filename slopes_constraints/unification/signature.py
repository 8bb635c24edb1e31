"""Which symbols are associative or commutative, and the canonical terms over them.

In a canonical term, nested sums of one symbol are flattened, units are dropped from them, and the arguments
of a commutative symbol are sorted. So terms that are equal modulo the theory are one object.

A *sum* is a term under any associative symbol, and its arguments are its *summands*. A sum *collapses* when
a substitution turns all its summands, or all but one, into the unit, so that its head disappears.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from itertools import islice
from operator import attrgetter

from ..errors import InputError, LimitExceeded
from ..runs import Tick, no_tick
from .terms import ASSOCIATIVE, COMMUTATIVE, FREE, VARIABLE, Term, interned

MAX_ARGUMENTS = 1_000_000
_CLASH_PAIRS = 32  # the most pairs of subterms that `clash` compares

ORDER = attrgetter("_order")
Bindings = dict[Term, Term]
Equation = tuple[Term, Term]


class Signature:
    """The kind of each declared symbol, and the unit of each that has one. Any other symbol is free."""

    def __init__(self, kinds: Mapping[str, int], units: Mapping[str, Term]) -> None:
        self.kinds, self.units = dict(kinds), dict(units)

    def make(self, head: str, args: Sequence[Term]) -> Term:
        """Return the canonical term for a symbol on canonical arguments, whose number is not checked.

        An associative symbol on one argument is that argument, and on none it is its unit.
        """
        kind = self.kinds.get(head, FREE)
        if kind == FREE:
            return interned(FREE, head, tuple(args))
        if kind == COMMUTATIVE:
            return interned(COMMUTATIVE, head, tuple(sorted(args, key=ORDER)))
        unit = self.units.get(head)
        flat: list[Term] = []
        for argument in args:
            if argument._kind == ASSOCIATIVE and argument.head == head:
                flat += argument.args
                if len(flat) > MAX_ARGUMENTS:
                    raise LimitExceeded(
                        "term_size", f"{head} passed the limit of {MAX_ARGUMENTS:,} arguments"
                    )
            elif argument is not unit:
                flat.append(argument)
        if len(flat) < 2:
            return flat[0] if flat else self.units[head]
        flat.sort(key=ORDER)
        return interned(ASSOCIATIVE, head, tuple(flat))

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
        for left, right in islice(pending, _CLASH_PAIRS):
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
        self, roots: Sequence[Term], bindings: Mapping[Term, Term], chase: bool = False, tick: Tick = no_tick
    ) -> list[Term]:
        """Replace the variables all at once, or with `chase` in the values too, which must form no cycle."""
        done: Bindings = {}
        pending = list(roots)
        while pending:
            term = pending[-1]
            if term.is_ground or (term._kind == VARIABLE and term not in bindings):
                done[term] = term
            elif term._kind == VARIABLE:
                value = bindings[term]
                if chase and value not in done:
                    pending.append(value)
                    continue
                done[term] = done[value] if chase else value
            elif term not in done:
                if missing := [argument for argument in term.args if argument not in done]:
                    pending += missing
                    continue
                tick()
                args = tuple([done[argument] for argument in term.args])
                done[term] = term if args == term.args else self.make(term.head, args)
            pending.pop()
        return [done[root] for root in roots]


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
                advice = "; declare it AC if it is associative" * (min(known, count) > 1)
                raise InputError(f"{head:.40} is used with {known} and with {count} arguments{advice}")
        elif count < 2 or (kind == COMMUTATIVE and count > 2):
            needs = "commutative and takes 2" if kind == COMMUTATIVE else "associative and takes 2 or more"
            raise InputError(f"{head:.40} is {needs} arguments, not {count}")

    def adopted(self, nodes: Iterable[Term]) -> Term:
        """Check a term, given bottom up, and make it canonical here in case another theory made it."""
        done: Bindings = {}
        for node in nodes:
            done[node] = (
                node if node._kind == VARIABLE else self.make(node.head, [done[a] for a in node.args])
            )
        return done[node]
