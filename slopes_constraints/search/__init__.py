"""The points of a problem, one by one: all of them, a first one, or a best one."""

from typing import TYPE_CHECKING

from ..lazy import loader_of
from .contenders import bounding_work as bounding_work
from .cp_sat import CP_SAT as CP_SAT, CP_SAT_ADVICE as CP_SAT_ADVICE, misses_cp_sat as misses_cp_sat
from .listing import listing_search as listing_search
from .optimising import Endless as Endless, improving as improving
from .propagation import Rivalry as Rivalry, native_search as native_search
from .racing import race_to_find as race_to_find, race_to_list as race_to_list
from .seen import SeenRows as SeenRows
from .shapes import LARGE_COEFFICIENT as LARGE_COEFFICIENT
from .steps import Point as Point, Search as Search, Target as Target, Wanted as Wanted

if TYPE_CHECKING:
    from .coordinates import parametrise as parametrise
    from .cp_sat.run import news_of_run as news_of_run, solver_for as solver_for
    from .cp_sat.writing import CpModelWriter as CpModelWriter
    from .forward_checking import forward_check as forward_check
else:
    __getattr__ = loader_of(
        __name__,
        {
            ".coordinates": ["parametrise"],
            ".cp_sat.run": ["news_of_run", "solver_for"],
            ".cp_sat.writing": ["CpModelWriter"],
            ".forward_checking": ["forward_check"],
        },
    )

__all__: list[str] = []
