"""Side conditions, which are linear only piece by piece: holes, `!=`, enforced constraints, all-different
and alternatives.

Each kind can be said as *disjunctions*: it holds if each has an alternative that holds. An alternative is a
list of linear constraints, and those of one disjunction exclude each other. So splitting a problem on a
disjunction loses no solution and repeats none.
"""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, pairwise
from math import prod
from typing import ClassVar

from ..errors import ModelError
from ..geometry import Interval, value_range
from .constraints import Declaration, LinearConstraint, Relation, integer_constraint

Terms = tuple[tuple[int, int], ...]
# Boolean variables by position, each with the value that it must have for a condition to apply.
Literals = tuple[tuple[int, int], ...]
Disjunction = list[list[LinearConstraint]]


@dataclass(frozen=True, slots=True)
class Condition:
    """The sum of `terms` lies in one of the rising `intervals`, if the Booleans have the values `when`."""

    terms: dict[int, int]
    intervals: Sequence[Interval]
    when: Literals = ()

    @property
    def stride(self) -> int | None:
        """The distance between the values, if they are single and evenly spaced."""
        gaps = {after[0] - before[0] for before, after in pairwise(self.intervals)}
        return gaps.pop() if len(gaps) == 1 and all(low == high for low, high in self.intervals) else None

    @property
    def is_linear(self) -> bool:
        return not self.when and (len(self.intervals) < 2 or self.stride is not None)

    @property
    def positions(self) -> list[int]:
        return [*self.terms, *(j for j, _ in self.when)]

    def renumbered(self, places: Mapping[int, int]) -> Condition:
        terms = {places[j]: c for j, c in self.terms.items()}
        return Condition(terms, self.intervals, renumbered_terms(self.when, places))

    def clipped(self, variables: Sequence[Declaration]) -> Condition:
        """Drop the values that the variables' bounds put out of reach."""
        least, most = self._range(variables)
        kept = [
            (max(low, least), min(high, most))
            for low, high in self.intervals
            if low <= most and high >= least
        ]
        return Condition(self.terms, kept, self.when)

    def hull(self, variables: Sequence[Declaration]) -> list[LinearConstraint]:
        """Return linear constraints that follow from it when it applies, less those that the bounds imply."""
        return self.hull_within(*self._range(variables))

    def hull_within(self, least: int, most: int) -> list[LinearConstraint]:
        """As `hull`, for a sum that is known to lie in this range."""
        if not self.intervals:
            return [LinearConstraint((), "=", 1)]
        low, high = self.intervals[0][0], self.intervals[-1][1]
        if low == high:
            return [self._compared("=", low)]
        hull = [self._compared(">=", low)] if low > least else []
        hull += [self._compared("<=", high)] if high < most else []
        return hull + ([integer_constraint(self.terms, "=", low, stride)] if (stride := self.stride) else [])

    def holds(self, point: Sequence[int]) -> bool:
        value, place = self._place(point)
        return not _applies(self.when, point) or (place > 0 and value <= self.intervals[place - 1][1])

    def cases(self, point: Sequence[int]) -> Disjunction:
        """Return disjoint cases that cover its solutions, and leave out this point, which breaks it."""
        return _guarded(self.when, self._around_gap(self._place(point)[1]))

    def disjunctions(self) -> Iterator[Disjunction]:
        return (_guarded(self.when, self._around_gap(place)) for place in range(len(self.intervals) + 1))

    def interval_cases(self) -> Disjunction:
        """Return it as one disjunction, with an alternative for each interval."""
        within = [[self._compared(">=", low), self._compared("<=", high)] for low, high in self.intervals]
        return _guarded(self.when, within)

    def _around_gap(self, place: int) -> Disjunction:
        """The sum is below the gap before this interval, or above it."""
        below = [[self._compared("<=", self.intervals[place - 1][1])]] if place > 0 else []
        return below + [[self._compared(">=", low)] for low, _ in self.intervals[place : place + 1]]

    def _range(self, variables: Sequence[Declaration]) -> Interval:
        """The values that the sum can take. Its variables must have both bounds."""
        box = [(variables[j].lower or 0, variables[j].upper or 0) for j in self.terms]
        return value_range(enumerate(self.terms.values()), box)

    def _place(self, point: Sequence[int]) -> tuple[int, int]:
        """Return the sum at the point, and how many intervals start at or below it."""
        value = sum(c * point[j] for j, c in self.terms.items())
        return value, bisect_right(self.intervals, value, key=lambda interval: interval[0])

    def _compared(self, relation: Relation, bound: int) -> LinearConstraint:
        return integer_constraint(self.terms, relation, bound)


