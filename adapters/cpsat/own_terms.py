"""Puts a Model's variables, expressions and comparisons where a caller gave CP-SAT's."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import wraps
from typing import Any

import numpy as np
from ortools.sat.python import cp_model, cp_model_helper

from slopes_constraints.errors import InputError
from slopes_constraints.geometry import Interval
from slopes_constraints.model import any_of

from .proto import intervals_of, range_of


def in_own_terms(value: Any, cp: Any, variables: Sequence[Any]) -> Any:
    """`variables` stand for those of `cp`, which is None if it is no longer known."""

    def own(item: Any) -> Any:
        if isinstance(item, cp_model.IntVar):
            return own_variable(item)
        if isinstance(item, cp_model.LinearExpr):
            return own_sum(item)
        if isinstance(item, cp_model.BoundedLinearExpression):
            return _within(own_total(item), intervals_of(item.bounds.flattened_intervals()))
        if isinstance(item, Mapping):
            return {own(key): entry for key, entry in item.items()} if _has_theirs(list(item)) else item
        if isinstance(item, Iterator):
            item = list(item)
        return [own(entry) for entry in item] if _has_theirs(item) else item

    def own_variable(variable: Any) -> Any:
        if cp is None:
            raise InputError("a stored model does not know its CpModel; give the variable's name")
        range_of(cp, variable)
        if variable.index >= len(variables):
            raise InputError(f"the variable {variable.name or variable.index} is newer than this model")
        return variables[variable.index]

    def own_sum(expression: Any) -> Any:
        flatten = cp_model_helper.FlatIntExpr if expression.is_integer() else cp_model_helper.FlatFloatExpr
        return own_total(flatten(expression))

    def own_total(flat: Any) -> Any:
        terms = (c * own_variable(variable) for variable, c in zip(flat.vars, flat.coeffs, strict=True))
        return sum(terms, 0 * variables[0] + flat.offset)

    return own(value)


def _within(total: Any, intervals: list[Interval]) -> Any:
    alternatives = []
    for low, high in intervals:
        below = [] if low == cp_model.INT_MIN else [total >= low]
        above = [] if high == cp_model.INT_MAX else [total <= high]
        alternatives.append([total == low] if low == high else below + above)
    if len(alternatives) < 2:
        return alternatives[0] if alternatives else False
    return any_of(*alternatives)


def _has_theirs(item: Any) -> bool:
    if isinstance(item, cp_model.LinearExpr | cp_model.BoundedLinearExpression):
        return True
    is_series = hasattr(item, "to_dict") and getattr(item, "ndim", 0) == 1
    is_array = isinstance(item, np.ndarray) and item.ndim > 0
    return (isinstance(item, list | tuple) or is_series or is_array) and any(map(_has_theirs, item))


def translating(method: Callable[..., Any]) -> Callable[..., Any]:
    """Wrap a method of a model that has `_in_own_terms`."""

    @wraps(method)
    def translated(model: Any, *arguments: Any, **options: Any) -> Any:
        own = model._in_own_terms
        return method(model, *map(own, arguments), **{name: own(value) for name, value in options.items()})

    return translated
