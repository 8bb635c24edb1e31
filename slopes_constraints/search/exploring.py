"""Walks a native search tree: alone, on threads, or on an executor.

A *cursor* owns a part of the tree and can give away some of it, so the cursors always cover, without overlap,
what is not yet searched. They take short turns in rounds. Their number grows with the work done and not with
the threads, so the order of the points is the same on any machine. Under an executor it is not fixed.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from functools import partial
from typing import Any, NamedTuple

from ..matrices import Matrix
from ..native import core
from ..runs import Budget, Options, Tick
from .steps import Search, Step, Target

_FIRST_TURN, _LONGEST_TURN = 1e-4, 3e-3
_MOST_CURSORS = 64
_TURN_ENTRIES = 2**16
# A search that ends within this work is not worth sending anywhere.
_LOCAL_WORK = 0.04
_SHORTEST_TASK, _LONGEST_TASK = 0.1, 2.0
_TASK_ENTRIES = 2**21
_PLACES_OF_A_TASK = 16
_NO_CAP = 2**62


class Exploration(NamedTuple):
    """`recipe` makes the `tree` again in another process. `expected` is the work of the whole walk."""

    tree: core.Tree
    recipe: Callable[[Tick], core.Tree]
    expected: float | None = None


def explore(exploration: Exploration, target: Target | None, options: Options) -> Search:
    cursors, done = [exploration.tree.open(None)], 0.0
    # A new point changes what is wanted, so it ends a turn early.
    entries = _TURN_ENTRIES if target is None else 256 if target.terms else 1
    with ExitStack() as stack:
        in_turn: Callable[..., Iterator[tuple[Matrix, float]]] = map
        while cursors:
            if options.executor is not None and done > _LOCAL_WORK:
                yield from _on_executor(exploration, [c.place() for c in cursors], done, target, options)
                return
            _split_up(exploration.tree, cursors, min(_MOST_CURSORS, 2 * int(done / (4 * _LONGEST_TURN))))
            if len(cursors) > 1 and in_turn is map and options.local_threads > 1:
                in_turn = _on_threads(options.local_threads, stack)
            left = _work_left(exploration, done, sum(cursor.share_left() for cursor in cursors))
            seconds, cap = min(_LONGEST_TURN, _FIRST_TURN + done), _cap_of(target)
            for points, work in in_turn(partial(_turn, seconds, entries, cap), cursors):
                options.budget.tick()
                done += work
                yield Step(work, points if len(points) else None, left)
            cursors = [cursor for cursor in cursors if not cursor.is_finished()]


def _turn(seconds: float, entries: int, cap: int, cursor: core.Cursor) -> tuple[Matrix, float]:
    return cursor.advance(seconds, entries, cap)


def _cap_of(target: Target | None) -> int:
    return _NO_CAP if target is None or target.cap is None else max(-_NO_CAP, min(_NO_CAP, target.cap))


def _work_left(exploration: Exploration, done: float, share_left: float | None) -> float | None:
    if exploration.expected is not None:
        return max(exploration.expected - done, done / 8)
    if share_left is None or not done:
        return None
    return done * share_left / max(1 - share_left, 1e-12)


def _split_up(tree: core.Tree, cursors: list[core.Cursor], count: int) -> None:
    """Add cursors until there are so many, or none can give anything away."""
    waiting = deque(cursors)
    while waiting and len(cursors) < count:
        cursor = waiting.popleft()
        if (place := cursor.split()) is not None:
            cursors.append(tree.open(place))
            waiting += cursor, cursors[-1]


def _on_threads(threads: int, stack: ExitStack) -> Callable[..., Iterator[Any]]:
    """Return a `map` that runs on threads until the stack is closed."""
    from concurrent.futures import ThreadPoolExecutor
    from threading import Event

    pool, started = ThreadPoolExecutor(min(threads, _MOST_CURSORS), "slopes-search"), Event()
    stack.callback(pool.shutdown, cancel_futures=True)
    try:
        # All start now. One that failed to start later would leave it unknown whether its turn was taken.
        for _ in range(min(threads, _MOST_CURSORS)):
            pool.submit(started.wait)
    except RuntimeError:  # the system has no thread to spare
        return partial(map)
    finally:
        started.set()
    return pool.map


def _on_executor(
    exploration: Exploration, places: list[Any], done: float, target: Target | None, options: Options
) -> Search:
    """A task works on some places for a while, and returns the places of what it has left."""
    from ..runs import Pool

    entries = _TASK_ENTRIES if target is None else 1
    running = 0
    with Pool(options.executor, options.budget) as pool:
        while places or running:
            # Each worker has a second task waiting, so that it never waits for us.
            free = min(2 * pool.workers - running, len(places))
            seconds = min(_LONGEST_TASK, max(_SHORTEST_TASK, done / (16 * pool.workers)))
            for k in range(free):
                task = partial(_task, exploration.recipe, places[k::free], seconds, entries, _cap_of(target))
                pool.submit(task, None)
            if free:
                places, running = [], running + free
            options.budget.tick()
            yield Step(0, None, _work_left(exploration, done, None))
            for _, (steps, more) in pool.finished():
                running, places = running - 1, places + more
                for points, work in steps:
                    done += work
                    yield Step(work, points if len(points) else None, _work_left(exploration, done, None))


def _task(
    recipe: Callable[[Tick], core.Tree],
    places: list[Any],
    seconds: float,
    entries: int,
    cap: int,
    budget: Budget,
) -> tuple[list[tuple[Matrix, float]], list[Any]]:
    tree, steps = recipe(budget.tick), []
    while places and seconds > 0 and entries > 0:
        cursors = [tree.open(places[-1])]
        places = places[:-1]
        while not cursors[0].is_finished() and seconds > 0 and entries > 0:
            budget.tick()
            points, work = cursors[0].advance(_LONGEST_TURN, min(entries, _TURN_ENTRIES), cap)
            steps.append((points, work))
            seconds, entries = seconds - work, entries - points.size
        if not cursors[0].is_finished():
            _split_up(tree, cursors, _PLACES_OF_A_TASK - len(places))
            places += [cursor.place() for cursor in cursors]
    found = [step for step in steps if len(step[0])]
    return [*found, (steps[0][0][:0], sum(work for points, work in steps if not len(points)))], places
