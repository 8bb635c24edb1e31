"""What is stated in two places must agree."""

import tomllib
from pathlib import Path

ROOT = Path(__file__).parent.parent
EXTRAS = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["optional-dependencies"]


def requirements_of(extra):
    for requirement in EXTRAS[extra]:
        if requirement.startswith("slopes-constraints["):
            for inner in requirement.partition("[")[2].rstrip("]").split(","):
                yield from requirements_of(inner)
        else:
            yield requirement


def test_the_requirements_file_is_the_test_extra():
    lines = (ROOT / "tests/requirements.txt").read_text().splitlines()
    assert {line for line in lines if not line.startswith("#")} == set(requirements_of("test"))
