"""The chosen arcs of a graph form one circuit through every node, but for those whose loop is chosen."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain

from ...numerals import to_text
from ..constraints import LinearConstraint
from .base import OnSums, SideCondition
from .hosts import Writer
from .network import Network
from .sums import Box, Sum, combination, compared, text_of


@dataclass(frozen=True, slots=True)
class Circuit(OnSums):
    """Each of the `sums` is 0 or 1 at every point, and says whether its arc, a tail and a head, is chosen.

    The nodes are 0, 1, 2, ..., and each is on some arc. It has no guards.
    """

    arcs: tuple[tuple[int, int], ...] = ()

    word = "circuit"

    def is_met(self, point: Sequence[int]) -> bool:
        chosen = [arc for arc, value in zip(self.arcs, self.values(point), strict=True) if value]
        following = dict(chosen)
        if not len(chosen) == len(following) == len(set(following.values())) == self._nodes():
            return False
        visited = {tail for tail, head in chosen if tail != head}
        node = min(visited, default=None)
        while node in visited:
            visited.remove(node)
            node = following[node]
        return not visited

    def own_text(self, names: Sequence[str]) -> str:
        pairs = zip(self.arcs, self.sums, strict=True)
        arcs = (f"({to_text(tail)}, {to_text(head)}, {text_of(each, names)})" for (tail, head), each in pairs)
        return f"circuit([{', '.join(arcs)}])"

    def own_breach(self, point: Sequence[int], direction: Sequence[int]) -> Circuit | None:
        return self if self.moves_along(direction) or not self.is_met(point) else None

    def within(self, box: Box) -> tuple[list[LinearConstraint], SideCondition | None]:
        return list(self._degrees()), self

    def post(self, network: Network) -> None:
        for row in self._degrees():
            network.add_constraint(row, ())
        self.post_propagator(network, list(chain(*self.arcs)))

    def restate(self, writer: Writer) -> None:
        literals = [writer.variable_for(each) for each in self.sums]
        writer.cp.add_circuit([(*arc, literal) for arc, literal in zip(self.arcs, literals, strict=True)])

    def _nodes(self) -> int:
        return 1 + max(map(max, self.arcs), default=-1)

    def _degrees(self) -> Iterator[LinearConstraint]:
        """One chosen arc leaves each node, and one enters it."""
        for end in 0, 1:
            at_node: list[list[tuple[int, Sum]]] = [[] for _ in range(self._nodes())]
            for arc, each in zip(self.arcs, self.sums, strict=True):
                at_node[arc[end]].append((1, each))
            yield from (compared(combination(*parts), "=", 1) for parts in at_node)
