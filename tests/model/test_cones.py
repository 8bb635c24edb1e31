"""Cones and lattices that are given by generators, in Python and in Normaliz's files."""

import io
import pickle
from fractions import Fraction
from itertools import combinations, product
from random import Random

import numpy as np
import pytest
from flint import fmpz_mat

import slopes_constraints as sc
from slopes_constraints.answers.routes.choice import ByTriangulation, choose_route
from slopes_constraints.engine.tuning import tuning
from slopes_constraints.model import problem_of
from slopes_constraints.runs import Budget, checked_options


def in_cone(generators, point):
    """By Caratheodory's theorem, some independent generators give it."""
    size = fmpz_mat(generators).rank()
    if fmpz_mat([*generators, list(point)]).rank() > size:
        return False
    return not any(point) or any(
        min((chosen * chosen.transpose()).solve(chosen * fmpz_mat([[x] for x in point])).entries()) >= 0
        for chosen in map(fmpz_mat, map(list, combinations(generators, size)))
        if chosen.rank() == size
    )


def in_lattice(generators, point):
    return fmpz_mat([*generators, list(point)]).hnf() == fmpz_mat([*generators, [0] * len(point)]).hnf()


def vectors(random, count, width, reach=3):
    return [[random.randint(-reach, reach) for _ in range(width)] for _ in range(count)]


def read(text):
    return sc.read(io.StringIO(text), "normaliz")


def file_of(width, given):
    lines = [f"amb_space {width}"]
    for kind, rows in given.items():
        lines += [kind if kind == "offset" else f"{kind} {len(rows)}", *(" ".join(map(str, r)) for r in rows)]
    return "\n".join(lines)


def random_input(random):
    width = random.randint(2, 3)
    kind = random.choice(["cone", "cone_and_lattice", "polytope", "vertices"])
    given = {kind: vectors(random, random.randint(1, 4), width - (kind == "polytope"))}
    if kind == "vertices":
        given["vertices"] = [[*vertex, random.randint(1, 3)] for vertex in given["vertices"]]
        given |= {"cone": vectors(random, 2, width)} if random.random() < 0.6 else {}
    if kind != "polytope" and random.random() < 0.25:
        given["subspace"] = vectors(random, 1, width)
    if kind != "cone_and_lattice" and random.random() < 0.5:
        given[random.choice(["lattice", "saturation"])] = vectors(random, random.randint(width - 1, 3), width)
        given |= {"offset": vectors(random, 1, width)} if kind != "polytope" and random.random() < 0.4 else {}
    if random.random() < 0.3:
        given["inequalities"] = vectors(random, 1, width)
    return width, given


def is_member(given, point):
    lines = given.get("subspace", [])
    rays = [*given.get("cone", []), *given.get("cone_and_lattice", []), *lines, *(-np.array(lines)).tolist()]
    rays += [[*vertex, 1] for vertex in given.get("polytope", [])]
    apex = [[0] * len(point) + [1]]
    moved = (np.array(point) - given.get("offset", [0])[0]).tolist()
    span = given.get("saturation")
    return (
        in_cone([*given.get("vertices", apex), *([*ray, 0] for ray in rays)], [*point, 1])
        and ("lattice" not in given or in_lattice(given["lattice"], moved))
        and ("cone_and_lattice" not in given or in_lattice(rays, moved))
        and (not span or fmpz_mat([*span, moved]).rank() == fmpz_mat(span).rank())
        and all(np.dot(form, point) >= 0 for form in given.get("inequalities", []))
    )


@pytest.mark.parametrize("seed", range(4))
def test_random_files_hold_just_their_points(seed):
    random, points = Random(seed), 0
    for _ in range(30):
        width, given = random_input(random)
        expected = [p for p in product(range(-3, 4), repeat=width) if is_member(given, p)]
        assert sorted(read(file_of(width, given)).solve().points(-3, 3)) == expected, given
        points += len(expected)
    assert points > 200


