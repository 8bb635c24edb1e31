"""How a long loop is stopped without knowing about limits.

It takes a *tick*, a function that it calls every few milliseconds at least. The caller passes `Budget.tick`,
which raises when a limit is passed.
"""

from collections.abc import Callable

Tick = Callable[[], None]


def no_tick() -> None:
    """Let a loop run to its end."""
