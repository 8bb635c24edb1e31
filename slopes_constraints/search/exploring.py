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

from ..geometry import as_array
from ..matrices import Matrix
from ..native import core
from ..runs import Budget, Options, Step, Tick, run_tuning, turn_after
from .steps import Search, Target
from .tuning import tuning

# The native trees refuse an objective that can reach this, so a cap beyond it says no more than it does.
_NO_CAP = 2**62


class Exploration(NamedTuple):
    """`recipe` makes the `tree` again in another process. `expected` is the work of the whole walk."""

    tree: core.Tree
    recipe: Callable[[Tick], core.Tree]
    expected: float | None = None


class _Rest(NamedTuple):
    """What a cursor has still to search, and its guess at that share of the whole tree."""

    place: Any
    share: float


def _rest_of(cursor: core.Cursor) -> _Rest:
    return _Rest(cursor.place(), cursor.share_left())


def explore(exploration: Exploration, target: Target | None, options: Options) -> Search:
    cursors = [exploration.tree.open(None)]
    done = 0.0
    entries = _entries_of_a_turn(target)
    with ExitStack() as stack:
        in_turn: Callable[..., Iterator[tuple[Matrix, float]]] = map
        while cursors:
            # Rivals on one executor would wait behind each other's tasks, so the first to need it keeps it.
            if options.sends_away(done) and not _has_open_pool(options.budget):
                _split_up(exploration.tree, cursors, tuning.places_of_a_task)
                yield from _on_executor(exploration, list(map(_rest_of, cursors)), done, target, options)
                return
            _split_up(
                exploration.tree,
                cursors,
                min(tuning.most_cursors, 2 * int(done / (4 * run_tuning.longest_turn))),
            )
            if len(cursors) > 1 and in_turn is map and options.local_threads > 1:
                in_turn = _on_threads(options.local_threads, stack)
            left = _work_left(exploration, done, sum(cursor.share_left() for cursor in cursors))
            seconds = turn_after(done)
            cap = _cap_of(target)
            for points, work in in_turn(partial(_turn, seconds, entries, cap), cursors):
                options.budget.tick()
                done += work
                yield Step(work, points if len(points) else None, left)
            cursors = [cursor for cursor in cursors if not cursor.is_finished()]


def explore_alone(tree: core.Tree, place: list[int], target: Target | None, budget: Budget) -> Search:
    """Walk with one cursor, for a search that learns as it goes."""
    cursor = tree.open(as_array([place], len(place)))
    done = 0.0
    while not cursor.is_finished():
        points, work = cursor.advance(turn_after(done), _entries_of_a_turn(target), _cap_of(target))
        budget.tick()
        done += work
        yield Step(work, points if len(points) else None)


def _entries_of_a_turn(target: Target | None) -> int:
    """A new point changes what is wanted, so it ends a turn early."""
    return tuning.turn_entries if target is None else 256 if target.terms else 1


def _has_open_pool(budget: Budget) -> bool:
    from ..runs import has_open_pool

    return has_open_pool(budget)


def _turn(seconds: float, entries: int, cap: int, cursor: core.Cursor) -> tuple[Matrix, float]:
    return cursor.advance(seconds, entries, cap)


def _cap_of(target: Target | None) -> int:
    return _NO_CAP if target is None or target.cap is None else max(-_NO_CAP, min(_NO_CAP, target.cap))


def _work_left(exploration: Exploration, done: float, share_left: float) -> float | None:
    if exploration.expected is not None:
        return max(exploration.expected - done, done / 8)
    if not done:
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

    pool = ThreadPoolExecutor(min(threads, tuning.most_cursors), "slopes-search")
    started = Event()
    stack.callback(pool.shutdown, cancel_futures=True)
    try:
        # All start now. One that failed to start later would leave it unknown whether its turn was taken.
        for _ in range(min(threads, tuning.most_cursors)):
            pool.submit(started.wait)
    except RuntimeError:  # the system has no thread to spare
        return partial(map)
    finally:
        started.set()
    return pool.map


def _on_executor(
    exploration: Exploration, places: list[_Rest], done: float, target: Target | None, options: Options
) -> Search:
    """A task works on some places for a while, and returns the places of what it has left."""
    from ..runs import Pool

    entries = tuning.task_entries if target is None else 1
    running = 0
    share_left = sum(rest.share for rest in places)
    with Pool(options.executor, options.budget) as pool:
        steps: list[tuple[Matrix, float]] = []
        while places or running or steps:
            # Each worker has tasks waiting, which last while our caller gives a rival its turn.
            free = min(pool.task_count - running, len(places))
            seconds = min(tuning.longest_task, max(tuning.shortest_task, done / (16 * pool.workers)))
            for k in range(free):
                task = partial(_task, exploration.recipe, places[k::free], seconds, entries, _cap_of(target))
                pool.submit(task, sum(rest.share for rest in places[k::free]))
            if free:
                places = []
                running = running + free
            options.budget.tick()
            left = _work_left(exploration, done, share_left)
            yield from (Step(work, points if len(points) else None, left) for points, work in steps)
            yield Step(0, None, left)
            steps = []
            for share, (made, more) in pool.finished():
                share_left = max(0, share_left - share + sum(rest.share for rest in more))
                running, places, steps = running - 1, places + more, steps + made
                done += sum(work for _, work in made)


def _task(
    recipe: Callable[[Tick], core.Tree],
    places: list[_Rest],
    seconds: float,
    entries: int,
    cap: int,
    budget: Budget,
) -> tuple[list[tuple[Matrix, float]], list[_Rest]]:
    tree = recipe(budget.tick)
    steps = []
    while places and seconds > 0 and entries > 0:
        cursors = [tree.open(places[-1].place)]
        places = places[:-1]
        while not cursors[0].is_finished() and seconds > 0 and entries > 0:
            budget.tick()
            points, work = cursors[0].advance(run_tuning.longest_turn, min(entries, tuning.turn_entries), cap)
            steps.append((points, work))
            seconds, entries = seconds - work, entries - points.size
        if not cursors[0].is_finished():
            # A cursor has nothing to give away before its first turn, and one may own most of the tree.
            for _ in range(tuning.places_of_a_task - len(places)):
                if not cursors:
                    break
                largest = max(cursors, key=lambda cursor: cursor.share_left())
                steps.append(largest.advance(run_tuning.first_turn, tuning.turn_entries, cap))
                if largest.is_finished():
                    cursors.remove(largest)
                elif (place := largest.split()) is not None:
                    cursors.append(tree.open(place))
            places += map(_rest_of, cursors)
    found = [step for step in steps if len(step[0])]
    return [*found, (steps[0][0][:0], sum(work for points, work in steps if not len(points)))], places
