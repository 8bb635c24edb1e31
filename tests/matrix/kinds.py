"""Random conditions of the kinds that isl cannot state, each with a test of a point that shares no code."""

import operator
from itertools import chain, permutations, product
from typing import NamedTuple

from slopes_constraints import Model
from slopes_constraints.problem import Declaration, Problem, conditions as kinds, integer_constraint

RELATIONS = {"=": operator.eq, "<=": operator.le, ">=": operator.ge, "!=": operator.ne}
FUNCTIONS = {
    kinds.Product: (2, operator.mul),
    kinds.Quotient: (2, operator.floordiv),
    kinds.Remainder: (2, operator.mod),
    kinds.Absolute: (1, abs),
    kinds.Maximum: (3, max),
    kinds.Minimum: (3, min),
    kinds.Element: (4, lambda index, *entries: dict(enumerate(entries))[index]),
}
# The factor that some coefficients get: a wide range keeps no holes, and a huge one leaves 64 bits.
SCALES = {"box": 1, "polytope": 1, "wide": 700, "large": 10**9, "huge": 10**20, "open": 1}
INTEGERS, BOOLEANS = range(3), range(3, 6)


class Drawn(NamedTuple):
    """`points` are all the solutions, or those in a window if the model is open."""

    model: Model
    points: list
    holds: object


def value(each, point):
    terms, constant = each
    return sum(c * point[j] for j, c in terms) + constant


class Drawing:
    def __init__(self, random, shape):
        self.random = random
        self.shape = shape
        self.composer = kinds.Composer(6)
        lows = [random.randint(-4, 1) for _ in INTEGERS]
        self.ranges = [range(low, low + random.randint(1, 7)) for low in lows] + [range(2)] * 3

    def point(self):
        return [self.random.choice(each) for each in self.ranges]

    def sum(self):
        random = self.random
        scale = random.choice([1, SCALES[self.shape]])
        positions = sorted(random.sample(range(4), random.choice([0, 1, 1, 1, 1, 1, 2])))
        terms = tuple((j, scale * random.choice([1, 1, 1, -1, 2, -3])) for j in positions)
        return terms, random.choice([0, 0, random.randint(-3, 3)])

    def term(self, depth):
        """A sum that may have calls, and its value at a point."""
        if not depth or self.random.random() < 0.4:
            each = self.sum()
            return each, lambda point: value(each, point)
        return self.call(self.random.choice(list(FUNCTIONS)), depth)

    def call(self, kind, depth):
        arity, function = FUNCTIONS[kind]
        sums, values = zip(*(self.term(depth - 1) for _ in range(arity)), strict=True)
        if arity == 2 and self.random.random() < 0.15:
            sums, values = sums[:1] * 2, values[:1] * 2
        return self.composer.call(kind, *sums), lambda point: function(*(each(point) for each in values))

    def comparison(self, kind):
        left, left_value = self.call(kind, self.random.choice([1, 1, 2]))
        right, right_value = self.term(self.random.choice([0, 0, 1]))
        relation = self.random.choice(list(RELATIONS))
        row = kinds.compared(left, relation.replace("!", ""), right)
        needs = self.composer.needs(j for j, _ in (*left[0], *right[0]))
        bodies = [kinds.Enforced(row, (), relation == "!="), *needs]
        return bodies, lambda point: RELATIONS[relation](left_value(point), right_value(point))

    def equation(self, kind):
        arity, function = FUNCTIONS[kind]
        result, *arguments = (self.sum() for _ in range(1 + arity))
        flat = kind((result, *arguments))
        return [
            flat,
            *flat.needs(),
        ], lambda p: value(result, p) == function(*(value(a, p) for a in arguments))

    def table(self, is_allowed):
        sums = tuple(self.sum() for _ in range(self.random.randint(1, 3)))
        points = [self.point() for _ in range(self.random.choice([0, 3, 12, 200]))]
        rows = [[value(each, point) + (self.random.random() < 0.2) for each in sums] for point in points]
        table = kinds.Table(sums, (), tuple(chain(*rows)), is_allowed)
        return [table], lambda point: ([value(each, point) for each in sums] in rows) == is_allowed

    def automaton(self):
        random = self.random
        sums = tuple(self.sum() for _ in range(random.randint(0, 4)))
        letters = sorted({value(each, self.point()) for each in sums * 5})
        states = [-2, 0, 7]
        moves = [move for move in product(states, letters, states) if random.random() < 0.4]
        finals = random.sample(states, random.choice([0, 1, 2, 2]))

        def accepts(point, k=0, state=7):
            if k == len(sums):
                return state in finals
            following = (c for a, b, c in moves if (a, b) == (state, value(sums[k], point)))
            return any(accepts(point, k + 1, each) for each in following)

        return [kinds.Automaton(sums, (), (7,), tuple(moves), tuple(finals))], accepts

    def inverse(self):
        size = self.random.randint(1, 3)
        planted = self.point()
        order = self.random.sample(range(size), size)
        values = [*order, *map(order.index, range(size))]
        terms = [self.sum()[0] for _ in values]
        sums = tuple((each, x - value((each, 0), planted)) for each, x in zip(terms, values, strict=True))
        rows = [[*each, *map(each.index, range(size))] for each in permutations(range(size))]
        return [kinds.Inverse(sums)], lambda point: [value(each, point) for each in sums] in rows

    def circuit(self):
        random = self.random
        nodes = range(random.randint(1, 4))
        arcs = [arc for arc in product(nodes, nodes) if random.random() < 0.7 or arc[1] == arc[0] - 1]
        arcs += [(0, nodes[-1])]
        literals = [random.choice([j, ~j]) for j in random.choices(BOOLEANS, k=len(arcs))]
        sums = tuple(kinds.literal_sum(j) if random.random() < 0.7 else ((), 0) for j in literals)
        tours = [tour for size in range(len(nodes) + 1) for tour in permutations(nodes, size)]
        covers = [
            sorted([*zip(tour, tour[1:] + tour[:1], strict=True), *((k, k) for k in nodes if k not in tour)])
            for tour in tours
        ]

        def is_tour(point):
            return sorted(arc for arc, each in zip(arcs, sums, strict=True) if value(each, point)) in covers

        return [kinds.Circuit(sums, (), tuple(arcs))], is_tour

    def clauses(self):
        random = self.random
        lengths = random.choices([0, 1, 2, 3, 4], [1, 5, 20, 20, 10], k=random.randint(1, 5))
        clauses = [[random.choice([j, ~j]) for j in random.choices(BOOLEANS, k=k)] for k in lengths]
        return [kinds.Clauses(lengths, tuple(chain(*clauses)))], lambda p: all(
            any(p[j] if j >= 0 else not p[~j] for j in clause) for clause in clauses
        )

    def declared(self):
        """The variables, the linear rows, and the values to try."""
        random = self.random
        ends = [(each[0], each[-1]) for each in self.ranges]
        rows = []
        window = list(self.ranges)
        if self.shape == "polytope":  # No variable has bounds, and interval arithmetic finds none.
            for form in {0: 1, 1: 1}, {0: 1, 1: -1}:
                rows += [
                    integer_constraint(form, "<=", 3),
                    integer_constraint(form, ">=", -random.randint(0, 3)),
                ]
            ends[:2] = [(None, None)] * 2
            window[:2] = [range(-3, 4)] * 2
        if self.shape == "open":
            for j in random.sample(INTEGERS, random.randint(1, 2)):
                ends[j] = random.choice([(0, None), (0, None), (None, None), (None, 2)])
                window[j] = range(-9 if ends[j][0] is None else 0, 10 if ends[j][1] is None else 3)
        if random.random() < 0.3:
            rows.append(
                integer_constraint(
                    {j: random.randint(-2, 2) for j in range(6)}, random.choice(["=", "<="]), 1
                )
            )
        return [Declaration(f"x{j}", "integer", *each) for j, each in enumerate(ends)], rows, window


