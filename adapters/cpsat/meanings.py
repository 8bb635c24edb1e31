"""What each kind of CP-SAT constraint means, as linear constraints and side conditions on the same variables.

No variable is added, so each solution stays one point.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from math import gcd, prod
from typing import Any, NamedTuple

from slopes_constraints.geometry import Interval, runs_of, value_range
from slopes_constraints.problem import Comparator, LinearConstraint, Literals, integer_constraint
from slopes_constraints.problem.conditions import AllDifferent, AnyOf, Enforced, SideCondition, Within

from .proto import intervals_of
from .tuning import tuning

Meaning = list[LinearConstraint | SideCondition]

# A table is a set of numbers in a mixed radix, if they stay below this.
_LARGEST_RADIX = 2**56


class Unreadable(Exception):
    """Its message completes the name of the kind of constraint."""


class Affine(NamedTuple):
    terms: dict[int, int]
    constant: int = 0

    def plus(self, other: Affine, times: int = 1) -> Affine:
        terms = dict(self.terms)
        for j, c in other.terms.items():
            terms[j] = terms.get(j, 0) + times * c
        return Affine({j: c for j, c in terms.items() if c}, self.constant + times * other.constant)

    def compared(self, comparison: Comparator, value: int, modulus: int | None = None) -> LinearConstraint:
        return integer_constraint(self.terms, comparison, value - self.constant, modulus)

    def within(self, intervals: Iterable[Interval]) -> Within:
        return Within(
            tuple(self.terms.items()),
            [(low - self.constant, high - self.constant) for low, high in intervals],
        )

    def ends(self, box: Sequence[Interval]) -> Interval:
        low, high = value_range(self.terms.items(), box)
        return low + self.constant, high + self.constant


def sum_of(references: Iterable[int], coefficients: Iterable[int], constant: int = 0) -> Affine:
    """A negative reference stands for a variable's opposite."""
    terms: dict[int, int] = {}
    for reference, c in zip(references, coefficients, strict=True):
        j, sign = (reference, 1) if reference >= 0 else (~reference, -1)
        terms[j] = terms.get(j, 0) + sign * c
    return Affine({j: c for j, c in terms.items() if c}, constant)


def true_literals(literals: Iterable[int]) -> Affine:
    """Return how many are true. The literal ~j stands for 1 - x[j]."""
    listed = list(literals)
    return sum_of(listed, [1] * len(listed), sum(literal < 0 for literal in listed))


def meaning_of(constraint: Any, box: Sequence[Interval]) -> Meaning:
    """Raise `Unreadable` for any other kind. `box` has the variables' outer bounds."""
    kind, literals = constraint.WhichOneof("constraint"), list(constraint.enforcement_literal)
    if kind in ("bool_or", "bool_and"):  # An enforced clause is a longer clause.
        own, unless = list(getattr(constraint, kind).literals), [~literal for literal in literals]
        clauses = [own] if kind == "bool_or" else [[literal] for literal in own]
        return [true_literals(clause + unless).compared(">=", 1) for clause in clauses]
    if kind not in _READERS:
        raise Unreadable
    parts = _READERS[kind](getattr(constraint, kind), box)
    when: Literals = tuple(dict.fromkeys((j, 1) if j >= 0 else (~j, 0) for j in literals))
    if len(dict(when)) < len(when):
        return []
    return [_enforced(part, when) for part in parts] if when else parts


def _enforced(part: LinearConstraint | SideCondition, when: Literals) -> SideCondition:
    if isinstance(part, LinearConstraint):
        return Enforced(part, when)
    return part.guarded(when)


def _expression(proto: Any) -> Affine:
    return sum_of(proto.vars, proto.coeffs, proto.offset)


def _variable(reference: int) -> Affine:
    return sum_of([reference], [1])


def _linear(proto: Any, _: object) -> Meaning:
    return [sum_of(proto.vars, proto.coeffs).within(intervals_of(proto.domain))]


def _all_different(proto: Any, _: object) -> Meaning:
    sums = tuple((tuple(sorted(each.terms.items())), each.constant) for each in map(_expression, proto.exprs))
    return [AllDifferent(sums)] if len(sums) > 1 else []


def _maximum(proto: Any, _: object) -> Meaning:
    """A minimum and an absolute value are stored as this too."""
    excesses = [_expression(proto.target).plus(_expression(each), -1) for each in proto.exprs]
    # An equation propagates holes too, but makes two cases of its failing.
    reached = AnyOf(tuple((each.compared("=" if len(excesses) < 4 else "<=", 0),) for each in excesses))
    return [*(excess.compared(">=", 0) for excess in excesses), reached]


