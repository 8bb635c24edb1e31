"""Forward checking of linear constraints over explicit domains, for a host's backtracking solver.

A row can be met only if what it still needs lies within the range of its unassigned terms, and is a multiple
of their greatest common divisor. Both tests are necessary conditions, so no solution is lost.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from math import gcd
from typing import Any

from ..geometry import value_range
from ..problem import LinearConstraint


def forward_check(
    rows: Sequence[LinearConstraint],
    variables: Sequence[Hashable],
    domains: Mapping[Any, Sequence[Any]],
    assignment: Mapping[Any, Any],
    prunable: Collection[Hashable],
    hide: Callable[[Any, Any], None],
) -> bool:
    """Say whether each row can still be met. `variables` names the rows' positions.

    `hide(domain, value)` must take a hopeless value out of the domain of a `prunable` variable.
    """
    for row in rows:
        rest = row.rhs
        pending = dict[Hashable, int]()
        for j, c in row.terms:
            if variables[j] in assignment:
                rest -= c * int(assignment[variables[j]])
            else:
                pending[variables[j]] = pending.get(variables[j], 0) + c
        if not all(domains[variable] for variable in pending):
            return False
        box = [(int(min(domains[variable])), int(max(domains[variable]))) for variable in pending]
        least, most = value_range(enumerate(pending.values()), box)
        if not _is_reachable(row, rest, least, most, gcd(row.modulus or 0, *pending.values())):
            return False
        for place, (variable, c) in enumerate(pending.items()):
            if variable not in prunable:
                continue
            own_least, own_most = value_range([(place, c)], box)
            others = least - own_least, most - own_most
            divisor = gcd(row.modulus or 0, *(a for v, a in pending.items() if v != variable))
            domain = domains[variable]
            for value in [x for x in domain if not _is_reachable(row, rest - c * int(x), *others, divisor)]:
                hide(domain, value)
            if not domain:
                return False
    return True


def _is_reachable(row: LinearConstraint, rest: int, least: int, most: int, divisor: int) -> bool:
    """Say whether some multiple of `divisor` from `least` to `most` might meet the row's `rest`."""
    if row.relation != "=":
        return least <= rest if row.relation == "<=" else most >= rest
    return (bool(row.modulus) or least <= rest <= most) and not (divisor and rest % divisor)
