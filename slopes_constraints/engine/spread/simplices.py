"""A triangulation in two waves: shares of the simplices give candidates, and shares of those are reduced."""

from __future__ import annotations

from functools import partial

import numpy as np

from ...matrices import Matrix
from ...native import core
from ...runs import Budget, Options
from ..assemble import BasisPart
from ..triangulation.plan import Simplices, TriangulationPlan
from ..triangulation.run import ConePoints, as_basis_part, native_points, planned_basis
from ..tuning import tuning
from .waves import Waves


def simplex_waves(
    plan: TriangulationPlan, columns: list[int], shares: int, options: Options, parts: list[BasisPart]
) -> Waves:
    """Append the basis to `parts`. Until it is known, the rays stand there."""
    # The shares are interleaved and so about equally long, and each repeats some reduction. Fewer will do.
    shares = max(2, shares // 2)
    budget, threads = options.budget, options.threads
    place, simplices = len(parts), plan.simplices
    parts.append(BasisPart(plan.cone.points(plan.wanted_rays, budget.tick), columns))
    found = []
    if simplices:
        found = yield [partial(candidates_in, simplices, i, shares, threads or 1) for i in range(shares)]
    if simplices is None or any(rows is None for rows in found):
        (result,) = yield [partial(planned_basis, TriangulationPlan(plan.cone, plan.rays, None), threads=1)]
    elif len(candidates := np.vstack(found)) < tuning.shared_candidates:
        result = irreducible(simplices, candidates, 0, 1, options.local_threads, budget)
    else:
        shares = max(2, shares // 2)
        found = yield [
            partial(irreducible_share, simplices, candidates, i, shares, threads or 1) for i in range(shares)
        ]
        result = np.vstack(found), None
    part = as_basis_part(plan, result, columns, budget)
    parts[place] = BasisPart(part.rows, columns)
    if part.stop:
        raise part.stop


def candidates_in(
    simplices: Simplices, share: int, shares: int, threads: int, budget: Budget
) -> Matrix | None:
    """Return None where a number outgrows the machine's."""
    try:
        return _whole(native_points(simplices, budget, threads, share, shares))
    except OverflowError:
        return None


def irreducible(
    simplices: Simplices, candidates: Matrix, share: int, shares: int, threads: int, budget: Budget
) -> ConePoints:
    bits = 8 * candidates.itemsize
    return core.irreducible_points(
        simplices, candidates, share, shares, bits, core.best_instructions(), budget, threads
    )


def irreducible_share(
    simplices: Simplices, candidates: Matrix, share: int, shares: int, threads: int, budget: Budget
) -> Matrix:
    return _whole(irreducible(simplices, candidates, share, shares, threads, budget))


def _whole(found: ConePoints) -> Matrix:
    rows, stop = found
    if stop:
        raise stop
    return rows
