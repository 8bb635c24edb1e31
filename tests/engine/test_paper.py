"""The five examples of Tomás and Filgueiras. Columns count from 0 here and from 1 there."""

from itertools import pairwise

from hypothesis import given, strategies as st
from systems import EXAMPLE_1, EXAMPLE_3, EXAMPLE_5

import slopes_constraints as sc
from slopes_constraints.engine.slopes.basic import Equation
from slopes_constraints.engine.slopes.plan import SweepPlan
from slopes_constraints.engine.slopes.plane import Plane
from slopes_constraints.engine.slopes.solved_form import solved_form
from slopes_constraints.engine.slopes.sweep import Sweep
from slopes_constraints.engine.slopes.walk import walk
from slopes_constraints.geometry.bounds import ray_bounds, triangulation_bounds
from slopes_constraints.geometry.faces import Cone
from slopes_constraints.geometry.lattice import echelon, integer_kernel, plus_multiple, set_bits
from slopes_constraints.geometry.rays import extreme_rays
from slopes_constraints.geometry.triangulation import triangulate
from slopes_constraints.runs.ticks import no_tick

RAYS = [
    [1, 2, 0, 2, 1, 0, 0, 0],
    [33, 35, 8, 28, 0, 4, 0, 0],
    [13, 11, 0, 8, 0, 0, 0, 4],
    [0, 0, 3, 1, 1, 0, 1, 0],
    [31, 0, 121, 21, 0, 8, 35, 0],
    [15, 0, 33, 5, 0, 0, 11, 8],
]


def rays_of(matrix):
    return extreme_rays(echelon(matrix), len(matrix[0]))


def lattice_of(matrix):
    return integer_kernel(echelon(matrix), len(matrix[0]))


def face(*numbers):
    return sum(1 << (number - 1) for number in numbers)


def spacings(equation):
    result = [(equation.y_max, 0)]
    for run in equation.spacing_runs():
        for _ in range(run.length):
            result.append((result[-1][0] - run.y, result[-1][1] + run.z))
    return result


def test_example_1_rays_faces_and_triangulation():
    assert rays_of(EXAMPLE_1) == sorted(RAYS)
    cone = Cone(RAYS, 8)
    assert [len(level) for level in cone.faces()] == [1, 6, 9, 5, 1]
    assert set(triangulate(cone)) == {face(1, 4, 5, 6), face(1, 2, 3, 5), face(1, 3, 5, 6)}


def test_example_1_basis():
    basis = sc.hilbert_basis(EXAMPLE_1, method="slopes")
    facet = [j for j, zeros in enumerate(Cone(RAYS, 8).vanishing) if face(2, 3, 5, 6) & ~zeros]
    assert len(basis) == 71
    assert not basis.all(axis=1).any()
    assert sum(row.nonzero()[0].tolist() == facet for row in basis) == 33


def test_example_2_solved_form():
    form = solved_form(lattice_of(EXAMPLE_1), [5, 7, 4, 1])
    assert form.denominator == 8
    rows = [[column[j] for column in form.columns] for j in (0, 2, 3, 6)]
    assert rows == [[31, 15, 0, 4], [121, 33, 24, -12], [21, 5, 8, 4], [35, 11, 8, -4]]


def test_example_3_spacings_and_slices():
    cone = Cone(rays_of(EXAMPLE_3), 8)
    assert len(cone.rays) == 6
    plan = SweepPlan(cone, lattice_of(EXAMPLE_3), [None] * 8, no_tick)
    shift, family = plan.descend(plan.root, 6)
    assert shift[6] == 2
    step = family.plane.z_step
    found = {(fall, rise * step) for fall, rise in spacings(family.plane.equation)}
    expected = {(22, 0), (15, 1), (8, 2), (1, 3), (0, 22)}
    assert found in (expected, {(rise, fall) for fall, rise in expected})
    heights = sc.hilbert_basis(EXAMPLE_3, method="slopes")[:, 6].tolist()
    assert (len(heights), heights.count(0), heights.count(2), heights.count(4)) == (24, 9, 4, 0)
    # The bound x7 < 48 comes from a fan around a ray with x7 = 0, not from the least-sum triangulation.
    apex = 1 << cone.rays.index([15, 22, 30, 34, 0, 1, 0, 20])
    fan = [facet | apex for facet in cone.facets(cone.whole) if not facet & apex]
    assert triangulation_bounds(cone, fan)[6] == 47


def test_example_4_bounds():
    facet = Cone([RAYS[i] for i in set_bits(face(2, 3, 5, 6))], 8)
    assert (ray_bounds(facet)[5], ray_bounds(facet)[7]) == (11, 11)
    cone = Cone(RAYS, 8)
    tight = triangulation_bounds(cone, triangulate(cone))
    assert tight[1] == 47
    assert (sc.hilbert_basis(EXAMPLE_1, method="slopes") <= tight).all()
    assert all(a <= b for a, b in zip(tight, ray_bounds(cone), strict=True))


def test_example_5_split_needs_no_more_slices_than_the_paper():
    rays = rays_of(EXAMPLE_5)
    assert rays == [[0, 22, 3, 0], [0, 235, 0, 3], [22, 0, 537, 0], [235, 0, 0, 537]]
    plan = SweepPlan(Cone(rays, 4), lattice_of(EXAMPLE_5), [None] * 4, no_tick)
    slices, descend = [], plan.descend
    plan.descend = lambda family, column: slices.append(column) or descend(family, column)
    found = list(plan.rays)
    Sweep(plan, plan.upper, found, no_tick).run([0] * 4)
    assert len(found) == 39
    assert len(slices) <= 3 + 22
    assert sorted(found) == sc.hilbert_basis(EXAMPLE_5, method="slopes").tolist()


def staircase(points):
    """The minimal pairs, by increasing second entry."""
    result = []
    for y, z in sorted(points, key=lambda point: point[::-1]):
        if not result or y < result[-1][0]:
            result.append((y, z))
    return result


@given(st.integers(1, 30), st.integers(1, 40), st.integers(1, 40), st.integers(-50, 50))
def test_basic_slopes(a, b, c, v):
    equation = Equation(a, b, c)
    square = [(y, z) for z in range(a + 1) for y in range(a + 1)]
    assert equation.starting_solution(v) == next(
        ((y, z) for y, z in square if (b * y + c * z + v) % a == 0), None
    )
    steps = spacings(equation)
    assert steps == staircase((y, z) for y, z in square[1:] if (c * z - b * y) % a == 0)
    assert all(high[0] > low[0] for high, low in pairwise(steps))


@given(
    st.integers(1, 12),
    st.lists(st.tuples(st.integers(1, 9), st.integers(1, 9), st.integers(-40, 40)), min_size=1, max_size=2),
)
def test_walk_with_negative_offsets(a, rows):
    matrix = [[b, c, *(-a * (k == i) for k in range(len(rows)))] for i, (b, c, _) in enumerate(rows)]
    plane = Plane(solved_form(lattice_of(matrix), [0, 1]))
    offset = [0, 0, *(v for _, _, v in rows)]
    sums = (
        ((y, z), plus_multiple(plus_multiple(offset, y, plane.b), z, plane.c))
        for y in range(70)
        for z in range(70)
    )
    expected = staircase(point for point, total in sums if all(t >= 0 and t % plane.a == 0 for t in total))
    assert [tuple(point[:2]) for point in walk(plane, offset, range(len(offset)))] == expected
