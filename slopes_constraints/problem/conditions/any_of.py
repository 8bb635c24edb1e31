"""Alternatives, each a list of linear constraints."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...matrices import Matrix
from ..constraints import (
    LinearConstraint,
    Literals,
    holds_far,
    integer_constraint,
    is_equation,
    renumbered_row,
)
from ..tuning import tuning
from .base import Case, SideCondition, array_work
from .enforced import Enforced
from .hosts import Writer
from .network import Network
from .sums import Box


@dataclass(frozen=True, slots=True)
class AnyOf(SideCondition):
    """All the constraints of at least one alternative hold."""

    alternatives: tuple[tuple[LinearConstraint, ...], ...]
    when: Literals = ()

    def own_positions(self) -> Iterable[int]:
        return dict.fromkeys(j for alternative in self.alternatives for c in alternative for j, _ in c.terms)

    def on_places(self, places: Mapping[int, int]) -> AnyOf:
        moved = (tuple(renumbered_row(c, places) for c in alternative) for alternative in self.alternatives)
        return replace(self, alternatives=tuple(moved))

    def is_met(self, point: Sequence[int]) -> bool:
        return any(all(c.holds(point) for c in alternative) for alternative in self.alternatives)

    def own_cases(self, box: Box) -> Iterator[Case]:
        """The first alternative holds; or it fails, at its first constraint that does, and another holds."""
        if self._is_exclusive():
            yield from map(Case, self.alternatives)
            return
        first = self.alternatives[0]
        others = AnyOf(self.alternatives[1:])
        yield Case(first)
        for k, c in enumerate(first):
            if c.relation == "=":
                yield Case(first[:k], (others, Enforced(c, is_negated=True)))
            else:
                opposite = integer_constraint(dict(c.terms), ">" if c.relation == "<=" else "<", c.rhs)
                yield Case((*first[:k], opposite), (others,))

    def own_text(self, names: Sequence[str]) -> str:
        listed = (", ".join(c.text(names) for c in each) or "0 = 0" for each in self.alternatives)
        return f"any_of({{{'}, {'.join(listed)}}})" if self.alternatives else "0 = 1"

    def own_breach(self, point: Sequence[int], direction: Sequence[int]) -> AnyOf | None:
        met = (all(holds_far(c, point, direction) for c in alternative) for alternative in self.alternatives)
        return None if any(met) else self

    def are_met(self, points: Matrix) -> Matrix:
        is_met = np.zeros(len(points), dtype=bool)
        for alternative in self.alternatives:
            left = np.flatnonzero(~is_met)
            for constraint in alternative:
                if len(left):
                    left = left[Enforced(constraint).are_met(points[left])]
            is_met[left] = True
        return is_met

    def filtering_work(self) -> tuple[float, float]:
        return array_work(self, sum(map(len, self.alternatives)))

    def is_selective(self) -> bool:
        return len(self.alternatives) <= tuning.few_alternatives

    def post(self, network: Network) -> None:
        if not self.when and (keys := self._keys()) is not None:
            self._post_as_table(network, keys)
        else:
            truths = dict.fromkeys(map(network.truth_of_all, self.alternatives))
            network.add_row(tuple((truth, 1) for truth in truths), [(1, None)], self.when)

    def restate(self, writer: Writer) -> None:
        chosen = [writer.boolean() for _ in self.alternatives]
        writer.add_row(tuple((j, 1) for j in chosen), [(1, None)], self.when)
        for j, alternative in zip(chosen, self.alternatives, strict=True):
            for constraint in alternative:
                writer.add_constraint(constraint, ((j, 1),))

    def _post_as_table(self, network: Network, keys: list[dict[int, int]]) -> None:
        """Exactly one alternative holds, and a value is taken just if one that has it does."""
        chosen = [network.boolean() for _ in keys]
        network.add_row(tuple((helper, 1) for helper in chosen), [(1, 1)], ())
        for j in keys[0] if keys else ():
            owners: dict[int, list[tuple[int, int]]] = {}
            for helper, key in zip(chosen, keys, strict=True):
                owners.setdefault(key[j], []).append((helper, 1))
            network.add_row(((j, 1),), [(value, value) for value in sorted(owners)], ())
            for value, terms in owners.items():
                truth = network.truth_of_all([LinearConstraint(((j, 1),), "=", value)])
                network.add_row((*terms, (truth, -1)), [(0, 0)], ())
        for helper, key, alternative in zip(chosen, keys, self.alternatives, strict=True):
            for c in alternative:
                if len(c.terms) != 1 or c.terms[0][0] not in key or not c.holds(key):  # type: ignore[arg-type]
                    network.add_constraint(c, ((helper, 1),))

    def _keys(self) -> list[dict[int, int]] | None:
        """The values that each alternative gives to the variables that all fix, if no two are alike."""
        fixed = [
            {c.terms[0][0]: c.rhs * c.terms[0][1] for c in alternative if _fixes_a_variable(c)}
            for alternative in self.alternatives
        ]
        shared = [j for j in (fixed[0] if fixed else ()) if all(j in values for values in fixed)]
        keys = [{j: values[j] for j in shared} for values in fixed]
        return keys if len({tuple(key.values()) for key in keys}) == len(keys) else None

    def _is_exclusive(self) -> bool:
        """Whether equations on the same sums, in the same places, tell the alternatives apart."""
        places = zip(*self.alternatives, strict=False)
        shared = [each for each in places if all(is_equation(c) and c.terms == each[0].terms for c in each)]
        sides = {tuple(each[k].rhs for each in shared) for k in range(len(self.alternatives))}
        return len(sides) == len(self.alternatives)


def _fixes_a_variable(c: LinearConstraint) -> bool:
    return is_equation(c) and len(c.terms) == 1 and abs(c.terms[0][1]) == 1
