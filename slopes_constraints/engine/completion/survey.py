"""What the extreme rays tell a completion, where they come cheaply."""

from __future__ import annotations

import numpy as np

from ...geometry.lattice import echelon, rational_kernel
from ...native import core
from ..limits import Budget
from ..matrix import Array
from ..presolve import Block

_FEW_RAYS = 1000


def cheap_rays(block: Block, budget: Budget, threads: int, few: int = _FEW_RAYS) -> Array | None:
    """Return the extreme rays, unless their entries are large, or they are many and not all 0/1 vectors."""
    simplex, free = (
        rational_kernel(block.form, block.width, budget.tick),
        block.form.free_columns(block.width),
    )
    try:
        return core.extreme_rays(simplex, free, few, core.best_instructions(), budget, threads)
    except OverflowError:
        return None


def narrowed(block: Block, rays: Array, budget: Budget) -> tuple[Block, set[int]]:
    """Drop the columns that no ray uses. Also return the unbounded columns whose sign the others imply."""
    packed = np.packbits(rays.T != 0, axis=1)
    supports = [int.from_bytes(column.tobytes()) for column in packed]
    if not all(supports):
        used = [j for j, support in enumerate(supports) if support]
        form = echelon([[row[j] for j in used] for row in block.form.rows], budget.tick)
        block = Block([block.columns[j] for j in used], form, [block.upper[j] for j in used])
        supports = [supports[j] for j in used]
    # A facet's column is nonzero on a least set of rays.
    facets: list[int] = []
    implied = set()
    for j in sorted(range(block.width), key=lambda j: supports[j].bit_count()):
        budget.tick()
        if not any(facet & supports[j] == facet for facet in facets):
            facets.append(supports[j])
        elif block.upper[j] is None:
            implied.add(j)
    return block, implied
