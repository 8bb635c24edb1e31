"""What every way of counting is: a contender that returns the count."""

from __future__ import annotations

from collections.abc import Generator, Iterator

from ..runs import Step
from .tuning import tuning

Counting = Generator[Step, None, int]


def give_notice(work: float) -> Iterator[Step]:
    """Before so much work that cannot pause, let the rivals have their share of it."""
    for _ in range(tuning.notices):
        yield Step(tuning.share_of_rivals * work / tuning.notices, left=work)