def test_random_files_against_normaliz():
    normaliz, random, compared = pytest.importorskip("PyNormaliz"), Random(7), 0
    for _ in range(300):
        width, given = random_input(random)
        ours = read(file_of(width, given)).solve()
        theirs = normaliz.Cone(**given)
        if ours.is_empty or len(ours.free):  # The other rows are then not unique.
            assert ours.is_empty or len(theirs.MaximalSubspace()) == len(ours.free), given
            continue
        assert ours.basis.tolist() == sorted(row[:width] for row in theirs.HilbertBasis()), given
        if given.keys() & {"vertices", "offset"}:
            assert ours.particular.tolist() == sorted(row[:width] for row in theirs.ModuleGenerators()), given
        compared += 1
    assert compared > 150


def test_the_verifier_finds_the_same_hulls():
    cpsat, random = pytest.importorskip("slopes_constraints.adapters.cpsat"), Random(11)
    for _ in range(150):
        model = read(file_of(*random_input(random)))
        assert cpsat.verify_solutions(model, model.solve()), model


def test_random_cones_hold_just_their_points():
    random = Random(1)
    for _ in range(40):
        generators = vectors(random, random.randint(1, 6), 3)
        expected = [p for p in product(range(-2, 3), repeat=3) if in_cone(generators, p)]
        assert sorted(sc.cone(generators).solve().points(-2, 2)) == expected, generators


@pytest.mark.parametrize(
    ("generators", "basis", "free"),
    [
        ([[0, 0]], [], []),
        ([[2, 4, 6]], [[1, 2, 3]], []),
        ([[2, 0], [-3, 0], [0, 5]], [[0, 1]], [[1, 0]]),
        ([[Fraction(1, 2), 0], [Fraction(1, 3), Fraction(2, 3)]], [[1, 0], [1, 1], [1, 2]], []),
        ([[1, 10**30], [1, 10**30 + 2]], [[1, 10**30 + k] for k in range(3)], []),
    ],
)
def test_degenerate_cones(generators, basis, free):
    found = sc.cone(generators).solve()
    assert (found.basis.tolist(), found.free.tolist()) == (basis, free)


def polytope_cone(seed, dimension, count, reach=1):
    random = Random(seed)
    return [[*(random.randint(0, reach) for _ in range(dimension - 1)), 1] for _ in range(count)]


@pytest.mark.parametrize(
    "more", ["", "x[0] <= x[1]", "x[0] <= x[4]", "x[0] = x[1]", "x[1] = 0 mod 2", "x[0] >= 1", "y = 2x[0]"]
)
@pytest.mark.parametrize("method", ["auto", "triangulation"])
def test_the_generators_do_not_outlive_later_constraints(more, method):
    model = sc.cone(polytope_cone(3, 5, 14, reach=3))
    if "y" in more:
        model.natural("y")
    if more:
        model.add(more)
    expected = sc.parse(str(model)).solve()
    assert len(expected.basis) > 10
    for same in model, model.copy(), pickle.loads(pickle.dumps(model)):
        assert same.solve(method) == expected


@pytest.mark.parametrize("seed", range(6))
def test_cutting_the_generators_agrees_with_solving_the_facets(seed):
    random, rows = Random(seed), 0
    for _ in range(40):
        width = random.randint(2, 5)
        generators = [[*v, random.randint(0, 2)] for v in vectors(random, random.randint(1, 9), width - 1, 2)]
        model = sc.cone(generators)
        for form in vectors(random, random.randint(1, 3), width, 2):
            left = " ".join(f"{a:+}*x[{j}]" for j, a in enumerate(form))
            right = random.choice([">= 0", ">= 0", ">= 2", "<= 3", "= 0", "= 1", "= 0 mod 2", "= 1 mod 3"])
            model.add(f"{left} {right}")
        found, expected = model.solve("triangulation"), sc.parse(str(model)).solve()
        if len(expected.free):
            assert sorted(found.points(-2, 2)) == sorted(expected.points(-2, 2))
        else:
            assert found == expected, generators
        rows += len(expected.basis)
    assert rows > 50


