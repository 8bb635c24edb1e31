import pytest
from fuzzing import PARSERS, fuzz


@pytest.mark.parametrize("parser", PARSERS)
def test_only_our_errors(parser):
    assert fuzz(parser, range(2000)) == 2000
