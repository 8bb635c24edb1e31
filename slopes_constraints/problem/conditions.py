"""Side conditions, which are linear only piece by piece: holes, `!=`, enforced constraints, all-different
and alternatives.

Each kind can `split` into cases that exclude each other and together say the same. And it names its `breach`
at a point far along a direction: None if it holds there, or else itself or a simpler condition that follows
from it and fails there too.
"""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import ClassVar, NamedTuple

from ..errors import ModelError
from ..geometry import Interval, value_range
from .constraints import Declaration, LinearConstraint, Relation, integer_constraint

Terms = tuple[tuple[int, int], ...]
# Boolean variables by position, each with the value that it must have for a condition to apply.
Literals = tuple[tuple[int, int], ...]


class Case(NamedTuple):
    """Linear rows and simpler conditions that all hold. The others determine the new `helpers`."""

    constraints: tuple[LinearConstraint, ...]
    conditions: tuple[SideCondition, ...] = ()
    helpers: tuple[Declaration, ...] = ()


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
        value = _value(self.terms.items(), point)
        place = bisect_right(self.intervals, value, key=lambda interval: interval[0])
        return not _applies(self.when, point) or (place > 0 and value <= self.intervals[place - 1][1])

    def breach(self, point: Sequence[int], direction: Sequence[int]) -> Condition | None:
        runs_away = _applies(self.when, point) and _value(self.terms.items(), direction)
        return self if runs_away or not self.holds(point) else None

    def split(self, width: int) -> Iterator[Case]:
        middle = len(self.intervals) // 2
        halves = [self.intervals] if self.stride else [self.intervals[:middle], self.intervals[middle:]]
        return _guarded(self.when, (Condition(self.terms, half)._as_case() for half in halves if half))

    def _as_case(self) -> Case:
        low, high = self.intervals[0][0], self.intervals[-1][1]
        return Case(tuple(self.hull_within(low - 1, high + 1)), () if self.is_linear else (self,))

    def _range(self, variables: Sequence[Declaration]) -> Interval:
        """The values that the sum can take. Its variables must have both bounds."""
        box = [(variables[j].lower or 0, variables[j].upper or 0) for j in self.terms]
        return value_range(enumerate(self.terms.values()), box)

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

    def breach(self, point: Sequence[int], direction: Sequence[int]) -> Enforced | None:
        is_met = holds_far(self.constraint, point, direction) != self.is_negated
        return self if _applies(self.when, point) and not is_met else None

    def split(self, width: int) -> Iterator[Case]:
        constraint = self.constraint
        if not self.is_negated:
            return _guarded(self.when, [Case((constraint,))])
        if constraint.modulus:
            return _guarded(self.when, [_other_remainders(constraint, constraint.modulus, width)])
        below = integer_constraint(dict(constraint.terms), "<", constraint.rhs)
        above = integer_constraint(dict(constraint.terms), ">", constraint.rhs)
        return _guarded(self.when, [Case((below,)), Case((above,))])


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

    def breach(self, point: Sequence[int], direction: Sequence[int]) -> Enforced | None:
        if not _applies(self.when, point):
            return None
        # Far along, two sums are equal just if they start alike and change alike.
        owners: dict[tuple[int, int], int] = {}
        for k, ((terms, _), value) in enumerate(zip(self.sums, self._values(point), strict=True)):
            owner = owners.setdefault((value, _value(terms, direction)), k)
            if owner != k:
                return self._apart(owner, k, self.when)
        return None

    def split(self, width: int) -> Iterator[Case]:
        from_first = tuple(self._apart(0, k, ()) for k in range(1, len(self.sums)))
        rest = (AllDifferent(self.sums[1:]),) if len(self.sums) > 2 else ()
        return _guarded(self.when, [Case((), from_first + rest)])

    def _values(self, point: Sequence[int]) -> list[int]:
        return [sum([c * point[j] for j, c in terms], constant) for terms, constant in self.sums]

    def _apart(self, one: int, other: int, when: Literals) -> Enforced:
        difference = dict(self.sums[one][0])
        for j, c in self.sums[other][0]:
            difference[j] = difference.get(j, 0) - c
        equal = integer_constraint(difference, "=", self.sums[other][1] - self.sums[one][1])
        return Enforced(equal, when, is_negated=True)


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

    def breach(self, point: Sequence[int], direction: Sequence[int]) -> AnyOf | None:
        met = (all(holds_far(c, point, direction) for c in alternative) for alternative in self.alternatives)
        return self if _applies(self.when, point) and not any(met) else None

    def split(self, width: int) -> Iterator[Case]:
        return _guarded(self.when, map(Case, self.alternatives) if self.is_exclusive else self._by_first())

    def _by_first(self) -> Iterator[Case]:
        """The first alternative holds; or it fails, at its first constraint that does, and another holds."""
        first = self.alternatives[0]
        others = AnyOf(self.alternatives[1:])
        yield Case(first)
        for k, c in enumerate(first):
            if c.relation == "=":
                yield Case(first[:k], (others, Enforced(c, is_negated=True)))
            else:
                opposite = integer_constraint(dict(c.terms), ">" if c.relation == "<=" else "<", c.rhs)
                yield Case((*first[:k], opposite), (others,))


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

    def breach(self, point: Sequence[int], direction: Sequence[int]) -> Opaque | None:
        return self if any(direction[j] for j in self.scope) or not self.holds(point) else None

    def split(self, width: int) -> Iterator[Case]:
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


def _value(terms: Iterable[tuple[int, int]], point: Sequence[int]) -> int:
    return sum([c * point[j] for j, c in terms])


def holds_far(constraint: LinearConstraint, point: Sequence[int], direction: Sequence[int]) -> bool:
    """Say whether it holds at point + t * direction, for all large t that its modulus divides.

    If it does not, it fails for all those.
    """
    rate = constraint.left_side(direction)
    if not rate or constraint.modulus:
        return constraint.holds(point)
    return all(sign * rate > 0 for sign in constraint.signs)


def _guarded(when: Literals, cases: Iterable[Case]) -> Iterator[Case]:
    """Some Boolean is the first to have another value, or none is and one of the cases holds."""
    met = tuple(LinearConstraint(((j, 1),), "=", value) for j, value in when)
    for k, (j, value) in enumerate(when):
        yield Case((*met[:k], LinearConstraint(((j, 1),), "=", 1 - value)))
    for case in cases:
        yield case._replace(constraints=met + case.constraints)


def _other_remainders(congruence: LinearConstraint, modulus: int, quotient: int) -> Case:
    """Say that it fails, with a variable for the quotient in place of a case for each remainder.

    The quotient is 0 at the origin and grows with each variable, so it changes no minimal solution.
    """
    terms = (*((j, c % modulus) for j, c in congruence.terms if c % modulus), (quotient, -modulus))
    remainder = congruence.rhs % modulus
    above = LinearConstraint(terms, ">=", remainder - modulus + 1)
    below = LinearConstraint(terms, "<=", remainder - 1)
    return Case((above, below), helpers=(Declaration("quotient", "integer", None, None),))