@pytest.mark.parametrize("more", ["x[7] >= 0", "x[7] >= 1", "x[7] <= 2", "x[0] + x[1] = 0 mod 2"])
@pytest.mark.parametrize("seed", range(4))
def test_placing_and_pulling_give_the_same_basis(seed, more, monkeypatch):
    model = sc.parse(str(sc.cone(polytope_cone(seed, 8, 14, reach=1 + seed % 2))))
    model.add(more)
    monkeypatch.setattr(tuning, "placed_dimension", 99)
    pulled = model.solve("triangulation")
    monkeypatch.setattr(tuning, "placed_dimension", 2)
    assert model.solve("triangulation") == pulled
    assert len(pulled.basis) + len(pulled.particular) > 14


def test_placing_in_low_dimensions(monkeypatch):
    monkeypatch.setattr(tuning, "placed_dimension", 2)
    for seed in range(25):
        model = sc.cone([[*v[:-1], 1 + sum(v) % 2] for v in polytope_cone(seed, 4, 8, reach=2)])
        assert model.solve("triangulation") == model.solve("completion")


def test_older_names_and_the_format_without_amb_space():
    assert read("2 2\n2 0\n0 2\nintegral_closure").solve().basis.tolist() == [[0, 1], [1, 0]]
    assert read("2 2\n2 0\n0 2\nnormalization").solve().basis.tolist() == [[0, 2], [2, 0]]
    assert read("amb_space 2 polytope 2 -1/2 3/2").solve().basis.tolist() == [[-1, 2], [0, 1], [1, 1], [3, 2]]
    ray = read("amb_space 1 polyhedron 2 3 2 1 0").solve()
    assert (ray.particular.tolist(), ray.basis.tolist()) == ([[2]], [[1]])


def test_a_lattice_alone_meets_the_positive_orthant():
    assert read("amb_space 2 lattice 2 1 1 0 3").solve().basis.tolist() == [[0, 3], [1, 1], [3, 0]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("cone 1 1 1 polytope 1 1", "cannot be used together"),
        ("lattice 1 1 1 saturation 1 1 0", "cannot be used together"),
        ("lattice 1 1/2 1", "needs integers"),
        ("vertices 1 1 1 0", "must be positive"),
        ("offset 1 1 offset 0 1", "only one offset"),
        ("cone 2 1 1", "a number"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(sc.ParseError, match=message):
        read(f"amb_space 2 {text}")


def test_finding_the_facets_stops_at_the_time_limit():
    with pytest.raises(sc.LimitExceeded):
        sc.cone(polytope_cone(0, 30, 200), time_limit=0.2)


@pytest.mark.parametrize("text", ["amb_space 2 cone 0", "amb_space 2 lattice []", "0 2 integral_closure"])
def test_generators_without_rows_draw_a_warning(text):
    with pytest.warns(sc.InputWarning, match="has no rows"):
        assert read(text).solve().basis.tolist() == [[0, 1], [1, 0]]


@pytest.mark.parametrize("call", [sc.hilbert_basis, sc.graver_basis, sc.explain, sc.cone])
def test_a_model_is_no_matrix(call):
    with pytest.raises(sc.InputError, match=r"model\.solve"):
        call(sc.cone([[1, 0], [1, 3]]))


def test_a_cut_cone_with_hundreds_of_facets_is_triangulated_at_once():
    model = sc.cone([[*v[:-1], 1 + k % 3 // 2] for k, v in enumerate(polytope_cone(1, 10, 17))])
    model.add("2*x[0] + 2*x[1] + x[3] - x[4] - x[5] - x[6] + x[7] - x[8] + 2*x[9] >= 2")
    problem = problem_of(sc.parse(str(model)))
    assert len(problem.constraints) > 200
    assert isinstance(choose_route(problem, checked_options(Budget(), "auto", 1, None)), ByTriangulation)
