"""Rules, normal forms and completion modulo AC and C. `unification` offers the public names."""

from .completion import complete as complete, read_equation as read_equation
from .overlaps import CriticalPair as CriticalPair
from .system import (
    STEP_LIMIT as STEP_LIMIT,
    ConfluenceReport as ConfluenceReport,
    RewriteStep as RewriteStep,
    RewriteSystem as RewriteSystem,
    Rule as Rule,
    Unjoined as Unjoined,
)

__all__: list[str] = []
