"""Every question, by every route alone, on every shape of model, against an oracle.

`--draws` and `--first-draw` make a longer run, or one on other models.
"""

import pytest
import questions
import routes
from oracles import oracle_of
from shapes import SHAPES, described

import slopes_constraints as sc

QUESTIONS = {
    "first": (questions.check_first, routes.FINDING),
    "optimum": (questions.check_optimum, routes.OPTIMISING),
    "count": (questions.check_count, routes.COUNTING),
    "points": (questions.check_points, routes.LISTING),
    "projection": (questions.check_projection, routes.PROJECTING),
    "basis": (questions.check_basis, routes.SOLVING),
    "minimal": (questions.check_minimal, routes.MINIMAL),
}
# These go through a box point by point, or nearly so.
LARGEST_BOXES = {"plain propagation": 10**5, "propagation": 10**9, "table": 10**6, "search": 10**8}
LARGEST_BOXES |= {"branching": 10**12, "branching in pieces": 10**9}
# A lattice lists the points that side conditions rule out too.
LARGEST_FILTERED = 10**5
REFUSALS = {"CP-SAT": "past 2^53", "subset-sum": "takes one equation"}
MOST_TRIES = 400


def obstacle(shape, question, route):
    """Say why no model of the shape can take the route, or return None."""
    if route == "growing boxes" and shape == "boxed":
        return "it has a box already"
    if route == "growing boxes" and shape == "no_integer_point":
        return "they grow until one has a point"
    if shape in ("unbounded", "free") and question in ("count", "points") and route != "auto":
        return "a set is known to be infinite before any route is chosen"
    if shape == "bounded_by_sides" and question == "basis" and route != "auto":
        return "side conditions are always listed"
    return None


def reaches(oracle, question, name):
    """Check the answer, and say whether the route gave it."""
    check, routes_by_name = QUESTIONS[question]
    route = routes_by_name[name]
    options = {"method": route.method} if route.method else {}
    if name == "growing boxes" and oracle.is_empty:
        return False
    if name in LARGEST_BOXES and oracle.volume > LARGEST_BOXES[name]:
        return False
    if (
        name == "CP-SAT's listing"
        and oracle.volume > LARGEST_FILTERED
        and oracle.count > questions.FEW_POINTS
    ):
        return False
    if (
        route.names == routes.LATTICE
        and not oracle.description.is_linear
        and oracle.volume > LARGEST_FILTERED
    ):
        return False
    try:
        with routes.forced(route) as seen:
            return check(oracle, **options) and route.witness in seen
    except Exception as error:
        if isinstance(error, sc.InputError) and name in REFUSALS and REFUSALS[name] in str(error):
            return False
        error.add_note(f"{question} by {name} of {oracle.description}")
        raise


CELLS = [
    (shape, question, route)
    for shape in SHAPES
    for question, (_, routes_by_name) in QUESTIONS.items()
    for route in routes_by_name
    if not obstacle(shape, question, route)
]


@pytest.mark.parametrize(("shape", "question", "name"), CELLS)
def test_cell(shape, question, name, draws):
    """It checks all the draws, and then more until the route has been taken."""
    route = QUESTIONS[question][1][name]
    reached = 0
    for seed in range(draws.start, draws.stop + MOST_TRIES):
        if reached and seed >= draws.stop:
            break
        reached += reaches(oracle_of(described(shape, seed, route.size, route.with_sides)), question, name)
    assert reached, "no model took this route"
