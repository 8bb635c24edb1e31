"""python-constraint2's string constraints. They are Python expressions, and its own parser misreads some.

So that parser is never asked: it takes `-x == y` for `x == y`, and `x < 1e6` for `x <= 1e6`.
"""

from __future__ import annotations

import ast
import re
from collections.abc import Callable, Hashable, Iterator, Mapping, Set
from functools import cached_property
from itertools import pairwise
from keyword import iskeyword
from typing import Any
from unicodedata import normalize

import constraint as host

from slopes_constraints.errors import InputError

from .formulas import Formula, formula_of
from .values import DOUBLES, TRACED, kinds_of

_WORD = re.compile(r"""("[^"]*"|'[^']*')|(?<![\w.])([^\W\d][\w$]*|\$[\w$]*)""")
_TOTALS = {ast.Add: "Sum", ast.Mult: "Prod"}
# How the left side is bounded by the right, and the right by the left.
_BOUNDS = {ast.Eq: ("Exact", "Exact"), ast.LtE: ("Max", "Min"), ast.GtE: ("Min", "Max")}
_ORDERINGS = (ast.Lt, ast.LtE, ast.Gt, ast.GtE)


class Expression:
    """A part of a string, as a function of its `words`. Most are never called, so it is compiled late."""

    def __init__(self, part: ast.expr, words: list[str], formula: Formula) -> None:
        self._part = part
        self._words = words
        self.formula = formula

    @cached_property
    def function(self) -> Callable[..., Any]:
        return _compiled(self._part, self._words)

    def __call__(self, *values: object) -> Any:
        return self.function(*values)


class StringReader:
    """`kinds` has the types of each variable's values."""

    def __init__(self, kinds: Mapping[Hashable, Set[type]]) -> None:
        self._kinds = kinds
        self._has_doubles = not all(map(DOUBLES.isdisjoint, kinds.values()))
        self._names: dict[str, Hashable] = {name: name for name in kinds if isinstance(name, str)}
        self._has_odd_names = not all(map(_is_python_name, self._names))

    def constraints_of(self, text: str) -> Iterator[tuple[Any, list[Hashable]]]:
        """Yield the library's constraints that together say the same, in order, each with its variables."""
        tree, names = self._parsed(text)
        if isinstance(tree, ast.Compare) and len(tree.ops) > 1 and kinds_of(tree.ops) == {ast.NotEq}:
            sides = _variables_of([tree.left, *tree.comparators], names)
            # Only where the chain has all the variables does the library take it for all-different.
            if len(set(sides)) == len(sides) == len(self._kinds):
                yield host.AllDifferentConstraint(), sides
                return
        may_round = self._has_doubles and _may_round(tree)
        # A name that one part assigns is read by the next.
        assigns = ":=" in text and any(isinstance(node, ast.NamedExpr) for node in ast.walk(tree))
        for part in [tree] if assigns else _conjuncts(tree):
            formula, words = formula_of(part, names) or (None, _words_of(part, names))
            scope = [names[word] for word in words]
            if may_round and self._are_doubles(scope) and (total := _as_total(part, names)):
                yield total
                continue
            function = _compiled(part, words) if formula is None else Expression(part, words, formula)
            # A constant part is put on some variable, so that its error too waits for an assignment.
            yield host.FunctionConstraint(function), scope or list(self._kinds)[:1]

    def _are_doubles(self, scope: list[Hashable]) -> bool:
        found = {kind for name in scope for kind in self._kinds[name]}
        return bool(found & DOUBLES) and found <= TRACED

    def _parsed(self, text: str) -> tuple[ast.expr, Mapping[str, Hashable]]:
        """Return the tree, and the variable for each name in it. A name that Python forbids is replaced."""
        replaced: dict[str, Hashable] = {}

        def renamed(match: re.Match[str]) -> str:
            if match[2] not in self._names or _is_python_name(match[2]):
                return match[0]
            word = "_" + match[2].encode().hex().translate(str.maketrans("0123456789", "ghijklmnop"))
            replaced[word] = match[2]
            return word

        source = _WORD.sub(renamed, text) if self._has_odd_names else text
        try:
            tree = ast.parse(source.strip(), mode="eval").body
        except (SyntaxError, ValueError, RecursionError) as error:
            raise InputError(f"the constraint {text!r:.80} is not a Python expression: {error}") from None
        return tree, self._names | replaced if replaced else self._names


