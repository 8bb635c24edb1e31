"""Asks the package each question of a description, and holds the answer to the oracle's.

Each check returns False if the question does not apply to the model.
"""

from itertools import islice
from math import inf
from random import Random

import pytest
from descriptions import Row, dot
from flint import fmpz_mat
from oracles import oracle_of

import slopes_constraints as sc

LIMIT = {"time_limit": 60, "threads": 1}
FEW_POINTS = 3000


def model_of(description):
    model = sc.Model()
    for j, ends in enumerate(description.ranges):
        if j in description.booleans:
            model.boolean(f"x{j}")
        else:
            model.integer(f"x{j}", *ends)
    model.add(rule.text() for rule in description.rules)
    return model


def objectives(description):
    """Small weights have many ties, and large ones spread further than any slack."""
    random = Random(str(description))
    return [[random.randint(-top, top) for _ in description.ranges] for top in (2, 12, 1000)]


def outcome(best):
    return best.value if best.status == "optimal" else best.status


def check_first(oracle, **options):
    point = model_of(oracle.description).first(**LIMIT, **options)
    assert (point is None) == oracle.is_empty
    assert point is None or oracle.description.holds(list(point.values()))
    return True


def check_optimum(oracle, **options):
    model = model_of(oracle.description)
    for weights in objectives(oracle.description):
        best = model.minimize(weights, **LIMIT, **options)
        assert outcome(best) == oracle.least(weights), weights
        if best.point:
            point = list(best.point.values())
            assert oracle.description.holds(point)
            assert dot(weights, point) == best.value
    return True


def check_count(oracle):
    assert model_of(oracle.description).count(**LIMIT) == oracle.count
    return True


def check_points(oracle):
    model = model_of(oracle.description)
    if oracle.count == inf:
        with pytest.raises(sc.InputError, match="nothing bounds"):
            model.points(**LIMIT)
    else:
        check_listing(model.points(**LIMIT), oracle)
    return True


def check_listing(points, oracle):
    found = list(islice(points, FEW_POINTS + 1))
    if oracle.count <= FEW_POINTS:
        assert sorted(found) == oracle.points
    else:
        assert len(set(found)) == FEW_POINTS + 1
        assert all(map(oracle.description.holds, found[::50]))


def check_projection(oracle):
    description = oracle.description
    random = Random(str(description))
    shown = random.sample(range(description.width), random.randint(1, min(2, description.width)))
    try:
        points = model_of(description).points(on=[f"x{j}" for j in shown], **LIMIT)
    except sc.InputError:
        assert oracle.count == inf and not description.is_linear
        return False
    found = list(islice(points, 60))
    assert len(set(found)) == len(found)
    if len(found) < 60:
        assert oracle.is_finite(shown)
        assert sorted(found) == oracle.projections(shown)
    else:
        assert all(oracle.extends(shown, values) for values in found[::6])
    return True


def check_basis(oracle, **options):
    model = model_of(oracle.description)
    description = oracle.description.without_dead_guards()
    oracle = oracle_of(description)
    if oracle.count == inf and not description.is_linear:
        with pytest.raises(sc.InputError, match="nothing bounds"):
            model.solve(**LIMIT, **options)
        return False
    if FEW_POINTS < oracle.count < inf:
        return False
    solutions = model.solve(**LIMIT, **options)
    if oracle.count < inf:
        assert list(solutions) == oracle.points
    else:
        particular, basis, free = oracle.generators
        assert hermite_form(solutions.free.tolist()) == hermite_form(free)
        assert slacks(description, solutions.particular.tolist()) == slacks(description, particular)
        assert slacks(description, solutions.basis.tolist()) == slacks(description, basis)
        for start in solutions.particular.tolist():
            assert description.holds(start)
        for step in solutions.basis.tolist():
            assert description.holds([x + d for x, d in zip(start, step, strict=True)])
    for weights in objectives(description):
        assert outcome(solutions.minimize(weights)) == oracle.least(weights)
    return True


def slacks(description, vectors):
    """Two solutions, or two directions, have the same just if they differ by a line."""
    rows = [
        rule.row
        for rule in (*description.bounds(), *description.rules)
        if isinstance(rule, Row) and not rule.modulus
    ]
    return sorted([dot(row, vector) for row in rows] for vector in vectors)


def hermite_form(rows):
    return fmpz_mat(rows).hnf().tolist() if rows else []


def check_minimal(oracle):
    if FEW_POINTS < oracle.count < inf:
        return False
    try:
        rows = model_of(oracle.description).minimal_solutions(time_limit=60)
    except sc.InputError as error:
        assert "lower bound" in str(error)
        # Side conditions do not count as lower bounds.
        assert not oracle.has_lower_bounds or not oracle.description.is_linear
        return False
    assert oracle.has_lower_bounds
    assert list(map(tuple, rows.tolist())) == oracle.minimal_points
    return True
