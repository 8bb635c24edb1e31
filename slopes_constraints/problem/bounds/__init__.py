"""What bounds a problem's solutions, and what to do where nothing does. Each bound has its reason."""

from .bounded import Bounded as Bounded, as_bounded as as_bounded
from .box import (
    bounding_box as bounding_box,
    closed_ranges as closed_ranges,
    endless_variable as endless_variable,
)
from .enclosure import (
    Enclosure as Enclosure,
    Unbounded as Unbounded,
    is_plainly_unbounded as is_plainly_unbounded,
)
from .ranges import Ranges as Ranges, implied_ranges as implied_ranges
from .recession import (
    BoundedCore as BoundedCore,
    bounded_core as bounded_core,
    endless_direction as endless_direction,
)
