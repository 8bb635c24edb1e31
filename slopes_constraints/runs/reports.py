"""What a run tells its caller before it has an answer: its progress, its choices, and what a stop leaves."""

from __future__ import annotations

import logging
from dataclasses import dataclass
from typing import Any, ClassVar

LOG = logging.getLogger("slopes_constraints")


@dataclass(frozen=True, slots=True, eq=False)
class Incomplete:
    """What a stopped run had found. Each of `rows` belongs to the answer, but others may be missing."""

    rows: Any
    complete: ClassVar[bool] = False


@dataclass(frozen=True, slots=True)
class Progress:
    """The state of a run, as a `progress` callback gets it. `fraction` is of the phase, where known."""

    phase: str
    solutions: int
    fraction: float | None
    seconds: float
