"""Finds the patterns that may match a term, without trying them all: a discrimination tree.

A *path* leads from a root through arguments of free symbols. A node of the tree looks at one path, and sorts
the patterns by what they have there: a ground term, a symbol, or anything.
"""

from __future__ import annotations

from collections.abc import Sequence

from ..unification import FREE, VARIABLE, Term
from .tuning import tuning

_ArgumentPath = tuple[int, ...]
# A pattern's number, and its subterms that are not yet looked at and are no variables.
_UnreadPattern = tuple[int, dict[_ArgumentPath, Term]]


class _Node:
    __slots__ = ("anything", "branches", "numbers", "path")

    def __init__(self) -> None:
        self.numbers: list[int] = []
        self.path: _ArgumentPath = ()
        self.branches: dict[Term | str, _Node] = {}
        self.anything: _Node | None = None


class PatternIndex:
    def __init__(self, patterns: Sequence[Term]) -> None:
        self._root = _Node()
        entries: list[_UnreadPattern] = [
            (k, {(): p} if p._kind != VARIABLE else {}) for k, p in enumerate(patterns)
        ]
        pending = [(self._root, entries)]
        while pending:
            node, entries = pending.pop()
            if len(entries) <= tuning.few_rules and node is not self._root:
                node.numbers = [number for number, _ in entries]
            else:
                node.numbers = [number for number, unread in entries if not unread]
                pending += _split(node, [entry for entry in entries if entry[1]])

    def candidates(self, term: Term) -> list[int]:
        """Return, in rising order, the numbers of some patterns, which include all that match."""
        found: list[int] = []
        pending = [self._root]
        for node in pending:
            found += node.numbers
            if branches := node.branches:
                subterm = term
                for place in node.path:
                    subterm = subterm.args[place]
                if subterm in branches:
                    pending.append(branches[subterm])
                if subterm.args and subterm.head in branches:
                    pending.append(branches[subterm.head])
                if node.anything:
                    pending.append(node.anything)
        found.sort()
        return found


def _split(node: _Node, entries: list[_UnreadPattern]) -> list[tuple[_Node, list[_UnreadPattern]]]:
    """Look at the path that tells most patterns apart. Return the new nodes, with their patterns."""
    keys: dict[_ArgumentPath, set[Term | str]] = {}
    for _, unread in entries:
        for path, term in unread.items():
            keys.setdefault(path, set()).add(term if term.is_ground else term.head)
    node.path = max(keys, key=lambda path: len(keys[path]), default=())
    groups: dict[Term | str | None, list[_UnreadPattern]] = {}
    for number, unread in entries:
        found = unread.pop(node.path, None)
        if found is not None and not found.is_ground and found._kind == FREE:
            unread.update(((*node.path, k), a) for k, a in enumerate(found.args) if a._kind != VARIABLE)
        groups.setdefault(found if found is None or found.is_ground else found.head, []).append(
            (number, unread)
        )
    children = {key: _Node() for key in groups}
    node.branches = {key: child for key, child in children.items() if key is not None}
    node.anything = children.get(None)
    return [(children[key], group) for key, group in groups.items()]