KINDS = {
    **{kind.word: lambda drawing, kind=kind: drawing.comparison(kind) for kind in FUNCTIONS},
    **{f"{kind.word} alone": lambda drawing, kind=kind: drawing.equation(kind) for kind in FUNCTIONS},
    "table": lambda drawing: drawing.table(True),
    "forbidden table": lambda drawing: drawing.table(False),
    "automaton": Drawing.automaton,
    "inverse": Drawing.inverse,
    "circuit": Drawing.circuit,
    "clauses": Drawing.clauses,
}


def drawn(random, shape, kind):
    drawing = Drawing(random, shape)
    variables, rows, window = drawing.declared()
    conditions, tests = [], []
    for name in [kind, *random.sample(sorted(KINDS), random.choice([0, 0, 1]))]:
        bodies, test = KINDS[name](drawing)
        guards = 0 if name == "circuit" else random.choice([0, 0, 0, 1, 2])
        when = tuple((j, random.randint(0, 1)) for j in random.sample(BOOLEANS, guards))
        conditions += [drawing.composer.condition(body).guarded(when) for body in bodies]
        tests.append((when, test))

    def holds(point):
        for variable, x in zip(variables, point, strict=True):
            if (variable.lower is not None and x < variable.lower) or (
                variable.upper is not None and x > variable.upper
            ):
                return False
        if not all(RELATIONS[row.relation](value((row.terms, 0), point), row.rhs) for row in rows):
            return False
        try:
            return all(test(point) for when, test in tests if all(point[j] == x for j, x in when))
        except (ZeroDivisionError, KeyError):
            return False

    model = Model()
    model._take_over(Problem(tuple(variables), tuple(rows), tuple(conditions)))
    return Drawn(model, list(filter(holds, product(*window))), holds)
