"""Completion, its order, and the commands."""

import json
import pickle
from collections import Counter
from itertools import combinations_with_replacement, product
from random import Random

import pytest
from terms import random_term, text

import slopes_constraints as sc
from slopes_constraints.formats.ari import parse_ari, to_ari
from slopes_constraints.rewriting.ordering import PathOrder
from slopes_constraints.runs import no_tick
from slopes_constraints.unification import RewriteSystem, Theory, complete

RING = ["X + 0 = X", "X + -X = 0", "X * 1 = X", "X * (Y + Z) = X * Y + X * Z"]
ARITHMETIC, SIGNS = Theory(ac=["+", "*"]), ["*", "-", "+", "1", "0"]


@pytest.mark.parametrize(
    ("theory", "equations", "precedence", "count"),
    [
        (Theory(), ["e * X = X", "i(X) * X = e", "(X * Y) * Z = X * (Y * Z)"], ["i", "*", "e"], 10),
        (Theory(), ["e * X = X", "i(X) * X = e", "(X * Y) * Z = X * (Y * Z)"], [], 10),
        (ARITHMETIC, RING[:2], SIGNS, 5),
        (ARITHMETIC, RING, SIGNS, 9),
        (ARITHMETIC, RING, [], 9),
        (ARITHMETIC, [*RING, "X * X = X"], SIGNS, 7),
        (ARITHMETIC, ["X + X * Y = X", "X * (X + Y) = X", RING[3]], ["*", "+"], 4),
        (Theory(c=["eq"]), ["eq(X, a) = X", "eq(b, c) = c", "b = a"], ["eq", "b", "c", "a"], 2),
        (ARITHMETIC, [], [], 0),
    ],
)
def test_known_systems(theory, equations, precedence, count):
    system = complete(theory, equations, precedence, time_limit=120)
    assert (len(system.rules), system.complete, bool(system.local_confluence())) == (count, True, True)
    assert all(system.equal(*theory.term(equation).args) for equation in equations)


def test_rings_decide_polynomial_identities():
    rings, random = complete(ARITHMETIC, RING, SIGNS), Random(1)

    def build(depth):
        if not depth:
            return random.choice("ab01")
        return random.choice(["-({})", "({} + {})", "({} + {})", "({} * {})"]).format(
            build(depth - 1), build(depth - 1)
        )

    forms = {}
    for term in (build(3) for _ in range(500)):
        values = tuple(eval(term, {"a": a, "b": b}) for a, b in product(range(9), repeat=2))
        assert forms.setdefault(values, rings.normal_form(term)) is rings.normal_form(term)
    assert len(set(forms.values())) == len(forms) > 50


def test_commutative_semigroups_against_their_classes():
    for seed in range(12):
        random = Random(seed)
        # Relations of equal length keep each class finite.
        relations = [[Counter(random.choices("abcd", k=size)) for _ in range(2)] for size in (2, 3, 3)]
        system = complete(
            ARITHMETIC, [tuple("+".join(side.elements()) for side in pair) for pair in relations]
        )
        for word in ("".join(sorted(random.choices("abcd", k=5))) for _ in range(5)):
            reached = [Counter(word)]
            for each in reached:
                for old, new in (pair[::step] for pair in relations for step in (1, -1)):
                    reached += [each - old + new] * (old <= each and each - old + new not in reached)
            for other in map(Counter, combinations_with_replacement("abcd", 5)):
                assert system.equal("+".join(word), "+".join(other.elements())) == (other in reached)


def test_the_order_is_a_reduction_order_modulo_ac():
    theory, comparable = Theory(ac=["f", "m"], c=["h"]), 0

    def draw(leaves, depth=2):
        return random_term(random, "ffmmhkp", leaves, depth)

    def shuffled(term):
        args = list(map(shuffled, term[1:]))
        if term[0] in "fmh":
            random.shuffle(args)
        return (term[0], (term[0], *args[:2]), *args[2:]) if len(args) > 2 else (term[0], *args)

    for seed in range(2500):
        random = Random(seed)
        greater = PathOrder(theory._signature, random.sample("fmhkpab", 7), no_tick).is_greater
        drawn = [draw("XYab" if seed % 3 else "ab") for _ in range(3)]
        drawn = [("f", each, draw("Xa", 1)) for each in drawn] if seed % 2 else drawn
        s, t, u = (theory.term(text(each)) for each in drawn)
        assert not greater(s, s) and all(greater(s, argument) for argument in s.args)
        assert s is t or not (s.is_ground and t.is_ground) or greater(s, t) or greater(t, s)
        assert not (greater(s, t) and greater(t, u)) or greater(s, u)
        if not greater(s, t):
            continue
        comparable += 1
        assert not greater(t, s)
        assert greater(*(theory.term(text(shuffled(each))) for each in drawn[:2]))
        for symbol in "fmhp":
            assert greater(theory.make(symbol, s, u), theory.make(symbol, t, u)), seed
        assert greater(theory.make("p", u, s), theory.make("p", u, t)) and greater(
            theory.make("k", s), theory.make("k", t)
        )
        instance = theory.substitution({name: text(draw("YZab", 1)) for name in "XY"})
        assert greater(instance(s), instance(t)), seed
    assert comparable > 600


