"""Random models against exhaustive search in a box."""

from functools import cache
from itertools import product

from flint import fmpz_mat
from hypothesis import given
from models import BOX, problems, satisfies, seeded, solved

from slopes_constraints.formats.text import parse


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