def _is_python_name(word: str) -> bool:
    return word.isidentifier() and not iskeyword(word) and normalize("NFKC", word) == word


def _words_of(part: ast.expr, names: Mapping[str, Hashable]) -> list[str]:
    words = (node.id for node in ast.walk(part) if isinstance(node, ast.Name))
    return [word for word in dict.fromkeys(words) if word in names]


def _compiled(part: ast.expr, words: list[str]) -> Callable[..., Any]:
    tree: Any = ast.parse(f"lambda {', '.join(words) or '*_'}: 0", mode="eval")
    tree.body.body = part
    function: Callable[..., Any] = eval(compile(tree, "<string>", "eval"), {})
    return function


def _may_round(tree: ast.expr) -> bool:
    if not isinstance(tree, ast.Compare):
        return False
    return len(tree.ops) == 1 or all(isinstance(operator, _ORDERINGS) for operator in tree.ops)


def _conjuncts(tree: ast.expr) -> Iterator[ast.expr]:
    """Yield the parts that must all hold, with a chain of comparisons taken apart."""
    pending = [tree]
    while pending:
        node = pending.pop()
        if isinstance(node, ast.BoolOp) and isinstance(node.op, ast.And):
            pending += reversed(node.values)
        elif isinstance(node, ast.Compare) and len(node.ops) > 1:
            for operator, (left, right) in zip(
                node.ops, pairwise([node.left, *node.comparators]), strict=True
            ):
                yield ast.copy_location(ast.Compare(left, [operator], [right]), node)
        else:
            yield node


def _as_total(part: ast.expr, names: Mapping[str, Hashable]) -> tuple[Any, list[Hashable]] | None:
    """Return the library's sum or product, if it is one of the plain comparisons that the library rounds."""
    if not isinstance(part, ast.Compare) or len(part.ops) > 1 or type(part.ops[0]) not in _BOUNDS:
        return None
    total, bound = part.left, part.comparators[0]
    kind, mirrored = _BOUNDS[type(part.ops[0])]
    if not isinstance(total, ast.BinOp):
        total, bound = bound, total
        kind = mirrored
    if not isinstance(total, ast.BinOp) or type(total.op) not in _TOTALS:
        return None
    if not (scope := _variables_of(_operands_of(total), names)):
        return None
    name = f"{kind}{_TOTALS[type(total.op)]}Constraint"
    if (number := _number_of(bound)) is not None:
        return (getattr(host, name)(number), scope) if len(set(scope)) == len(scope) else None
    target = _variables_of([bound], names)
    # The library takes a digit in a name for a coefficient, and then leaves the string to Python.
    if not target or re.search(r"\d", str(scope + target)):
        return None
    return getattr(host, f"Variable{name}")(target[0], scope), scope + target


def _operands_of(total: ast.BinOp) -> list[ast.expr]:
    """Return a, b and c of a + b + c."""
    operands = []
    node: ast.expr = total
    while isinstance(node, ast.BinOp) and type(node.op) is type(total.op):
        operands.append(node.right)
        node = node.left
    return [node, *reversed(operands)]


def _variables_of(nodes: list[ast.expr], names: Mapping[str, Hashable]) -> list[Hashable]:
    """Return none unless each node is a variable."""
    variables = [names[node.id] for node in nodes if isinstance(node, ast.Name) and node.id in names]
    return variables if len(variables) == len(nodes) else []


def _number_of(node: ast.expr) -> float | None:
    """Return the value of a numeral, which may be negative."""
    numeral = node.operand if isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.USub) else node
    if isinstance(numeral, ast.Constant) and isinstance(numeral.value, int | float):
        return numeral.value if numeral is node else -numeral.value
    return None
