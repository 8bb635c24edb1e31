"""Models that hardly any draw comes near, by each route that could go wrong on them."""

from itertools import product

import pytest
import routes
from questions import LIMIT

import slopes_constraints as sc
from slopes_constraints.native import core

FAR = 10**20
SUMS = "x, y, z, v, w <= 15; x + y + z = 20; z + v + w = 20"


@pytest.mark.parametrize("name", routes.SEARCHES)
@pytest.mark.parametrize(
    "text",
    [
        f"{SUMS}; x + y + 2z + v + w <= 39",
        f"{SUMS}; x + y + 2z + v + w >= 41",
        "x, y, z <= 1000; x - y >= 1; y - z >= 1; z - x >= 1",
        "x, y, z <= 200; 3x - 2y >= 1; 2y - 3z >= 1; z - x >= 0",
    ],
)
def test_no_solution_though_the_ranges_allow_some(text, name):
    model = sc.parse(text)
    with routes.forced(routes.SEARCHES[name]):
        assert list(model.points(**LIMIT)) == []
        assert model.minimize({"x": 1, "z": -1}, method="native", **LIMIT).status == "infeasible"


@pytest.mark.parametrize("name", routes.SEARCHES)
@pytest.mark.parametrize("sign", [1, -1])
def test_an_objective_that_the_equations_fix(sign, name):
    model = sc.parse(f"{SUMS}; x + v <= 20; y + w <= 20")
    with routes.forced(routes.SEARCHES[name]):
        best = model.minimize([sign * weight for weight in (1, 1, 2, 1, 1)], method="native", **LIMIT)
    assert best.value == 40 * sign


def test_a_polytope_that_fits_the_machine_though_its_walk_does_not():
    route = routes.Route(routes.LATTICE, "plain", routes.overflowing((core, "LinearTree")))
    with routes.forced(route) as seen:
        found = sorted(sc.parse("2x + 3y <= 7").points(**LIMIT))
    assert found == [(x, y) for x, y in product(range(4), repeat=2) if 2 * x + 3 * y <= 7]
    assert route.witness in seen


@pytest.mark.parametrize("name", routes.LISTING)
def test_a_huge_sum_in_a_set_of_small_numbers(name):
    model = sc.parse(f"boolean b; x <= 1; y <= 3; {2**64}x + y in {{0, 2..3}} if b")
    expected = [(b, x, y) for b, x, y in product((0, 1), (0, 1), range(4)) if not b or (not x and y != 1)]
    with routes.forced(routes.LISTING[name]):
        assert sorted(model.points(**LIMIT)) == expected


@pytest.mark.parametrize("name", routes.LISTING)
@pytest.mark.parametrize("kind", ["one different", "empty table", "far values"])
def test_conditions_that_only_cp_sat_states(kind, name):
    cp_model = pytest.importorskip("ortools.sat.python.cp_model")
    adapter = pytest.importorskip("slopes_constraints.adapters.cpsat")
    cp = cp_model.CpModel()
    x, y = cp.new_int_var(-3, 0, "x"), cp.new_int_var(0, 3, "y")
    expected = list(product(range(-3, 1), range(4)))
    if kind == "one different":
        cp.add_all_different([x])
    elif kind == "empty table":
        cp.add_allowed_assignments([x, y], [])
        expected = []
    else:
        values = [-9, -7, -3, 0, 1, 3, 7, 9]
        cp.add_linear_expression_in_domain(x + y, cp_model.Domain.from_values(values))
        expected = [point for point in expected if sum(point) in values]
    with routes.forced(routes.LISTING[name]):
        assert sorted(adapter.from_cp_model(cp).points(**LIMIT)) == expected


# A lattice that hides variables would try each value of x in its range.
@pytest.mark.parametrize(
    ("name", "on"), [*product(routes.PROJECTING, ["y", "yz"]), ("whole lattice", "xy"), ("in step", "xy")]
)
def test_a_value_is_given_once_beside_small_and_huge_numbers(name, on):
    model = sc.parse(f"boolean b; y, z, w <= 3; x = {FAR}b + z; y + z + w <= 5; y != w")
    values = product((0, 1), range(4), range(4), range(4))
    points = [{"x": FAR * b + z, "y": y, "z": z} for b, y, z, w in values if y + z + w <= 5 and y != w]
    with routes.forced((routes.LONG | routes.PROJECTING)[name]):
        found = sorted(model.points(on=list(on), **LIMIT))
    assert found == sorted({tuple(point[variable] for variable in on) for point in points})


