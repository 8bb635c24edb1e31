"""Points, objectives and bounds as users give them: in declared order, or by name."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from ..errors import InputError
from ..numerals import Rational, exact_number
from ..problem import Declaration
from .declaring import checked_declaration
from .expressions import Expression, Variable, linear_terms

_REQUIRED = object()


def in_declared_order(values: Any, names: Sequence[str], what: str, default: object = _REQUIRED) -> list[Any]:
    if hasattr(values, "to_dict") and any(isinstance(label, str | Variable) for label in values.to_dict()):
        values = values.to_dict()  # a pandas Series with names
    if isinstance(values, Mapping):
        named = {key.name if isinstance(key, Variable) else key: value for key, value in values.items()}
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
    if isinstance(objective, Expression):
        objective, constant = linear_terms(objective)
    weights = in_declared_order(objective, names, "the objective", 0)
    return [
        exact_number(w, f"the weight of {name}") for name, w in zip(names, weights, strict=True)
    ], constant


def within(variables: Sequence[Declaration], lower: Any, upper: Any) -> tuple[Declaration, ...]:
    """Narrow the variables' ranges. A bound is one value for all, one for each, or some by name."""
    names = [variable.name for variable in variables]
    lowers, uppers = (
        in_declared_order(bound, names, what, None) if _is_vector(bound) else [bound] * len(names)
        for bound, what in ((lower, "lower"), (upper, "upper"))
    )
    narrowed = []
    for old, low, high in zip(variables, lowers, uppers, strict=True):
        new = checked_declaration(old.name, "integer", low, high)
        least = max((b for b in (old.lower, new.lower) if b is not None), default=None)
        most = min((b for b in (old.upper, new.upper) if b is not None), default=None)
        narrowed.append(replace(old, lower=least, upper=most))
    return tuple(narrowed)
