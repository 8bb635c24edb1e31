"""Unification and matching."""

import json
import re
from itertools import islice, permutations
from random import Random

import pytest
from terms import AC, ACU, MIXES, THEORY, C, normal, plain, planted_problem, random_term, solves, text

import slopes_constraints as sc
from slopes_constraints.unification import Theory
from slopes_constraints.unification.tuning import tuning


def texts(pairs):
    return [(text(left), text(right)) for left, right in pairs]


@pytest.mark.parametrize(
    ("left", "right", "count"),
    [
        ("f(X,Y)", "f(U,V)", 7),
        ("f(X,X,Y,a)", "f(b,b,Z)", 4),
        ("f(X,Y,Z)", "f(A,B,C,D)", 2161),
        ("f(X,Y)", "f(k(X),Z)", 2),
        ("f(X,X)", "f(Y,Y,a)", 0),
        ("f(m(X,f(Y,a)),Z)", "f(m(b,U),m(U,V))", 6),
        ("p(f(X,Y),f(X,U))", "p(f(U,V),f(Y,V))", 1),
        ("p(f(X,k(Y)),f(X,Y))", "p(f(Y,k(X)),f(U,V))", 5),
        ("h(X,Y)", "h(a,b)", 2),
        ("X", "k(f(X,a))", 0),
        ("g(X,Y,Z,W)", "g(A,B,C,D)", 1),
        ("g(X,Y)", "t(U,V)", 4),
        ("g(X,a)", "w(Y,Z)", 2),
        ("X", "g(X,X)", 1),
        ("X", "g(k(X),Y)", 0),
        ("X", "t(g(X,Y),g(X,Z))", 3),
        ("g(t(X,Y,U),t(Z,U,Y))", "t(W,V)", 12),
    ],
)
def test_sizes_of_minimal_complete_sets(left, right, count):
    answers = list(THEORY.unify([(left, right)], minimal=True))
    assert len(set(answers)) == len(answers) == count
    assert all(answer.apply(left) == answer.apply(right) for answer in answers)


@pytest.mark.parametrize("fuel", [0, 4])
def test_answers_solve_and_cover_a_planted_solution(fuel, monkeypatch):
    monkeypatch.setattr(tuning, "fuel_per_sum", fuel)
    for seed in range(400):
        pairs, planted = planted_problem(Random(seed))
        answers = list(THEORY.unify(texts(pairs), time_limit=60))
        assert all(solves(answer, pairs) for answer in answers[:300]), seed
        names = {str(name) for name in answers[0]}
        solution = {name: text(value) for name, value in planted.items() if name in names}
        assert any(THEORY.subsumes(answer, solution) for answer in answers), seed


def test_a_minimal_set_covers_all_and_repeats_nothing():
    for seed in range(250):
        pairs = texts(planted_problem(Random(seed))[0])
        answers = list(islice(THEORY.unify(pairs), 60))
        if len(answers) < 60:
            least = list(THEORY.unify(pairs, minimal=True))
            assert not any(THEORY.subsumes(a, b) for a, b in permutations(least, 2)), seed
            assert all(any(THEORY.subsumes(a, answer) for a in least) for answer in answers), seed


def test_matchers_are_the_unifiers_with_a_ground_term():
    for seed in range(400):
        pairs, planted = planted_problem(Random(seed))
        pairs = [(left, normal(right, planted)) for left, right in pairs]
        found = list(THEORY.match(texts(pairs)))
        assert len(found) == len(set(found)), seed
        assert all(solves(answer, pairs) for answer in found), seed
        assert any(all(normal(plain(t)) == planted[str(v)] for v, t in answer.items()) for answer in found), (
            seed
        )
        assert set(found) == set(THEORY.unify(texts(pairs))), seed


def test_a_subject_variable_is_a_constant():
    assert [str(answer) for answer in THEORY.match([("f(X,X)", "f(k(X),k(X))")])] == ["{X: k(X)}"]
    assert THEORY.subsumes("f(X,Y)", "f(Y,a,b)")
    assert not THEORY.subsumes("f(X,a)", "f(X,Y)")


def test_fresh_variables_capture_nothing():
    for answer in THEORY.unify([("f(Z_1,Z_2)", "f(Z_3,X)")], avoid=["k(Z_4)"]):
        used = {str(name) for value in answer.values() for name in value.variables}
        assert used.isdisjoint({"Z_1", "Z_2", "Z_3", "Z_4", "X"})


def test_lazy_and_limited():
    hopeless = [("f(A,B,C,D,E,F,G)", "f(T,U,V,W,X,Y,Z)")]
    assert len(set(islice(THEORY.unify(hopeless, minimal=True), 1000))) == 1000
    many = "f(" + ",".join(f"c{i}" for i in range(60)) + ")"
    for answers in (
        THEORY.unify(hopeless, time_limit=0.05),
        THEORY.unify([("f(A,B,C,D,E,k(F))", "f(U,V,W,X,Y,k(Z))")], minimal=True, time_limit=0.05),
        THEORY.match([("f(X,Y,Z)", many)], time_limit=0.05),
    ):
        with pytest.raises(sc.LimitExceeded, match="time limit"):
            sum(1 for _ in answers)


