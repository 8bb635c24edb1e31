import io

import pytest
from hypothesis import given, settings, strategies as st

from slopes_constraints.errors import ParseError
from slopes_constraints.formats.decoding import read_text
from slopes_constraints.formats.text import parse
from slopes_constraints.model import Model


def understood(text):
    solutions = parse(text).solve()
    return "; ".join(constraint.text(solutions.variables) for constraint in solutions.constraints)


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("3x + 2y = 5z + 1", "3*x + 2*y - 5*z = 1"),
        ("3 * x == 2(y − 1)  # a comment; x = 0", "3*x - 2*y = -2"),
        ("0 ≤ x < 5", "-x <= 0; x <= 4"),
        ("x = 1;; y = 2\r\n\r\nz = 3", "x = 1; y = 2; z = 3"),
        ("0.1x + 1/2 y = 1", "x + 5*y = 10"),
        ("x = -2^2 + 2^3^2 + 1_000", "x = 1508"),
        ("2^-1 x = --1", "x = 2"),
        ("x + y = 1 mod 3", "x + y = 1 mod 3"),
        ("x ≡ 2y (mod 3)", "x - 2*y = 0 mod 3"),
        ("2(x + y) % 3 == 1", "2*x + 2*y = 1 mod 3"),
        ("x = 1 (mod 10^2 + 1)", "x = 1 mod 101"),
        ("x mod 3 = 1", "x = 1 mod 3"),
        ("x % 3 = y % 3", "x - y = 0 mod 3"),
        ("2e + 3 = größe[1]", "2*e - größe[1] = -3"),
    ],
)
def test_meaning(text, meaning):
    assert understood(text) == meaning


def test_order_of_first_appearance_and_late_declarations():
    declarations = parse("z + 0b = a\ninteger k, a").solve().declarations
    assert [(d.name, d.kind[0]) for d in declarations] == [("z", "n"), ("b", "n"), ("a", "i"), ("k", "i")]


@pytest.mark.parametrize(
    ("text", "column", "reason"),
    [
        ("x + = 1", 5, "expected a number"),
        ("x + y", 6, "expected =, <="),
        ("(x = 1", 4, r"expected '\)'"),
        ("x = 1 000", 7, "expected ';'"),
        ("x y = 1", 3, "product of x and y"),
        ("2^x = 1", 2, "exponent is x"),
        ("x² = 1", 1, "not a name"),
        ("x / 0 = 1", 3, "division by zero"),
        ("x != 1 != y", 3, "does not chain"),
        ("x = 2e3", 5, "ambiguous"),
        ("x = 1 mod 0", 7, "positive integer"),
        ("x <= 1 mod 3", 3, "no modulus"),
        ("x mod 3 + 1 = 2", 9, "parentheses"),
        ("x ≡ 1", 3, "needs a modulus"),
        ("x + y % 3 = 1", 7, "write a congruence"),
        ("x = 1 % 3", 7, "with a number"),
        ("x = 9^9^9", 6, "limit"),
        ("x = $", 5, "unexpected character"),
        ("integer x; natural x", 20, "both"),
        pytest.param("(" * 5000, 102, "nesting", id="deep"),
        pytest.param("x = " + "9" * 100_001, 5, "limit", id="long"),
    ],
)
def test_errors_point_at_the_cause(text, column, reason):
    with pytest.raises(ParseError, match=reason) as error:
        parse(f"# first line\n{text}", "input.txt")
    assert (error.value.source, error.value.line, error.value.column) == ("input.txt", 2, column)


PIECES = [*"xye0129.+-*/^%()=<>≡;,#\n []{}:", "//", "abs(", "max(", "any_of(", "table([", "mod", "integer "]


@settings(max_examples=500, derandomize=True, deadline=None, database=None)
@given(st.binary() | st.lists(st.sampled_from(PIECES)).map(lambda pieces: "".join(pieces).encode()))
@pytest.mark.filterwarnings("ignore::slopes_constraints.InputWarning")
def test_any_input_gives_a_model_or_a_located_error(data):
    try:
        assert isinstance(parse(read_text(io.BytesIO(data), "input")), Model)
    except ParseError as error:
        assert error.line >= 1
