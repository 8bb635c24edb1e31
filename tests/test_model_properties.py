"""Random models against exhaustive search in a box."""

import operator
from functools import cache
from itertools import product

from flint import fmpz_mat
from hypothesis import given, settings
from hypothesis import strategies as st

from slopes_constraints.formats.text import parse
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


def solved(problem):
    model = Model()
    model.add(stated(problem[1], [model.integer(f"x{j}", *bounds) for j, bounds in enumerate(problem[0])]))
    return model.solve()


def satisfies(problem, point):
    return all(stated(problem[1], point)) and all(
        (low is None or low <= x) and (high is None or x <= high)
        for x, (low, high) in zip(point, problem[0], strict=True)
    )


def plus(point, times, step):
    return tuple(x + times * s for x, s in zip(point, step, strict=True))


def in_lattice(basis, vector):
    if not basis:
        return not any(vector)
    return fmpz_mat([*basis, list(vector)]).hnf() == fmpz_mat([*basis, [0] * len(vector)]).hnf()


def generated_by(problem, particular, basis, free):
    """Return a membership test. Every partial sum of generators is a solution, which bounds the search."""

    @cache
    def generated(point):
        return satisfies(problem, point) and (
            any(in_lattice(free, plus(point, -1, start)) for start in particular)
            or any(generated(plus(point, -1, step)) for step in basis)
        )

    return generated


@seeded
@given(problems())
def test_generators_give_exactly_the_solutions(problem):
    solutions = solved(problem)
    particular, basis, free = (
        rows.tolist() for rows in (solutions.particular, solutions.basis, solutions.free)
    )
    for start in particular:
        assert satisfies(problem, start)
        assert all(satisfies(problem, plus(start, times, step)) for step in basis for times in (1, 1000))
        assert all(satisfies(problem, plus(start, times, line)) for line in free for times in (1, -999, 999))
    generated = generated_by(problem, particular, basis, free)
    for point in product(BOX, repeat=len(problem[0])):
        assert generated(point) == satisfies(problem, point)


@seeded
@given(problems())
def test_no_generator_is_redundant(problem):
    solutions = solved(problem)
    particular, basis, free = (
        rows.tolist() for rows in (solutions.particular, solutions.basis, solutions.free)
    )
    assert (particular, basis) == (sorted(particular), sorted(basis))
    assert not free or fmpz_mat(free).rank() == len(free)
    for i, start in enumerate(particular):
        assert not any(satisfies(problem, plus(start, -1, step)) for step in basis)
        assert not any(in_lattice(free, plus(start, -1, other)) for other in particular[:i] if free)
    for step, other in product(basis, repeat=2):
        if step is not other:
            difference = plus(step, -1, other)
            assert not all(satisfies(problem, plus(particular[0], times, difference)) for times in (1, 10**6))


@seeded
@given(problems())
def test_constraints_round_trip_through_text(problem):
    solutions = solved(([(None, None)] * len(problem[0]), problem[1]))
    lines = [f"integer {', '.join(solutions.variables)}"]
    lines += [constraint.text(solutions.variables) for constraint in solutions.constraints]
    assert parse("\n".join(lines)).solve().constraints == solutions.constraints
