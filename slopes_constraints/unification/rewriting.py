"""Rewriting modulo AC and C: normal forms, and local confluence by critical pairs.

Each rule is kept with its extension (see `overlaps`), so matching whole terms also rewrites parts of sums.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from ..errors import InputError, LimitExceeded
from ..numerals import count_argument
from ..runs import Budget
from .matching import matchers
from .overlaps import CriticalPair, critical_pairs, forms_of
from .parsing import read_term
from .signature import Arities, Bindings, Equation
from .terms import Term
from .theory import Theory

STEP_LIMIT = 10_000


@dataclass(frozen=True, slots=True)
class Rule:
    """A rewrite rule `left -> right`. `RewriteSystem` makes them from text too.

    Attributes:
        left: The term to match, which is no variable.
        right: The term to put in its place, whose variables all occur in `left`.

    Raises:
        InputError: A side is no `Term`, or breaks these conditions.
    """

    left: Term
    right: Term

    def __post_init__(self) -> None:
        if not isinstance(self.left, Term) or not isinstance(self.right, Term):
            raise InputError("a Rule takes two terms; RewriteSystem takes their text too")
        if self.left.is_variable:
            raise InputError(f"the left side of {self!s:.200} is a variable")
        known = set(self.left.variables)
        if extra := [name for name in self.right.variables if name not in known]:
            raise InputError(f"{extra[0]} is only on the right side of {self!s:.200}")

    def __str__(self) -> str:
        return f"{self.left} -> {self.right}"


@dataclass(frozen=True, slots=True)
class Unjoined:
    """A critical pair whose sides reach different normal forms.

    Attributes:
        pair: The critical pair.
        left: The normal form of `pair.left`.
        right: The normal form of `pair.right`.
    """

    pair: CriticalPair
    left: Term
    right: Term

    def __str__(self) -> str:
        return f"{self.pair.peak} has the normal forms {self.left} and {self.right}"


@dataclass(frozen=True, slots=True)
class ConfluenceReport:
    """The outcome of `RewriteSystem.local_confluence`. It is true when all the critical pairs join.

    A true report proves local confluence. An unjoined pair proves that the system is not confluent and, if
    it terminates, not locally confluent.

    Attributes:
        checked: The number of critical pairs.
        unjoined: Those whose sides reach different normal forms.
    """

    checked: int
    unjoined: tuple[Unjoined, ...]

    def __bool__(self) -> bool:
        return not self.unjoined


class RewriteSystem:
    """Rewrite rules modulo a theory without units. A rule under an AC symbol also applies to part of a sum.

    Args:
        theory: The AC and C symbols. State a unit as a rule.
        rules: Each is a `Rule`, a pair of terms, or text such as "f(X) -> X".

    Raises:
        InputError: `theory` is no `Theory` or has a unit, or a rule cannot be read or is no valid `Rule`.

    >>> system = RewriteSystem(Theory(ac=["+"]), ["X + 0 -> X", "X + -X -> 0"])
    >>> system.normal_form("a + b + -a")
    b
    """

    def __init__(self, theory: Theory, rules: Iterable[Rule | str | tuple[Term | str, Term | str]]) -> None:
        if not isinstance(theory, Theory):
            raise InputError(f"expected a Theory first, not {type(theory).__name__}")
        self._theory, self._signature = theory, theory._signature
        for symbol, unit in self._signature.units.items():
            advice = f"declare it ac, and add the rule {theory.make(symbol, 'X', 'Y')} -> X with {unit} for Y"
            raise InputError(f"{symbol} has a unit, and rewriting modulo a unit seldom ends; {advice}")
        self._arities = Arities(self._signature)
        self._rules = tuple(map(self._read_rule, [rules] if isinstance(rules, str) else rules))
        self._by_head: dict[str, list[Equation]] = {}
        for rule in self._rules:
            forms = forms_of(self._signature, (rule.left, rule.right), "X")
            self._by_head.setdefault(rule.left.head, []).extend(forms)

    @property
    def theory(self) -> Theory:
        """The theory modulo which the rules apply."""
        return self._theory

    @property
    def rules(self) -> tuple[Rule, ...]:
        """The rules in the order given, without their extensions."""
        return self._rules

    def normal_form(
        self, term: Term | str, step_limit: int = STEP_LIMIT, *, time_limit: float | None = None
    ) -> Term:
        """Rewrite a term until no rule applies: innermost first, and by the first rule that applies.

        Args:
            term: A term, or its text.
            step_limit: The most rewrite steps to take.
            time_limit: Seconds, or None for no limit.

        Returns:
            A normal form. If the system is not confluent, the term may have others.

        Raises:
            InputError: The term cannot be read, its arities differ from the rules', or a limit is invalid.
            LimitExceeded: The steps or the time ran out, or a sum grew past a million arguments.

        >>> RewriteSystem(Theory(ac=["+"]), ["a + b -> c"]).normal_form("f(b + d + a)")
        f(c + d)
        """
        start = read_term(term, Arities(self._signature, self._arities.counts))
        return self._normal_form(start, count_argument(step_limit, "step_limit", 0), Budget(time_limit), {})

    def critical_pairs(self, *, time_limit: float | None = None) -> Iterator[CriticalPair]:
        """Find the critical pairs lazily, those of the extended rules too.

        Args:
            time_limit: Seconds from this call, or None for no limit.

        Yields:
            Each `CriticalPair` whose sides differ.

        Raises:
            InputError: `time_limit` is invalid.
            LimitExceeded: The time ran out during the iteration.

        >>> system = RewriteSystem(Theory(ac=["+"]), ["a + b -> c", "a + d -> e"])
        >>> print(next(system.critical_pairs()))
        c + d  <-  a + b + d  ->  b + e
        """
        return self._critical_pairs(Budget(time_limit))

    def local_confluence(
        self, step_limit: int = STEP_LIMIT, *, time_limit: float | None = None
    ) -> ConfluenceReport:
        """Bring both sides of every critical pair to normal form, and compare them.

        Args:
            step_limit: The most rewrite steps for each side of each pair.
            time_limit: Seconds for the whole check, or None for no limit.

        Returns:
            A `ConfluenceReport`, which is true if every pair joins.

        Raises:
            InputError: A limit is invalid.
            LimitExceeded: The steps or the time ran out, or a sum grew past a million arguments.

        >>> report = RewriteSystem(Theory(ac=["+"]), ["a + b -> c", "a + d -> e"]).local_confluence()
        >>> bool(report), str(report.unjoined[0])
        (False, 'a + b + d has the normal forms c + d and b + e')
        """
        budget, steps = Budget(time_limit), count_argument(step_limit, "step_limit", 0)
        outcomes = [self._unjoined(pair, steps, budget) for pair in self._critical_pairs(budget)]
        return ConfluenceReport(len(outcomes), tuple(filter(None, outcomes)))

    def __repr__(self) -> str:
        return f"<RewriteSystem: {len(self._rules)} rules modulo {self._theory!r}>"

    def _read_rule(self, rule: object) -> Rule:
        sides = (rule.left, rule.right) if isinstance(rule, Rule) else rule
        if isinstance(rule, str):
            arrow = read_term(rule, self._arities)
            sides = arrow.args if arrow.head == "->" else ()
        if not isinstance(sides, tuple | list) or len(sides) != 2:
            raise InputError(f'{rule!r:.60} is not a rule; write "f(X) -> X" or ("f(X)", "X")')
        return Rule(read_term(sides[0], self._arities), read_term(sides[1], self._arities))

    def _critical_pairs(self, budget: Budget) -> Iterator[CriticalPair]:
        return critical_pairs(self._signature, [(rule.left, rule.right) for rule in self._rules], budget)

    def _unjoined(self, pair: CriticalPair, step_limit: int, budget: Budget) -> Unjoined | None:
        known: Bindings = {}
        left, right = (self._normal_form(side, step_limit, budget, known) for side in (pair.left, pair.right))
        return None if left is right else Unjoined(pair, left, right)

    def _normal_form(self, start: Term, step_limit: int, budget: Budget, known: Bindings) -> Term:
        """`known` maps terms to their normal forms. A rule is tried only once the arguments are normal."""
        # Each entry is a term and, once it has been rewritten, the term whose normal form it shares.
        stack: list[tuple[Term, Term | None]] = [(start, None)]
        steps = 0
        while stack:
            budget.tick()
            term, successor = stack.pop()
            if successor is not None:
                known[term] = known[successor]
            elif term in known:
                continue
            elif missing := [argument for argument in dict.fromkeys(term.args) if argument not in known]:
                stack += [(waiting, None) for waiting in (term, *missing[::-1])]
            else:
                args = tuple([known[argument] for argument in term.args])
                successor = (
                    self._step(term, budget) if args == term.args else self._signature.make(term.head, args)
                )
                if successor is None:
                    known[term] = term
                    continue
                steps += args == term.args
                if steps > step_limit:
                    reason = f"no normal form within the step limit of {step_limit:,}; the rules may loop"
                    raise LimitExceeded("step_limit", reason)
                stack += (term, successor), (successor, None)
        return known[start]

    def _step(self, term: Term, budget: Budget) -> Term | None:
        """Rewrite once at the root, or return None if no rule applies there."""
        for left, right in () if term.is_variable else self._by_head.get(term.head, ()):
            for matcher in matchers(self._signature, [(left, term)], budget.tick):
                return self._signature.substituted([right], matcher)[0]
        return None
