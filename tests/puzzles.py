"""Random bounded models with side conditions, each with its solutions by exhaustive search."""

import operator
from itertools import product
from random import Random
from typing import NamedTuple

import numpy as np
from models import RELATIONS, dot

import slopes_constraints as sc


class Puzzle(NamedTuple):
    model: sc.Model
    solutions: list
    weights: list
    shown: list

    @property
    def least(self):
        return min((dot(self.weights, point) for point in self.solutions), default=None)

    @property
    def projections(self):
        return sorted({tuple(point[j] for j in self.shown) for point in self.solutions})


def random_puzzle(seed, has_conditions=True, size=4, shift=0):
    """Coefficients reach `size`, and the integer variables lie around `shift`."""
    random, model = Random(seed), sc.Model()
    booleans = random.randint(0, 2)
    ranges = [range(2)] * booleans
    for _ in range(random.randint(1, 4)):
        low = shift + random.randint(-3, 2)
        ranges.append(range(low, low + random.randint(1, 6)))
    variables = [
        model.boolean(f"x{j}") if j < booleans else model.integer(f"x{j}", values[0], values[-1])
        for j, values in enumerate(ranges)
    ]
    solutions = list(product(*ranges))
    for _ in range(random.randint(0, 4)):
        near = random.choice(solutions or [[values[0] for values in ranges]])
        state, holds = _random_rule(random, near, size, has_conditions)
        statement, when = state(variables), []
        if has_conditions and booleans and random.random() < 0.5:
            when = [(j, random.randrange(2)) for j in random.choices(range(booleans), k=random.randint(1, 2))]
            statement = statement.only_if([variables[j] if value else ~variables[j] for j, value in when])
        model.add(statement)
        solutions = [p for p in solutions if any(p[j] != value for j, value in when) or holds(p)]
    weights = [random.randint(-size, size) for _ in ranges]
    return Puzzle(
        model, solutions, weights, random.sample(range(len(ranges)), random.randint(1, len(ranges)))
    )


def _random_rule(random, near, size, has_conditions):
    """Return how to state a rule, and how to check it on numbers."""

    def row():
        return [random.choice([0, 1, -1, random.randint(-size, size)]) for _ in near]

    if has_conditions and random.random() < 0.3:
        units = [[int(i == j) for j in range(len(near))] for i in range(len(near))]
        rows = [random.choice([row(), *units]) for _ in range(random.randint(2, 4))]
        sums = [(r, random.randint(-2, 2) - dot(r, near)) for r in rows]
        return (
            lambda x: sc.all_different(dot(r, x) + c for r, c in sums),
            lambda p: len({dot(r, p) + c for r, c in sums}) == len(sums),
        )
    terms, modulus = row(), random.choice([None, None, None, 2, 3, 7])
    relations = [operator.eq] if modulus else RELATIONS
    relation = random.choice([*relations, *[operator.ne] * has_conditions])
    rhs = dot(terms, near) + random.choice([0, 0, 1, -1])

    def rule(x):
        return relation(dot(terms, x) % modulus, rhs % modulus) if modulus else relation(dot(terms, x), rhs)

    return rule, rule


def market_split(seed, rows, columns, size=100, is_planted=True):
    random = np.random.default_rng(seed)
    matrix = random.integers(0, size, (rows, columns))
    sides = matrix @ random.integers(0, 2, columns) if is_planted else matrix.sum(axis=1) // 2
    model = sc.Model()
    model.add(matrix @ model.booleans("x", columns) == sides)
    return model, matrix, sides


def meet_in_the_middle(matrix, sides):
    """Every 0/1 solution, from the sums of each half of the columns."""
    half, left = matrix.shape[1] // 2, {}
    for x in product((0, 1), repeat=half):
        left.setdefault(tuple(matrix[:, :half] @ x), []).append(x)
    rights = product((0, 1), repeat=matrix.shape[1] - half)
    return sorted(x + y for y in rights for x in left.get(tuple(sides - matrix[:, half:] @ y), ()))


def queens(size):
    model = sc.Model()
    q = model.naturals("q", size, upper=size - 1)
    model.add(sc.all_different(q + [sign * k for k in range(size)]) for sign in (-1, 0, 1))
    return model
