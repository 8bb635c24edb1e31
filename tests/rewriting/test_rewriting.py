"""Normal forms, critical pairs and the ARI format."""

import json
from collections import Counter
from contextlib import suppress
from random import Random

import pytest
from hypothesis import given, strategies as st
from models import seeded

import slopes_constraints as sc
from slopes_constraints.formats.ari import parse_ari
from slopes_constraints.unification import RewriteSystem, Theory

THEORY = Theory(ac=["+", "*"], c=["eq"])
GROUPS = ["X + 0 -> X", "X + -X -> 0", "-0 -> 0", "-(-X) -> X", "-(X + Y) -> -X + -Y"]
ARI = """; a comment
(format ETRS)
(fun plus 2 :theory AC) (fun |0| 0) (fun S 1) (fun a 0)
(rule (plus x |0|) x)
(rule (plus X (S x)) (S (plus X x)))
(rule (plus a a) |0|)
"""


def test_group_normal_forms_count_each_generator():
    random, groups = Random(2), RewriteSystem(THEORY, GROUPS)

    def build(depth, sign, counts):
        if not depth:
            counts[leaf := random.choice("ab0")] += sign
            return leaf
        if random.random() < 0.3:
            return f"-({build(depth - 1, -sign, counts)})"
        return f"({build(depth - 1, sign, counts)} + {build(depth - 1, sign, counts)})"

    for _ in range(100):
        term = build(4, 1, counts := Counter())
        parts = ["-" * (counts[leaf] < 0) + leaf for leaf in "ab" for _ in range(abs(counts[leaf]))]
        assert groups.normal_form(term) is THEORY.term(" + ".join(parts) or "0")


@pytest.mark.parametrize("removed", range(2, 5))
def test_each_derived_group_rule_is_needed(removed):
    system = RewriteSystem(THEORY, GROUPS[:removed] + GROUPS[removed + 1 :])
    report = system.local_confluence()
    assert not report
    for unjoined in report.unjoined:
        assert unjoined.left is not unjoined.right
        assert system.normal_form(unjoined.left) is unjoined.left


def test_every_critical_pair_is_an_equation_of_the_theory():
    groups = RewriteSystem(THEORY, GROUPS)
    pairs = list(groups.critical_pairs())
    assert groups.local_confluence().checked == len(pairs) > 20
    assert all(len({groups.normal_form(term) for term in (p.left, p.right, p.peak)}) == 1 for p in pairs)


@pytest.mark.parametrize(
    ("rules", "sides", "extended"),
    [
        (["a + b -> c", "a + d -> e"], {"c + d", "b + e"}, (True, True)),
        (["k(a + b + d) -> e", "a + b -> c"], {"e", "k(c + d)"}, (False, True)),
        (["eq(X, Y) -> X"], {"X1", "X2"}, (False, False)),
        (["k(k(X)) -> a"], {"a", "k(a)"}, (False, False)),
    ],
)
def test_overlaps_that_need_extension_or_commutativity(rules, sides, extended):
    unjoined = RewriteSystem(THEORY, rules).local_confluence().unjoined
    assert (sides, extended) in [({str(u.left), str(u.right)}, u.pair.extended) for u in unjoined]


@pytest.mark.parametrize(
    ("rules", "limit"),
    [
        (["a -> b", "b -> a"], "step_limit"),
        (["a -> k(a)"], "step_limit"),
        (["a -> k(b)", "k(X) -> k(X + X)"], "term_size"),
    ],
)
def test_a_loop_ends_at_a_limit(rules, limit):
    with pytest.raises(sc.LimitExceeded, match="limit of") as stop:
        RewriteSystem(THEORY, rules).normal_form("a")
    assert stop.value.limit == limit


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        (["X -> a"], "is a variable"),
        (["k(X) -> Y"], "Y is only on the right"),
        (["k(X)"], "not a rule"),
        (["k(X) -> a", "k -> a"], "k is used with"),
    ],
)
def test_bad_rules(rules, message):
    with pytest.raises(sc.InputError, match=message):
        RewriteSystem(THEORY, rules)


def test_ari():
    system = parse_ari(ARI)
    assert [str(rule) for rule in system.rules][:2] == [
        "plus(X,0) -> X",
        'plus(X,"S"(X\')) -> "S"(plus(X,X\'))',
    ]
    assert str(system.normal_form('plus(a, "S"(a))')) == '"S"(0)'


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("ETRS", "CTRS", "line 2.*CTRS is not supported"),
        (":theory AC", ":theory A", "line 3.*theory A is not supported"),
        ("(S x)", "(S x x)", "line 5.*S takes 1 arguments"),
        ("(S x)", "(T x)", "line 5.*no fun declares"),
        ("|0|) x)", "|0|) y)", "line 4.*only on the right"),
        ("|0|) x)", "|0|) x :cost 0)", "line 4.*:cost is not supported"),
        ("a a) |0|)", "a a) |0|", "line 6.*end of the file"),
    ],
)
def test_bad_ari(old, new, message):
    with pytest.raises(sc.ParseError, match=message):
        parse_ari(ARI.replace(old, new))


@seeded
@given(st.integers(0, len(ARI)), st.integers(0, 6), st.text('()| ;"x2\n', max_size=3) | st.text(max_size=3))
@pytest.mark.filterwarnings("ignore::slopes_constraints.InputWarning")
def test_damaged_ari_ends_in_a_system_or_our_error(start, length, piece):
    with suppress(sc.ParseError):
        assert isinstance(parse_ari(ARI[:start] + piece + ARI[start + length :]), RewriteSystem)


def test_the_command(slopes, tmp_path):
    path = tmp_path / "system.ari"
    path.write_text(ARI, encoding="utf-16")
    expected = [str(pair.peak) for pair in parse_ari(ARI).critical_pairs()]
    whole = json.loads(slopes("critical-pairs", str(path), "--format=json")[1])
    assert ([pair["peak"] for pair in whole["critical_pairs"]], whole["complete"]) == (expected, True)
    assert "2 critical pairs (incomplete" in slopes("critical-pairs", str(path), "--limit=2")[1]
    assert slopes("critical-pairs", str(path), "--unjoined") == (0, "0 unjoined pairs\n", "")
