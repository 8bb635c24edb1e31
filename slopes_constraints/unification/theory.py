"""`Theory`, where symbols are declared and problems posed.

Input is read and checked here, so the algorithms behind it see only canonical terms with fixed arities.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from typing import Any, Unpack
from weakref import WeakSet

from ..errors import InputError, warn_of_input
from ..runs import Budget, WatchOptions
from .diophantine import DiophantineSystem, SumEquations
from .matching import matchers
from .parsing import read_pair, read_term
from .signature import Arities, Bindings, Signature, TermPair
from .substitution import Substitution
from .subsumption import most_general
from .terms import ASSOCIATIVE, COMMUTATIVE, FREE, Term, interned, variables_of
from .unifying import Unification

Pairs = Iterable[tuple[Term | str, Term | str]]

_LOOKS_LIKE_A_VARIABLE = re.compile(r"""(?<![\w'"])[u-z][0-9]*(?![\w'"(])""")


class Theory:
    """Declares which symbols are associative or commutative. Every other symbol is free.

    Wherever a term is wanted, its text will do (see `term`). Within one call a free symbol keeps one arity.

    Args:
        ac: The symbols that are associative and commutative.
        acu: Those that also have a unit, each mapped to it, as in {"+": "0"}.
        c: The symbols that are only commutative. They take two arguments.

    Raises:
        InputError: A symbol is not printable text, is declared in two ways or is also a unit, or `acu` is
            no mapping.

    >>> theory = Theory(ac=["+"])
    >>> list(theory.unify([("X + a", "Y + b")]))
    [{X: b, Y: a}, {X: Z_1 + b, Y: Z_1 + a}]
    """

    def __init__(
        self, ac: Iterable[str] = (), acu: Mapping[str, str] | None = None, c: Iterable[str] = ()
    ) -> None:
        if acu and not isinstance(acu, Mapping):
            raise InputError('acu maps each symbol to its unit, as in acu={"+": "0"}')
        units = dict(acu or {})
        declared = dict[str, str]()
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

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_made"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _made=WeakSet())

    def term(self, text: Term | str) -> Term:
        """Parse a term.

        Args:
            text: Prefix or infix text, or a `Term` of any theory. A name that starts with a capital or an
                underscore is a variable, and double quotes make any name a symbol.

        Returns:
            The term, flattened and sorted in this theory.

        Raises:
            ParseError: The text is no term, or gives a symbol the wrong number of arguments.
            InputError: `text` is neither text nor a term that fits this theory.

        >>> Theory(acu={"+": "0"}).term("f(b + 0 + (a + X))")
        f(X + a + b)
        """
        return read_term(text, Arities(self._signature))

    def make(self, symbol: str, *args: Term | str) -> Term:
        """Apply a symbol to terms.

        Args:
            symbol: Any printable text. It is a symbol even if it starts with a capital.
            *args: Terms, or their text. With none, the result is a constant.

        Returns:
            The term, flattened and sorted.

        Raises:
            InputError: The symbol is invalid or has the wrong number of arguments, or one cannot be read.
            LimitExceeded: A sum grew past a million arguments.

        >>> Theory(ac=["+"]).make("+", "b", "a + X")
        X + a + b
        """
        arities = Arities(self._signature)
        # A term made here is not read again, so that building a deep one takes linear time.
        terms = [a if isinstance(a, Term) and a in self._made else read_term(a, arities) for a in args]
        self._made.add(term := arities.make(_checked_symbol(symbol), terms))
        return term

    def substitution(self, bindings: Mapping[Any, Term | str]) -> Substitution:
        """Make a substitution.

        Args:
            bindings: A mapping from variables, or their names, to terms or their text.

        Returns:
            The `Substitution` in this theory.

        Raises:
            InputError: A key is no variable, or a term cannot be read.

        >>> Theory(ac=["+"]).substitution({"X": "b + a"})
        {X: a + b}
        """
        pairs = self._equations(bindings.items())
        for name, _ in pairs:
            if not name.is_variable:
                raise InputError(f"{name!s:.60} is not a variable")
        return Substitution(self._signature, dict(pairs))

    def equal(self, left: Term | str, right: Term | str) -> bool:
        """Compare two terms modulo the theory.

        Args:
            left: A term, or its text.
            right: Another.

        Returns:
            Whether they are equal as they stand, with no variable bound.

        Raises:
            InputError: A term cannot be read.

        >>> Theory(acu={"*": "1"}).equal("a * X * 1", "X * a")
        True
        """
        ((first, second),) = self._equations([(left, right)])
        return first is second

    def unify(
        self,
        pairs: Pairs,
        minimal: bool = False,
        *,
        avoid: Iterable[Term | str] = (),
        time_limit: float | None = None,
        **options: Unpack[WatchOptions],
    ) -> Iterator[Substitution]:
        """Find a complete set of unifiers of all the pairs at once, lazily and in a fixed order.

        Args:
            pairs: The equations, each a pair of terms or their text.
            minimal: Leave out every unifier that is an instance of another. Where that takes comparing
                them, all are found before the first is yielded.
            avoid: Terms whose variables must not be used as fresh ones.
            time_limit: Seconds from this call, or None for no limit.
            options: `memory_limit` and `progress`.

        Yields:
            Each unifier, as a `Substitution` with every variable of the problem as a key. Fresh variables
            are Z_1, Z_2 and so on, and differ from the problem's.

        Raises:
            InputError: A pair or a term cannot be read, or an option is invalid.
            LimitExceeded: A limit stopped the run or a sum grew too large, at once or while iterating.

        >>> list(Theory(ac=["+"]).unify([("X + X", "Y + a")], minimal=True))
        [{X: a, Y: a}, {X: Z_1 + a, Y: Z_1 + Z_1 + a}]
        """
        budget = Budget(time_limit, None, **options)
        avoided = (
            variables_of(map(self.term, [avoid] if isinstance(avoid, Term | str) else avoid)) if avoid else ()
        )
        pairs = list(pairs) if isinstance(pairs, Iterable) else pairs
        problem = Unification(self._signature, self._equations(pairs), avoided, budget)

        def filtered() -> Iterator[Bindings]:
            yield from most_general(self._signature, problem.unifiers(), budget.tick)

        found = filtered() if minimal and not problem.is_minimal else problem.unifiers()
        return map(partial(Substitution, self._signature), _with_hint_on_case(found, pairs))

    def match(
        self, pairs: Pairs, *, time_limit: float | None = None, **options: Unpack[WatchOptions]
    ) -> Iterator[Substitution]:
        """Find the substitutions that turn every pattern into its subject, lazily.

        Args:
            pairs: Pairs of a pattern and a subject. A variable of a subject counts as a constant.
            time_limit: Seconds from this call, or None for no limit.
            options: `memory_limit` and `progress`.

        Yields:
            Each such `Substitution` of the patterns' variables, once.

        Raises:
            InputError: A pair or a term cannot be read, or an option is invalid.
            LimitExceeded: A limit stopped the run during the iteration.

        >>> list(Theory(acu={"*": "1"}).match([("X * Y", "f(a)")]))
        [{X: 1, Y: f(a)}, {X: f(a), Y: 1}]
        """
        pairs = list(pairs) if isinstance(pairs, Iterable) else pairs
        found = matchers(self._signature, self._equations(pairs), Budget(time_limit, None, **options).tick)
        return map(partial(Substitution, self._signature), _with_hint_on_case(found, pairs))

    def subsumes(
        self,
        general: Term | str | Mapping[Any, Any],
        special: Term | str | Mapping[Any, Any],
        *,
        time_limit: float | None = None,
        **options: Unpack[WatchOptions],
    ) -> bool:
        """Say whether one term is an instance of another, or one substitution of another.

        Args:
            general: A term or its text, or a mapping from variables to terms.
            special: The supposed instance, of the same kind.
            time_limit: Seconds, or None for no limit.
            options: `memory_limit` and `progress`.

        Returns:
            Whether some substitution turns `general` into `special`. Mappings are compared only on the keys
            that either has, as unifiers are on their problem's variables.

        Raises:
            InputError: An argument cannot be read, or only one is a mapping.
            LimitExceeded: A limit stopped the run.

        >>> Theory(ac=["+"]).subsumes("X + X", "a + b + a + b")
        True
        """
        pairs: list[tuple[Any, Any]] = [(general, special)]
        if isinstance(general, Mapping) and isinstance(special, Mapping):
            first = self.substitution(general)
            second = self.substitution(special)
            pairs = [(first.get(name, name), second.get(name, name)) for name in {**first, **second}]
        return next(self.match(pairs, time_limit=time_limit, **options), None) is not None

    def diophantine(
        self, pairs: Pairs, *, time_limit: float | None = None, **options: Unpack[WatchOptions]
    ) -> DiophantineSystem:
        """Show the linear system and the basis behind equations of one associative symbol.

        Args:
            pairs: The equations, each a pair of terms or their text.
            time_limit: Seconds, or None for no limit.
            options: `memory_limit` and `progress`.

        Returns:
            A `DiophantineSystem`, with a column for each argument that does not cancel.

        Raises:
            InputError: The equations cannot be read, or do not come down to one associative symbol's.
            LimitExceeded: A limit stopped the run.

        >>> system = Theory(ac=["+"]).diophantine([("X + X + a", "Y + b")])
        >>> system.columns, system.matrix.tolist(), len(system.basis)
        ((X, Y, a, b), [[2, -1, 1, -1]], 4)
        """
        budget = Budget(time_limit, None, **options)
        equations = self._equations(pairs)
        heads = [{side.head for side in pair if side._kind == ASSOCIATIVE} for pair in equations]
        if len(set().union(*heads)) == 1 and all(heads):
            return SumEquations(self._signature, min(heads[0]), equations).described(budget)
        system = Unification(self._signature, equations, (), budget).system
        if system is None:
            raise InputError("these equations do not come down to one associative symbol's")
        return system.described(budget)

    def __repr__(self) -> str:
        units = self._signature.units
        ac = [symbol for symbol in self._signature.symbols(ASSOCIATIVE) if symbol not in units]
        c = self._signature.symbols(COMMUTATIVE)
        return f"Theory(ac={ac}, acu={ {symbol: unit.head for symbol, unit in units.items()} }, c={c})"

    def _equations(self, pairs: Pairs) -> list[TermPair]:
        arities = Arities(self._signature)
        wanted = 'a pair of terms; write [("f(X)", "f(a)")]'
        listed = pairs if isinstance(pairs, Iterable) else [pairs]
        return [read_pair(pair, pair, arities, wanted) for pair in listed]


def _with_hint_on_case(found: Iterator[Bindings], pairs: Pairs) -> Iterator[Bindings]:
    """Where nothing is found, say so if the text may have meant its small letters as variables."""
    if (first := next(found, None)) is not None:
        yield first
        yield from found
        return
    text = " ".join(side for pair in pairs for side in pair if isinstance(side, str))
    if name := _LOOKS_LIKE_A_VARIABLE.search(text):
        warn_of_input(
            f"{name[0]} is a constant, since variables take capitals; "
            f'write {name[0].upper()} for a variable, or "{name[0]}" for the constant'
        )


def _checked_symbol(symbol: object) -> str:
    if not isinstance(symbol, str) or not symbol.strip() or not symbol.isprintable():
        raise InputError(f"a symbol must be printable text, not {symbol!r:.60}")
    return symbol
