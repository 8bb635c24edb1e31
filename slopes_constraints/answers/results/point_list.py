"""Some or all of the solutions, as plain rows."""

from __future__ import annotations

from collections.abc import Generator, Iterable
from dataclasses import dataclass

from ...errors import LimitExceeded
from ...matrices import Matrix


@dataclass(frozen=True, slots=True, eq=False)
class PointList:
    """A stored listing, with a column for each of the `variables`. If not `complete`, there may be more."""

    variables: tuple[str, ...]
    rows: Matrix
    complete: bool


class PointStream:
    """A listing while it is written. Once its blocks have ended, `complete` and `stop` say why they did."""

    def __init__(
        self, variables: Iterable[str], blocks: Iterable[Matrix], most: int | None = None, is_all: bool = True
    ) -> None:
        """`is_all` says whether the blocks, when they end by themselves, have held every point."""
        self.variables = tuple(variables)
        self.count, self.complete = 0, False
        self.stop: LimitExceeded | None = None
        self._blocks, self._most, self._is_all = blocks, most, is_all

    def __iter__(self) -> Generator[Matrix, None, None]:
        if self._most == 0:
            return
        try:
            for block in self._blocks:
                kept = block if self._most is None else block[: self._most - self.count]
                self.count += len(kept)
                if len(kept):
                    yield kept
                if self.count == self._most:
                    return
        except LimitExceeded as error:
            self.stop = error
        else:
            self.complete = self._is_all
