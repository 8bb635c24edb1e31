"""`RewriteSystem`: rules modulo AC and C, their normal forms, and local confluence by critical pairs."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Unpack

from ..errors import InputError, LimitExceeded
from ..numerals import count_argument
from ..runs import Budget, WatchOptions
from ..unification import Arities, Term, TermPair, Theory, read_pair, read_sides, read_term
from .normal_forms import Normaliser, RuleIndex
from .overlaps import CriticalPair, critical_pairs, replaced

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

    @property
    def _sides(self) -> TermPair:
        return self.left, self.right

    def __str__(self) -> str:
        return f"{self.left} -> {self.right}"


def read_joined(given: object, relations: tuple[str, ...], arities: Arities, wanted: str) -> TermPair:
    """Read a `Rule`, a pair, or text in which one of the relations joins two terms."""
    sides = given._sides if isinstance(given, Rule) else given
    if isinstance(given, str):
        sides = read_sides(given, relations, arities)
    return read_pair(given, sides, arities, wanted)


@dataclass(frozen=True, slots=True)
class RewriteStep:
    """One step of `RewriteSystem.steps`.

    Attributes:
        before: The whole term before the step.
        after: The whole term after it.
        rule: The rule that was applied.
        redex: The subterm that it was applied to, or to some of whose summands.
    """

    before: Term
    after: Term
    rule: Rule
    redex: Term

    def __str__(self) -> str:
        return f"{self.before}  =>  {self.after}   by {self.rule}"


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

    # Set by `complete`. A stored pickle may lack it.
    _is_convergent = False

    @property
    def complete(self) -> bool:
        """Whether the rules are known to be convergent, which only a finished completion shows."""
        return self._is_convergent

    @property
    def theory(self) -> Theory:
        """The theory modulo which the rules apply."""
        return self._theory

    @property
    def rules(self) -> tuple[Rule, ...]:
        """The rules in the order given, without their extensions."""
        return self._rules

    def normal_form(
        self,
        term: Term | str,
        step_limit: int = STEP_LIMIT,
        *,
        time_limit: float | None = None,
        **options: Unpack[WatchOptions],
    ) -> Term:
        """Rewrite a term until no rule applies: innermost first, and by the first rule that applies.

        Args:
            term: A term, or its text.
            step_limit: The most rewrite steps to take.
            time_limit: Seconds, or None for no limit.
            options: `memory_limit` and `progress`.

        Returns:
            A normal form. If the system is not confluent, the term may have others.

        Raises:
            InputError: The term cannot be read, its arities differ from the rules', or a limit is invalid.
            LimitExceeded: The steps or the time ran out, or a sum grew past a million arguments.

        >>> RewriteSystem(Theory(ac=["+"]), ["a + b -> c"]).normal_form("f(b + d + a)")
        f(c + d)
        """
        (start,), steps = self._read_terms(term), count_argument(step_limit, "step_limit", 0)
        return self._normaliser(Budget(time_limit, None, **options)).normal_form(start, steps)

    def equal(
        self,
        left: Term | str,
        right: Term | str,
        step_limit: int = STEP_LIMIT,
        *,
        time_limit: float | None = None,
        assume_convergent: bool = False,
        **options: Unpack[WatchOptions],
    ) -> bool:
        """Say whether two terms are equal by the rules and the theory, by comparing their normal forms.

        Args:
            left: A term, or its text.
            right: Another.
            step_limit: The most rewrite steps for each.
            time_limit: Seconds, or None for no limit.
            options: `memory_limit` and `progress`.
            assume_convergent: Let different normal forms mean False, although the system is not `complete`.

        Returns:
            Whether they are equal for all values of their variables.

        Raises:
            InputError: A term cannot be read; or the normal forms differ and the system is not `complete`, so
                that the terms may still be equal.
            LimitExceeded: The steps or the time ran out, or a sum grew past a million arguments.

        >>> RewriteSystem(Theory(ac=["+"]), ["X + 0 -> X"]).equal("a + 0 + b", "b + a")
        True
        """
        steps = count_argument(step_limit, "step_limit", 0)
        normaliser = self._normaliser(Budget(time_limit, None, **options))
        one, other = (normaliser.normal_form(term, steps) for term in self._read_terms(left, right))
        if one is other or self._is_convergent or assume_convergent:
            return one is other
        raise InputError(
            f"the normal forms {one!r:.100} and {other!r:.100} differ, but the rules are not known to be "
            "convergent, so the terms may still be equal; use complete(), or pass assume_convergent=True"
        )

    def steps(
        self,
        term: Term | str,
        step_limit: int = STEP_LIMIT,
        *,
        time_limit: float | None = None,
        **options: Unpack[WatchOptions],
    ) -> Iterator[RewriteStep]:
        """Rewrite a term one step at a time, lazily: leftmost innermost, and by the first rule that applies.

        Args:
            term: A term, or its text.
            step_limit: The most rewrite steps to take. A repeated subterm takes its steps each time.
            time_limit: Seconds from this call, or None for no limit.
            options: `memory_limit` and `progress`.

        Yields:
            Each `RewriteStep`. The last ends in a normal form.

        Raises:
            InputError: The term cannot be read, or a limit is invalid.
            LimitExceeded: The steps or the time ran out during the iteration.

        >>> print(*RewriteSystem(Theory(ac=["+"]), ["X + 0 -> X", "f(a) -> 0"]).steps("b + f(a)"), sep="\\n")
        b + f(a)  =>  0 + b   by f(a) -> 0
        0 + b  =>  b   by X + 0 -> X
        """
        (start,), steps = self._read_terms(term), count_argument(step_limit, "step_limit", 0)
        return self._steps(start, steps, Budget(time_limit, None, **options))

    def critical_pairs(
        self, *, time_limit: float | None = None, **options: Unpack[WatchOptions]
    ) -> Iterator[CriticalPair]:
        """Find the critical pairs lazily, those of the extended rules too.

        Args:
            time_limit: Seconds from this call, or None for no limit.
            options: `memory_limit` and `progress`.

        Yields:
            Each `CriticalPair` whose sides differ.

        Raises:
            InputError: An option is invalid.
            LimitExceeded: A limit stopped the run during the iteration.

        >>> system = RewriteSystem(Theory(ac=["+"]), ["a + b -> c", "a + d -> e"])
        >>> print(next(system.critical_pairs()))
        c + d  <-  a + b + d  ->  b + e
        """
        return self._critical_pairs(Budget(time_limit, None, **options))

    def local_confluence(
        self,
        step_limit: int = STEP_LIMIT,
        *,
        time_limit: float | None = None,
        **options: Unpack[WatchOptions],
    ) -> ConfluenceReport:
        """Bring both sides of every critical pair to normal form, and compare them.

        Args:
            step_limit: The most rewrite steps for each side of each pair.
            time_limit: Seconds for the whole check, or None for no limit.
            options: `memory_limit` and `progress`.

        Returns:
            A `ConfluenceReport`, which is true if every pair joins.

        Raises:
            InputError: A limit is invalid.
            LimitExceeded: The steps or the time ran out, or a sum grew past a million arguments.

        >>> report = RewriteSystem(Theory(ac=["+"]), ["a + b -> c", "a + d -> e"]).local_confluence()
        >>> bool(report), str(report.unjoined[0])
        (False, 'a + b + d has the normal forms c + d and b + e')
        """
        budget, steps = Budget(time_limit, None, **options), count_argument(step_limit, "step_limit", 0)
        outcomes = list(self._outcomes(steps, budget))
        return ConfluenceReport(len(outcomes), tuple(filter(None, outcomes)))

    def __repr__(self) -> str:
        return f"<RewriteSystem: {len(self._rules)} rules modulo {self._theory!r}>"

    def _read_rule(self, rule: object) -> Rule:
        return Rule(*read_joined(rule, ("->",), self._arities, 'a rule; write "f(X) -> X" or ("f(X)", "X")'))

    def _critical_pairs(self, budget: Budget) -> Iterator[CriticalPair]:
        return critical_pairs(self._signature, [rule._sides for rule in self._rules], budget)

    def _outcomes(self, step_limit: int, budget: Budget) -> Iterator[Unjoined | None]:
        """Yield None for each critical pair that joins."""
        normaliser = self._normaliser(budget)
        for pair in self._critical_pairs(budget):
            left, right = (normaliser.normal_form(side, step_limit) for side in (pair.left, pair.right))
            yield None if left is right else Unjoined(pair, left, right)

    def _read_terms(self, *terms: object) -> list[Term]:
        arities = Arities(self._signature, self._arities.counts)
        return [read_term(term, arities) for term in terms]

    @cached_property
    def _index(self) -> RuleIndex:
        return RuleIndex(self._signature, [rule._sides for rule in self._rules])

    def _normaliser(self, budget: Budget) -> Normaliser:
        budget.tick()
        return Normaliser(self._index, budget.tick)

    def _steps(self, term: Term, step_limit: int, budget: Budget) -> Iterator[RewriteStep]:
        normaliser, normal = self._normaliser(budget), set[Term]()
        pending: list[tuple[Term, Any]] = [(term, None)]
        while pending:
            budget.tick()
            subterm, context = pending[-1]
            if (k := next((k for k, a in enumerate(subterm.args) if a not in normal), None)) is not None:
                pending.append((subterm.args[k], (subterm, k, context)))
            elif (found := normaliser.step_at_root(subterm)) is None:
                normal.add(pending.pop()[0])
            elif (step_limit := step_limit - 1) < 0:
                raise LimitExceeded("step_limit", "no normal form within the step limit; the rules may loop")
            else:
                before, term = term, replaced(self._signature, context, found[1])
                pending = [(term, None)]
                yield RewriteStep(before, term, self._rules[found[0]], subterm)

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name not in ("_index", "_by_head")}
