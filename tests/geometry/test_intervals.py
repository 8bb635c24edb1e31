from itertools import product

from hypothesis import given, strategies as st

from slopes_constraints.geometry import coordinate_ranges, value_range

boxes = st.lists(st.lists(st.integers(-4, 4), min_size=2, max_size=2).map(sorted), min_size=3, max_size=3)


@given(st.lists(st.integers(-9, 9), min_size=3, max_size=3), boxes)
def test_a_form_takes_both_ends_of_its_range(weights, box):
    points = product(*(range(low, high + 1) for low, high in box))
    values = [sum(map(int.__mul__, weights, point)) for point in points]
    assert value_range(enumerate(weights), box) == (min(values), max(values))


@given(boxes)
def test_coordinate_ranges_hold_every_lattice_point_of_the_box(box):
    basis = [[2, 1, 0], [-1, 1, 1]]
    ranges = coordinate_ranges(basis, box)
    for s, t in product(range(-9, 10), repeat=2):
        point = [s * a + t * b for a, b in zip(*basis, strict=True)]
        if all(low <= x <= high for x, (low, high) in zip(point, box, strict=True)):
            assert all(low <= x <= high for x, (low, high) in zip((s, t), ranges, strict=True))
