"""Turns `any_of` into options that have only linear rows, which may be on the values of calls.

An option holds several *choices*, such as the two sides of each `!=`. A few are multiplied out. Each further
one becomes a single row, which says that the best of its options has no negative slack. That keeps the size
linear. But the text of such a row would need a value for every call in it, so a choice is always multiplied
out if only some of its options need one.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, combinations
from typing import NamedTuple

from ..errors import ModelError
from ..problem import LinearConstraint
from ..problem.conditions import (
    Absolute,
    Enforced,
    Maximum,
    Minimum,
    Remainder,
    Sum,
    combination,
    compared,
    opposite,
    rows_between,
)
from .composing import Composition
from .constraints import Alternatives, Conditional, Confined, Constraint, Linear, Related
from .tuning import tuning

MAX_OPTIONS = 10_000
MAX_DEPTH = 100

Option = tuple[LinearConstraint, ...]


class _Choice(NamedTuple):
    options: list[Option]
    is_partial: bool = False


class Expansion:
    def __init__(self, composition: Composition) -> None:
        self._composition = composition
        self._needs_seen = 0
        self._depth = 0

    def options(self, item: Alternatives) -> list[Option]:
        return self._any(item._options).options

    def _any(self, listed: Iterable[Iterable[object]]) -> _Choice:
        self._depth += 1
        if self._depth > MAX_DEPTH:
            raise ModelError(f"any_of is nested deeper than the limit of {MAX_DEPTH}; list the alternatives")
        before = self._needs_seen
        options = [option for items in listed for option in self._all(items)]
        self._depth -= 1
        return _Choice(options, self._needs_seen > before)

    def _all(self, items: Iterable[object]) -> list[Option]:
        options: list[list[LinearConstraint]] = [[]]
        for choice in chain.from_iterable(map(self._choices, items)):
            parts = _without_constants(choice.options)
            count = len(options) * len(parts)
            if len(options) > 1 and len(parts) > 1 and count > tuning.multiplied_options:
                if not choice.is_partial:
                    parts = [(self._as_one_row(parts),)]
                elif count > MAX_OPTIONS:
                    raise ModelError(
                        f"any_of would have more than the limit of {MAX_OPTIONS:,} alternatives; "
                        "state the inner ones under Booleans, with only_if"
                    )
            if len(parts) == 1:
                for option in options:
                    option += parts[0]
            else:
                options = [[*option, *part] for option in options for part in parts]
        return list(map(tuple, options))

    def _choices(self, item: object) -> Iterator[_Choice]:
        """Yield choices that must all hold."""
        if isinstance(item, Constraint):
            yield self._choice_of(self._composition.comparison(item))
            yield from self._needs([(item._terms, 0)])
        elif isinstance(item, Related):
            yield from self._related(item)
            yield from self._needs(item._sums)
        elif isinstance(item, Confined):
            terms, intervals = self._composition.confined(item)
            yield _Choice([tuple(rows_between((terms, 0), ends)) for ends in intervals])
            yield from self._needs([item._sum])
        elif isinstance(item, Alternatives):
            yield self._any(item._options)
        elif isinstance(item, Conditional):
            escapes = ([Constraint({variable: 1}, "=", 1 - value)] for variable, value in item._when)
            yield self._any([*escapes, item._constraints])
        else:
            assert isinstance(item, tuple)  # a vector of constraints
            yield from chain.from_iterable(map(self._choices, item))

    def _needs(self, sums: Sequence[Linear]) -> list[_Choice]:
        needs = self._composition.needs(sums)
        self._needs_seen += len(needs)
        return list(map(self._choice_of, needs))

    def _choice_of(self, body: Enforced) -> _Choice:
        row = body.constraint
        if not body.is_negated:
            return _Choice([(row,)])
        if row.modulus:
            return _Choice([(compared(self._slack(row), "<", 0),)])
        return _Choice(_apart((row.terms, 0), row.rhs))

    def _related(self, item: Related) -> Iterator[_Choice]:
        sums = self._composition.whole_sums(item._sums, item._kind)
        if item._kind.word == "all_different":
            yield from (_Choice(_apart(one, other)) for one, other in combinations(sums, 2))
            return
        if item._kind.word != "table":
            raise ModelError(
                f"any_of cannot hold {item._kind.word}; state it under a Boolean, and put that in any_of"
            )
        entries, is_allowed = item._fields
        starts = range(0, len(entries), len(sums))
        rows = [list(zip(sums, entries[k : k + len(sums)], strict=True)) for k in starts]
        if is_allowed:
            yield _Choice([tuple(compared(each, "=", value) for each, value in row) for row in rows])
        else:
            yield from (_Choice([side for pair in row for side in _apart(*pair)]) for row in rows)

    def _as_one_row(self, options: list[Option]) -> LinearConstraint:
        call = self._composition.call
        slacks = ([self._slack(row) for row in option] for option in options)
        least = (call(Minimum, *each) if len(each) > 1 else each[0] for each in slacks)
        return compared(call(Maximum, *least), ">=", 0)

    def _slack(self, row: LinearConstraint) -> Sum:
        """Return a value that is negative just where the row fails."""
        excess = row.terms, -row.rhs
        if row.modulus:
            return opposite(self._composition.call(Remainder, excess, ((), row.modulus)))
        if row.relation == "=":
            return opposite(self._composition.call(Absolute, excess))
        return combination((row.signs[0], excess))


def _without_constants(options: list[Option]) -> list[Option]:
    """Settle the rows that have no variable."""
    possible = (option for option in options if all(row.terms or row.holds(()) for row in option))
    kept = [tuple(row for row in option if row.terms) for option in possible]
    return kept if all(kept) else [()]


def _apart(one: Sum, other: Sum | int) -> list[Option]:
    return [(compared(one, "<", other),), (compared(one, ">", other),)]
