"""Terms, their text, and substitutions."""

import pickle
from contextlib import suppress
from random import Random

import pytest
from hypothesis import given, strategies as st
from models import seeded
from terms import THEORY, normal, plain, random_term, text

import slopes_constraints as sc
from slopes_constraints.unification import RewriteSystem, Theory

RING = Theory(ac=["+", "&&"], acu={"*": "1"}, c=["="])


def test_terms_are_equal_exactly_modulo_the_theory():
    random = Random(0)
    terms = [random_term(random, "fghk", "aXe", 2) for _ in range(2000)]
    made = [THEORY.term(text(term)) for term in terms]
    assert [normal(plain(term)) for term in made] == list(map(normal, terms))
    assert len(set(made)) == len(set(map(normal, terms))) < len(set(terms))


@pytest.mark.parametrize(
    ("given_text", "printed"),
    [
        ("b + (a + X)", "X + a + b"),
        ("+(a, b, c)", "a + b + c"),
        ("a * 1 + b*c", "a + b * c"),
        ("(a + b) * c", "c * (a + b)"),
        ("a / b / c", "(a / b) / c"),
        ("X*-Y", "X * -Y"),
        ("--X + -(a + b)", "-(-X) + -(a + b)"),
        ("p(X) && q -> r", "q && p(X) -> r"),
        ('"U1"(x\', "a b")', '"U1"(x\',"a b")'),
    ],
)
def test_text(given_text, printed):
    assert str(RING.term(given_text)) == printed
    assert RING.term(printed) is RING.term(given_text)


def test_printing_parses_back():
    arities = {
        "+": 3,
        "*": 2,
        "&&": 2,
        "=": 2,
        "-": 1,
        "~": 1,
        "/": 2,
        "->": 2,
        "<-": 2,
        "?": 3,
        "F": 1,
        "%": 0,
        '"': 0,
    }
    random = Random(1)

    def build(depth):
        symbol = random.choice(list(arities))
        return (
            RING.make(symbol, *(build(depth - 1) for _ in range(arities[symbol])))
            if depth
            else random.choice("Xa1")
        )

    for term in (build(random.randint(1, 3)) for _ in range(1500)):
        assert RING.term(str(term)) is term is pickle.loads(pickle.dumps(term))


@seeded
@given(st.text('fgX1+*-=(),"\\ \n', max_size=12) | st.text(max_size=8))
@pytest.mark.filterwarnings("ignore::slopes_constraints.InputWarning")
def test_any_text_ends_in_a_term_or_our_error(anything):
    with suppress(sc.InputError):
        term = RING.term(anything)
        assert RING.term(str(term)) is term


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: RING.term("a + * "), "column 6: expected a term"),
        (lambda: RING.term("f(a) b"), "column 6: expected an operator"),
        (lambda: RING.term("X(a)"), "column 1: the variable X"),
        (lambda: RING.term("f(a, f(b))"), "f is used with 1 and with 2 arguments"),
        (lambda: RING.unify([("k(a)", "X"), (RING.term("k"), "Y")]), "k is used with 1 and with 0"),
        (lambda: RING.term("1(a)"), "1 is used with 0 and with 1"),
        (lambda: RING.term("=(a,b,c)"), "= is commutative"),
        (lambda: RING.unify(("X", "a")), "not a pair"),
        (lambda: RING.substitution({"a": "b"}), "a is not a variable"),
        (lambda: Theory(ac=["f"], c=["f"]), "f is declared both ac and c"),
        (lambda: Theory(acu={"f": "g"}, ac=["g"]), "g is the unit of f"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(sc.InputError, match=message):
        call()


def test_terms_are_immutable_and_cross_theories():
    term = Theory().term("(b + a) + c")
    with pytest.raises(AttributeError):
        term.head = "-"
    assert str(RING.term(term)) == "a + b + c"
    assert RING.make("f", term) is RING.term("f(a + b + c)")
    assert RING.substitution({"X": "Y"}).compose(Theory().substitution({"Y": term}))["X"] is RING.term(term)


def test_substitutions():
    first, second = RING.substitution({"X": "Y * a", "Y": "X"}), RING.substitution({"Y": "1", "Z": "b"})
    assert str(first.apply("X + Y")) == "X + Y * a"
    assert first.compose(second).apply("p(X,Y,Z)") is second(first("p(X,Y,Z)")) is RING.term("p(a,X,b)")
    assert (first["Y"], "Z" in first, len(first)) == (RING.term("X"), False, 2)
    assert pickle.loads(pickle.dumps(first)) == first


def test_terms_thousands_deep():
    def numeral(count, base="0"):
        return "s(" * count + base + ")" * count

    deep = RING.term(f"{numeral(20_000)} + {numeral(20_000, 'a')}")
    assert RING.term(str(deep)) is deep is pickle.loads(pickle.dumps(deep))
    for solve in RING.match, RING.unify, lambda pairs: RING.unify(pairs, minimal=True):
        answers = solve([(f"{numeral(19_999, 'X')} + Y", deep)])
        assert {str(answer["X"]) for answer in answers} == {"s(0)", "s(a)"}
    assert not list(RING.unify([("X", numeral(20_000, "X"))]))
    peano = RewriteSystem(Theory(ac=["+"]), ["X + 0 -> X", "X + s(Y) -> s(X + Y)"])
    assert str(peano.normal_form(f"{numeral(3000)} + {numeral(3001)}")) == numeral(6001)
