"""What `Model.add` takes: comparisons, conditions on sums, alternatives, and any of them under Booleans."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NoReturn

import numpy as np

from ..errors import ModelError
from ..geometry import Interval
from ..numerals import Rational, to_text
from ..problem import sum_text
from ..problem.conditions import AllDifferent, OnSums, Sum, variable_sum
from ..problem.text import Test

TRUTH_ADVICE = (
    "a constraint is neither true nor false. Write 0 <= x <= 5 as model.add(0 <= x, x <= 5), "
    "pass constraints separately instead of joining them with 'and', "
    "use sc.any_of, sc.maximum and sc.minimum for 'or', max and min, "
    "and use 'x is y' to ask whether two variables are the same"
)

# The keys are variables and then calls, which are built on this file.
VariableTerms = dict[Any, Rational]
# Terms and a constant.
Linear = tuple[VariableTerms, Rational]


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
            "and state a choice as sc.any_of(a, b)"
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
class Related(Statement):
    """A condition of some kind on sums. `_fields` are those of the kind after its `sums` and `when`."""

    _sums: tuple[Linear, ...]
    _kind: type[OnSums]
    _fields: tuple[Any, ...] = ()

    def _on(self, sums: Iterable[Sum]) -> OnSums:
        return self._kind(tuple(sums), (), *self._fields)

    def __repr__(self) -> str:
        texts = [_sum_text(*each) for each in self._sums]
        return self._on(map(variable_sum, range(len(texts)))).own_text(texts)


class Distinct(Related):
    """What `all_different` returned in a stored pickle, which has only its sums."""

    __slots__ = ()

    def __setstate__(self, state: list[Any]) -> None:
        super().__init__(state[0], AllDifferent)


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Confined(Statement):
    """The sum lies in one of the ranges. Only text states it."""

    _sum: Linear
    _ranges: tuple[Interval, ...]


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Alternatives(Statement):
    """What `any_of` returns. All the statements of at least one option hold."""

    _options: tuple[tuple[Statement, ...], ...]

    def __repr__(self) -> str:
        listed = (", ".join(map(repr, option)) or "0 = 0" for option in self._options)
        return f"any_of({', '.join(f'{{{text}}}' for text in listed)})"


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
