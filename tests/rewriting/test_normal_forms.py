"""Normal forms against plain matching, and how their work grows."""

import sys
from collections import Counter
from random import Random

import pytest
from terms import random_term, text

import slopes_constraints as sc
from slopes_constraints.rewriting.normal_forms import Normaliser
from slopes_constraints.rewriting.overlaps import forms_of
from slopes_constraints.unification import RewriteSystem, Theory, bottom_up

THEORY = Theory(ac=["f", "m"], c=["h"])


def results_at_root(system, term):
    """Return the first rule that applies, and all that it can give."""
    for number, rule in enumerate(system.rules):
        forms = forms_of(THEORY._signature, (rule.left, rule.right), "V")
        if results := {each(right) for left, right in forms for each in THEORY.match([(left, term)])}:
            return number, results
    return None


def test_random_rules_against_plain_matching():
    steps = 0
    for seed in range(3500):
        random, rules = Random(seed), []
        while len(rules) < random.choice([1, 3, 12]):
            left = THEORY.term(text(random_term(random, "fffmhkp", "XXYZab", random.choice([1, 2]))))
            smaller = [each for each in bottom_up([left]) if each is not left]
            if smaller:
                rules.append((left, random.choice([*smaller, THEORY.term("a")])))
        system, term = (
            RewriteSystem(THEORY, rules),
            THEORY.term(text(random_term(random, "fffmhkp", "abcX", 3))),
        )
        for step in system.steps(term):
            number, results = results_at_root(system, step.redex)
            assert step.rule == system.rules[number], seed
            assert Normaliser(system._index, lambda: None).step_at_root(step.redex)[1] in results, seed
            steps += 1
        for form in system.normal_form(term), [term, *(step.after for step in system.steps(term))][-1]:
            assert not any(results_at_root(system, each) for each in bottom_up([form])), seed
    assert steps > 1000


def summed(pattern, count):
    return f"f({', '.join(pattern.format(k) for k in range(count))})"


KINDS = {
    "cancelling": lambda n: (["f(X, 0) -> X", "f(X, k(X)) -> 0"], summed("c{0}, k(c{0})", n), "0"),
    "doubles": lambda n: (["f(X, X) -> 0", "f(X, 0) -> X"], summed("c{0}, c{0}", n), "0"),
    "joining": lambda n: (["f(k(X), g(X)) -> 0", "f(X, 0) -> X"], summed("k(c{0}), g(c{0})", n), "0"),
    "merging": lambda n: (["f(k(X), k(Y)) -> k(0)"], summed("k(c{0})", n), "k(0)"),
    "late partners": lambda n: (
        [f"f(c{k}, d{k}) -> d{k + 1}" for k in range(n)],
        f"f(d0, {summed('c{0}', n)})",
        f"d{n}",
    ),
    "many rules": lambda n: ([f"p(c{k}, X) -> p(c{k + 1}, X)" for k in range(n)], "p(c0, a)", f"p(c{n}, a)"),
    "deep keys": lambda n: (
        [f"p(X, k(p(c{k}, Y))) -> p(Y, k(p(c{k + 1}, X)))" for k in range(n)],
        "p(a, k(p(c0, a)))",
        f"p(a, k(p(c{n}, a)))",
    ),
    "depth": lambda n: (
        ["g(k(X)) -> k(g(X))", "g(a) -> a"],
        f"g({'k(' * n}a{')' * n})",
        f"{'k(' * n}a{')' * n}",
    ),
}


@pytest.mark.parametrize("kind", KINDS)
def test_work_grows_with_the_size(kind):
    calls = []
    for size in 200, 2000:
        rules, term, expected = KINDS[kind](size)
        system, term, count = RewriteSystem(THEORY, rules), THEORY.term(term), Counter()
        sys.setprofile(lambda _frame, event, _argument, count=count: count.update([event]))
        try:
            form = system.normal_form(term, 10**5)
        finally:
            sys.setprofile(None)
        assert form is THEORY.term(expected)
        calls.append(count.total())
    assert calls[1] < 13 * calls[0]


def test_deep_terms_come_and_go():
    deep = f"{'k(' * 100_000}a{')' * 100_000}"
    for _ in range(2):
        assert RewriteSystem(THEORY, ["k(k(X)) -> X"]).normal_form(deep, 10**6) is THEORY.term("a")


def test_steps_stop_at_their_limit():
    with pytest.raises(sc.LimitExceeded, match="step limit"):
        list(RewriteSystem(THEORY, ["a -> b", "b -> a"]).steps("a", 5))
