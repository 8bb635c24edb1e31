"""The answer to a model."""

from __future__ import annotations

from dataclasses import dataclass
from typing import ClassVar

from .arrays import Matrix
from .system import Declaration, LinearConstraint


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class SolutionSet:
    """Every solution is a row of `particular`, plus a natural combination of the rows of `basis`, plus an
    integer combination of the rows of `free`; and every such sum is a solution. No row is redundant.

    Each array has sorted rows and one column for each variable. It is int64, or of dtype object when an
    entry does not fit. An infeasible model has no row in any of them.
    """

    particular: Matrix
    basis: Matrix
    free: Matrix
    declarations: tuple[Declaration, ...]
    constraints: tuple[LinearConstraint, ...]

    complete: ClassVar[bool] = True

    @property
    def variables(self) -> tuple[str, ...]:
        """The names of the columns."""
        return tuple(declaration.name for declaration in self.declarations)

    def __repr__(self) -> str:
        names = ", ".join(self.variables[:8]) + (", ..." if len(self.declarations) > 8 else "")
        sizes = f"{len(self.particular)} particular, {len(self.basis)} basis, {len(self.free)} free"
        return f"<SolutionSet over ({names}): {sizes if len(self.particular) else 'no solutions'}>"


@dataclass(frozen=True, slots=True, eq=False)
class IncompleteSolutions:
    """What a stopped run had found. Sums of these rows are solutions, but other solutions may be missing."""

    variables: tuple[str, ...]
    particular: Matrix
    basis: Matrix
    free: Matrix

    complete: ClassVar[bool] = False
