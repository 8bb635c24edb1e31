"""Reads the points, objectives and bounds that users pass to a question: in declared order, or by name."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence, Set
from fractions import Fraction
from typing import Any

import numpy as np

from ..errors import InputError
from ..numerals import Rational, exact_number, stated_number
from .declaring import checked_declaration
from .problem import Problem
from .text import is_sympy, read_sum, sympy_sum_text

_REQUIRED = object()


class Symbolic:
    """What the layers below `model` know of its expressions."""

    __slots__ = ()

    def _by_name(self) -> tuple[dict[str, Rational], Rational]:
        """Return the coefficient of each variable's name, and the constant."""
        raise NotImplementedError

    def _as_key(self) -> object:
        """Return what it stands for as the key of a mapping. A variable stands for its name."""
        return self


def in_declared_order(values: Any, names: Sequence[str], what: str, default: object = _REQUIRED) -> list[Any]:
    """Return a value for each name. With a `default`, a mapping may leave names out."""
    if hasattr(values, "to_dict") and any(isinstance(label, str | Symbolic) for label in values.to_dict()):
        values = values.to_dict()  # a pandas Series with names
    if isinstance(values, Mapping):
        named = {key._as_key() if isinstance(key, Symbolic) else key: value for key, value in values.items()}
        if unknown := named.keys() - set(names):
            raise InputError(f"{what} names {min(map(repr, unknown)):.60}, which is not a variable")
        if default is _REQUIRED and len(named) < len(names):
            raise InputError(f"{what} has no value for {next(name for name in names if name not in named)}")
        return [named.get(name, default) for name in names]
    if isinstance(values, str | bytes | Set) or not _is_vector(values):
        raise InputError(f"{what} is {values!r:.60}; give a value for each variable, in order or by name")
    listed = list(values)
    if len(listed) != len(names):
        raise InputError(f"{what} has {len(listed)} entries, but there are {len(names)} variables")
    return listed


def _is_vector(values: object) -> bool:
    return isinstance(values, Iterable) and not (isinstance(values, np.ndarray) and values.ndim == 0)


def read_point(point: Any, names: Sequence[str]) -> list[Rational]:
    values = in_declared_order(point, names, "the point")
    values = [Fraction(float(v)) if isinstance(v, float | np.floating) and v % 1 > 0 else v for v in values]
    return [exact_number(value, f"the value of {name}") for name, value in zip(names, values, strict=True)]


def read_objective(objective: Any, names: Sequence[str]) -> tuple[list[Rational], Rational]:
    constant: Rational = 0
    if is_sympy(objective):
        objective = sympy_sum_text(objective)
    if isinstance(objective, str):
        stated = read_sum(objective, set(names))
        objective, constant = stated.terms, stated.constant
    elif isinstance(objective, Symbolic):
        objective, constant = objective._by_name()
    weights = in_declared_order(objective, names, "the objective", 0)
    return [
        stated_number(w, f"the weight of {name}") for name, w in zip(names, weights, strict=True)
    ], constant


def read_positions(chosen: Any, names: Sequence[str]) -> list[int]:
    """Take variables or their names, alone or in sequences, and return their positions in that order."""
    places = {name: j for j, name in enumerate(names)}

    def positions(item: Any) -> list[int]:
        key: Any = item._as_key() if isinstance(item, Symbolic) else item
        if isinstance(key, str):
            # The name of a vector or an array stands for its entries.
            found = (
                [places[key]] if key in places else [j for n, j in places.items() if n.startswith(f"{key}[")]
            )
            if found:
                return found
        elif _is_vector(key) and not isinstance(key, bytes | Set):
            return [j for entry in key for j in positions(entry)]
        raise InputError(f"on names {key!r:.60}, which is not a variable; give variables or names in order")

    return positions(chosen)


def narrowed_by_user(problem: Problem, lower: Any, upper: Any) -> Problem:
    """Narrow the variables' ranges. A bound is one value for all, one for each, or some by name."""
    names = problem.names
    lowers, uppers = (
        in_declared_order(bound, names, what, None) if _is_vector(bound) else [bound] * len(names)
        for bound, what in ((lower, "lower"), (upper, "upper"))
    )
    given = [
        checked_declaration(name, "integer", low, high)
        for name, low, high in zip(names, lowers, uppers, strict=True)
    ]
    return problem.with_bounds((v.lower for v in given), (v.upper for v in given))
