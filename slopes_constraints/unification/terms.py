"""Terms. Equal terms are one object, so comparing and hashing take constant time at any depth.

Nothing in this package recurses over a term.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import lru_cache
from threading import RLock
from typing import Any, NoReturn
from weakref import WeakValueDictionary

from ..errors import InputError, LimitExceeded
from .printing import term_text

# What a term's head is. An associative symbol is commutative too, and may have a unit.
VARIABLE, FREE, COMMUTATIVE, ASSOCIATIVE = range(4)

_Order = tuple[int, bool, int, str, int, tuple["Term", ...]]
# Shared subterms let a small term have an exponentially long text.
MAX_PRINTED = 2_000_000
_KEPT_LEAVES = 4096
_TERMS: WeakValueDictionary[_Order, Term] = WeakValueDictionary()
_CREATION = RLock()


class Term:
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

    __slots__ = ("__weakref__", "_kind", "_order", "_text", "args", "head", "is_ground")

    head: str
    args: tuple[Term, ...]
    is_ground: bool
    _kind: int
    _order: _Order  # starts with the number of symbols
    _text: str | None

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
        left, right = self, other
        while left is not right:
            ours, theirs = (*left._order[:5], len(left.args)), (*right._order[:5], len(right.args))
            if ours != theirs:
                return ours < theirs
            left, right = next(
                pair for pair in zip(left.args, right.args, strict=True) if pair[0] is not pair[1]
            )
        return False

    def __str__(self) -> str:
        text = self._text
        if text is None:
            if self._order[0] > MAX_PRINTED:
                raise LimitExceeded(
                    "term_size", f"a term is past the limit of {MAX_PRINTED:,} symbols to print"
                )
            _set_text(self, text := term_text(self, ASSOCIATIVE))
        return text

    def __repr__(self) -> str:
        return str(self) if self._order[0] <= MAX_PRINTED else f"<Term {self.head}, too large to print>"

    def __setattr__(self, *_: object) -> NoReturn:
        raise AttributeError("a term cannot be changed")

    __delattr__ = __setattr__

    def __reduce__(self) -> tuple[Any, ...]:
        # A flat list, since pickle would recurse over nested terms.
        nodes = list(bottom_up([self]))
        place = {node: i for i, node in enumerate(nodes)}
        return _unpickled, ([(n._kind, n.head, [place[a] for a in n.args]) for n in nodes],)


# The slots' own setters, which go round the refusal in __setattr__.
_set_head, _set_args, _set_is_ground, _set_kind, _set_order, _set_text = (
    vars(Term)[slot].__set__ for slot in ("head", "args", "is_ground", "_kind", "_order", "_text")
)


def _unpickled(nodes: list[tuple[int, str, list[int]]]) -> Term:
    terms: list[Term] = []
    for kind, head, places in nodes:
        terms.append(interned(kind, head, tuple(terms[i] for i in places)))
    return terms[-1]


def interned(kind: int, head: str, args: tuple[Term, ...]) -> Term:
    """Return the one term with these parts, which must be canonical already."""
    if not args:
        return _leaf(kind, head)
    size, is_ground = 1, True
    for argument in args:
        size += argument._order[0]
        if not argument.is_ground:
            is_ground = False
    return _registered(kind, head, args, size, is_ground)


@lru_cache(_KEPT_LEAVES)
def _leaf(kind: int, head: str) -> Term:
    term = _registered(kind, head, (), 1, kind != VARIABLE)
    _set_text(term, head if kind == VARIABLE else term_text(term, ASSOCIATIVE))
    return term


def _registered(kind: int, head: str, args: tuple[Term, ...], size: int, is_ground: bool) -> Term:
    """Find the term in the table of live terms, or add it. Its sort key is its key there too."""
    # The length comes first so that X2 stands before X10.
    order = size, kind != VARIABLE, len(head), head, kind, args
    with _CREATION:
        term = _TERMS.get(order)
        if term is None:
            term = _TERMS[order] = object.__new__(Term)
            _set_head(term, head)
            _set_args(term, args)
            _set_is_ground(term, is_ground)
            _set_kind(term, kind)
            _set_order(term, order)
            _set_text(term, None)
    return term


def variable(name: str) -> Term:
    return _leaf(VARIABLE, name)


def bottom_up(roots: Iterable[Term]) -> Iterator[Term]:
    """Yield each distinct subterm once, after its arguments."""
    seen: set[Term] = set()
    stack: list[tuple[Term | None, Iterator[Term]]] = [(None, iter(roots))]
    while stack:
        for term in stack[-1][1]:
            if term not in seen:
                seen.add(term)
                if term.args:
                    stack.append((term, iter(term.args)))
                    break
                yield term
        else:
            finished = stack.pop()[0]
            if finished is not None:
                yield finished


def variables_of(roots: Iterable[Term]) -> tuple[Term, ...]:
    """Return the variables of the terms, each once, from left to right."""
    return tuple([term for term in bottom_up(roots) if term._kind == VARIABLE])


class FreshVariables:
    """The endless sequence Z_1, Z_2, ... without the given variables."""

    def __init__(self, taken: Iterable[Term]) -> None:
        self._taken, self._made, self._number = {term.head for term in taken}, list[Term](), 0

    def __getitem__(self, index: int) -> Term:
        while len(self._made) <= index:
            self._number += 1
            if (name := f"Z_{self._number}") not in self._taken:
                self._made.append(variable(name))
        return self._made[index]
