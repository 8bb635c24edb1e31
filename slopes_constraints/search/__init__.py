"""The points of a problem, one by one: all of them, a first one, or a best one."""

from typing import TYPE_CHECKING

from ..lazy import loader_of
from .contenders import bounding_work as bounding_work
from .cp_sat import CP_SAT as CP_SAT, CP_SAT_ADVICE as CP_SAT_ADVICE, misses_cp_sat as misses_cp_sat
from .listing import listing_search as listing_search
from .optimising import Endless as Endless, improving as improving
from .race import Contender as Contender, race_to_find as race_to_find
from .steps import (
    Ending as Ending,
    GaveUp as GaveUp,
    Point as Point,
    Search as Search,
    Step as Step,
    Target as Target,
)

if TYPE_CHECKING:
    from .coordinates import parametrise as parametrise
    from .forward_checking import forward_check as forward_check
else:
    __getattr__ = loader_of(
        __name__,
        {
            ".coordinates": ["parametrise"],
            ".forward_checking": ["forward_check"],
        },
    )

__all__: list[str] = []
