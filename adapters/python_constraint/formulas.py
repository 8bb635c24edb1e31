"""Expressions as *formulas*, which the native code evaluates. `native/_core.pyi` describes their form.

A formula only saves a call. Wherever it might differ from Python, the rule's own test is asked.
"""

from __future__ import annotations

import ast
from collections.abc import Container, Sequence
from typing import Any

from slopes_constraints.native import core
from slopes_constraints.problem import LinearConstraint

Formula = int | tuple[Any, ...]

_CODES = core.FORMULA_CODES
_CONSTANT = _CODES["constant"]
_WORDS = {
    ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.FloorDiv: "//", ast.Mod: "%", ast.Pow: "**",
    ast.LShift: "<<", ast.RShift: ">>", ast.BitAnd: "&", ast.BitOr: "|", ast.BitXor: "^",
    ast.Eq: "==", ast.NotEq: "!=", ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">=",
    ast.And: "and", ast.Or: "or", ast.Not: "not", ast.USub: "negate",
}  # fmt: skip
_OPERATORS: dict[type, int] = {kind: _CODES[word] for kind, word in _WORDS.items()}
_RELATIONS = {"=": _CODES["=="], "<=": _CODES["<="], ">=": _CODES[">="]}
_DISPLAYS = (ast.Tuple, ast.List, ast.Set)

UNEQUAL: Formula = (_CODES["!="], 0, 1)


def formula_of(node: ast.expr, variables: Container[str]) -> tuple[Formula, list[str]] | None:
    """Return it with the variable at each of its places, or None if the expression has another form."""
    reader = _Reader(variables)
    try:
        return reader.read(node), list(reader.places)
    except (KeyError, RecursionError):
        return None


def formula_of_rows(rows: Sequence[LinearConstraint]) -> Formula:
    """It is right for integers only."""
    return _joined(_CODES["and"], [(_CONSTANT, True), *map(_of_row, rows)])


def formula_of_product(places: int, relation: str, bound: object) -> Formula:
    """Without a bound, the last place is one. Nothing is rounded."""
    factors = range(places - 1 if bound is None else places)
    product = _joined(_CODES["*"], [(_CONSTANT, 1), *factors])
    return _RELATIONS[relation], product, places - 1 if bound is None else (_CONSTANT, bound)


def _of_row(row: LinearConstraint) -> Formula:
    terms = [j if c == 1 else (_CODES["*"], (_CONSTANT, c), j) for j, c in row.terms]
    excess = _joined(_CODES["+"], [(_CONSTANT, -row.rhs), *terms])
    if row.modulus:
        return _CODES["not"], (_CODES["%"], excess, (_CONSTANT, row.modulus))
    return _RELATIONS[row.relation], excess, (_CONSTANT, 0)


def _joined(code: int, operands: Sequence[Formula]) -> Formula:
    formula = operands[0]
    for operand in operands[1:]:
        formula = (code, formula, operand)
    return formula


class _Reader:
    """Raises `KeyError` for what no formula says."""

    def __init__(self, variables: Container[str]) -> None:
        self._variables = variables
        self.places: dict[str, int] = {}

    def read(self, node: Any) -> Formula:
        kind = type(node)
        if kind is ast.Name and node.id in self._variables:
            return self.places.setdefault(node.id, len(self.places))
        if kind is ast.Constant:
            return _CONSTANT, node.value
        if kind is ast.BinOp:
            return _OPERATORS[type(node.op)], self.read(node.left), self.read(node.right)
        if kind is ast.Compare:
            return self._chain(node)
        if kind is ast.BoolOp:
            return _joined(_OPERATORS[type(node.op)], list(map(self.read, node.values)))
        if kind is ast.UnaryOp:
            return _OPERATORS[type(node.op)], self.read(node.operand)
        if kind is ast.IfExp:
            return _CODES["if"], self.read(node.test), self.read(node.body), self.read(node.orelse)
        if kind is ast.Call and type(node.func) is ast.Name and not node.keywords:
            return self._call(node.func.id, node.args)
        raise KeyError(kind)

    def _chain(self, node: ast.Compare) -> Formula:
        left = self.read(node.left)
        first = type(node.ops[0])
        if len(node.ops) == 1 and (first is ast.In or first is ast.NotIn):
            is_in = (_CODES["in"], left, *self._members(node.comparators[0]))
            return is_in if first is ast.In else (_CODES["not"], is_in)
        links = []
        for operator, comparator in zip(node.ops, node.comparators, strict=True):
            right = self.read(comparator)
            links.append((_OPERATORS[type(operator)], left, right))
            left = right
        return _joined(_CODES["and"], links)

    def _members(self, node: ast.expr) -> list[Formula]:
        if not isinstance(node, _DISPLAYS):
            raise KeyError(type(node))
        return list(map(self.read, node.elts))

    def _call(self, name: str, arguments: list[ast.expr]) -> Formula:
        if name in self._variables or not arguments:
            raise KeyError(name)
        if name in ("abs", "int") and len(arguments) == 1:
            return _CODES[name], self.read(arguments[0])
        # Of 1 and 1.0, the order decides which is the least, and a set has its own.
        if name not in ("min", "max") or isinstance(arguments[0], ast.Set):
            raise KeyError(name)
        operands = self._members(arguments[0]) if len(arguments) == 1 else list(map(self.read, arguments))
        if not operands:
            raise KeyError(name)
        return _joined(_CODES[name], operands)
