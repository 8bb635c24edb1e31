import signal

import pytest
from hypothesis import HealthCheck, settings

from slopes_constraints.cli import main

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

# A shell starts its background jobs with SIGINT ignored. The tests of Ctrl-C would then never end.
signal.signal(signal.SIGINT, signal.default_int_handler)


def pytest_addoption(parser):
    parser.addoption("--draws", type=int, default=12, help="random models for each test in tests/matrix")
    parser.addoption("--first-draw", type=int, default=0, help="the seed of the first of those")


@pytest.fixture
def draws(request):
    first = request.config.getoption("--first-draw")
    return range(first, first + request.config.getoption("--draws"))


@pytest.fixture
def slopes(capsys):
    def run(*argv):
        status = main(argv)
        return status, *capsys.readouterr()

    return run


@pytest.fixture
def runs(monkeypatch):
    """The parameters of each run of CP-SAT."""
    cp_model = pytest.importorskip("ortools.sat.python.cp_model")
    solve, seen = cp_model.CpSolver.solve, []

    def noted(solver, *arguments):
        seen.append(solver.parameters)
        return solve(solver, *arguments)

    monkeypatch.setattr(cp_model.CpSolver, "solve", noted)
    return seen
