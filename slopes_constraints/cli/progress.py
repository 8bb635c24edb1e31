"""Live progress on a terminal's standard error."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from ..runs import Progress
from .tuning import tuning


@contextmanager
def progress_line(wanted: bool) -> Iterator[Callable[[Progress], None] | None]:
    """Give a callback that shows a line once the run has taken a second, or None off a terminal."""
    if not wanted or sys.stderr is None or not sys.stderr.isatty():
        yield None
        return
    live: Any = None

    def show(progress: Progress) -> None:
        nonlocal live
        if progress.seconds < tuning.quiet_seconds:
            return
        from rich.console import Console
        from rich.live import Live
        from rich.progress_bar import ProgressBar
        from rich.table import Table

        if live is None:
            console = Console(file=sys.stderr)
            live = Live(
                console=console,
                auto_refresh=False,
                transient=True,
                redirect_stdout=False,
                redirect_stderr=False,
            )
            live.start()
        cells: list[Any] = [
            f"{progress.phase}: {progress.solutions:,} solutions so far, {progress.seconds:.0f} s"
        ]
        if live.console.is_dumb_terminal:  # It cannot redraw, so rich would show nothing.
            print(f"\r{cells[0]}", end="", file=sys.stderr, flush=True)
        if progress.fraction is not None:
            cells += ProgressBar(1, progress.fraction, width=20), f"{progress.fraction:.0%}"
        line = Table.grid(padding=(0, 2))
        line.add_row(*cells)
        live.update(line, refresh=True)

    try:
        yield show
    finally:
        if live is not None:
            live.stop()
            if live.console.is_dumb_terminal:
                print(file=sys.stderr)
