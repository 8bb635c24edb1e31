"""python-constraint2's string constraints. They are Python expressions, and its own parser misreads some.

So that parser is never asked: it takes `-x == y` for `x == y`, and `x < 1e6` for `x <= 1e6`.
"""

from __future__ import annotations

import ast
import re
from collections.abc import Hashable, Iterator, Mapping, Set
from itertools import pairwise
from keyword import iskeyword
from typing import Any
from unicodedata import normalize

import constraint as host

from slopes_constraints.errors import InputError

from .values import DOUBLES, TRACED

_WORD = re.compile(r"""("[^"]*"|'[^']*')|(?<![\w.])([^\W\d][\w$]*|\$[\w$]*)""")
_TOTALS = {ast.Add: "Sum", ast.Mult: "Prod"}
# How the left side is bounded by the right, and the right by the left.
_BOUNDS = {ast.Eq: ("Exact", "Exact"), ast.LtE: ("Max", "Min"), ast.GtE: ("Min", "Max")}
_ORDERINGS = (ast.Lt, ast.LtE, ast.Gt, ast.GtE)


def constraints_of(text: str, kinds: Mapping[Hashable, Set[type]]) -> Iterator[tuple[Any, list[Hashable]]]:
    """Yield the library's constraints that together say the same, in order, each with its variables.

    `kinds` has the types of each variable's values.
    """
    tree, names = _parsed(text, kinds)
    if isinstance(tree, ast.Compare) and all(isinstance(operator, ast.NotEq) for operator in tree.ops):
        sides = _variables_of([tree.left, *tree.comparators], names)
        # Only where the chain has all the variables does the library take it for all-different.
        if len(set(sides)) == len(sides) == len(kinds) > 2:
            yield host.AllDifferentConstraint(), sides
            return
    may_round = isinstance(tree, ast.Compare) and (
        len(tree.ops) == 1 or all(isinstance(operator, _ORDERINGS) for operator in tree.ops)
    )
    # A name that one part assigns is read by the next.
    assigns = any(isinstance(node, ast.NamedExpr) for node in ast.walk(tree))
    for part in [tree] if assigns else _conjuncts(tree):
        words = (node.id for node in ast.walk(part) if isinstance(node, ast.Name))
        used = [word for word in dict.fromkeys(words) if word in names]
        scope = [names[word] for word in used]
        found = {kind for name in scope for kind in kinds[name]}
        if may_round and found & DOUBLES and found <= TRACED and (total := _as_total(part, names)):
            yield total
            continue
        function = eval(f"lambda {', '.join(used) or '*_'}: ({ast.unparse(part)})", {})
        # A constant part is put on some variable, so that its error too waits for an assignment.
        yield host.FunctionConstraint(function), scope or list(kinds)[:1]


def _parsed(text: str, domains: Mapping[Hashable, Any]) -> tuple[ast.expr, dict[str, Hashable]]:
    """Return the tree, and the variable for each name in it. A name that Python forbids is replaced."""
    names: dict[str, Hashable] = {}

    def renamed(match: re.Match[str]) -> str:
        if match[2] not in domains or match[2] is None:
            return match[0]
        word = match[2]
        if iskeyword(word) or not word.isidentifier() or normalize("NFKC", word) != word:
            word = "_" + word.encode().hex().translate(str.maketrans("0123456789", "ghijklmnop"))
        names[word] = match[2]
        return word

    try:
        tree = ast.parse(_WORD.sub(renamed, text).strip(), mode="eval").body
    except (SyntaxError, ValueError, RecursionError) as error:
        raise InputError(f"the constraint {text!r:.80} is not a Python expression: {error}") from None
    # The pattern skips what is quoted, though a format string may name a variable.
    words = (node.id for node in ast.walk(tree) if isinstance(node, ast.Name))
    return tree, {word: word for word in words if word in domains} | names


def _conjuncts(tree: ast.expr) -> Iterator[ast.expr]:
    """Yield the parts that must all hold, with a chain of comparisons taken apart."""
    pending = [tree]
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
