"""Classic models for python-constraint, written as its tutorials write them. Each fills an empty Problem."""

from __future__ import annotations

from itertools import combinations, pairwise
from random import Random
from typing import Any

from constraint import AllDifferentConstraint, ExactSumConstraint, InSetConstraint, MaxSumConstraint

SUDOKU = "..53.....8......2..7..1.5..4....53...1..7...6..32...8..6.5....9..4....3......97.."
PETERSEN = [edge for k in range(5) for edge in ((k, (k + 1) % 5), (k, k + 5), (k + 5, (k + 2) % 5 + 5))]


def send_more_money(problem: Any) -> None:
    problem.addVariables("sendmory", range(10))
    problem.addConstraint(lambda d, e, y: (d + e) % 10 == y, "dey")
    problem.addConstraint(lambda n, d, r, e, y: (n * 10 + d + r * 10 + e) % 100 == e * 10 + y, "ndrey")
    problem.addConstraint(
        lambda s, e, n, d, m, o, r, y: (
            1000 * (s + m) + 100 * (e + o) + 10 * (n + r) + d + e
            == 10000 * m + 1000 * o + 100 * n + 10 * e + y
        ),
        "sendmory",
    )
    problem.addConstraint(lambda s, m: s != 0 and m != 0, "sm")
    problem.addConstraint(AllDifferentConstraint())


def two_two_four(problem: Any) -> None:
    def adds_up(t: int, w: int, o: int, f: int, u: int, r: int) -> bool | None:
        if 2 * (t * 100 + w * 10 + o) == f * 1000 + o * 100 + u * 10 + r:
            return True
        return None

    problem.addVariables("tf", range(1, 10))
    problem.addVariables("wour", range(10))
    problem.addConstraint(adds_up, "twofur")
    problem.addConstraint(AllDifferentConstraint())


def magic_square(problem: Any, size: int = 3) -> None:
    total, cells = size * (size * size + 1) // 2, range(size * size)
    problem.addVariables(cells, range(1, size * size + 1))
    problem.addConstraint(AllDifferentConstraint(), cells)
    lines = [cells[:: size + 1], cells[size - 1 : -1 : size - 1]]
    for line in lines + [
        part for k in range(size) for part in (cells[k * size : (k + 1) * size], cells[k::size])
    ]:
        problem.addConstraint(ExactSumConstraint(total), list(line))


def magic_square_4(problem: Any) -> None:
    magic_square(problem, 4)


def coins(problem: Any) -> None:
    values = [0.01, 0.05, 0.10, 0.50, 1.00]
    for value in values:
        problem.addVariable(value, range(int(5 / value) + 1))
    problem.addConstraint(ExactSumConstraint(5.00, values), values)
    problem.addConstraint(ExactSumConstraint(100), values)


def change(problem: Any) -> None:
    for coin in 1, 3, 5, 10, 20:
        problem.addVariable(coin, range(60 // coin + 1))
    problem.addConstraint(lambda a, b, c, d, e: a + 3 * b + 5 * c + 10 * d + 20 * e == 60, [1, 3, 5, 10, 20])


def queens(problem: Any, size: int = 9) -> None:
    problem.addVariables(range(size), range(size))
    for left, right in combinations(range(size), 2):
        problem.addConstraint(lambda a, b, gap=right - left: a != b and abs(a - b) != gap, (left, right))


def rooks(problem: Any) -> None:
    problem.addVariables(range(7), range(7))
    for pair in combinations(range(7), 2):
        problem.addConstraint(lambda a, b: a != b, pair)


def knapsack(problem: Any) -> None:
    problem.addVariable("a", range(31))
    problem.addVariable("b", range(45))
    problem.addVariable("c", range(76))
    problem.addVariable("d", range(101))
    problem.addConstraint(lambda a, b, c, d: a * 100 + b * 45 + c * 10 + d * 25 <= 3000, "abcd")
    problem.addConstraint(lambda a, b, c, d: a * 10.0 + b * 8.0 + c * 4.5 + d * 3.5 <= 300, "abcd")
    problem.addConstraint(lambda a, b, c, d: a * 20 + b * 16 + c * 9 + d * 7 >= 595, "abcd")


def subset_knapsack(problem: Any) -> None:
    weights = Random(1).choices(range(5, 60), k=18)
    problem.addVariables(range(18), [0, 1])
    problem.addConstraint(MaxSumConstraint(150, weights), range(18))


def assignment(problem: Any) -> None:
    random = Random(2)
    costs = [random.choices(range(10, 100), k=8) for _ in range(8)]
    problem.addVariables(range(8), range(8))
    problem.addConstraint(AllDifferentConstraint())
    problem.addConstraint(lambda *tasks: sum(costs[w][task] for w, task in enumerate(tasks)) <= 260, range(8))


def golomb_ruler(problem: Any) -> None:
    problem.addVariable(0, [0])
    problem.addVariables(range(1, 6), range(1, 21))
    for pair in pairwise(range(6)):
        problem.addConstraint(lambda a, b: a < b, pair)
    for one, other in combinations(combinations(range(6), 2), 2):
        problem.addConstraint(lambda a, b, c, d: b - a != d - c, [*one, *other])


def sudoku(problem: Any) -> None:
    cells = range(81)
    problem.addVariables(cells, range(1, 10))
    for k in range(9):
        problem.addConstraint(AllDifferentConstraint(), cells[9 * k : 9 * k + 9])
        problem.addConstraint(AllDifferentConstraint(), cells[k::9])
        problem.addConstraint(AllDifferentConstraint(), [c for c in cells if c // 27 * 3 + c % 9 // 3 == k])
    for cell, given in enumerate(SUDOKU):
        if given != ".":
            problem.addConstraint(InSetConstraint([int(given)]), [cell])


def colouring(problem: Any) -> None:
    problem.addVariables(range(10), ["red", "green", "blue", "yellow"])
    for edge in PETERSEN:
        problem.addConstraint(lambda a, b: a != b, edge)


def pythagoras(problem: Any) -> None:
    problem.addVariables("abc", range(1, 101))
    problem.addConstraint(lambda a, b: a < b, "ab")
    problem.addConstraint(lambda a, b, c: a * a + b * b == c * c, "abc")


def rising_sum(problem: Any) -> None:
    problem.addVariables(range(10), range(14))
    for pair in pairwise(range(10)):
        problem.addConstraint(lambda a, b: a < b, pair)
    problem.addConstraint(ExactSumConstraint(65))


MODELS = [
    *(send_more_money, two_two_four, magic_square, magic_square_4, coins, change, queens, rooks, knapsack),
    *(subset_knapsack, assignment, golomb_ruler, sudoku, colouring, pythagoras, rising_sum),
]
