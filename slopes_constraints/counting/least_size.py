"""A proved lower bound on the size of a Hilbert basis, found by counting and not by listing.

Take a face of the cone on which some form is positive, and let v be its least value there. A point on which
it is below 2v is no sum of two others, so all the points of that slab are in the basis.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from contextlib import suppress
from math import gcd

from ..engine import LatticeCone, Presolved, cone_of_block, rays_of_cone
from ..errors import LimitExceeded
from ..geometry import Vector, dot
from ..numerals import count_text
from ..runs import Budget, Tick
from .barvinok import points_of_polytope

_ADVICE = "bound it with upper=, or ask a model for count, first, minimize or lazy points instead"


def least_basis_size(presolved: Presolved, seconds: float | None) -> tuple[int, bool]:
    """Return the bound, and whether there was time to try every slab."""
    budget = Budget(seconds)
    rows, is_final = _least_rows((cone_of_block(block, budget.tick) for block in presolved.blocks), budget)
    return rows + len(presolved.unconstrained), is_final


def refusal_if_too_large(source: Presolved | LatticeCone, budget: Budget) -> Callable[[float], bool]:
    """Return a look for `LookAhead`. With `max_solutions` only so many rows need fit."""

    def look(seconds: float) -> bool:
        if isinstance(source, Presolved):
            rows, is_final = least_basis_size(source, seconds)
        else:
            rows, is_final = _least_rows([source], Budget(seconds))
        if budget.limits.max_solutions is None or rows <= budget.limits.max_solutions:
            # What the run holds by now may be part of those rows.
            size = 8 * source.width * max(0, rows - budget.meter.solutions)
            budget.limits.reserve_answer(size, f"the basis has at least {count_text(rows)} rows", _ADVICE)
        return is_final

    return look


def _least_rows(cones: Iterable[LatticeCone], budget: Budget) -> tuple[int, bool]:
    sizes: list[int] = []
    with suppress(LimitExceeded):
        for cone in cones:
            rays = rays_of_cone(cone, budget.tick)
            values = []
            for form in cone.forms:
                budget.tick()
                values.append([dot(form, ray) for ray in rays])
            sizes.append(0)
            # The slab of a form that is small on the rays lies far from the apex, and so is wide.
            for k in sorted(range(len(values)), key=lambda k: sum(values[k])):
                if face := _face_where_positive(values, k, budget.tick):
                    sizes[-1] = max(sizes[-1], _lowest_slab(cone, [rays[i] for i in face], k, budget))
        return sum(sizes), True
    return sum(sizes), False


def _face_where_positive(values: list[Vector], k: int, tick: Tick) -> list[int]:
    """Return the rays of a large face on which form k is positive. `values` has each form on each ray."""
    face = list(range(len(values[k])))
    while unwanted := [i for i in face if not values[k][i]]:
        tick()
        wanted = [i for i in face if values[k][i]]
        # Set the form to zero that drops most of the unwanted rays for each wanted one.
        chosen = max(
            values,
            key=lambda row: sum(row[i] > 0 for i in unwanted) / (0.5 + sum(row[i] > 0 for i in wanted)),
        )
        face = [i for i in face if not chosen[i]]
    return face


def _lowest_slab(cone: LatticeCone, rays: list[Vector], k: int, budget: Budget) -> int:
    """Return the number of points in the lowest slab of form k that has any, within the cone's bounds."""
    face = cone.spanned_by(rays, budget.tick)
    form = face.forms[k]
    step = gcd(*form)
    rows = [[*each, 0] for each in face.forms] + [
        [*(-a for a in each[:-1]), each[-1]] for each in face.bounds
    ]
    low = step
    highest = min(dot(cone.forms[k], ray) for ray in rays)
    while low <= highest:
        if size := points_of_polytope([*rows, [*form, -low], [*(-a for a in form), 2 * low - 1]], budget):
            return size
        low *= 2
    return 0
