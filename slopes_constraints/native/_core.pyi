# Every function releases the GIL while it works, and raises OverflowError where a number does not fit.
# A search returns its rows in any order, with the exception that stopped it early or None.

from collections.abc import Callable, Sequence
from typing import Any

from numpy.typing import NDArray

from ..runs import Budget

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
def subset_sum(
    row: list[int], upper: list[int | None], share: int, shares: int, budget: Budget, threads: int
) -> tuple[list[NDArray[Any]], BaseException | None]: ...
def small_equation(row: Sequence[int], upper: list[int | None], allowance: int) -> NDArray[Any] | None: ...
def best_instructions() -> int: ...
def extreme_rays(
    simplex: list[list[int]], free: list[int], few: int, instructions: int, budget: Budget, threads: int
) -> NDArray[Any] | None: ...
def completion(
    basis: list[list[int]],
    upper: list[int | None],
    guarded: int,
    bits: int,
    instructions: int,
    budget: Budget,
    threads: int,
) -> tuple[NDArray[Any], BaseException | None]: ...
def assemble(
    parts: Sequence[tuple[NDArray[Any], list[int]]],
    units: list[int],
    definitions: list[tuple[int, list[tuple[int, int]]]],
    width: int,
    tick: Callable[[], None],
    threads: int,
) -> NDArray[Any]: ...
def sort_rows(arrays: list[NDArray[Any]], tick: Callable[[], None]) -> NDArray[Any]: ...
def substitute(
    rows: NDArray[Any],
    columns: Sequence[int],
    start: list[int],
    definitions: list[tuple[int, list[tuple[int, int]]]],
    width: int,
    tick: Callable[[], None],
) -> NDArray[Any]: ...

# Whether about `seconds` of work were enough, and then the extreme rays, or None if the cone holds a line.
def rays_of_forms(
    forms: list[list[int]], seconds: float, tick: Callable[[], None]
) -> tuple[bool, NDArray[Any] | None]: ...

# The fields of a `Simplices`, or None if they take more than about `seconds`.
def plan_triangulation(
    forms: list[list[int]],
    bounds: list[list[int]],
    rays: list[list[int]],
    least_saving: float,
    seconds: float,
    tick: Callable[[], None],
) -> tuple[Any, ...] | None: ...
def parallelepiped_points(
    plan: Any, share: int, shares: int, bits: int, instructions: int, budget: Budget, threads: int
) -> tuple[NDArray[Any], BaseException | None]: ...
def irreducible_points(
    plan: Any,
    candidates: NDArray[Any],
    share: int,
    shares: int,
    bits: int,
    instructions: int,
    budget: Budget,
    threads: int,
) -> tuple[NDArray[Any], BaseException | None]: ...
