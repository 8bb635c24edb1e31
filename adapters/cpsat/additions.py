"""New variables and constraints, held back until all of them are known to fit CP-SAT's integers.

So a call that is refused leaves the user's model as it was.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ortools.sat.python import cp_model

from slopes_constraints.errors import InputError
from slopes_constraints.geometry import Interval, value_range
from slopes_constraints.problem import Relation

from .proto import checked, intervals_of

# CP-SAT's limits on a bound or a linear sum, and on the sizes of all the domains together.
_LARGEST = 2**62 - 1
_ALL_DOMAINS = 2**63 - 2


def _too_large(what: str) -> InputError:
    return InputError(f"{what} is too large for CP-SAT's 64-bit integers; narrow the variables' domains")


class Extension:
    """What is to be added to a CpModel, which only `commit` changes.

    Variables are known by their index, which for a new one is the index it will get. The equation 0 = 1
    stands for whatever cannot hold, since an empty domain would make the model invalid, not infeasible.
    """

    def __init__(self, cp: object) -> None:
        self.cp = checked(cp)
        domains = [intervals_of(variable.domain) or [(0, 0)] for variable in self.cp.proto.variables]
        self.ranges: list[Interval] = [(domain[0][0], domain[-1][1]) for domain in domains]
        self._first, self._names = len(self.ranges), list[str]()
        self._rows: list[tuple[dict[int, int], Relation, int]] = []

    def variable(self, name: str, low: int, high: int) -> int:
        """Plan a variable, and return its index."""
        if low > high:
            self.constrain([], "=", 1)
            low = high = 0
        if max(-low, high) > _LARGEST:
            raise _too_large(f"the range of {name}")
        self.ranges.append((low, high))
        self._names.append(name)
        return len(self.ranges) - 1

    def range_of(self, terms: Iterable[tuple[int, int]]) -> Interval:
        return value_range(terms, self.ranges)

    def constrain(self, terms: Iterable[tuple[int, int]], relation: Relation, rhs: int) -> None:
        """Plan a linear constraint on pairs of an index and a coefficient, unless the ranges imply it."""
        row: dict[int, int] = {}
        for j, c in terms:
            low, high = self.ranges[j]
            if low == high:
                rhs -= c * low
            elif c:
                row[j] = row.get(j, 0) + c
        least, most = self.range_of(row.items())
        if (relation == ">=" or most <= rhs) and (relation == "<=" or least >= rhs):
            return
        if not least <= rhs <= most:
            row, relation, rhs = {}, "=", 1
        # CP-SAT adds up the terms of each sign apart.
        ends = [(0, c * self.ranges[j][0], c * self.ranges[j][1]) for j, c in row.items()]
        if sum(map(max, ends)) > _LARGEST or sum(map(min, ends)) < -_LARGEST:
            raise _too_large("a constraint's extreme value")
        self._rows.append((row, relation, rhs))

    def commit(self) -> None:
        if self._names and sum(max(high, -low, high - low) for low, high in self.ranges) > _ALL_DOMAINS:
            raise _too_large("the total size of the domains")
        for name, bounds in zip(self._names, self.ranges[self._first :], strict=True):
            self.cp.new_int_var(*bounds, name)
        for row, relation, rhs in self._rows:
            total = (
                cp_model.LinearExpr.weighted_sum([self.posted(j) for j in row], list(row.values()))
                if row
                else 0
            )
            self.cp.add(
                total == rhs if relation == "=" else total <= rhs if relation == "<=" else total >= rhs
            )

    def posted(self, index: int) -> Any:
        """Return the CP-SAT variable with this index. A new one exists only after `commit`."""
        return self.cp.get_int_var_from_proto_index(index)
