"""A model as plain data: declared variables and constraints with integer coefficients."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from math import gcd
from typing import Literal

from ..geometry.lattice import ceil_div
from ..numerals import Rational, cleared, to_text

Kind = Literal["natural", "integer"]
Relation = Literal["=", "<=", ">="]
Comparison = Literal["=", "<=", ">=", "<", ">"]


@dataclass(frozen=True, slots=True)
class Declaration:
    """A variable's name and range. The bounds are inclusive, and None where there is none."""

    name: str
    kind: Kind
    lower: int | None
    upper: int | None


@dataclass(frozen=True, slots=True)
class LinearConstraint:
    """`terms relation rhs`, or a congruence when there is a `modulus`.

    A term is a variable's position and its nonzero coefficient; positions rise.
    """

    terms: tuple[tuple[int, int], ...]
    relation: Relation
    rhs: int
    modulus: int | None = None

    def text(self, names: Sequence[str]) -> str:
        """Write the constraint as constraint text."""
        left = sum_text((names[position], coefficient) for position, coefficient in self.terms)
        suffix = f" mod {to_text(self.modulus)}" if self.modulus else ""
        return f"{left} {self.relation} {to_text(self.rhs)}{suffix}"


def normalised(
    terms: Mapping[int, Rational], comparison: Comparison, rhs: Rational, modulus: int | None = None
) -> LinearConstraint:
    """Return the constraint with the same integer solutions, no fraction and no strict inequality."""
    positions = sorted(position for position in terms if terms[position])
    *row, bound, period = cleared([*(terms[position] for position in positions), rhs, modulus or 0])
    relation: Relation
    if comparison == "=":
        relation, divisor = "=", gcd(*row, bound, period) or 1
        bound //= divisor
    elif comparison in ("<", "<="):
        relation, divisor = "<=", gcd(*row) or 1
        bound = (bound - (comparison == "<")) // divisor
    else:
        relation, divisor = ">=", gcd(*row) or 1
        bound = ceil_div(bound + (comparison == ">"), divisor)
    scaled = tuple((position, entry // divisor) for position, entry in zip(positions, row, strict=True))
    return LinearConstraint(scaled, relation, bound, period // divisor or None)


def sum_text(terms: Iterable[tuple[str, Rational]], constant: Rational = 0) -> str:
    """Write a sum such as `3*x - y + 1`."""
    parts = [(c, name if c in (1, -1) else f"{to_text(c).lstrip('-')}*{name}") for name, c in terms]
    if constant or not parts:
        parts.append((constant, to_text(constant).lstrip("-")))
    text = "".join(f" {'-' if coefficient < 0 else '+'} {part}" for coefficient, part in parts)
    return ("-" if parts[0][0] < 0 else "") + text[3:]
