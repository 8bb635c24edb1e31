"""Many draws of tiny models, by the routes that read side conditions and the steps of presolve."""

import pytest
from oracles import oracle_of
from shapes import described
from test_matrix import reaches

ROUTES = {
    "logic": [
        ("optimum", "cases"),
        ("count", "cases"),
        ("points", "propagation"),
        ("points", "plain propagation"),
        ("points", "linear walk"),
        ("points", "lattices of cases"),
        ("minimal", "auto"),
    ],
    "substitutions": [("optimum", "auto"), ("count", "auto"), ("points", "auto"), ("basis", "auto")],
}
BATCHES = 16


@pytest.mark.parametrize("batch", range(BATCHES))
@pytest.mark.parametrize("shape", ROUTES)
def test_small_models(shape, batch, draws):
    oracles = [oracle_of(described(shape, BATCHES * seed + batch)) for seed in draws]
    reached = [reaches(oracle, question, name) for oracle in oracles for question, name in ROUTES[shape]]
    assert any(reached)