@dataclass(frozen=True, slots=True)
class Enforced:
    """The constraint holds, or fails if `is_negated`, whenever the Booleans have the values `when`.

    Only an equation or a congruence is negated.
    """

    constraint: LinearConstraint
    when: Literals = ()
    is_negated: bool = False

    @property
    def positions(self) -> list[int]:
        return [j for j, _ in (*self.constraint.terms, *self.when)]

    def renumbered(self, places: Mapping[int, int]) -> Enforced:
        constraint = replace(self.constraint, terms=renumbered_terms(self.constraint.terms, places))
        return Enforced(constraint, renumbered_terms(self.when, places), self.is_negated)

    def holds(self, point: Sequence[int]) -> bool:
        return not _applies(self.when, point) or self.constraint.holds(point) != self.is_negated

    def cases(self, point: Sequence[int]) -> Disjunction:
        return next(self.disjunctions())

    def disjunctions(self) -> Iterator[Disjunction]:
        yield _guarded(self.when, _ways_to_fail(self.constraint) if self.is_negated else [[self.constraint]])


@dataclass(frozen=True, slots=True)
class AllDifferent:
    """No two of the `sums`, each its terms and a constant, are equal if the Booleans are as in `when`."""

    sums: tuple[tuple[Terms, int], ...]
    when: Literals = ()

    @property
    def positions(self) -> list[int]:
        return [j for terms, _ in self.sums for j, _ in terms] + [j for j, _ in self.when]

    def renumbered(self, places: Mapping[int, int]) -> AllDifferent:
        sums = tuple((renumbered_terms(terms, places), constant) for terms, constant in self.sums)
        return AllDifferent(sums, renumbered_terms(self.when, places))

    def holds(self, point: Sequence[int]) -> bool:
        return not _applies(self.when, point) or len(set(self._values(point))) == len(self.sums)

    def cases(self, point: Sequence[int]) -> Disjunction:
        values = self._values(point)
        owners = {value: k for k, value in enumerate(values)}
        return next(self._apart(k, owners[value]) for k, value in enumerate(values) if owners[value] != k)

    def disjunctions(self) -> Iterator[Disjunction]:
        return (self._apart(*pair) for pair in combinations(range(len(self.sums)), 2))

    def _values(self, point: Sequence[int]) -> list[int]:
        return [sum([c * point[j] for j, c in terms], constant) for terms, constant in self.sums]

    def _apart(self, one: int, other: int) -> Disjunction:
        difference = dict(self.sums[one][0])
        for j, c in self.sums[other][0]:
            difference[j] = difference.get(j, 0) - c
        equal = integer_constraint(difference, "=", self.sums[other][1] - self.sums[one][1])
        return _guarded(self.when, _ways_to_fail(equal))


@dataclass(frozen=True, slots=True)
class AnyOf:
    """All the constraints of at least one alternative hold, if the Booleans are as in `when`."""

    alternatives: tuple[tuple[LinearConstraint, ...], ...]
    when: Literals = ()

    @property
    def positions(self) -> list[int]:
        used = (j for alternative in self.alternatives for c in alternative for j, _ in c.terms)
        return [*dict.fromkeys(used), *(j for j, _ in self.when)]

    @property
    def keys(self) -> list[dict[int, int]] | None:
        """The values that each alternative gives to the variables that all fix, if no two are alike.

        The alternatives then exclude each other, like the rows of a table.
        """
        fixed = [
            {c.terms[0][0]: c.rhs * c.terms[0][1] for c in alternative if _fixes_a_variable(c)}
            for alternative in self.alternatives
        ]
        shared = [j for j in (fixed[0] if fixed else ()) if all(j in values for values in fixed)]
        keys = [{j: values[j] for j in shared} for values in fixed]
        return keys if len({tuple(key.values()) for key in keys}) == len(keys) else None

    def renumbered(self, places: Mapping[int, int]) -> AnyOf:
        alternatives = tuple(
            tuple(replace(c, terms=renumbered_terms(c.terms, places)) for c in alternative)
            for alternative in self.alternatives
        )
        return AnyOf(alternatives, renumbered_terms(self.when, places))

    def holds(self, point: Sequence[int]) -> bool:
        met = (all(c.holds(point) for c in alternative) for alternative in self.alternatives)
        return not _applies(self.when, point) or any(met)

    @property
    def is_exclusive(self) -> bool:
        """Whether equations on the same sums, in the same places, tell the alternatives apart."""
        places = zip(*self.alternatives, strict=False)
        shared = [each for each in places if all(_is_equation(c) and c.terms == each[0].terms for c in each)]
        sides = {tuple(each[k].rhs for each in shared) for k in range(len(self.alternatives))}
        return len(sides) == len(self.alternatives)

    @property
    def case_count(self) -> int:
        """At most so many cases make up its disjunction."""
        ways = (sum(c.modulus or 1 + _is_equation(c) for c in each) for each in self.alternatives[:-1])
        return len(self.alternatives) * (1 if self.is_exclusive else prod(ways))

    def cases(self, point: Sequence[int]) -> Disjunction:
        if self.is_exclusive:
            return next(self.disjunctions())
        # A solution meets one of these, and the point none.
        broken = [next(c for c in each if not c.holds(point)) for each in self.alternatives]
        sides = [
            replace(c, relation=">=" if c.slack(point) < 0 else "<=") if _is_equation(c) else c
            for c in broken
        ]
        return next(AnyOf(tuple((c,) for c in sides), self.when).disjunctions())

    def disjunctions(self) -> Iterator[Disjunction]:
        if self.is_exclusive:
            yield _guarded(self.when, list(map(list, self.alternatives)))
            return
        # Each case is where an alternative holds and all before it fail, each at its first constraint that
        # does.
        cases: Disjunction = []
        failing: Disjunction = [[]]
        for number, alternative in enumerate(self.alternatives, 1):
            cases += [[*before, *alternative] for before in failing]
            ways = [[*alternative[:k], *way] for k, c in enumerate(alternative) for way in _ways_to_fail(c)]
            failing = [
                [*before, *way] for before in failing for way in ways if number < len(self.alternatives)
            ]
        yield _guarded(self.when, cases)


