"""Rules, normal forms and completion modulo AC and C.

A `RewriteSystem` adds rules to a `Theory`, and `complete` derives them from equations.
"""

from .completion import complete, read_equation as read_equation
from .overlaps import CriticalPair
from .system import STEP_LIMIT as STEP_LIMIT, ConfluenceReport, RewriteStep, RewriteSystem, Rule, Unjoined

__all__ = ["ConfluenceReport", "CriticalPair", "RewriteStep", "RewriteSystem", "Rule", "Unjoined", "complete"]
