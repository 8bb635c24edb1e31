"""Side conditions that have very many cases, or that alone bound the solutions."""

from itertools import product
from math import inf
from random import Random

import pytest
from models import least

import slopes_constraints as sc

# The limits only turn a blow-up into a failure.
LIMIT = {"time_limit": 60}
MANY_PAIRS = ", ".join(f"{{x + {k}y = {k * k}, z - y = {k} mod 7}}" for k in range(1, 31))


@pytest.mark.parametrize(
    ("text", "outcome"),
    [
        (
            "integer x, y; any_of({x + y = 0 mod 3000}, {x - y = 1 mod 2999}, {x = 2y}); minimize x",
            "unbounded",
        ),
        ("integer x; x != 0 mod 10^12; minimize x", "unbounded"),
        ("x != 0 mod 10^12; x + y != 1 mod 10^15; minimize x + 2y", 2),
        ("x + y >= 1; any_of({x + y = 0 mod 10^9}, {x - y = 5 mod 999999937}); minimize 2x + 3y", 10),
        (f"any_of({MANY_PAIRS}); maximize z", "unbounded"),
        (f"any_of({MANY_PAIRS}); maximize x", 900),
    ],
)
def test_an_optimum_needs_few_of_the_cases(text, outcome):
    best = sc.solve(text, "native", **LIMIT)
    assert (best.value or best.status) == outcome


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("integer x, y; any_of({x + y = 0 mod 3000}, {x - y = 1 mod 2999}, {x = 2y})", inf),
        ("x <= 10^13; any_of({x = 0 mod 10^6}, {x = 1 mod 10^7})", 10**7 + 1 + 10**6),
        ("x <= 10^13; x != 5 mod 10^12", 10**13 + 1 - 10),
    ],
)
def test_counts_with_large_moduli(text, count):
    assert sc.parse(text).count(**LIMIT) == count


@pytest.mark.parametrize(
    ("text", "points"),
    [
        ("integer x; x in {-3, 5..6}", [(-3,), (5,), (6,)]),
        ("any_of({x + y <= 1}, {x = 10^20, y = 3})", [(0, 0), (0, 1), (1, 0), (10**20, 3)]),
        ("boolean b; x <= 1 if b; x = 7 if not b", [(0, 7), (1, 0), (1, 1)]),
        ("x - y >= 0; x - y <= 0; x != y", []),
        ("integer x, y, z; x + y = 2z; x - y - 4z = 1 mod 2", []),
        ("x + y >= 1; 1 <= 3x - 3y + 5z <= 2; z = 0", []),
    ],
)
def test_a_finite_set_is_listed_though_its_rows_are_unbounded(text, points):
    model = sc.parse(text)
    assert sorted(model.points(**LIMIT)) == list(model.solve(**LIMIT)) == points
    assert sorted(model.points(on=model.variables[:1])) == sorted({point[:1] for point in points})


def test_an_endless_variable_is_named():
    model = sc.Model()
    model.add(sc.all_different(model.naturals("x", 25)))
    with pytest.raises(sc.InputError, match=r"nothing bounds x\[\d+\].*upper bound"):
        model.points(**LIMIT)
    with pytest.raises(sc.InputError, match=r"nothing bounds y.*lower bound"):
        sc.solve("integer x, y; any_of({x = 1, 0 <= y <= 3}, {x = 2, y <= 3})")


def test_an_empty_part_empties_a_projection_of_an_endless_one():
    assert list(sc.parse("x != y; a, b, c <= 1; all_different(a, b, c)").points(on="x")) == []


def random_alternative(random):
    """Its constraints are often tight at the origin, where a relaxation has its best point."""
    rows = [random.choice(["x", "y", "x - y", "x + y"]) for _ in range(random.randint(1, 3))]
    ends = [random.choice(["== 0", "== 0", "== 1", "== 2", ">= 1", "<= 0", "% 2 == 0"]) for _ in rows]
    return [f"({row}) {end}" for row, end in zip(rows, ends, strict=True)]


def test_alternatives_that_share_equations_lose_no_case():
    finite = 0
    for seed in range(400):
        random = Random(seed)
        alternatives = [random_alternative(random) for _ in range(random.randint(2, 3))]
        model = sc.parse(f"natural x, y; any_of({', '.join('{' + ', '.join(a) + '}' for a in alternatives)})")
        test = eval(f"lambda x, y: {' or '.join(' and '.join(each) for each in alternatives)}")
        # The right sides are at most 2, so a solution beyond 6 starts a ray of them.
        points = [p for p in product(range(12), repeat=2) if test(*p)]
        is_finite = all(max(point) <= 6 for point in points)
        finite += is_finite
        assert model.count() == (len(points) if is_finite else inf), model
        assert model.minimize("x + 5y").value == min((x + 5 * y for x, y in points), default=None), model
        assert model.minimal_solutions().tolist() == least(filter(any, points)), model
    assert 20 < finite < 380


def test_boxes_stop_growing_where_each_is_plainly_empty():
    total = " + ".join(f"x{j}" for j in range(70))
    assert sc.parse(f"boolean a, b, c; all_different(a, b, c); {total} >= a").first() is None


def test_no_minimal_solution_in_an_empty_range():
    model = sc.parse("integer x, y, z; y <= 2; -2 <= z; z <= -3; x - 2y - 2z <= 1; x + y + 3z >= 10^15")
    assert not len(model.minimal_solutions(**LIMIT))
