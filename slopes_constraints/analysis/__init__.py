"""What the solution cone looks like, and how hard its basis will be (section 5)."""

from .cone import Analysis, analyze
from .difficulty import Difficulty

__all__ = ["Analysis", "Difficulty", "analyze"]
