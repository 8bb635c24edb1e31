"""Side conditions, which are linear only piece by piece. Each kind has a file; `base` is the contract."""

from ...old_paths import old_names
from .all_different import AllDifferent as AllDifferent
from .any_of import AnyOf as AnyOf
from .automaton import Automaton as Automaton
from .base import Case as Case, NeedsBounds as NeedsBounds, OnSums as OnSums, SideCondition as SideCondition
from .circuit import Circuit as Circuit
from .clauses import (
    Clauses as Clauses,
    literal_sum as literal_sum,
    post_all as post_all,
    true_literals as true_literals,
)
from .composed import Composer as Composer
from .division import Quotient as Quotient, Remainder as Remainder
from .element import Element as Element
from .enforced import Enforced as Enforced
from .extremes import Absolute as Absolute, Maximum as Maximum, Minimum as Minimum
from .filtering import filtering_work as filtering_work, rows_meeting as rows_meeting
from .function import Function as Function
from .inverse import Inverse as Inverse
from .listed_rows import ListedRows as ListedRows
from .network import GuardedRow as GuardedRow, Network as Network, Propagator as Propagator
from .opaque import Opaque as Opaque
from .product import Product as Product
from .sums import (
    Box as Box,
    Sum as Sum,
    combination as combination,
    compared as compared,
    ends_of as ends_of,
    opposite as opposite,
    rows_between as rows_between,
    variable_sum as variable_sum,
)
from .table import Table as Table
from .within import Within as Within

# The kinds that constraint text states as a word with a list of sums.
KINDS_BY_WORD: dict[str, type[OnSums]] = {
    "all_different": AllDifferent,
    "alldifferent": AllDifferent,
}

__getattr__ = old_names(__name__)
