"""The points of a bounded problem."""

from typing import TYPE_CHECKING

from ..lazy import loader_of
from .conditional import points_under_conditions as points_under_conditions
from .coordinates import parametrise as parametrise
from .enumeration import (
    Point as Point,
    Segment as Segment,
    points_of as points_of,
    solution_segments as solution_segments,
)
from .listing import append_points as append_points

if TYPE_CHECKING:
    from .forward_checking import forward_check as forward_check
    from .mixed import Assignment as Assignment, MixedSearch as MixedSearch
else:
    __getattr__ = loader_of(
        __name__, {".forward_checking": ["forward_check"], ".mixed": ["Assignment", "MixedSearch"]}
    )

__all__: list[str] = []