def _operands(proto: Any, box: Sequence[Interval]) -> tuple[Affine, Affine, int]:
    dividend, divisor = map(_expression, proto.exprs)
    low, high = divisor.ends(box)
    if low != high or not low:
        raise Unreadable(" by a variable" if low != high else " by zero")
    return _expression(proto.target), dividend, low


def _toward_zero(dividend: Affine, remainder: Affine, divisor: int, box: Sequence[Interval]) -> Meaning:
    """The remainder is smaller than the divisor, and has the sign of the dividend."""
    low, high = dividend.ends(box)
    least = 1 - divisor if low < 0 else 0
    most = divisor - 1 if high > 0 else 0
    signs = tuple((dividend.compared(side, 0), remainder.compared(side, 0)) for side in _SIDES)
    sizes: Meaning = [remainder.compared(">=", least), remainder.compared("<=", most)]
    return [*sizes, AnyOf(signs)] if low < 0 < high else sizes


def _division(proto: Any, box: Sequence[Interval]) -> Meaning:
    quotient, dividend, divisor = _operands(proto, box)
    return _toward_zero(dividend, dividend.plus(quotient, -divisor), abs(divisor), box)


def _modulo(proto: Any, box: Sequence[Interval]) -> Meaning:
    remainder, dividend, divisor = _operands(proto, box)
    congruence = dividend.plus(remainder, -1).compared("=", 0, abs(divisor))
    return [congruence, *_toward_zero(dividend, remainder, abs(divisor), box)]


def _element(proto: Any, _: object) -> Meaning:
    if proto.exprs or proto.HasField("linear_index"):
        index, target, entries = (
            _expression(proto.linear_index),
            _expression(proto.linear_target),
            map(_expression, proto.exprs),
        )
    else:
        index, target, entries = _variable(proto.index), _variable(proto.target), map(_variable, proto.vars)
    rows = tuple(
        (index.compared("=", k), target.plus(each, -1).compared("=", 0)) for k, each in enumerate(entries)
    )
    return [index.compared(">=", 0), index.compared("<", len(rows)), _any_row(rows)]


def _table(proto: Any, box: Sequence[Interval]) -> Meaning:
    columns = [*map(_expression, proto.exprs)] or [*map(_variable, proto.vars)]
    if not columns:
        return []
    ends, values = [column.ends(box) for column in columns], list(proto.values)
    listed = (tuple(values[k : k + len(columns)]) for k in range(0, len(values), len(columns)))
    rows = [
        row for row in dict.fromkeys(listed) if all(a <= x <= b for x, (a, b) in zip(row, ends, strict=True))
    ]
    size = prod(high - low + 1 for low, high in ends)
    if size <= (_LARGEST_RADIX if proto.negated else tuning.small_table):
        return [_in_radix(columns, ends, rows, proto.negated)]
    if proto.negated:
        unequal = (zip(columns, row, strict=True) for row in rows)
        return [
            AnyOf(tuple((c.compared(side, x),) for c, x in pairs for side in _STRICT)) for pairs in unequal
        ]
    return [_any_row(tuple(c.compared("=", x) for c, x in zip(columns, row, strict=True)) for row in rows)]


def _any_row(rows: Iterable[tuple[LinearConstraint, ...]]) -> AnyOf:
    """Drop the rows with an equation that no integers solve, so that the others have the same left sides."""
    return AnyOf(
        tuple(row for row in rows if all(gcd(*(a for _, a in c.terms)) == 1 or not c.rhs for c in row))
    )


def _in_radix(
    columns: list[Affine], ends: list[Interval], rows: list[tuple[int, ...]], is_negated: bool
) -> Within:
    number, numbers, size = Affine({}), [0] * len(rows), 1
    for k, (column, (low, high)) in enumerate(zip(columns, ends, strict=True)):
        number = number.plus(column.plus(Affine({}, -low)), size)
        numbers = [each + size * (row[k] - low) for each, row in zip(numbers, rows, strict=True)]
        size *= high - low + 1
    if not is_negated:
        return number.within(runs_of(sorted(numbers)))
    return number.within((a + 1, b - 1) for a, b in pairwise([-1, *sorted(numbers), size]) if b - a > 1)


_SIDES: tuple[Comparator, ...] = (">=", "<=")
_STRICT: tuple[Comparator, ...] = ("<", ">")
_READERS: dict[str, Callable[[Any, Sequence[Interval]], Meaning]] = {
    "linear": _linear,
    "at_most_one": lambda proto, _: [true_literals(proto.literals).compared("<=", 1)],
    "exactly_one": lambda proto, _: [true_literals(proto.literals).compared("=", 1)],
    "bool_xor": lambda proto, _: [true_literals(proto.literals).compared("=", 1, 2)],
    "all_diff": _all_different,
    "lin_max": _maximum,
    "int_div": _division,
    "int_mod": _modulo,
    "element": _element,
    "table": _table,
}
