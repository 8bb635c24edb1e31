"""Text with functions, tables and labels is read as it was meant, or draws a message."""

from random import Random

import pytest
from matrix.kinds import KINDS, drawn

import slopes_constraints as sc


def meaning(text):
    return str(sc.parse(f"natural x, y, z; boolean b\n{text}")).splitlines()[2:]


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("3x * 2y = z", "(6*x) * y = z"),
        ("2x^2 - -y**2 = z", "2*(x * x) + (y * y) = z"),
        ("-x // 2 * y = z", "((-x) // 2) * y = z"),
        ("x % 3 = y", "(x % 3) = y"),
        ("x % 3 + y <= 1", "(x % 3) + y <= 1"),
        ("x % 3 in {0, 2}", "(x % 3) in {0, 2}"),
        ("x * y % 3 = 4", "x * y = 4 mod 3"),
        ("x % 3 = y mod 3", "x = y mod 3"),
        ("MAX(x, y) = 2 min([y, z])", "maximum(x, y) = 2*minimum(y, z)"),
        ("x = (10 // 200)", "x = 0"),
        ("y = abs (x)", "y = abs(x)"),
        ("any_of(b, [x != 1, ~b])", "any_of({b = 1}, {x < 1, b = 0}, {x > 1, b = 0})"),
        ("any_of(x in {1, 3..4}, y = 0)", "any_of({x >= 1, x <= 1}, {x >= 3, x <= 4}, {y = 0})"),
        ("table([x], [\n  [1],\n  [2]\n])\n-x + y = 1", "table([x], [[1], [2]]); -x + y = 1"),
        ("table([x], [[1], [2], [3]\n])\n if b", "table([x], [(1), (2,), (3),]) if b"),
        ("automaton([x], 0,\n [(0, 1, 2)],\n [2]\n)", "automaton([x], 0, [[0, 1, 2]], [2])"),
        ("x = 1,\ntable([y], [[1]])", "x = 1; table([y], [[1]])"),
        ("1. table([x], [[1]])  [1]\n2. abs(x) = y  [2]", "table([x], [[1]]); abs(x) = y"),
        ("a: x = 1; y = 2; b c: z = 3", "a: x = 1\ny = 2\nb c: z = 3"),
    ],
)
def test_meaning(text, meant):
    assert meaning(text) == meaning(meant)


def test_the_new_words_still_name_variables():
    model = sc.parse("table + abs + 2 element = maximum (mod 3); any_of = automaton")
    assert len(model.variables) == 6 and sc.parse(str(model)).solve() == model.solve()


def test_a_remainder_in_brackets_is_no_congruence():
    assert (sc.parse("x <= 5; x % 3 = 4").count(), sc.parse("x <= 5; (x % 3) = 4").count()) == (2, 0)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("gcd(x, y) = 1", "gcd is none of abs, maximum"),
        ("inverse([x], [y])", "inverse is only printed"),
        ("circuit([(0, 1, b)])", "circuit is only printed"),
        ("1 + table([x], [[1]]) = 2", "table is a constraint"),
        ("(x + 1)(y + 1) = 6", r"write \* for the product"),
        ("x // 2y = 1", r"write \* for the product"),
        ("x / y = 2", "write // to round down"),
        ("20% x + 30% y = 5", "percentage"),
        ("x + y = 3\n% totals", "comment starts with #"),
        ("x + y = 3\n// totals", "expected a number"),
        ("x + y = 3 // both kinds", r"write \* for"),
        ("x + y % 3 = 1", r"bracket a remainder"),
        ("x % 3 ≡ y", "compare a remainder with a number"),
        ("abs(x, y) = 1", "one argument"),
        ("max(x) = 1", "list each entry"),
        ("x[0] = maximum(x)", "list each entry"),
        ("element(x, i) = 1", "expected a list"),
        ("table([x, y], [[1, 2], [3]])", "this row has 1 entries"),
        ("table([x], [[y]])", "must be an integer"),
        ("table([x], [[1]], forbidden)", "allowed=False"),
        ("any_of([x = 1, y = 1])", "drop its brackets"),
        ("any_of(x, y = 1)", "x is not a Boolean"),
        ("any_of(automaton([x], 0, [], []), x = 1)", "under a Boolean"),
        ("maximize x * y", "give its value a variable"),
        ("((x^10)^10)^10 = 1", "limit of 100"),
        ("natural x in {-1, 2}", "make it an integer"),
        ("natural x in {1}; natural x in {2}", "two sets"),
        ("x = 1; y:z = 2", "found ':'"),
        pytest.param("abs(" * 500, "nesting", id="deep calls"),
        pytest.param("element([" * 500, "nesting", id="deep lists"),
        pytest.param("any_of({" * 500, "nesting", id="deep alternatives"),
    ],
)
def test_refusals(text, reason):
    with pytest.raises(sc.ParseError, match=reason):
        sc.parse(text)


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("x + y = 10 // capacity", "comment with #"),
        ("x + y <= z % total", "comment with #"),
        ("x + y = 10 // 2", "comment with #"),
        ("x + 20 % y = 3; y <= 5", "read as a remainder"),
        ("maximum(x, 1,500) = y", "two numbers"),
        ("element([1,000,2,000], i) = y", "two numbers"),
        ("x in {-1, 2}", "integer x"),
    ],
)
def test_doubts(text, doubt):
    with pytest.warns(sc.InputWarning, match=doubt):
        sc.parse(text)


@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind not in ("inverse", "circuit")])
def test_every_kind_reads_back(kind):
    for seed in range(12):
        model, points, _ = drawn(Random(seed), "box", kind)
        if "inverse" not in (text := str(model)) and "circuit" not in text:
            assert sorted(sc.parse(text).points()) == points
