"""The Graver basis: the nonzero vectors of a lattice that are minimal in their orthant.

Independent blocks of columns each have their own, and the whole is their union.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import partial
from typing import Any, Unpack

import numpy as np

from ..errors import LimitExceeded
from ..geometry import (
    Rows,
    as_array,
    first_nonzero,
    lattice_basis,
    on_columns,
    row_blocks,
    stack_sorted,
    terms_of,
)
from ..matrices import Matrix, read_matrix
from ..native import core
from ..runs import (
    LOG,
    Budget,
    Incomplete,
    Options,
    PoolOptions,
    Tick,
    no_tick,
    restated,
    run_options,
)
from .assemble import BasisPart, collect_rows
from .completion.plain_graver import plain_graver
from .completion.start import Start, start_for
from .presolve import independent_blocks
from .salvage import drop_excess, keep_parts


def graver_basis(
    A: Any,
    threads: int | None = None,
    time_limit: float | None = None,
    *,
    max_solutions: int | None = None,
    **options: Unpack[PoolOptions],
) -> Matrix:
    """Return the nonzero integer solutions of AX = 0 that are no sum of two others in the same orthant.

    Args:
        A: Rows of integers or fractions, in any form that `hilbert_basis` takes.
        threads: How many to use; by default the cores available. It does not change the result.
        time_limit: Stop after this many seconds.
        max_solutions: Stop on finding more rows than this.
        options: `memory_limit`, `progress` and `executor`. Each independent block is one task.

    Returns:
        Of each pair v and -v, the one whose first nonzero entry is positive, sorted lexicographically. Their
        type is int64, or object when an entry does not fit.

    Raises:
        InputError: An entry is no exact number, the rows differ in length, or an option is invalid.
        LimitExceeded: A limit stopped the run. Its `partial` is an `Incomplete`.

    >>> graver_basis([[1, 2, 3]]).tolist()
    [[0, 3, -2], [1, -2, 1], [1, 1, -1], [2, -1, 0], [3, 0, -1]]
    """
    checked = run_options("auto", max_solutions, time_limit=time_limit, threads=threads, **options)
    return graver_of_kernel(*read_matrix(A), checked)


def graver_of_kernel(rows: Rows, width: int, options: Options) -> Matrix:
    """As `graver_basis`, for rows of integers."""
    return _graver_of(_kernel_starts(rows, width, options.budget.tick), width, options)


def graver_of_lattice(generators: Rows, width: int, options: Options) -> Matrix:
    """As `graver_basis`, for the integer combinations of these vectors."""
    basis = lattice_basis(generators, options.budget.tick)
    pivots = list(map(first_nonzero, basis))
    order = pivots + sorted(set(range(width)) - set(pivots))
    start = Start(order, on_columns(basis, order), [None] * width, width)
    return _graver_of([start], width, options)


def _kernel_starts(rows: Rows, width: int, tick: Tick) -> Iterator[Start]:
    unused = set(range(width))
    for block in independent_blocks(list(map(terms_of, rows)), width, tick):
        unused -= set(block.columns)
        yield start_for(block, set(), 0, tick)
    yield from (Start([j], [[1]], [None], 1) for j in unused)


def _graver_of(starts: Iterable[Start], width: int, options: Options) -> Matrix:
    budget = options.budget
    parts: list[BasisPart] = []
    try:
        tasks = (partial(_completed, start, threads=options.local_threads) for start in starts if start.basis)
        if options.executor is None:
            for task in tasks:
                keep_parts(task(budget), budget, parts)
        else:
            from .spread.run import run_whole_tasks

            run_whole_tasks(list(tasks), options, parts)
        budget.meter.begin("sorting")
        budget.limits.reserve(16 * width * budget.meter.solutions)
        return _assembled(parts, width, budget.tick)
    except (LimitExceeded, MemoryError) as error:
        stop = restated(error)
    drop_excess(parts, width, stop.limit)
    raise restated(stop, lambda: Incomplete(_assembled(parts, width, no_tick)[: budget.limits.max_solutions]))


def _completed(start: Start, budget: Budget, threads: int) -> list[BasisPart]:
    LOG.info("completion in all orthants: %d columns, rank %d", len(start.columns), len(start.basis))
    budget.meter.begin("completion")
    for bits in 32, 64:
        with suppress(OverflowError):
            rows, stop = core.graver(start.basis, bits, core.best_instructions(), budget, threads)
            return [BasisPart(rows, start.columns, stop)]
    return [collect_rows(plain_graver(start.basis, budget.tick), start.columns, budget)]


def _assembled(parts: list[BasisPart], width: int, tick: Tick) -> Matrix:
    blocks = [as_array([], width)]
    for part in parts:
        # The negative of the least int64 does not fit one.
        is_wide = part.is_wide or (part.rows.size and part.rows.min() == -(2**63))
        for rows in row_blocks(part.rows, tick):
            block = np.zeros((len(rows), width), dtype=object if is_wide else np.int64)
            block[:, part.columns] = rows
            block[block[np.arange(len(block)), (block != 0).argmax(axis=1)] < 0] *= -1
            blocks.append(block)
    return stack_sorted(blocks, tick)
