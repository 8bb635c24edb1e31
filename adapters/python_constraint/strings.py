"""python-constraint2's string constraints. They are Python expressions, and its own parser misreads some."""

from __future__ import annotations

import ast
from collections.abc import Collection, Iterator, Mapping
from itertools import pairwise
from typing import Any

from constraint import FunctionConstraint

from slopes_constraints.errors import InputError
from slopes_constraints.model import Constraint, Expression, Variable

_COMPARISONS = {ast.Eq: "__eq__", ast.LtE: "__le__", ast.GtE: "__ge__", ast.Lt: "__lt__", ast.Gt: "__gt__"}


def conjuncts(text: str) -> Iterator[ast.expr]:
    """Yield the parts that must all hold, with a chain of comparisons taken apart."""
    try:
        pending = [ast.parse(text.strip(), mode="eval").body]
    except (SyntaxError, ValueError, RecursionError) as error:
        raise InputError(f"the constraint {text!r:.80} is not a Python expression: {error}") from None
    while pending:
        node = pending.pop()
        if isinstance(node, ast.BoolOp) and isinstance(node.op, ast.And):
            pending += reversed(node.values)
        elif isinstance(node, ast.Compare):
            for operator, (left, right) in zip(
                node.ops, pairwise([node.left, *node.comparators]), strict=True
            ):
                yield ast.Compare(left, [operator], [right])
        else:
            yield node


def linear(node: ast.expr, integers: Mapping[Any, Variable]) -> Constraint | None:
    """Return the constraint, if the node compares integer sums of these variables."""
    if not isinstance(node, ast.Compare) or type(node.ops[0]) not in _COMPARISONS:
        return None
    left, right = node.left, node.comparators[0]
    try:
        if isinstance(left, ast.BinOp) and isinstance(left.op, ast.Mod) and isinstance(node.ops[0], ast.Eq):
            modulus, remainder = _value(left.right, {}), _value(right, {})
            return _sum(left.left, integers) % modulus == remainder if 0 <= remainder < modulus else None
        compared: Constraint = getattr(_sum(left, integers), _COMPARISONS[type(node.ops[0])])(
            _value(right, integers)
        )
    except (ValueError, KeyError, RecursionError):
        return None
    return compared


def _sum(node: ast.expr, integers: Mapping[Any, Variable]) -> Expression:
    total: Expression = Expression(()) + _value(node, integers)
    return total


def _value(node: ast.expr, integers: Mapping[Any, Variable]) -> Any:
    """Evaluate to an integer or a linear expression. Anything else raises ValueError or KeyError."""
    match node:
        case ast.Constant(value=int(value)):
            return value
        case ast.Name(id=name):
            return integers[name]
        case ast.UnaryOp(op=ast.USub() | ast.UAdd() as sign, operand=operand):
            return _value(operand, integers) * (-1 if isinstance(sign, ast.USub) else 1)
        case ast.BinOp(left=left, op=ast.Add() | ast.Sub() as sign, right=right):
            return _value(left, integers) + _value(right, integers) * (-1 if isinstance(sign, ast.Sub) else 1)
        case ast.BinOp(left=left, op=ast.Mult(), right=right):
            return _value(left, integers) * _value(right, integers)
        case ast.BinOp(left=left, op=ast.Pow(), right=right) if (exponent := _value(right, {})) >= 0:
            return _value(left, {}) ** exponent
    raise ValueError("not linear")


def as_function(text: str, variables: Collection[Any]) -> tuple[Any, list[str]]:
    """Return a constraint that runs the string as Python, as the library itself would, and its variables."""
    names = (node.id for node in ast.walk(ast.parse(text.strip(), mode="eval")) if isinstance(node, ast.Name))
    scope = [name for name in dict.fromkeys(names) if name in variables]
    return FunctionConstraint(eval(f"lambda {', '.join(scope)}: ({text}\n)", {})), scope
