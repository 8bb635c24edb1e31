import pytest
from hypothesis import HealthCheck, settings

from slopes_constraints.cli import main

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture
def slopes(capsys):
    def run(*argv):
        status = main(argv)
        return status, *capsys.readouterr()

    return run
