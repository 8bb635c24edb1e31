"""Random small models, and what exhaustive search says of them."""

import operator
from itertools import combinations
from math import gcd

from flint import fmpz_mat
from hypothesis import settings, strategies as st

from slopes_constraints.model import Model

RELATIONS = [operator.eq, operator.le, operator.ge, operator.lt, operator.gt]
RANGES = [(0, None), (0, None), (None, None), (None, None), (-2, None), (None, 1), (-1, 2), (1, 1), (0, 3)]
BOX = range(-4, 5)

seeded = settings(max_examples=250, derandomize=True, deadline=None, database=None)


@st.composite
def problems(draw):
    ranges = draw(st.lists(st.sampled_from(RANGES), min_size=1, max_size=3))
    row = st.lists(st.integers(-3, 3), min_size=len(ranges), max_size=len(ranges))
    relation = st.sampled_from([*RELATIONS, 2, 3, 4, 6])  # a number is a modulus
    return ranges, draw(st.lists(st.tuples(row, relation, st.integers(-4, 4)), max_size=3))


def dot(row, point):
    return sum(map(operator.mul, row, point))


def stated(constraints, point):
    return [
        (dot(row, point) - rhs) % relation == 0
        if isinstance(relation, int)
        else relation(dot(row, point), rhs)
        for row, relation, rhs in constraints
    ]


def model_for(problem):
    model = Model()
    model.add(stated(problem[1], [model.integer(f"x{j}", *bounds) for j, bounds in enumerate(problem[0])]))
    return model


def solved(problem):
    return model_for(problem).solve()


def satisfies(problem, point):
    return all(stated(problem[1], point)) and all(
        (low is None or low <= x) and (high is None or x <= high)
        for x, (low, high) in zip(point, problem[0], strict=True)
    )


def least(rows):
    rows = {tuple(row) for row in rows}
    return sorted(list(p) for p in rows if not any(q != p and all(map(operator.le, q, p)) for q in rows))


def cone_model(forms):
    model = Model()
    x = model.integers("x", len(forms[0]))
    model.add(dot(form, x) >= 0 for form in forms)
    return model


def polytope_facets(random, dimension, count, side):
    """The facets of the cone over random points of a cube, by trying every hyperplane through them."""
    points = [[*(random.randint(0, side) for _ in range(dimension)), 1] for _ in range(count)]
    facets = set()
    for chosen in combinations(points, dimension):
        kernel, nullity = fmpz_mat(list(chosen)).nullspace()
        normal = [int(row[0]) for row in kernel.tolist()]
        for sign in (1, -1) if nullity == 1 else ():
            if all(sign * dot(normal, point) >= 0 for point in points):
                facets.add(tuple(sign * entry // gcd(*normal) for entry in normal))
    return sorted(map(list, facets))


def cut_cube(random, dimension, side, cuts):
    """The cone over a cube with some corners cut off, so that its vertices are not whole."""
    units = [[int(i == j) for j in range(dimension)] for i in range(dimension)]
    forms = [[*unit, 0] for unit in units] + [[*(-a for a in unit), side] for unit in units]
    for _ in range(cuts):
        normal = [random.randint(-3, 3) for _ in range(dimension)]
        forms.append([*normal, (sum(map(abs, normal)) - 2 * sum(normal)) * side // 4 + 1])
    return forms
