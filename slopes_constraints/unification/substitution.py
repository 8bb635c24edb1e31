"""Substitutions, the answers of unification and matching.

Each keeps its theory's signature, so that applying it gives canonical terms.
"""

from __future__ import annotations

from collections.abc import ItemsView, Iterator, Mapping, ValuesView

from ..errors import InputError
from .parsing import read_term
from .signature import Arities, Bindings, Signature
from .terms import Term, variable


class Substitution(Mapping[Term, Term]):
    """An immutable mapping from variables to terms. A variable's name works as a key too.

    `Theory.unify`, `Theory.match` and `Theory.substitution` make them. Calling one is the same as `apply`.

    >>> from slopes_constraints.unification import Theory
    >>> s = Theory().substitution({"X": "f(Y)"})
    >>> s["X"], s("g(X, Y)")
    (f(Y), g(f(Y),Y))
    """

    __slots__ = ("_bindings", "_signature")

    def __init__(self, signature: Signature, bindings: Bindings) -> None:
        self._signature = signature
        self._bindings = bindings

    def __getitem__(self, key: Term | str) -> Term:
        return self._bindings[variable(key) if isinstance(key, str) else key]

    def __iter__(self) -> Iterator[Term]:
        return iter(self._bindings)

    def __len__(self) -> int:
        return len(self._bindings)

    def items(self) -> ItemsView[Term, Term]:
        """Return a view of the pairs of a variable and its term.

        >>> from slopes_constraints.unification import Theory
        >>> list(Theory().substitution({"X": "a"}).items())
        [(X, a)]
        """
        return self._bindings.items()

    def values(self) -> ValuesView[Term]:
        """Return a view of the terms, in the order of their variables.

        >>> from slopes_constraints.unification import Theory
        >>> list(Theory().substitution({"X": "a"}).values())
        [a]
        """
        return self._bindings.values()

    def apply(self, term: Term | str) -> Term:
        """Replace all the variables at once. One that is no key stays as it is.

        Args:
            term: A term, or its text.

        Returns:
            The instance, flattened and sorted in this substitution's theory.

        Raises:
            InputError: The term cannot be read.
            LimitExceeded: A sum grew past a million arguments.

        >>> from slopes_constraints.unification import Theory
        >>> Theory(ac=["+"]).substitution({"X": "Y + a", "Y": "b"}).apply("X + Y")
        Y + a + b
        """
        return self._signature.substituted([read_term(term, Arities(self._signature))], self._bindings)[0]

    __call__ = apply

    def compose(self, then: Substitution) -> Substitution:
        """Chain two substitutions.

        Args:
            then: The substitution to apply after this one.

        Returns:
            The substitution that does both, with the keys of both, in this one's theory.

        Raises:
            InputError: `then` is no `Substitution`, or its terms do not fit this theory.

        >>> from slopes_constraints.unification import Theory
        >>> theory = Theory()
        >>> theory.substitution({"X": "f(Y)"}).compose(theory.substitution({"Y": "a"}))
        {X: f(a), Y: a}
        """
        if not isinstance(then, Substitution):
            raise InputError("compose takes a Substitution; Theory.substitution makes one from a dictionary")
        if then._signature is not self._signature:
            arities = Arities(self._signature)
            then = Substitution(
                self._signature, {name: read_term(term, arities) for name, term in then.items()}
            )
        values = self._signature.substituted(list(self.values()), then._bindings)
        first = dict(zip(self, values, strict=True))
        return Substitution(self._signature, first | {v: t for v, t in then.items() if v not in first})

    def __hash__(self) -> int:
        return hash(frozenset(self.items()))

    def __repr__(self) -> str:
        return "{" + ", ".join(f"{name}: {term}" for name, term in sorted(self.items())) + "}"
