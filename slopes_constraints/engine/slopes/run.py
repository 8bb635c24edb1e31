"""Slopes on one block, in the narrowest arithmetic that holds its numbers.

The sweep meets a solution only after all that lie below it. So one that no known solution reduces is minimal.
"""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from ...errors import LimitExceeded
from ...geometry import Cone, Vector, as_array, extreme_rays, integer_kernel, on_columns
from ...native import core
from ...runs import Budget, Tick
from ..assemble import BasisPart
from ..presolve import Block
from .plan import Family, SweepPlan
from .sweep import Sweep


def solve_by_slopes(block: Block, budget: Budget, threads: int) -> list[BasisPart]:
    budget.meter.begin("geometry")
    plan, columns = plan_sweep(block, budget.tick)
    if plan is None:
        return []
    budget.meter.begin("slopes")
    return [sweep_box(plan, columns, [0] * len(columns), plan.upper, budget, threads, plan.rays)]


def plan_sweep(block: Block, tick: Tick) -> tuple[SweepPlan | None, list[int]]:
    """Return the plan and its columns: those that some solution uses. Without any there is no plan."""
    rays = extreme_rays(block.form, block.width, tick)
    if not rays:
        return None, []
    used = [j for j, entries in enumerate(zip(*rays, strict=True)) if any(entries)]
    if len(used) < block.width:
        block = block.within(used, tick)
        rays = on_columns(rays, used)
    lattice = integer_kernel(block.form, block.width, tick)
    return SweepPlan(Cone(rays, block.width, tick), lattice, block.upper, tick), block.columns


def sweep_box(
    plan: SweepPlan,
    columns: list[int],
    floor: Vector,
    upper: Vector,
    budget: Budget,
    threads: int,
    seeds: list[Vector],
) -> BasisPart:
    """Return the `seeds`, and after them the solutions from `floor` to `upper` that lie above no other.

    The seeds are known minimal solutions, and must include the rays within the box.
    """
    for bits in 64, 128:
        with suppress(OverflowError):
            return native_sweep(plan, columns, floor, upper, budget, threads, bits, seeds)
    return python_sweep(plan, columns, floor, upper, budget, seeds)


def python_sweep(
    plan: SweepPlan, columns: list[int], floor: Vector, upper: Vector, budget: Budget, seeds: list[Vector]
) -> BasisPart:
    found = list(seeds)
    stop = None

    def tick() -> None:
        budget.report(len(found))

    try:
        Sweep(plan, upper, found, tick).run(floor)
    except LimitExceeded as error:
        stop = error
    return BasisPart(as_array(found, len(columns)), columns, stop)


def native_sweep(
    plan: SweepPlan,
    columns: list[int],
    floor: Vector,
    upper: Vector,
    budget: Budget,
    threads: int,
    bits: int,
    seeds: list[Vector],
) -> BasisPart:
    """Raises OverflowError where a number does not fit in `bits` bits."""
    order = plan.guarded + sorted(set(range(len(columns))) - set(plan.guarded))
    families: list[Family] = []
    numbers: dict[int, int] = {}

    def describe(family: Family) -> tuple[Any, ...]:
        if family.key in numbers:
            return (numbers[family.key],)
        numbers[family.key] = len(families)
        families.append(family)
        direction = family.basis[0] if len(family.basis) == 1 else None
        if direction and all(direction[j] <= 0 for j in plan.guarded):
            direction = [-entry for entry in direction]
        plane = family.plane and (family.plane.first_spacing, family.plane.minimum_spacing, family.plane.runs)
        return numbers[family.key], family.steps, direction, plane, family.invariants

    def descend(number: int, position: int) -> tuple[Vector, tuple[Any, ...]]:
        shift, child = plan.descend(families[number], order[position])
        return shift, describe(child)

    rows, stop = core.slopes(
        order, len(plan.guarded), describe(plan.root), descend, seeds, floor, upper, bits, budget, threads
    )
    return BasisPart(rows, [columns[j] for j in order], stop)
