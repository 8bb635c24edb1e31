"""Chooses a route for each question, and holds the results."""

from .bases import hilbert_bases as hilbert_bases, hilbert_basis as hilbert_basis
from .questions import (
    at_its_optimum as at_its_optimum,
    optimum_of as optimum_of,
    solution_set_of as solution_set_of,
)
from .results import (
    ROLES as ROLES,
    Decomposition as Decomposition,
    IncompleteOptimum as IncompleteOptimum,
    IncompleteSolutions as IncompleteSolutions,
    Optimum as Optimum,
    PointList as PointList,
    PointStream as PointStream,
    SolutionSet as SolutionSet,
)
from .routes import (
    LISTING_METHODS as LISTING_METHODS,
    SEARCH_METHODS as SEARCH_METHODS,
    Demand as Demand,
    NotShownNeeded as NotShownNeeded,
    blocks_of_whole as blocks_of_whole,
    check_search_method as check_search_method,
    count_of as count_of,
    first_point as first_point,
    lazy_points as lazy_points,
    minimal_conflict as minimal_conflict,
    minimal_points as minimal_points,
    point_blocks as point_blocks,
    rays_and_lines as rays_and_lines,
)

__all__: list[str] = []
