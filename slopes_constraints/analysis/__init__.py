"""What the solution cone looks like, and how hard its basis will be (section 5 of the paper).

It needs no Hilbert basis, so it can be consulted before a run that may be long. Start with `analyze`.
"""

from .cone import PART_SECONDS as PART_SECONDS, Analysis, analyze
from .difficulty import Difficulty
from .plots import picture_format as picture_format
from .report import report_record as report_record

__all__ = ["Analysis", "Difficulty", "analyze"]