@pytest.mark.parametrize("name", routes.PROJECTING)
def test_a_projection_where_only_the_coefficients_are_huge(name):
    """Once the equation is solved, the numbers fit the machine's."""
    model = sc.parse(f"x, y, z, v, w <= 3; {FAR}x - {FAR}y + z - v + w = 1; x + z + w <= 6")
    points = [
        (x, z)
        for x, y, z, v, w in product(range(4), repeat=5)
        if x == y and z - v + w == 1 and x + z + w <= 6
    ]
    with routes.forced(routes.PROJECTING[name]):
        assert sorted(model.points(on=["x", "z"], **LIMIT)) == sorted(set(points))


@pytest.mark.parametrize("name", ["propagation", "plain propagation", "linear walk", "plain lattice"])
def test_a_function_that_can_only_be_called(name):
    host = pytest.importorskip("constraint")
    adapter = pytest.importorskip("slopes_constraints.adapters.python_constraint")
    domains = {"x": range(-2, 4), "y": [-3, 0, 1, 7], "word": ["a", "bb", "ccc"]}

    def is_nonzero(x, y):
        return len(str(x * y)) > 1 or x * y > 0

    def fits(x, y, word):
        return len(str(12 // (x * y))) != len(word)

    problem = host.Problem()
    for variable, domain in domains.items():
        problem.addVariable(variable, domain)
    problem.addConstraint(is_nonzero, ["x", "y"])
    problem.addConstraint(fits, ["x", "y", "word"])
    expected = [p for p in product(*domains.values()) if is_nonzero(*p[:2]) and fits(*p)]
    with routes.forced(routes.LISTING[name]):
        found = [tuple(solution[variable] for variable in domains) for solution in adapter.solutions(problem)]
        assert sorted(found) == expected
        # Without its guard, the function raises at a point that nothing else rules out.
        unguarded = host.Problem()
        for variable, domain in domains.items():
            unguarded.addVariable(variable, domain)
        unguarded.addConstraint(fits, ["x", "y", "word"])
        with pytest.raises(ZeroDivisionError):
            list(adapter.solutions(unguarded))


@pytest.mark.parametrize("name", routes.LISTING)
def test_one_variable_differs_from_all_others(name):
    host = pytest.importorskip("constraint")
    adapter = pytest.importorskip("slopes_constraints.adapters.python_constraint")
    problem = host.Problem()
    problem.addVariable("x", range(3))
    problem.addConstraint(host.AllDifferentConstraint(), ["x"])
    with routes.forced(routes.LISTING[name]):
        assert sorted(solution["x"] for solution in adapter.solutions(problem)) == [0, 1, 2]


def test_a_rival_that_has_given_one_point():
    model = sc.parse("x, y <= 3; 2x + 3y = 3 mod 7; x + y >= 1; x != 3")
    expected = [(x, y) for x, y in product(range(3), range(4)) if (2 * x + 3 * y) % 7 == 3]
    for text, points in (str(model), expected), ("x, y, z <= 3; 5x + 7y + 11z = 23", [(1, 1, 1)]):
        with routes.forced(routes.LONG["in step"]):
            assert sorted(sc.parse(text).points(**LIMIT)) == points


def test_none_is_a_value_like_any_other():
    host = pytest.importorskip("constraint")
    adapter = pytest.importorskip("slopes_constraints.adapters.python_constraint")

    class NoNone(host.Constraint):
        def __call__(self, variables, domains, assignments, forwardcheck=False):
            return None not in assignments.values()

    problem = host.Problem()
    problem.addVariables("xy", [None, 1])
    problem.addConstraint(NoNone(), "xy")
    assert list(adapter.solutions(problem)) == [{"x": 1, "y": 1}]


@pytest.mark.parametrize("name", ["cases", "propagation"])
def test_an_optimum_names_the_route_that_proved_it(name):
    with routes.forced(routes.FINDING[name]):
        best = sc.solve("x, y <= 3; x != y; maximize x + y", "native")
    assert (best.value, best.proved_by) == (5, name)


@pytest.mark.parametrize("name", ["plain lattice", "plain fitting"])
def test_a_long_run_of_points_along_one_vector(name):
    with routes.forced(routes.SEARCHES[name]):
        assert sorted(sc.parse("x <= 40000").points(**LIMIT)) == [(x,) for x in range(40001)]
