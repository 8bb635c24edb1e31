"""The answers stay the same when a model is only written another way. This needs no oracle."""

from random import Random

import pytest
from descriptions import Description, Row, dot, unit
from questions import FEW_POINTS, LIMIT, model_of, objectives, outcome
from shapes import SHAPES, described


class Change:
    """The old variables are `matrix` times the new ones, plus `offset`."""

    def __init__(self, description):
        self.description = description
        self.matrix = [unit(j, description.width) for j in range(description.width)]
        self.offset = [0] * description.width
        self.integers = [j for j in range(description.width) if j not in description.booleans]

    def __call__(self, row):
        return tuple(dot(row, column) for column in zip(*self.matrix, strict=True)), dot(row, self.offset)

    def back(self, point):
        return tuple(dot(row, point) + shift for row, shift in zip(self.matrix, self.offset, strict=True))

    def substitute(self, ranges, booleans, more=()):
        rules = (*more, *self.description.rules)
        self.description = Description(tuple(ranges), tuple(rule.mapped(self) for rule in rules), booleans)

    def linear_rows(self):
        rules = (*self.description.bounds(), *self.description.rules)
        return [
            rule for rule in rules if isinstance(rule, Row) and rule.relation != "!=" and not rule.modulus
        ]

    def restate(self, rules):
        self.description = self.description._replace(rules=tuple(rules))


def shift(change, random):
    for j in change.integers:
        change.offset[j] = random.randint(-9, 9) * random.choice((1, 10**12, 10**25))
    pairs = zip(change.description.ranges, change.offset, strict=True)
    ranges = [tuple(None if end is None else end - by for end in ends) for ends, by in pairs]
    change.substitute(ranges, change.description.booleans)


def unimodular(change, random):
    description = change.description
    for _ in range(3):
        j, k = random.choices(change.integers, k=2)
        times = -2 if j == k else random.choice((-2, -1, 1, 2))
        change.matrix[j] = tuple(
            a + times * b for a, b in zip(change.matrix[j], change.matrix[k], strict=True)
        )
    ranges = [(0, 1) if j in description.booleans else (None, None) for j in range(description.width)]
    change.substitute(ranges, description.booleans, description.bounds())


def permutation(change, random):
    description = change.description
    order = random.sample(range(description.width), description.width)
    change.matrix = [unit(order.index(j), description.width) for j in range(description.width)]
    change.restate(random.sample(description.rules, len(description.rules)))
    change.substitute([description.ranges[j] for j in order], tuple(map(order.index, description.booleans)))


def scaled_rows(change, random):
    def scaled(rule):
        if not isinstance(rule, Row):
            return rule
        times = random.choice((-1, 3, -7, 10**20))
        relation = {"<=": ">=", ">=": "<="}.get(rule.relation, rule.relation) if times < 0 else rule.relation
        return Row(tuple(times * a for a in rule.row), relation, times * rule.rhs, abs(times) * rule.modulus)

    change.restate(map(scaled, change.description.rules))


def redundant_row(change, random):
    row, rhs = [0] * change.description.width, random.randint(0, 2)
    for rule in change.linear_rows():
        times = random.randint(0, 3) * (-1 if rule.relation == ">=" else 1)
        row = [a + times * b for a, b in zip(row, rule.row, strict=True)]
        rhs += times * rule.rhs
    change.restate([*change.description.rules, Row(tuple(row), "<=", rhs)])


@pytest.mark.parametrize("rewrite", [shift, unimodular, permutation, scaled_rows, redundant_row])
@pytest.mark.parametrize("shape", SHAPES)
def test_the_same_answers(shape, rewrite, draws):
    for seed in draws:
        description = described(shape, seed)
        change = Change(description)
        rewrite(change, Random(seed))
        old, new = model_of(description), model_of(change.description)
        count = old.count(**LIMIT)
        assert new.count(**LIMIT) == count, description
        point = new.first(**LIMIT)
        assert description.holds(change.back(list(point.values()))) if count else point is None, description
        for weights in objectives(description):
            new_weights, constant = change(weights)
            best = new.minimize(new_weights, **LIMIT)
            value = best.value + constant if best.status == "optimal" else best.status
            assert value == outcome(old.minimize(weights, **LIMIT)), description
        if count <= FEW_POINTS:
            assert sorted(map(change.back, new.points(**LIMIT))) == sorted(old.points(**LIMIT)), description
