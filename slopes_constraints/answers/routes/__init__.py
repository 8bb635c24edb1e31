"""The ways to each answer. They take a `Problem` and give plain data."""

from .best import (
    LISTING_METHODS as LISTING_METHODS,
    SEARCH_METHODS as SEARCH_METHODS,
    Minimisation as Minimisation,
    check_search_method as check_search_method,
    first_point as first_point,
)
from .choice import PruningBounds as PruningBounds
from .conflicts import (
    Demand as Demand,
    NotShownNeeded as NotShownNeeded,
    minimal_conflict as minimal_conflict,
)
from .counts import count_of as count_of
from .generators import Generators as Generators
from .minimal import least_nonzero_sums as least_nonzero_sums, minimal_points as minimal_points
from .parts import all_generators as all_generators
from .points import (
    blocks_of_whole as blocks_of_whole,
    lazy_points as lazy_points,
    point_blocks as point_blocks,
)
from .rays import rays_and_lines as rays_and_lines
