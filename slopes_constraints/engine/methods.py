"""The methods by name, and `auto`."""

from __future__ import annotations

import logging

from ..errors import InputError
from .assemble import Part
from .choice import choose
from .completion.run import complete
from .limits import Budget
from .presolve import Block
from .race import Search, race
from .slopes.run import solve_by_slopes
from .subset_sum import solve_by_subset_sum

METHODS = ("auto", "slopes", "subset-sum", "completion")

# The other methods reach a plane's solutions by repeated addition, in time linear in its coefficients.
_PLANE_SIZE = 1000

LOG = logging.getLogger("slopes_constraints")


def check_method(method: object) -> None:
    if not isinstance(method, str) or method not in METHODS:
        raise InputError(f"method is {method!r:.60}; choose from {', '.join(METHODS)}")


def solve_block(block: Block, method: str, budget: Budget, threads: int) -> list[Part]:
    def search(name: str, variant: int = 0) -> Search:
        if name == "completion":
            return lambda own: complete(block, own, threads, variant)
        solver = solve_by_slopes if name == "slopes" else solve_by_subset_sum
        return lambda own: solver(block, own, threads)

    if method != "auto":
        huge_plane = block.dimension <= 2 and any(max(map(abs, row)) > _PLANE_SIZE for row in block.form.rows)
        return search("slopes" if huge_plane else method)(budget)
    choice, rivals = choose(block)
    LOG.info("%s", choice)
    others = [(search(name, variant), share) for name, variant, share in rivals]
    parts, winner = race(search(choice.method), others, budget)
    if winner is not None:
        name, variant, _ = rivals[winner]
        LOG.info(
            "%s%s took turns with it and finished first", name, " in another column order" * bool(variant)
        )
    return parts
