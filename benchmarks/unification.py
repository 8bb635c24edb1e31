"""Times unification and normal forms beside Maude, and matching beside MatchPy, with every binding read."""

from __future__ import annotations

import sys
import tracemalloc
from collections.abc import Callable, Iterable
from itertools import islice
from time import perf_counter
from typing import Any

import matchpy
import maude
from rewriting_cases import CASES

from slopes_constraints.unification import RewriteSystem, Theory, bottom_up

THEORY = Theory(ac=["f"])
MODULE = """fmod AC is
  sort S . ops a b : -> S . op f : S S -> S [assoc comm] . op g : S -> S .
  vars A B C D E F U V W X Y Z : S .
endfm"""

# The title, the two sides, how many answers to take, whether ours is minimal, and the number of runs.
PROBLEMS = [
    ("4 variables against 4", "f(W,X,Y,Z)", "f(A,B,C,D)", None, False, 3),
    ("The same with `minimal=True`", "f(W,X,Y,Z)", "f(A,B,C,D)", None, True, 3),
    ("f(X,X,Y,a) = f(b,b,Z)", "f(X,X,Y,a)", "f(b,b,Z)", None, False, 500),
    ("f(X,Y) = f(A,B)", "f(X,Y)", "f(A,B)", None, False, 500),
    ("f(X,g(X)) = f(Y,Z,a)", "f(X,g(X))", "f(Y,Z,a)", None, False, 500),
    ("The first unifier of 6 against 6", "f(U,V,W,X,Y,Z)", "f(A,B,C,D,E,F)", 1, False, 500),
]


def read_all(answers: Iterable[Iterable[tuple[Any, Any]]]) -> int:
    count = 0
    for bindings in answers:
        count += 1
        for _name, _term in bindings:
            pass
    return count


def compare(title: str, ours: Callable[[], int], peer: str, theirs: Callable[[], int], runs: int) -> None:
    """Print the best time of each. They take turns, so that noise falls on both."""
    best, counts = [float("inf")] * 2, set()
    for _ in range(runs):
        for side, contender in enumerate((ours, theirs)):
            start = perf_counter()
            counts.add(contender())
            best[side] = min(best[side], perf_counter() - start)
    if len(counts) > 1:
        sys.exit(f"{title}: the counts differ: {counts}")
    times = [f"{seconds * 1000:,.{3 if seconds < 0.01 else 0}f}" for seconds in best]
    print(
        f"| {title} | {counts.pop():,} | {times[0]} | {peer} | {times[1]} | {best[1] / best[0]:.2f} |",
        flush=True,
    )


def unification(title: str, left: str, right: str, first: int | None, minimal: bool, runs: int) -> None:
    module = maude.getModule("AC")
    our_pair, their_pair = ([(parse(left), parse(right))] for parse in (THEORY.term, module.parseTerm))
    compare(
        title,
        lambda: read_all(answer.items() for answer in islice(THEORY.unify(our_pair, minimal), first)),
        "Maude",
        lambda: read_all(islice(module.unify(their_pair), first)),
        runs,
    )


def matching() -> None:
    constants = [f"c{i}" for i in range(10)]
    f = matchpy.Operation.new(
        "f", matchpy.Arity.variadic, associative=True, commutative=True, one_identity=True
    )
    subject, pattern = (
        f(*map(matchpy.Symbol, constants)),
        matchpy.Pattern(f(*map(matchpy.Wildcard.dot, "XYZ"))),
    )
    pair = THEORY.term("f(X,Y,Z)"), THEORY.make("f", *constants)
    compare(
        "Match f(X,Y,Z) to 10 constants",
        lambda: read_all(answer.items() for answer in THEORY.match([pair])),
        "MatchPy",
        lambda: read_all(answer.items() for answer in matchpy.match(subject, pattern)),
        3,
    )


def normal_forms(title: str, ac: list[str], rules: list[str], text: str) -> None:
    """Each side has the rules and the term parsed, and no result from an earlier run."""
    theory, symbols = Theory(ac=ac), dict[str, int]()
    system, term = RewriteSystem(theory, rules), theory.term(text)
    for each in bottom_up([term, *(side for rule in system.rules for side in (rule.left, rule.right))]):
        symbols |= {} if each.is_variable else {each.head: 2 if each.head in ac else len(each.args)}
    lines = [f"op {s} : {'S ' * n}-> S {'[assoc comm]' * (s in ac)} ." for s, n in symbols.items()]
    lines += [f"eq {rule.replace('->', '=')} ." for rule in rules]
    maude.input(f"fmod R is sort S . vars X Y Z : S . {' '.join(lines)} endfm")
    copies, results = [maude.getModule("R").parseTerm(text) for _ in range(3)], []

    def theirs() -> int:
        results.append(copies.pop())
        results[-1].reduce()
        return 1

    compare(title, lambda: int(bool(system.normal_form(term, 10**7))), "Maude", theirs, 3)
    if theory.term(str(results[0])) is not system.normal_form(term, 10**7):
        sys.exit(f"{title}: the normal forms differ")


def streaming() -> None:
    def answers(first: int | None) -> int:
        return read_all(
            answer.items() for answer in islice(THEORY.unify([("f(X,X,X)", "f(A,B,C,D)")]), first)
        )

    start = perf_counter()
    print(f"\nf(X,X,X) = f(A,B,C,D): {answers(None):,} unifiers in {perf_counter() - start:.1f} s")
    for first in 20_000, None:
        tracemalloc.start()
        print(f"peak memory over {answers(first):,}: {tracemalloc.get_traced_memory()[1] / 2**20:.1f} MiB")
        tracemalloc.stop()


def main() -> None:
    maude.init(advise=False)
    maude.input(MODULE)
    print("| Problem | Answers | Ours, ms | Peer | Peer, ms | Ratio |\n" + "|---" * 6 + "|")
    for problem in PROBLEMS:
        unification(*problem)
    matching()
    for title, case in CASES.items():
        normal_forms(title, *case)
    if "--quick" not in sys.argv:
        streaming()


if __name__ == "__main__":
    main()
