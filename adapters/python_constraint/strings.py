"""python-constraint2's string constraints. They are Python expressions, and its own parser misreads some."""

from __future__ import annotations

import ast
import re
from collections.abc import Hashable, Iterator, Mapping
from itertools import pairwise
from keyword import iskeyword
from typing import Any
from unicodedata import normalize

import constraint as host

from slopes_constraints.errors import InputError

_WORD = re.compile(r"""("[^"]*"|'[^']*')|(?<![\w.])([^\W\d][\w$]*|\$[\w$]*)""")


def constraints_of(
    text: str, domains: Mapping[Hashable, Any], integers: set[Hashable]
) -> Iterator[tuple[Any, list[Hashable]]]:
    """Yield the library's constraints that together say the same, in order, each with its variables."""
    tree, names = _parsed(text, domains)
    if isinstance(tree, ast.Compare) and all(isinstance(operator, ast.NotEq) for operator in tree.ops):
        sides = [names.get(getattr(side, "id", "")) for side in (tree.left, *tree.comparators)]
        # Only where the chain has all the variables does the library take it for all-different.
        if len(sides) == len(domains) and set(sides) == set(domains):
            yield host.AllDifferentConstraint(), list(sides)
            return
    may_round = not any(isinstance(node, ast.BoolOp) for node in ast.walk(tree))
    for part in _conjuncts(tree):
        words = (node.id for node in ast.walk(part) if isinstance(node, ast.Name))
        used, source = [word for word in dict.fromkeys(words) if word in names], ast.unparse(part)
        scope = [names[word] for word in used]
        total = None
        if may_round and not integers.issuperset(scope):
            total = _as_total(source, {word: domains[names[word]] for word in used}, names)
        yield total or host.FunctionConstraint(eval(f"lambda {', '.join(used)}: ({source})", {})), scope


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
        return ast.parse(_WORD.sub(renamed, text).strip(), mode="eval").body, names
    except (SyntaxError, ValueError, RecursionError) as error:
        raise InputError(f"the constraint {text!r:.80} is not a Python expression: {error}") from None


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


def _as_total(source: str, domains: dict[str, Any], names: Mapping[str, Hashable]) -> Any:
    """Return the sum or product that the library makes of a comparison, since it rounds those; or None."""
    from constraint.parser import compile_to_constraints

    try:
        ((constraint, _, _),) = compile_to_constraints([source], domains)
    except (ValueError, SyntaxError):
        return None
    if not re.search("Sum|Prod", type(constraint).__name__):
        return None
    if hasattr(constraint, "target_var"):
        attribute = "sum_vars" if hasattr(constraint, "sum_vars") else "product_vars"
        setattr(constraint, attribute, [names[word] for word in getattr(constraint, attribute)])
        constraint.target_var = names[constraint.target_var]
    return constraint
