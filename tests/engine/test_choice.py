"""What `auto` chooses, and the race between a favourite and its rivals."""

import logging

import pytest
from systems import magic_squares, partitions

import slopes_constraints as sc
from slopes_constraints.cli import main


@pytest.mark.parametrize(
    ("matrix", "method"),
    [
        (partitions(12), "subset-sum"),
        (magic_squares(5), "completion"),
        ([[490923735, 760029277, -590520386, -128683961]], "completion"),
        ([[490923735, 7, -590520386, -128683961]], "slopes"),
        ([[10**12 + 39, 10**11 + 3, -(10**12) - 61, -(10**11) - 19]], "slopes"),
    ],
)
def test_the_choice_follows_the_shape(matrix, method):
    assert [choice.method for choice in sc.explain(matrix)] == [method]


def test_each_block_has_its_own_choice():
    matrix = [[2, 3, -5, 0, 0, 0], [0, 0, 0, 10**9 + 7, 10**9 + 9, -(10**9) - 21]]
    choices = sorted((choice.columns, choice.method) for choice in sc.explain(matrix))
    assert choices == [((0, 1, 2), "subset-sum"), ((3, 4, 5), "slopes")]


def test_the_choice_is_logged(caplog):
    with caplog.at_level(logging.INFO, "slopes_constraints"):
        sc.hilbert_basis(magic_squares(3))
    assert str(sc.explain(magic_squares(3))[0]) in caplog.text


def test_the_command_shows_the_choice_on_request(capsys):
    assert main(["solve", "2x + 3y = 5z", "--verbose"]) == 0
    assert "subset-sum" in capsys.readouterr().err
    assert main(["solve", "2x + 3y = 5z"]) == 0
    assert capsys.readouterr().err == ""