def test_the_system_behind_a_problem():
    system = THEORY.diophantine([("f(X,X,Y,a)", "f(b,b,Z)")])
    assert list(map(str, system.columns)) == ["X", "Y", "Z", "a", "b"]
    assert (system.matrix.tolist(), system.upper) == ([[2, 1, -1, 1, -2]], (None, None, None, 1, 1))
    assert system.basis.tolist() == sc.hilbert_basis(system.matrix, upper=system.upper).tolist()
    assert THEORY.diophantine([("f(X,Y)", "U")]).matrix.tolist() == [[1, 1, -1]]
    with pytest.raises(sc.InputError, match="one associative symbol"):
        THEORY.diophantine([("k(X)", "k(a)")])


def test_the_command(slopes):
    problem = "unify", "X + X + Y + a", "b + b + Z", "--ac", "+"
    status, out, err = slopes(*problem)
    assert (status, err, out.splitlines()[-1]) == (0, "", "4 unifiers")
    whole, cut = (json.loads(slopes(*problem, "--format", "json", "--limit", n)[1]) for n in "43")
    assert (whole["complete"], cut["complete"], cut["unifiers"]) == (True, False, whole["unifiers"][:3])
    assert all(
        Theory(ac="+").equal(f"{u['X']}+{u['X']}+{u['Y']}+a", f"b+b+{u['Z']}") for u in whole["unifiers"]
    )
    assert slopes("unify", "-X*Y", "-a", "--acu", "*:1", "--match")[1] == "{X: a, Y: 1}\n1 matcher\n"
    status, out, _ = slopes(
        "unify", "A+B+C+D+E+F", "U+V+W+X+Y+Z", "--ac=+", "--time-limit=0.05", "--format=json"
    )
    assert (status, json.loads(out)["complete"]) == (3, False)
    assert slopes("unify", "f(X", "a")[::2] == (
        1,
        "slopes: column 4: expected ',' or ')', found the end\n  f(X\n     ^\n",
    )


def test_against_maude():
    maude = pytest.importorskip("maude")
    maude.init(advise=False)
    axioms = dict.fromkeys(AC, "assoc comm") | {s: f"assoc comm id: {unit}" for s, unit in ACU.items()}
    binary = " ".join(f"op {s} : S S -> S [{a}] ." for s, a in (axioms | dict.fromkeys(C, "comm")).items())
    maude.input(
        "fmod T is sort S . ops a b e u : -> S . op k : S -> S . op p : S S -> S . "
        f"{binary} vars W X Y Z : S . endfm"
    )
    module, solvable = maude.getModule("T"), 0
    for seed in range(600):
        random = Random(seed)
        symbols = random.choice(MIXES)
        pair = [text(random_term(random, symbols, "WXYZXYab", 2)) for _ in range(2)]
        if len(list(islice(THEORY.unify([pair]), 150))) == 150:
            continue
        ours = list(THEORY.unify([pair], minimal=True))
        theirs = [
            {str(name): re.sub(r"#(\d+):S", r"M\1", str(value)) for name, value in answer}
            for answer in islice(module.unify([tuple(map(module.parseTerm, pair))]), 300)
        ]
        assert all(any(THEORY.subsumes(a, answer) for a in ours) for answer in theirs), pair
        assert all(answer.apply(pair[0]) == answer.apply(pair[1]) for answer in ours), pair
        solvable += bool(theirs)
    assert solvable > 150


def summed(symbol, part, count):
    return f"{symbol}({','.join(part.format(i) for i in range(count))})"


@pytest.mark.parametrize(
    ("left", "right", "count"),
    [
        (summed("f", "k(X{})", 14), f"f(b,{summed('f', 'k(a{})', 14)})", 0),
        (f"f({summed('f', 'k(X{})', 8)},q(Y),U)", summed("f", "k(a{})", 30), 0),
        ("f(m(X,Y),m(X,U))", f"f({summed('m', 'a{}', 40)},{summed('m', 'b{}', 40)})", 0),
        (summed("f", "p(X{0},a{0})", 14), summed("f", "p(Y{0},a{0})", 14), 1),
        (f"p({summed('f', 'X{}', 6)},m(U,a))", f"p({summed('f', 'Y{}', 6)},m(U,b))", 0),
    ],
    ids=["count", "head", "shared", "deep", "order"],
)
def test_clashes_are_seen_before_the_permutations(left, right, count):
    for solve in THEORY.match, THEORY.unify:
        assert len(list(solve([(left, right)], time_limit=30))) == count


def test_wide_sums():
    nested = THEORY.term("f(a," * 20_000 + "b" + ")" * 20_000)
    assert len(nested.args) == 20_001
    first = next(THEORY.match([("f(X,Y)", summed("f", "a{}", 20_000))]))
    assert len(first.apply("f(X,Y)").args) == 20_000


def test_an_exponential_unifier_is_found_but_not_printed():
    (answer,) = THEORY.unify([(f"X{i}", f"p(X{i + 1},X{i + 1})") for i in range(40)])
    assert answer["X0"].args == (answer["X1"], answer["X1"])
    with pytest.raises(sc.LimitExceeded, match="to print"):
        str(answer)
