"""Terms. Equal terms are one object, so comparing and hashing take constant time at any depth.

Nothing in this package recurses over a term.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache
from itertools import filterfalse
from typing import Any, NoReturn

from ..errors import InputError, LimitExceeded
from ..native import core
from .printing import term_text
from .tuning import tuning

# What a term's head is. An associative symbol is commutative too, and may have a unit.
VARIABLE, FREE, COMMUTATIVE, ASSOCIATIVE = range(4)

MAX_ARGUMENTS = 1_000_000  # as in native/terms
# Shared subterms let a small term have an exponentially long text.
MAX_PRINTED = 2_000_000


class Term(core.TermNode):
    """An immutable variable, or a symbol on arguments. `Theory.term` and `Theory.make` make them.

    Terms are flattened and sorted, so those of one theory are equal exactly when they are equal modulo that
    theory. `str()` gives text that parses back, or raises `LimitExceeded` past 2,000,000 symbols.

    Attributes:
        head: The symbol, or the variable's name.
        args: The arguments. A variable or a constant has none.
        is_ground: Whether the term holds no variable.

    >>> from slopes_constraints.unification import Theory
    >>> term = Theory(ac=["+"]).term("b + (a + X)")
    >>> term.head, term.args, term.is_ground
    ('+', (X, a, b), False)
    """

    __slots__ = ("__weakref__",)

    def __init__(self, *_: object) -> None:
        raise InputError("make a term with Theory.term or Theory.make")

    @property
    def is_variable(self) -> bool:
        """Whether the term is a variable."""
        return self._kind == VARIABLE

    @property
    def variables(self) -> tuple[Term, ...]:
        """The variables, each once, from left to right."""
        return variables_of([self])

    def __lt__(self, other: Term) -> bool:
        """The fixed order in which a commutative symbol's arguments stand."""
        if not isinstance(other, Term):
            return NotImplemented
        return core.term_precedes(self, other)

    def __str__(self) -> str:
        text = self._text
        if text is None:
            if self._size > MAX_PRINTED:
                raise LimitExceeded(
                    "term_size", f"a term is past the limit of {MAX_PRINTED:,} symbols to print"
                )
            _set_text(self, text := term_text(self, ASSOCIATIVE))
        return text

    def __repr__(self) -> str:
        return str(self) if self._size <= MAX_PRINTED else f"<Term {self.head}, too large to print>"

    def __setattr__(self, *_: object) -> NoReturn:
        raise AttributeError("a term cannot be changed")

    __delattr__ = __setattr__

    @staticmethod
    def _too_long(head: str) -> LimitExceeded:
        return LimitExceeded("term_size", f"{head} passed the limit of {MAX_ARGUMENTS:,} arguments")

    def __reduce__(self) -> tuple[Any, ...]:
        # A flat list, since pickle would recurse over nested terms.
        nodes = bottom_up([self])
        place = {node: i for i, node in enumerate(nodes)}
        return _unpickled, ([(n._kind, n.head, [place[a] for a in n.args]) for n in nodes],)


core.use_term_class(Term)
# The field's own setter, which goes round the refusal in __setattr__.
_set_text = vars(core.TermNode)["_text"].__set__


def _unpickled(nodes: list[tuple[int, str, list[int]]]) -> Term:
    terms: list[Term] = []
    for kind, head, places in nodes:
        terms.append(interned(kind, head, tuple(terms[i] for i in places)))
    return terms[-1]


def interned(kind: int, head: str, args: tuple[Term, ...]) -> Term:
    """Return the one term with these parts, which must be canonical already."""
    return core.make_term(kind, head, args, {}) if args else _leaf(kind, head)


@lru_cache(tuning.kept_leaves)
def _leaf(kind: int, head: str) -> Term:
    term: Term = core.make_term(kind, head, (), {})
    _set_text(term, head if kind == VARIABLE else term_text(term, ASSOCIATIVE))
    return term


def variable(name: str) -> Term:
    return _leaf(VARIABLE, name)


def bottom_up(roots: Iterable[Term]) -> list[Term]:
    """Return each distinct subterm once, after its arguments."""
    return core.subterms(list(roots), False)


def variables_of(roots: Iterable[Term]) -> tuple[Term, ...]:
    """Return the variables of the terms, each once, from left to right."""
    return tuple(core.subterms(list(roots), True))


class FreshVariables:
    """The endless sequence Z_1, Z_2, ... without the given variables."""

    def __init__(self, taken: Iterable[Term]) -> None:
        self._taken = set(taken)
        self._made = list[Term]()
        self._number = 0

    def after(self, used: int, count: int) -> list[Term]:
        """Return so many, which follow the first `used`."""
        while len(self._made) < used + count:
            self._made += filterfalse(self._taken.__contains__, _fresh_block(self._number))
            self._number += 1
        return self._made[used : used + count]


@lru_cache(tuning.kept_leaves // tuning.fresh_block)
def _fresh_block(number: int) -> list[Term]:
    return [variable(f"Z_{number * tuning.fresh_block + k + 1}") for k in range(tuning.fresh_block)]