def test_an_equation_that_cannot_be_oriented_is_named():
    with pytest.raises(sc.InputError, match=r"f\(X1,X2\) = f\(X2,X1\) cannot be oriented"):
        complete(Theory(), ["f(X, Y) = f(Y, X)", "g(a) = a"])
    assert len(complete(Theory(), ["f(X, Y) = f(Y, X)", "f(X, Y) = a"]).rules) == 1


def test_a_limit_gives_the_rules_so_far():
    def stop_soon(progress):
        if progress.solutions > 3:
            raise sc.LimitExceeded("time_limit", "enough")

    with pytest.raises(sc.LimitExceeded) as stop:
        complete(Theory(), ["f(g(f(X))) = g(f(X))"], ["f", "g"], 60, progress=stop_soon)
    partial = pickle.loads(pickle.dumps(stop.value)).partial
    assert len(partial.rules) > 3 and not partial.complete
    assert partial.equal("f(g(g(f(a))))", "g(g(f(a)))")
    with pytest.raises(sc.InputError, match="not known to be convergent"):
        partial.equal("f(a)", "a")
    assert not partial.equal("f(a)", "a", assume_convergent=True)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((ARITHMETIC, ["X + 0"]), "not an equation"),
        ((ARITHMETIC, RING, "* > +"), "list of symbols"),
        ((ARITHMETIC, RING, ["+", "+"]), "each once"),
        ((Theory(acu={"+": "0"}), RING), "has a unit"),
    ],
)
def test_bad_arguments(arguments, message):
    with pytest.raises(sc.InputError, match=message):
        complete(*arguments)


def test_ari_reads_back():
    system = RewriteSystem(Theory(ac=["+"], c=["rule"]), ['X + x1 + 0 -> rule(X, "a b")', "größe(Y) -> Y"])
    again = parse_ari(to_ari(system))
    assert to_ari(again) == to_ari(system) and str(again.normal_form("größe(c + x1 + 0)")) == 'rule(c,"a b")'


def test_the_commands(slopes, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "axioms.txt").write_text(
        "# groups\nac: +\nprecedence: - > + > 0\nX + 0 = X;  -X + X = 0  # inverses\n"
    )
    for name in "rules.txt", "rules.ari":
        assert slopes("complete", "axioms.txt", "-o", name)[0] == 0
        assert slopes("normalize", name, "-(a + -b)", "-0") == (0, "b + -a\n0\n", "")
        assert slopes("complete", name, "--precedence", "->+>0")[1] == slopes("complete", "axioms.txt")[1]
    assert slopes("normalize", "axioms.txt", "-(-a)")[1] == "a\n"
    assert (
        slopes("normalize", "X + 0 -> X", "a + 0", "--ac", "+", "--steps")[1]
        == "0 + a  =>  a   by X + 0 -> X\na\n"
    )
    status, out, _ = slopes(
        "complete", "f(g(f(X))) = g(f(X))", "--precedence", "f g", "--time-limit", "0.3", "--format", "json"
    )
    assert (status, json.loads(out)["complete"]) == (3, False)
    assert (
        "line 2" in slopes("complete", "a = b\nf(a")[2]
        and "No such file" in slopes("complete", "none.txt")[2]
    )


@pytest.mark.parametrize(
    "text", ["a = b = c", "a -> b -> c", "a == b = c", "f(a) = (b) = c", "a -> b <-> c -> d"]
)
def test_a_chain_is_no_equation(text):
    with pytest.raises(sc.ParseError, match="chain of"):
        complete(Theory(), [text])


def test_a_chain_is_no_rule():
    with pytest.raises(sc.ParseError, match="column 8: this is a chain of ->"):
        RewriteSystem(Theory(), ["a -> b -> c"])


def test_a_relation_may_be_a_symbol_within_a_side():
    system = complete(Theory(), ["(X = X) = true", "f(a -> b) -> c"])
    assert system.equal("a = a", "true") and system.equal("f(a -> b)", "c")
    assert str(RewriteSystem(Theory(), ["X = X -> true"]).normal_form("a = a")) == "true"
    with pytest.warns(sc.InputWarning, match="in brackets"):
        complete(Theory(), ["a = b -> c"])
