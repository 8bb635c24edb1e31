"""What a proof is about, as the verifier reads it."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from slopes_constraints.problem import LinearConstraint

from .cone import IntegerRows, inner, kernel


class Refuted(Exception):
    """Carries the reason, and the witness or None."""


@dataclass(frozen=True, slots=True)
class SlackSystem:
    """The integer points that meet the `equations`, each with its modulus or 0, and make `forms` nonnegative.

    If it is `affine`, the last coordinate multiplies the constants, and is also the last form.
    """

    width: int
    equations: list[tuple[list[int], int]]
    forms: IntegerRows
    affine: bool

    def on_lattice(self, point: list[int]) -> bool:
        return not any(inner(row, point) % m if m else inner(row, point) for row, m in self.equations)

    def slacks(self, point: list[int]) -> list[int]:
        return [inner(form, point) for form in self.forms] if self.affine else point

    def lattice(self) -> IntegerRows:
        """Return a basis of the points that meet the equations. A congruence gets a quotient column."""
        moduli = [i for i, (_, modulus) in enumerate(self.equations) if modulus]
        rows = [[*row, *(m if i == k else 0 for k in moduli)] for i, (row, m) in enumerate(self.equations)]
        return [vector[: self.width] for vector in kernel(rows, self.width + len(moduli))]


def homogenised(width: int, constraints: Iterable[LinearConstraint]) -> SlackSystem:
    """Move the constants into a last coordinate, which is 1 in a solution and 0 in a direction."""
    forms, equations = [], []
    for c in constraints:
        coefficients = dict(c.terms)
        row = [*(coefficients.get(j, 0) for j in range(width)), -c.rhs]
        if c.relation == "=":
            equations.append((row, c.modulus or 0))
        else:
            forms.append(row if c.relation == ">=" else [-entry for entry in row])
    return SlackSystem(width + 1, equations, [*forms, [0] * width + [1]], affine=True)
