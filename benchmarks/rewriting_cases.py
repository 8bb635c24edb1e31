"""Rewrite systems, each with a term to bring to normal form: its AC symbols, its rules and the term."""

from __future__ import annotations

Case = tuple[list[str], list[str], str]

GROUP = ["p(X, o) -> X", "p(X, n(X)) -> o", "n(o) -> o", "n(n(X)) -> X", "n(p(X, Y)) -> p(n(X), n(Y))"]
PRODUCTS = ["m(X, i) -> X", "m(X, o) -> o", "m(X, p(Y, Z)) -> p(m(X, Y), m(X, Z))"]
RING = [*GROUP, *PRODUCTS, "m(X, n(Y)) -> n(m(X, Y))"]
BOOLEAN_RING = ["p(X, o) -> X", "p(X, X) -> o", "m(X, X) -> X", *PRODUCTS]
PEANO = [
    *("add(o, Y) -> Y", "add(s(X), Y) -> s(add(X, Y))"),
    *("fib(o) -> o", "fib(s(o)) -> s(o)", "fib(s(s(X))) -> add(fib(s(X)), fib(X))"),
]


def cancelling_pairs(count: int) -> Case:
    return ["p"], GROUP[:2], f"p({', '.join(f'c{k}, n(c{k})' for k in range(count))})"


def chain_of_rules(count: int) -> Case:
    return [], [f"f(c{k}, X) -> f(c{k + 1}, X)" for k in range(count)], "f(c0, c0)"


CASES: dict[str, Case] = {
    "(a + b + c + d)^6 in a commutative ring": (["p", "m"], RING, f"m({', '.join(['p(a, b, c, d)'] * 6)})"),
    "The 20th Fibonacci number in Peano arithmetic": ([], PEANO, f"fib({'s(' * 20}o{')' * 21}"),
    "A product of 8 sums in a Boolean ring": (
        ["p", "m"],
        BOOLEAN_RING,
        f"m({', '.join(f'p(c{k}, i)' for k in range(8))})",
    ),
    "1,000 steps among 1,000 rules of one head": chain_of_rules(1000),
    "300 pairs that cancel in an abelian group": cancelling_pairs(300),
}
