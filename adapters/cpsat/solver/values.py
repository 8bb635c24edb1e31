"""The values of CP-SAT's variables and expressions at a point."""

from __future__ import annotations

from collections.abc import Sequence
from numbers import Real
from operator import index
from typing import Any

import numpy as np
from ortools.sat.python import cp_model, cp_model_helper

from slopes_constraints.errors import InputError


def value_at(point: Sequence[int], expression: Any) -> int:
    if isinstance(expression, cp_model.IntVar):
        return _of_variable(point, expression.index)
    if not isinstance(expression, cp_model.LinearExpr):
        return index(expression)
    if not expression.is_integer():
        raise InputError(f"{expression!s:.60} has a coefficient that is not whole; use float_value")
    return int(_of_sum(point, cp_model_helper.FlatIntExpr(expression)))


def float_value_at(point: Sequence[int], expression: Any) -> float:
    if not isinstance(expression, cp_model.LinearExpr):
        return float(expression)
    return float(_of_sum(point, cp_model_helper.FlatFloatExpr(expression)))


def truth_at(point: Sequence[int], literal: Any) -> bool:
    if isinstance(literal, cp_model_helper.Literal):
        return truth_of_reference(point, literal.index)
    if not isinstance(literal, Real | np.bool_):
        raise TypeError(f"{literal!s:.60} is not a literal")
    return bool(literal)


def value_of_reference(point: Sequence[int], reference: int) -> int:
    return _of_variable(point, reference) if reference >= 0 else -_of_variable(point, ~reference)


def truth_of_reference(point: Sequence[int], reference: int) -> bool:
    return bool(_of_variable(point, reference)) if reference >= 0 else not _of_variable(point, ~reference)


def _of_sum(point: Sequence[int], flat: Any) -> Any:
    pairs = zip(flat.vars, flat.coeffs, strict=True)
    return flat.offset + sum(c * _of_variable(point, variable.index) for variable, c in pairs)


def _of_variable(point: Sequence[int], position: int) -> int:
    if position >= len(point):
        raise InputError(
            "the variable is not of the model that was solved" if point else "there is no solution"
        )
    return point[position]
