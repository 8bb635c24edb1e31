"""How much memory the process has, and how much more it can get."""

from __future__ import annotations

import os
import re
import resource
import sys
from contextlib import suppress

# A container's limit and its statistics, under both versions of control groups.
_CONTAINER_FILES = (
    ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory.stat"),
    ("/sys/fs/cgroup/memory/memory.limit_in_bytes", "/sys/fs/cgroup/memory/memory.stat"),
)


def _text_of(path: str) -> str:
    with open(path, encoding="ascii") as stream:
        return stream.read()


def _mapped_and_resident() -> tuple[int, int]:
    try:
        mapped, resident = (int(n) * resource.getpagesize() for n in _text_of("/proc/self/statm").split()[:2])
    except OSError:
        return 0, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (
            1 if sys.platform == "darwin" else 1024
        )
    return mapped, resident


def resident_bytes() -> int:
    return _mapped_and_resident()[1]


def available_bytes() -> int:
    """Running out must be foreseen: Linux kills a process that uses all it was promised, and NumPy and FLINT
    do not survive every failed allocation."""
    mapped, resident = _mapped_and_resident()
    allowed = resource.getrlimit(resource.RLIMIT_AS)[0]
    room = [sys.maxsize if allowed == resource.RLIM_INFINITY else allowed - mapped]
    if sys.platform == "darwin":
        room.append(os.sysconf("SC_PHYS_PAGES") * resource.getpagesize() - resident)
    with suppress(OSError):
        if sizes := re.findall(r"(?:MemAvailable|SwapFree): +(\d+) kB", _text_of("/proc/meminfo")):
            room.append(1024 * sum(map(int, sizes)))
    for limit, statistics in _CONTAINER_FILES:
        with suppress(OSError, ValueError):
            allowed = int(_text_of(limit))
            room.append(allowed - resident)
            # Other processes share the limit. Cached files do not count, since they are given back.
            held = re.findall(r"(?m)^(?:anon|total_rss) (\d+)$", _text_of(statistics))
            room.append(allowed - sum(map(int, held)))
    return min(room)
