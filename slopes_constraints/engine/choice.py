"""Which method suits a block. The thresholds come from timing the methods on random systems."""

from __future__ import annotations

from dataclasses import dataclass

from ..geometry import Vector, largest_entry
from .presolve import Block
from .triangulation.plan import TriangulationPlan
from .tuning import tuning

# A method, the variant of its column order, and the time it may take relative to the favourite's.
Rival = tuple[str, int, float]


@dataclass(frozen=True, slots=True)
class Choice:
    """The method that `auto` starts with on one independent block of columns, and why."""

    columns: tuple[int, ...]
    method: str
    reason: str

    def __str__(self) -> str:
        shown = ", ".join(map(str, self.columns[:8])) + (", ..." if len(self.columns) > 8 else "")
        return f"{self.method} on columns {shown}: {self.reason}"


def choose(block: Block) -> tuple[Choice, list[Rival]]:
    """Return the favourite, and the rivals that get a share of the time if it is slow."""
    rows, dimension = block.form.rows, block.dimension
    size = largest_entry(rows)
    bits = (
        size.bit_length() if len(rows) == 1 or block.constant is None else _bits_beside(rows, block.constant)
    )
    shape = f"dimension {dimension}, {bits}-bit coefficients"
    slopes: list[Rival] = (
        [("slopes", 0, 0.2)] if dimension <= tuning.slopes_rival_dimension or bits > 10 else []
    )
    small = min(tuning.subset_sum_size_per_dimension * dimension, tuning.subset_sum_size)
    rivals: list[Rival]
    if len(rows) == 1 and size <= small:
        method, reason = "subset-sum", f"one equation with coefficients up to {size}"
        rivals = [("completion", 0, 0.2)] if 2 * size > small else []
    elif bits > _completion_bits(block, size):
        method, reason = "slopes", f"{shape}: the numbers are large for the dimension"
        rivals = [("completion", 0, 0.2)] if dimension > 2 and bits < 44 else []
    else:
        method, reason = "completion", f"{shape}: the numbers are small for the dimension"
        rivals = [("completion", 1, 0.2), *(slopes or [("completion", 2, 0.1)])]
        if len(rows) == 1 and size <= tuning.subset_sum_size:
            rivals.append(("subset-sum", 0, 0.2))
    return Choice(tuple(block.columns), method, reason), rivals


def _bits_beside(rows: list[Vector], constant: int) -> int:
    """Completion starts at a vertex, so right-hand sides count only where they dwarf the coefficients."""
    sizes: Vector = [max(map(abs, column)) for column in zip(*rows, strict=True)]
    sizes[constant] >>= tuning.constant_bits
    return max(sizes).bit_length()


def _completion_bits(block: Block, size: int) -> int:
    rows = block.form.rows
    bits = tuning.completion_bits if len(rows) > 1 else tuning.completion_bits_one_equation
    if (
        len(rows) == 1
        and block.dimension > 2
        and min(map(abs, rows[0])) > size >> tuning.balanced_spread_bits
    ):
        return tuning.completion_bits_balanced
    return bits[min(block.dimension, len(bits)) - 1]


def has_many_facets(facets: int, dimension: int) -> bool:
    return facets >= tuning.many_facets_per_dimension * dimension


def planning_share(block: Block) -> float:
    """Return the share of the favourite's time that may go to planning a triangulation."""
    if block.dimension > tuning.highest_triangulated_dimension:
        return 0
    # A bound prunes the other methods far more than it does this one.
    low = tuning.low_dimension - any(bound is not None for bound in block.upper)
    is_promising = block.dimension <= low or has_many_facets(block.width, block.dimension)
    return 0.4 if is_promising else 0.05


def patience(plan: TriangulationPlan) -> float:
    """Return for what multiple of the plan's predicted time the other methods are tried."""
    if plan.simplices is None or plan.cone.bounds:
        return 2
    facets, dimension = plan.simplices.facets.shape
    return 0.1 if has_many_facets(facets, dimension) else 0.4 if dimension <= tuning.low_dimension else 1
