"""Side conditions, which are linear only piece by piece. Each kind has a file; `base` is the contract."""

from ...old_paths import old_names
from .all_different import AllDifferent as AllDifferent
from .any_of import AnyOf as AnyOf
from .base import Case as Case, OnSums as OnSums, SideCondition as SideCondition
from .enforced import Enforced as Enforced
from .filtering import filtering_work as filtering_work, rows_meeting as rows_meeting
from .hosts import Sum as Sum
from .network import GuardedRow as GuardedRow, Network as Network, Propagator as Propagator
from .opaque import Opaque as Opaque
from .within import Within as Within

# The kinds that constraint text states as a word with a list of sums.
KINDS_BY_WORD: dict[str, type[OnSums]] = {
    "all_different": AllDifferent,
    "alldifferent": AllDifferent,
}

__getattr__ = old_names(__name__)
