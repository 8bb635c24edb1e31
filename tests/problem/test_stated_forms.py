"""A problem says the same in each of its forms: as text, as AX = 0, and in a lattice's coordinates."""

import io
from itertools import product

import pytest

import slopes_constraints as sc


def test_the_text_of_a_model_keeps_signs_and_moduli():
    model = sc.parse("integer x, y, z; -x + 2y - 2z <= 1; -3x - y + z = 1 mod 4; x - 5z >= -2")
    expected = [
        (x, y, z)
        for x, y, z in product(range(-3, 4), repeat=3)
        if -x + 2 * y - 2 * z <= 1 and (-3 * x - y + z) % 4 == 1 and x - 5 * z >= -2
    ]
    assert sorted(sc.parse(str(model)).points(-3, 3)) == expected


def test_the_order_of_the_terms_does_not_matter():
    one, other = (sc.parse(f"natural x, y; {left} <= 4") for left in ("x + 2y", "2y + x"))
    assert str(one) == str(other)


def test_the_columns_of_the_standard_form_say_what_they_measure():
    model = sc.Model()
    model.add(model.integer("x", upper=3) + model.integer("y", upper=0) >= model.integer("z", 2, 2))
    form = model.standard_form()
    assert dict(zip(form.columns, form.upper, strict=True)) == {
        "3 - x": None,
        "0 - y": None,
        "z - 2": 0,
        "slack 1": None,
        "slack z": 0,
        "1": 1,
    }


@pytest.mark.parametrize("first", [0, 100, 200])
def test_each_of_hundreds_of_inequalities_counts(first):
    """They are the chords of a parabola, moved off the origin by an equation. Each is a facet."""
    model = sc.Model()
    x, y, z = model.integers("v", 3)
    chords = [y >= (2 * k + 1) * x - k * (k + 1) for k in range(-120, 120)]
    model.add(chords[first:], chords[:first], y <= 120**2, 2 * x + 3 * y + 5 * z == 1)
    total = sum(len(range(a * a + (2 - 4 * a - a * a) % 5, 120**2 + 1, 5)) for a in range(-120, 121))
    assert model.count() == total


@pytest.mark.parametrize("more", [0, 40])
def test_a_linear_program_on_hundreds_of_inequalities(more):
    """The chords keep y at or above the square of x, and no variable has a bound."""
    model = sc.Model()
    x, y = model.integers("v", 2)
    model.add(y >= (2 * k + 1) * x - k * (k + 1) for k in range(-220, 220))
    model.add(x + y <= 10**5, y - x <= 10**5)
    model.add(w == x + y + j for j, w in enumerate(model.integers("w", more)))
    assert sorted(model.points(on=[x])) == [(a,) for a in range(-400, 401) if is_under_the_roof(a)]


def is_under_the_roof(x):
    return max((2 * k + 1) * x - k * (k + 1) for k in range(-220, 220)) + abs(x) <= 10**5


def test_a_cone_from_generators_keeps_the_rows_that_are_added():
    generators = [[1, k, k * k] for k in range(-4, 5)]
    for more in "x[1] >= 0; x[0] >= 0", "x[1] + x[2] = 0 mod 2", "x[0] = 0 mod 2", "x[0] >= 1":
        model = sc.cone(generators)
        model.add(more)
        ours, theirs = model.solve("triangulation"), sc.parse(str(model)).solve("completion")
        assert ours.basis.tolist() == theirs.basis.tolist()
        assert ours.particular.tolist() == theirs.particular.tolist()


def test_a_polyhedron_without_a_vertex_is_empty():
    assert sc.read(io.StringIO("amb_space 2\npolyhedron 1\n1 1 0"), "normaliz").count() == 0


def test_a_cone_from_generators_may_gain_a_variable():
    model = sc.cone([[1, 0], [1, 2]])
    model.natural("y")
    assert model.solve("triangulation").basis.tolist() == [[0, 0, 1], [1, 0, 0], [1, 1, 0], [1, 2, 0]]


@pytest.mark.parametrize("method", ["auto", "triangulation", "completion"])
def test_a_bounded_variable_is_no_direction(method):
    solutions = sc.parse("boolean z; integer x, y; x + y - 2z >= 0; 2x - y + z >= 0").solve(method)
    assert set(solutions.basis[:, 0].tolist()) == {0}
    assert set(solutions.particular[:, 0].tolist()) == {0, 1}


@pytest.mark.parametrize("generators", [[[1, 2]], [[1, 0], [1, 3]]])
@pytest.mark.parametrize("more", ["x[0] >= -5", "x[1] = 0 mod 1", "x[0] + y >= 0", "x[0] - x[0] >= 0"])
def test_a_stored_cone_that_names_only_its_generators(generators, more):
    """Older pickles do not say which rows came from the generators."""
    adapter = pytest.importorskip("slopes_constraints.adapters.cpsat")
    model = sc.cone(generators)
    model.natural("y")
    model.add(more)
    state = {key: value for key, value in vars(model).items() if key != "_hulls"}
    stored = object.__new__(sc.Model)
    stored.__setstate__(state | {"_generators": generators})
    assert adapter.verify_solutions(stored, model.solve())


@pytest.mark.parametrize("text", ["integer x, y, z; 2x + 3y + 5z = 1", "integer x, y, z; 6x + 10y + 15z = w"])
def test_free_variables_after_a_bounded_one(text):
    model = sc.parse(f"natural w; {text}; w + 7y - 4z = 2 mod 9")
    solutions = model.solve("completion")
    (start, *_), steps = solutions.particular.tolist(), solutions.basis.tolist() + solutions.free.tolist()
    assert len(solutions.free) == 2
    assert all([a + b for a, b in zip(start, step, strict=True)] in solutions for step in steps)


def test_hundreds_of_inequalities_on_dozens_of_variables():
    """Each variable is at least 1 more than the one before, which the rows say many times."""
    model = sc.Model()
    x = model.integers("x", 42)
    model.add(x[j + gap] - x[j] >= gap for gap in range(1, 7) for j in range(42 - gap))
    assert model.minimize(x[41] - x[0], method="native").value == 41
