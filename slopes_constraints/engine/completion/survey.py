"""What the extreme rays tell a completion, where they come cheaply."""

from __future__ import annotations

from ...geometry import least_sets, rational_kernel, supports
from ...matrices import Matrix
from ...native import core
from ...runs import Budget
from ..presolve import Block
from ..tuning import tuning


def cheap_rays(block: Block, budget: Budget, threads: int, few: int = tuning.few_rays) -> Matrix | None:
    """Return the extreme rays, unless their entries are large, or they are many and not all 0/1 vectors."""
    simplex = rational_kernel(block.form, block.width, budget.tick)
    free = block.form.free_columns(block.width)
    try:
        return core.extreme_rays(simplex, free, few, core.best_instructions(), budget, threads)
    except OverflowError:
        return None


def narrow_by_rays(block: Block, rays: Matrix, budget: Budget) -> tuple[Block, set[int]]:
    """Drop the columns that no ray uses. Also return the unbounded columns whose sign the others imply."""
    rays_of = supports(rays.T)
    if not all(rays_of):
        used = [j for j, support in enumerate(rays_of) if support]
        block = block.within(used, budget.tick)
        rays_of = [rays_of[j] for j in used]
    facets = set(map(rays_of.index, least_sets(rays_of, budget.tick)))
    return block, {j for j, bound in enumerate(block.upper) if bound is None and j not in facets}
