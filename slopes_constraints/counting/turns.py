"""What every way of counting is: a generator of short turns, so that several can race."""

from __future__ import annotations

from collections.abc import Generator, Iterator
from typing import NamedTuple

_SHARE_OF_RIVALS = 0.25
_NOTICES = 8


class Turn(NamedTuple):
    """The work just done, and a guess at what remains, in estimated seconds."""

    work: float
    left: float | None = None


# It returns the count, or None if it cannot take the problem.
Counting = Generator[Turn, None, int | None]


def give_notice(work: float) -> Iterator[Turn]:
    """Before so much work that cannot pause, let the rivals have their share of it."""
    for _ in range(_NOTICES):
        yield Turn(_SHARE_OF_RIVALS * work / _NOTICES, work)
