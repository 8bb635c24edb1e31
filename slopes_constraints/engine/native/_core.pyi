# Every function releases the GIL while it works, and raises OverflowError where a number does not fit.
# A search returns its rows in any order, with the exception that stopped it early or None.

from collections.abc import Callable, Sequence
from typing import Any

from numpy.typing import NDArray

from ..limits import Budget

def slopes(
    order: list[int],
    guarded: int,
    root: tuple[Any, ...],
    descend: Callable[[int, int], tuple[list[int], tuple[Any, ...]]],
    seeds: list[list[int]],
    floor: list[int],
    upper: list[int],
    bits: int,
    budget: Budget,
    threads: int,
) -> tuple[NDArray[Any], BaseException | None]: ...
def assemble(
    parts: Sequence[tuple[NDArray[Any], list[int]]],
    units: list[int],
    definitions: list[tuple[int, list[tuple[int, int]]]],
    width: int,
    tick: Callable[[], None],
) -> NDArray[Any]: ...
