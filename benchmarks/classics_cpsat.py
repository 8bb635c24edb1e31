"""Classic models for CP-SAT, written as its tutorials write them.

Each fills an empty CpModel. Those of `LISTED` have no objective, and those of `SOLVED` are solved once.
"""

from __future__ import annotations

from itertools import combinations, pairwise, product
from random import Random
from typing import Any

from classics_python_constraint import PETERSEN, SUDOKU

S = [[101, -211, 307, -401, 53], [79, 97, -129, 154, -233]]


def integers(cp: Any, count: int, low: int, high: int) -> list[Any]:
    return [cp.new_int_var(low, high, "") for _ in range(count)]


def weighted(weights: Any, variables: Any) -> Any:
    return sum(weight * variable for weight, variable in zip(weights, variables, strict=True))


def cp_is_fun(cp: Any) -> None:
    c, i, f, t = first = integers(cp, 4, 1, 9)
    p, s, u, n, r, e = others = integers(cp, 6, 0, 9)
    cp.add_all_different(first + others)
    cp.add(10 * c + p + 10 * i + s + 100 * f + 10 * u + n == 1000 * t + 100 * r + 10 * u + e)


def magic_square(cp: Any) -> None:
    cells = integers(cp, 16, 1, 16)
    cp.add_all_different(cells)
    for line in (
        cells[::5],
        cells[3:13:3],
        *(cells[4 * k : 4 * k + 4] for k in range(4)),
        *(cells[k::4] for k in range(4)),
    ):
        cp.add(sum(line) == 34)


def coins(cp: Any) -> None:
    cp.add(weighted([1, 5, 10, 25, 50], integers(cp, 5, 0, 200)) == 200)


def queens(cp: Any) -> None:
    rows = integers(cp, 9, 0, 8)
    for slope in 0, 1, -1:
        cp.add_all_different(row + slope * k for k, row in enumerate(rows))


def knapsack(cp: Any) -> None:
    cp.add(weighted(Random(1).choices(range(5, 60), k=18), integers(cp, 18, 0, 1)) <= 150)


def assignment(cp: Any) -> None:
    random, tasks, costs = Random(2), integers(cp, 8, 0, 7), integers(cp, 8, 0, 100)
    cp.add_all_different(tasks)
    for task, cost in zip(tasks, costs, strict=True):
        cp.add_element(task, random.choices(range(10, 100), k=8), cost)
    cp.add(sum(costs) <= 260)


def golomb_ruler(cp: Any, count: int = 7, length: int = 28) -> Any:
    marks, gaps = integers(cp, count, 0, length), []
    cp.add(marks[0] == 0)
    for before, after in combinations(marks, 2):
        gaps.append(cp.new_int_var(1, length, ""))
        cp.add(gaps[-1] == after - before)
    cp.add_all_different(gaps)
    return marks[-1]


def sudoku(cp: Any) -> None:
    cells = integers(cp, 81, 1, 9)
    for k in range(9):
        cp.add_all_different(cells[9 * k : 9 * k + 9])
        cp.add_all_different(cells[k::9])
        cp.add_all_different(cell for c, cell in enumerate(cells) if c // 27 * 3 + c % 9 // 3 == k)
    for cell, given in zip(cells, SUDOKU, strict=True):
        if given != ".":
            cp.add(cell == int(given))


def nurses(cp: Any) -> None:
    works = {key: cp.new_bool_var("") for key in product(range(4), range(3), range(3))}
    for day, k in product(range(3), range(3)):
        cp.add_exactly_one(works[nurse, day, k] for nurse in range(4))
    for nurse in range(4):
        for day in range(3):
            cp.add_at_most_one(works[nurse, day, k] for k in range(3))
        cp.add_linear_constraint(sum(works[nurse, day, k] for day in range(3) for k in range(3)), 2, 3)


def all_interval(cp: Any) -> None:
    notes, steps = integers(cp, 9, 0, 8), integers(cp, 8, 1, 8)
    for step, (before, after) in zip(steps, pairwise(notes), strict=True):
        cp.add_abs_equality(step, after - before)
    cp.add_all_different(notes)
    cp.add_all_different(steps)


def magic_sequence(cp: Any) -> None:
    counts = integers(cp, 12, 0, 11)
    for value, count in enumerate(counts):
        flags = [cp.new_bool_var("") for _ in counts]
        for flag, entry in zip(flags, counts, strict=True):
            cp.add(entry == value).only_enforce_if(flag)
            cp.add(entry != value).only_enforce_if(~flag)
        cp.add(sum(flags) == count)


def colouring(cp: Any) -> None:
    colours = integers(cp, 10, 0, 3)
    for a, b in PETERSEN:
        cp.add(colours[a] != colours[b])


def roster_table(cp: Any) -> None:
    days = integers(cp, 9, 0, 3)
    allowed = [row for row in product(range(4), repeat=3) if len(set(row)) == 2 and row[:2] != (3, 1)]
    for k in range(7):
        cp.add_allowed_assignments(days[k : k + 3], allowed)
    cp.add_max_equality(3, days)


def eggs(cp: Any) -> None:
    basket = cp.new_int_var(0, 10**5, "")
    for size in range(2, 8):
        cp.add_modulo_equality(int(size < 7), basket, size)


def least_assignment(cp: Any) -> None:
    random, cells, cost = Random(3), integers(cp, 625, 0, 1), cp.new_int_var(0, 10**4, "")
    for k in range(25):
        cp.add(sum(cells[25 * k : 25 * k + 25]) == 1)
        cp.add(sum(cells[k::25]) == 1)
    cp.add(cost == weighted(random.choices(range(100), k=625), cells))
    cp.minimize(cost)


def least_golomb_ruler(cp: Any) -> None:
    cp.minimize(golomb_ruler(cp, 8, 64))


def exact_knapsack(cp: Any) -> None:
    weights = Random(60).choices(range(1, 1001), k=60)
    cp.add(weighted(weights, integers(cp, 60, 0, 1)) == sum(weights[::2]))


def least_of_one_equation(cp: Any, rows: Any = ([1009, 2003, -3001, -4001],), upper: int = 10**6) -> None:
    x = integers(cp, len(rows[0]), 0, upper)
    for row in rows:
        cp.add(weighted(row, x) == 0)
    cp.add(sum(x) >= 1)
    cp.minimize(sum(x))


def least_of_s(cp: Any) -> None:
    least_of_one_equation(cp, S)


def infeasible_knapsack(cp: Any) -> None:
    cp.add(weighted([12228, 36679, 36682, 48908, 61139, 73365], integers(cp, 6, 0, 10**4)) == 89716838)


def market_split(cp: Any) -> None:
    random, x = Random(4), integers(cp, 30, 0, 1)
    for row in (random.choices(range(100), k=30) for _ in range(4)):
        cp.add(weighted(row, x) == sum(row) // 2)


LISTED = [
    *(cp_is_fun, magic_square, coins, queens, knapsack, assignment, golomb_ruler, sudoku, nurses),
    *(all_interval, magic_sequence, colouring, roster_table, eggs),
]
SOLVED = [
    *(cp_is_fun, sudoku, least_assignment, least_golomb_ruler, exact_knapsack, least_of_one_equation),
    *(least_of_s, infeasible_knapsack, market_split),
]
