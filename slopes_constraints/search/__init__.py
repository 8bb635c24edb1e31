"""The points of a bounded problem."""

from .enumeration import (
    Point as Point,
    Run as Run,
    box_of as box_of,
    fitted_basis as fitted_basis,
    one_by_one as one_by_one,
    solution_runs as solution_runs,
)
from .listing import chunks_of as chunks_of

__all__: list[str] = []
