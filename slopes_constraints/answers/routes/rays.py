"""The extreme rays of a problem that is a cone, and the lines that it holds."""

from __future__ import annotations

from ...engine import cheap_rays, independent_blocks, rays_of_cone
from ...geometry import Rows, as_array, cancelled, echelon, identity, primitive, sorted_rows
from ...matrices import Matrix
from ...problem import INFEASIBLE, Problem
from ...problem.forms import lattice_cone
from ...runs import Options, Tick
from .generators import stacked_on_columns

_ANY_NUMBER = 2**62


def rays_and_lines(problem: Problem, width: int, options: Options) -> tuple[Matrix, Matrix]:
    """Return primitive rays, and a basis of the lines, in the first `width` variables.

    Those must determine the others. Each ray is zero where a line of the basis has its last nonzero entry.
    """
    tick = options.budget.tick
    options.budget.meter.begin("geometry")
    if (small := _rays_over_naturals(problem, options)) is not None:
        return sorted_rows(small[:, :width]), as_array([], width)
    cone = lattice_cone(problem, tick)
    assert cone is not INFEASIBLE
    cone = cone.without_lines(tick)
    rays = cone.points(as_array(rays_of_cone(cone, tick), len(cone.basis)), tick)[:, :width].tolist()
    lines = [line[::-1] for line in echelon([line[:width][::-1] for line in cone.lines], tick).rows]
    rays = [_without_lines(ray, lines, tick) for ray in rays]
    lines = [max(line, [-entry for entry in line]) for line in lines]
    return sorted_rows(as_array(rays, width)), sorted_rows(as_array(lines, width))


def _without_lines(ray: list[int], lines: Rows, tick: Tick) -> list[int]:
    """The lines are in echelon form from the right."""
    tick()
    for line in lines:
        last = max(j for j, entry in enumerate(line) if entry)
        ray = cancelled(ray, line, last)
    return primitive(ray)


def _rays_over_naturals(problem: Problem, options: Options) -> Matrix | None:
    """Use the method that suits many rays with small entries. Return None where it does not apply."""
    if any(variable.lower is None for variable in problem.variables):
        return None
    width = len(problem.variables)
    rows = []
    for constraint in problem.constraints:
        rows.append(constraint.terms)
        if constraint.relation != "=":
            rows[-1] += ((width, -constraint.signs[0]),)
            width += 1
    found = []
    unused = set(range(width))
    for block in independent_blocks(rows, width, options.budget.tick):
        unused -= set(block.columns)
        if block.dimension:
            if (rays := cheap_rays(block, options.budget, options.local_threads, _ANY_NUMBER)) is None:
                return None
            found.append((rays, block.columns))
    found.append((as_array(identity(len(unused)), len(unused)), list(unused)))
    return stacked_on_columns(found, width, options.budget.tick)
