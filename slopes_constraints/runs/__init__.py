"""What a call may spend and where it runs: limits, progress, threads and executors."""

from typing import TYPE_CHECKING

from ..lazy import loader_of
from .budget import Budget as Budget
from .limits import LookAhead as LookAhead
from .options import (
    Options as Options,
    PoolOptions as PoolOptions,
    RunOptions as RunOptions,
    ThreadOptions as ThreadOptions,
    WatchOptions as WatchOptions,
    checked_options as checked_options,
    run_options as run_options,
)
from .platform import available_threads as available_threads
from .race import (
    Contender as Contender,
    Ending as Ending,
    GaveUp as GaveUp,
    Race as Race,
    Step as Step,
    in_turns as in_turns,
    result_of as result_of,
    turn_after as turn_after,
)
from .reports import LOG as LOG, Incomplete as Incomplete, Progress as Progress
from .stopping import (
    out_of_memory as out_of_memory,
    restated as restated,
    salvaged_rows as salvaged_rows,
    without_partial as without_partial,
)
from .ticks import Tick as Tick, no_tick as no_tick
from .tuning import run_tuning as run_tuning

if TYPE_CHECKING:
    from .pool import Pool as Pool, Task as Task, has_open_pool as has_open_pool
else:
    __getattr__ = loader_of(__name__, {".pool": ["Pool", "Task", "has_open_pool"]})

__all__: list[str] = []