@dataclass(frozen=True, slots=True, eq=False)
class Opaque:
    """A host's constraint, which can only be called. Only a listing on one thread can take it.

    `test` gets the value of each variable of `scope`, or what its entry in `decoders` maps that to. One that
    `is_partial` is called earlier too, with `UNASSIGNED` for some. A test that raises rules nothing out,
    since another constraint may be its guard. Its `number` is then put in `raised`, and the caller must ask
    again.
    """

    scope: tuple[int, ...]
    test: Callable[..., object]
    decoders: tuple[dict[int, object] | None, ...]
    is_partial: bool
    raised: set[int]
    number: int

    when: ClassVar[Literals] = ()
    UNASSIGNED: ClassVar[object] = object()

    @property
    def positions(self) -> list[int]:
        return list(self.scope)

    def renumbered(self, places: Mapping[int, int]) -> Opaque:
        return replace(self, scope=tuple(places[j] for j in self.scope))

    def holds(self, point: Sequence[int]) -> bool:
        pairs = zip(self.scope, self.decoders, strict=True)
        try:
            values = [point[j] if decoder is None else decoder[point[j]] for j, decoder in pairs]
        except KeyError:
            return False
        try:
            return bool(self.test(*values))
        except Exception:
            self.raised.add(self.number)
            return True

    def cases(self, point: Sequence[int]) -> Disjunction:
        return next(self.disjunctions())

    def disjunctions(self) -> Iterator[Disjunction]:
        raise ModelError("a constraint that can only be called has no linear cases")


SideCondition = Condition | Enforced | AllDifferent | AnyOf | Opaque


def _is_equation(c: LinearConstraint) -> bool:
    return c.relation == "=" and not c.modulus


def _fixes_a_variable(c: LinearConstraint) -> bool:
    return _is_equation(c) and len(c.terms) == 1 and abs(c.terms[0][1]) == 1


def renumbered_terms(terms: Terms, places: Mapping[int, int]) -> Terms:
    return tuple([(places[j], c) for j, c in terms])


def _applies(when: Literals, point: Sequence[int]) -> bool:
    return all(point[j] == value for j, value in when)


def _guarded(when: Literals, alternatives: Disjunction) -> Disjunction:
    """Some Boolean is the first to have another value, or none is and one of the alternatives holds."""
    met = [LinearConstraint(((j, 1),), "=", value) for j, value in when]
    unmet = [[*met[:k], LinearConstraint(((j, 1),), "=", 1 - value)] for k, (j, value) in enumerate(when)]
    return unmet + [[*met, *alternative] for alternative in alternatives]


def _ways_to_fail(constraint: LinearConstraint) -> Disjunction:
    terms, rhs = dict(constraint.terms), constraint.rhs
    if constraint.relation != "=":
        return [[integer_constraint(terms, ">" if constraint.relation == "<=" else "<", rhs)]]
    if constraint.modulus:
        return [[replace(constraint, rhs=rhs + shift)] for shift in range(1, constraint.modulus)]
    return [[integer_constraint(terms, "<", rhs)], [integer_constraint(terms, ">", rhs)]]
