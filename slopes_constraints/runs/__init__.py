"""What a call may spend and where it runs: limits, progress, threads and executors."""

from typing import TYPE_CHECKING

from ..lazy import loader_of
from .budget import Budget as Budget
from .options import (
    Options as Options,
    available_threads as available_threads,
    checked_options as checked_options,
)
from .reports import LOG as LOG, Incomplete as Incomplete, Progress as Progress
from .stopping import (
    SALVAGED_ENTRIES as SALVAGED_ENTRIES,
    out_of_memory as out_of_memory,
    restated as restated,
    without_partial as without_partial,
)
from .ticks import Tick as Tick, no_tick as no_tick

if TYPE_CHECKING:
    from .pool import Pool as Pool, Task as Task
else:
    __getattr__ = loader_of(__name__, {".pool": ["Pool", "Task"]})

__all__: list[str] = []
