"""The points of a bounded problem."""

from .enumeration import (
    Point as Point,
    Segment as Segment,
    bounding_box as bounding_box,
    fitted_basis as fitted_basis,
    points_of as points_of,
    solution_segments as solution_segments,
)
from .listing import append_points as append_points

__all__: list[str] = []
