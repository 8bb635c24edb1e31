"""A model as plain data: declared variables and constraints with integer coefficients."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from math import gcd
from typing import Literal

from ..geometry import Ends, Terms, ceil_div, value_at
from ..numerals import Rational, clear_denominators, record_text, to_text

Kind = Literal["natural", "integer"]
Relation = Literal["=", "<=", ">="]
Comparator = Literal["=", "<=", ">=", "<", ">"]
# Boolean variables by position, each with the value that it must have for something to apply.
Literals = tuple[tuple[int, int], ...]

_SIGNS = {"=": (1, -1), "<=": (-1,), ">=": (1,)}


@dataclass(frozen=True, slots=True)
class Declaration:
    """A variable's name and range. The bounds are inclusive, and None where there is none."""

    name: str
    kind: Kind
    lower: int | None
    upper: int | None

    __repr__ = record_text


@dataclass(frozen=True, slots=True)
class LinearConstraint:
    """`terms relation rhs`, or a congruence when there is a `modulus`.

    A term is a variable's position and its nonzero coefficient; positions rise.
    """

    terms: Terms
    relation: Relation
    rhs: int
    modulus: int | None = None

    __repr__ = record_text

    @property
    def signs(self) -> tuple[int, ...]:
        """The signs s for which s * (left side - rhs) must be nonnegative, if there is no modulus."""
        return _SIGNS[self.relation]

    @property
    def positions(self) -> list[int]:
        """The positions of its variables."""
        return [position for position, _ in self.terms]

    def left_side(self, point: Sequence[int]) -> int:
        """Return the sum of the terms at a point, which has a value for every position.

        >>> row = LinearConstraint(((0, 2), (2, -1)), "<=", 5)
        >>> row.left_side([3, 9, 2])
        4
        """
        return value_at(self.terms, point)

    def slack(self, point: Sequence[int]) -> int:
        """Return by how much a point meets an inequality. It is negative if the point breaks it.

        >>> row = LinearConstraint(((0, 2), (2, -1)), "<=", 5)
        >>> row.slack([3, 9, 2])
        1
        """
        return self.signs[0] * (self.left_side(point) - self.rhs)

    def holds(self, point: Sequence[int]) -> bool:
        """Say whether a point meets the constraint.

        >>> row = LinearConstraint(((0, 2), (2, -1)), "<=", 5)
        >>> row.holds([3, 9, 2])
        True
        """
        slack = self.slack(point)
        if self.modulus:
            return slack % self.modulus == 0
        return slack == 0 if self.relation == "=" else slack >= 0

    def dense(self, width: int) -> list[int]:
        """Return a coefficient for each of `width` positions.

        >>> row = LinearConstraint(((0, 2), (2, -1)), "<=", 5)
        >>> row.dense(4)
        [2, 0, -1, 0]
        """
        row = [0] * width
        for position, coefficient in self.terms:
            row[position] = coefficient
        return row

    def text(self, names: Sequence[str]) -> str:
        """Write the constraint as constraint text, given the name of each position.

        >>> row = LinearConstraint(((0, 2), (2, -1)), "<=", 5)
        >>> row.text(["x", "y", "z"])
        '2*x - z <= 5'
        """
        left = sum_text((names[position], coefficient) for position, coefficient in self.terms)
        suffix = f" mod {to_text(self.modulus)}" if self.modulus else ""
        return f"{left} {self.relation} {to_text(self.rhs)}{suffix}"


def integer_constraint(
    terms: Mapping[int, Rational], comparison: Comparator, rhs: Rational, modulus: int | None = None
) -> LinearConstraint:
    """Return the constraint with the same integer solutions, no fraction and no strict inequality."""
    positions = sorted(filter(terms.__getitem__, terms))
    *row, bound, period = clear_denominators([*map(terms.__getitem__, positions), rhs, modulus or 0])
    relation: Relation
    if comparison == "=":
        relation = "="
        divisor = gcd(*row, bound, period) or 1
        bound //= divisor
    elif comparison in ("<", "<="):
        relation = "<="
        divisor = gcd(*row) or 1
        bound = (bound - (comparison == "<")) // divisor
    else:
        relation = ">="
        divisor = gcd(*row) or 1
        bound = ceil_div(bound + (comparison == ">"), divisor)
    scaled = tuple(zip(positions, row if divisor == 1 else [entry // divisor for entry in row], strict=True))
    return LinearConstraint(scaled, relation, bound, period // divisor or None)


def is_equation(constraint: LinearConstraint) -> bool:
    return constraint.relation == "=" and not constraint.modulus


def allowed_values(constraint: LinearConstraint, is_negated: bool = False) -> list[Ends]:
    """Return the rising intervals where its left side meets it, or else fails it. It ignores a modulus."""
    rhs = constraint.rhs
    low = None if constraint.relation == "<=" else rhs
    high = None if constraint.relation == ">=" else rhs
    if not is_negated:
        return [(low, high)]
    below: list[Ends] = [] if low is None else [(None, rhs - 1)]
    return below if high is None else [*below, (rhs + 1, None)]


def holds_far(constraint: LinearConstraint, point: Sequence[int], direction: Sequence[int]) -> bool:
    """Say whether it holds at point + t * direction, for all large t that its modulus divides.

    If it does not, it fails for all those.
    """
    rate = constraint.left_side(direction)
    if not rate or constraint.modulus:
        return constraint.holds(point)
    return all(sign * rate > 0 for sign in constraint.signs)


def renumbered_terms(terms: Terms, places: Mapping[int, int]) -> Terms:
    return tuple([(places[j], c) for j, c in terms])


def renumbered_row(old: LinearConstraint, places: Mapping[int, int]) -> LinearConstraint:
    return LinearConstraint(renumbered_terms(old.terms, places), old.relation, old.rhs, old.modulus)


def sum_text(terms: Iterable[tuple[str, Rational]], constant: Rational = 0) -> str:
    """Write a sum such as `3*x - y + 1`."""
    parts = [(c, name if c in (1, -1) else f"{to_text(c).lstrip('-')}*{name}") for name, c in terms]
    if constant or not parts:
        parts.append((constant, to_text(constant).lstrip("-")))
    text = "".join(f" {'-' if coefficient < 0 else '+'} {part}" for coefficient, part in parts)
    return ("-" if parts[0][0] < 0 else "") + text[3:]
