"""The Theory: where symbols are declared, and problems posed."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from typing import Any
from weakref import WeakSet

from ..errors import InputError
from ..runs import Budget
from .diophantine import DiophantineSystem, SumEquations
from .matching import matchers
from .parsing import read_term
from .signature import Arities, Bindings, Equation, Signature
from .substitution import Substitution
from .subsumption import most_general
from .terms import ASSOCIATIVE, COMMUTATIVE, FREE, Term, interned, variables_of
from .unifying import Unification

Pairs = Iterable[tuple[Term | str, Term | str]]


class Theory:
    """Declares symbols associative and commutative (`ac`), that with a unit (`acu`), or commutative (`c`).

    Every other symbol is free. Wherever a term is wanted, its text will do.

    >>> theory = Theory(ac=["+"])
    >>> print(*theory.unify([("X + a", "Y + b")]), sep="\\n")
    {X: b, Y: a}
    {X: Z_1 + b, Y: Z_1 + a}
    """

    def __init__(
        self, ac: Iterable[str] = (), acu: Mapping[str, str] | None = None, c: Iterable[str] = ()
    ) -> None:
        if acu and not isinstance(acu, Mapping):
            raise InputError('acu maps each symbol to its unit, as in acu={"+": "0"}')
        units, declared = dict(acu or {}), dict[str, str]()
        for theory, symbols in ("ac", ac), ("acu", units), ("c", c):
            for symbol in map(_checked_symbol, [symbols] if isinstance(symbols, str) else symbols):
                if declared.setdefault(symbol, theory) != theory:
                    raise InputError(f"{symbol} is declared both {declared[symbol]} and {theory}")
        for symbol, unit in units.items():
            if _checked_symbol(unit) in declared:
                raise InputError(f"{unit} is the unit of {symbol}, so it cannot be declared {declared[unit]}")
        self._made: WeakSet[Term] = WeakSet()
        self._signature = Signature(
            {symbol: COMMUTATIVE if theory == "c" else ASSOCIATIVE for symbol, theory in declared.items()},
            {symbol: interned(FREE, unit, ()) for symbol, unit in units.items()},
        )

    def term(self, text: Term | str) -> Term:
        """Parse a term. A name that starts with a capital or an underscore is a variable."""
        return read_term(text, Arities(self._signature))

    def make(self, symbol: str, *args: Term | str) -> Term:
        """Apply a symbol to terms."""
        arities = Arities(self._signature)
        # A term made here is not read again, so that building a deep one takes linear time.
        terms = [a if isinstance(a, Term) and a in self._made else read_term(a, arities) for a in args]
        self._made.add(term := arities.make(_checked_symbol(symbol), terms))
        return term

    def substitution(self, bindings: Mapping[Any, Term | str]) -> Substitution:
        """Make a substitution from variables, or their names, to terms."""
        pairs = self._equations(bindings.items())
        for name, _ in pairs:
            if not name.is_variable:
                raise InputError(f"{name!s:.60} is not a variable")
        return Substitution(self._signature, dict(pairs))

    def equal(self, left: Term | str, right: Term | str) -> bool:
        ((first, second),) = self._equations([(left, right)])
        return first is second

    def unify(
        self,
        pairs: Pairs,
        minimal: bool = False,
        *,
        avoid: Iterable[Term | str] = (),
        time_limit: float | None = None,
    ) -> Iterator[Substitution]:
        """Yield a complete set of unifiers of all the pairs at once, lazily and in a fixed order.

        Each has every variable of the problem as a key. Fresh variables differ from those, and from the
        variables of the terms in `avoid`. With `minimal`, no unifier is an instance of another; where that
        takes comparing them, all are found before the first is yielded.
        """
        budget = Budget(time_limit)
        avoided = (
            variables_of(map(self.term, [avoid] if isinstance(avoid, Term | str) else avoid)) if avoid else ()
        )
        problem = Unification(self._signature, self._equations(pairs), avoided, budget)

        def filtered() -> Iterator[Bindings]:
            yield from most_general(self._signature, problem.unifiers(), budget.tick)

        found = filtered() if minimal and not problem.is_minimal else problem.unifiers()
        return map(partial(Substitution, self._signature), found)

    def match(self, pairs: Pairs, *, time_limit: float | None = None) -> Iterator[Substitution]:
        """Yield each substitution that turns every first term into its second, once and lazily.

        A variable of a second term counts as a constant.
        """
        found = matchers(self._signature, self._equations(pairs), Budget(time_limit).tick)
        return map(partial(Substitution, self._signature), found)

    def subsumes(
        self,
        general: Term | str | Mapping[Any, Any],
        special: Term | str | Mapping[Any, Any],
        *,
        time_limit: float | None = None,
    ) -> bool:
        """Say whether `special` is an instance of `general`: two terms, or two substitutions.

        Substitutions are compared on their keys only, as unifiers are on their problem's variables.
        """
        pairs: list[tuple[Any, Any]] = [(general, special)]
        if isinstance(general, Mapping) and isinstance(special, Mapping):
            first, second = self.substitution(general), self.substitution(special)
            pairs = [(first.get(name, name), second.get(name, name)) for name in {**first, **second}]
        return next(self.match(pairs, time_limit=time_limit), None) is not None

    def diophantine(self, pairs: Pairs, *, time_limit: float | None = None) -> DiophantineSystem:
        """Return the linear system and the basis behind equations of one associative symbol."""
        budget = Budget(time_limit)
        equations = self._equations(pairs)
        heads = [{side.head for side in pair if side._kind == ASSOCIATIVE} for pair in equations]
        if len(set().union(*heads)) == 1 and all(heads):
            return SumEquations(self._signature, min(heads[0]), equations).described(budget)
        system = Unification(self._signature, equations, (), budget).system
        if system is None:
            raise InputError("these equations do not come down to one associative symbol's")
        return system.described(budget)

    def __repr__(self) -> str:
        kinds, units = self._signature.kinds, self._signature.units
        ac = [symbol for symbol, kind in kinds.items() if kind == ASSOCIATIVE and symbol not in units]
        c = [symbol for symbol, kind in kinds.items() if kind == COMMUTATIVE]
        return f"Theory(ac={ac}, acu={ {symbol: unit.head for symbol, unit in units.items()} }, c={c})"

    def _equations(self, pairs: Pairs) -> list[Equation]:
        arities, equations = Arities(self._signature), []
        for pair in pairs if isinstance(pairs, Iterable) else [pairs]:
            if not isinstance(pair, tuple | list) or len(pair) != 2:
                raise InputError(f'{pair!r:.60} is not a pair of terms; write [("f(X)", "f(a)")]')
            equations.append((read_term(pair[0], arities), read_term(pair[1], arities)))
        return equations


def _checked_symbol(symbol: object) -> str:
    if not isinstance(symbol, str) or not symbol.strip() or not symbol.isprintable():
        raise InputError(f"a symbol must be printable text, not {symbol!r:.60}")
    return symbol
