"""Chooses a route for each question, and holds the results."""

from .best import (
    SEARCH_METHODS as SEARCH_METHODS,
    check_search_method as check_search_method,
    first_point as first_point,
    optimum_of as optimum_of,
)
from .counts import Count as Count, count_of as count_of
from .decomposition import Decomposition as Decomposition
from .display import ROLES as ROLES
from .minimal import minimal_points as minimal_points
from .optimum import IncompleteOptimum as IncompleteOptimum, Optimum as Optimum
from .point_list import PointList as PointList, PointStream as PointStream
from .points import (
    blocks_of_whole as blocks_of_whole,
    lazy_points as lazy_points,
    point_blocks as point_blocks,
)
from .questions import solution_set_of as solution_set_of
from .rays import rays_and_lines as rays_and_lines
from .solution_set import IncompleteSolutions as IncompleteSolutions, SolutionSet as SolutionSet

__all__: list[str] = []
