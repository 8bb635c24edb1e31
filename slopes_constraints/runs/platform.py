"""The memory and the cores that the process has. psutil is loaded late: a short run needs none of it."""

from __future__ import annotations

import os
import re
import resource
import sys
from contextlib import suppress
from pathlib import Path

# A container's limit and its statistics, under both versions of control groups. psutil knows neither.
_CONTAINER_FILES = (
    ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory.stat"),
    ("/sys/fs/cgroup/memory/memory.limit_in_bytes", "/sys/fs/cgroup/memory/memory.stat"),
)


def available_threads() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    import psutil

    return psutil.cpu_count() or 1


def resident_bytes() -> int:
    import psutil

    return int(psutil.Process().memory_info().rss)


def available_bytes() -> int:
    """Running out must be foreseen: Linux kills a process that uses all it was promised, and NumPy and FLINT
    do not survive every failed allocation."""
    import psutil

    used, machine = psutil.Process().memory_info(), psutil.virtual_memory()
    # macOS makes its swap as it is needed.
    room = [machine.total - used.rss if psutil.MACOS else machine.available + psutil.swap_memory().free]
    if (
        sys.platform != "darwin"
        and (allowed := resource.getrlimit(resource.RLIMIT_AS)[0]) != resource.RLIM_INFINITY
    ):
        room.append(allowed - used.vms)
    for limit, statistics in _CONTAINER_FILES:
        with suppress(OSError, ValueError):
            allowed = int(Path(limit).read_bytes())
            room.append(allowed - used.rss)
            # Other processes share the limit. Cached files do not count, since they are given back.
            held = re.findall(rb"(?m)^(?:anon|total_rss) (\d+)$", Path(statistics).read_bytes())
            room.append(allowed - sum(map(int, held)))
    return int(min(room))
