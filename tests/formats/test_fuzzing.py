import pytest
from fuzzing import SAMPLES, fuzz


@pytest.mark.parametrize("parser", SAMPLES)
def test_only_our_errors(parser):
    assert fuzz(parser, range(2000)) == 2000
