"""What `Model.add` takes: comparisons, all-different, and either under a condition."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NoReturn

import numpy as np

from ..errors import ModelError
from ..numerals import Rational, to_text
from ..problem import sum_text
from ..problem.text import Test

TRUTH_ADVICE = (
    "a constraint is neither true nor false. Write 0 <= x <= 5 as model.add(0 <= x, x <= 5), "
    "pass constraints separately instead of joining them with 'and', "
    "and use 'x is y' to ask whether two variables are the same"
)

# The keys are variables, which are built on this file.
VariableTerms = Mapping[Any, Rational]


class Statement:
    """What all kinds of constraint share."""

    __slots__ = ()

    def only_if(self, *literals: object) -> Conditional:
        """Require the constraint only where all the literals are true. Elsewhere it may hold or fail.

        Args:
            literals: Boolean variables, their negations `~b`, True or False, or sequences of these.

        Returns:
            A constraint for `Model.add`.

        Raises:
            ModelError: A literal is anything else.

        >>> import slopes_constraints as sc
        >>> model = sc.Model()
        >>> x, on = model.natural("x", upper=9), model.boolean("on")
        >>> (x == 0).only_if(~on)
        x = 0 if not on
        """
        when = list(_read_literals(literals))
        return Conditional(() if None in when else (self,), tuple(pair for pair in when if pair))

    def __bool__(self) -> NoReturn:
        raise ModelError(TRUTH_ADVICE)

    def __and__(self, other: object) -> NoReturn:
        raise ModelError(
            "constraints are not joined with & or |; add each that must hold, "
            "and state a choice as a.only_if(b) and c.only_if(~b) with a Boolean b"
        )

    __or__ = __and__


def _read_literals(items: Iterable[object]) -> Iterator[tuple[Any, int] | None]:
    """Yield each variable with the value that it must have, and None for False."""
    for item in items:
        if isinstance(item, bool | np.bool_):
            if not item:
                yield None
        elif hasattr(item, "_as_literal"):
            yield item._as_literal()
        elif isinstance(item, Iterable) and not isinstance(item, str | bytes | Mapping):
            yield from _read_literals(item)
        else:
            raise ModelError(f"only_if takes Boolean variables and their negations, not {item!r:.60}")


def _sum_text(terms: VariableTerms, constant: Rational = 0) -> str:
    return sum_text(((variable.name, c) for variable, c in terms.items()), constant)


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Constraint(Statement):
    """The result of comparing expressions. It has no effect until it is passed to `Model.add`.

    >>> import slopes_constraints as sc
    >>> x = sc.Model().naturals("x", 2)
    >>> x[0] + 1 <= 2 * x[1]
    x[0] - 2*x[1] <= -1
    """

    _terms: VariableTerms
    _comparison: Test
    _rhs: Rational
    _modulus: int | None = None

    def __repr__(self) -> str:
        suffix = f" mod {to_text(self._modulus)}" if self._modulus else ""
        return f"{_sum_text(self._terms)} {self._comparison} {to_text(self._rhs)}{suffix}"


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Distinct(Statement):
    """What `all_different` returns. Each sum is its terms and its constant."""

    _sums: tuple[tuple[VariableTerms, Rational], ...]

    def __repr__(self) -> str:
        return f"all_different({', '.join(_sum_text(*each) for each in self._sums)})"


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Conditional(Statement):
    """What `only_if` returns. The constraints hold if each of the Booleans has the value beside it."""

    _constraints: tuple[object, ...]
    _when: tuple[tuple[Any, int], ...]

    def __repr__(self) -> str:
        literals = (variable.name if value else f"not {variable.name}" for variable, value in self._when)
        condition = " and ".join(literals)
        suffix = f" if {condition}" if condition else ""
        return "; ".join(f"{constraint!r}{suffix}" for constraint in self._constraints) or "0 = 0"


class ConstraintVector(Statement, tuple[Constraint, ...]):
    """One constraint for each entry. Unlike a plain tuple it refuses `0 <= x <= 5`."""

    __slots__ = ()
