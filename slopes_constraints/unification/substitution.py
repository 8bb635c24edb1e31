"""Substitutions."""

from __future__ import annotations

from collections.abc import ItemsView, Iterator, Mapping, ValuesView

from ..errors import InputError
from .parsing import read_term
from .signature import Arities, Bindings, Signature
from .terms import Term, variable


class Substitution(Mapping[Term, Term]):
    """An immutable mapping from variables to terms. A variable's name works as a key too."""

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
        return self._bindings.items()

    def values(self) -> ValuesView[Term]:
        return self._bindings.values()

    def apply(self, term: Term | str) -> Term:
        """Replace all the variables at once."""
        return self._signature.substituted([read_term(term, Arities(self._signature))], self._bindings)[0]

    __call__ = apply

    def compose(self, then: Substitution) -> Substitution:
        """Return the substitution that applies this one first and `then` second."""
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
