"""How a method is cut into tasks: as *waves*, each of which may use the results of those before it."""

from __future__ import annotations

from collections.abc import Generator
from typing import Any

from ...runs import Task

# Yields a wave's tasks, and is sent their results when all have ended. A result that is a list holds finished
# `BasisPart`s; any other is only for the generator.
Waves = Generator[list[Task], list[Any], None]
