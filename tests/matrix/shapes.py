"""Random models of each shape. A rule is drawn near a centre, so that it neither always holds nor never."""

from itertools import count, product
from random import Random

from descriptions import Among, AnyOf, Description, Different, Guarded, Row, dot, unit

WIDTHS = {"small": (1, 2, 2, 3, 3), "any": (1, 2, 2, 3, 3, 4, 4, 5), "large": (4, 5, 5)}


class Draw:
    """A model while it is drawn. One of `size` "small" has a Hilbert basis that any method finds at once."""

    def __init__(self, seed, size):
        small = size == "small"
        self.size = size
        self.random = Random(seed)
        self.width = self.random.choice(WIDTHS[size])
        self.top = 2 if small or self.width > 4 else 4 if self.width > 3 else 9
        self.gap = 4 if small or self.width > 4 else 20
        self.centre = [self.random.randint(-2, 2 if small else 6) for _ in range(self.width)]
        self.ranges = [(None, None)] * self.width
        self.rules = []
        self.booleans = []

    def row(self, top=None):
        row = [self.random.randint(-(top or self.top), top or self.top) for _ in range(self.width)]
        return tuple(row) if any(row) else self.unit()

    def unit(self):
        return unit(self.random.randrange(self.width), self.width)

    def near(self, row, relation, gap=0, modulus=0):
        return Row(row, relation, dot(row, self.centre) + gap, modulus)

    def ceiling(self, row):
        """An inequality, written either way round, and now and then strictly."""
        gap = self.random.randint(-1, self.gap)
        if self.random.random() < 0.5:
            rule = self.near(row, "<=", gap)
        else:
            rule = self.near(tuple(-a for a in row), ">=", -gap)
        return rule._replace(is_written_strictly=gap % 4 == 1)

    def half_open_ranges(self):
        choices = ([(c - 2, None), (None, c + 3), (None, None), (None, None)] for c in self.centre)
        self.ranges = list(map(self.random.choice, choices))

    def perhaps_an_equation(self):
        if self.width > 2 and self.random.random() < 0.35:
            self.rules.append(self.near(self.row(), "=", self.random.choice((0, 0, 1))))

    def simplex(self):
        normals = [self.row() for _ in range(self.width)]
        normals.append(tuple(-sum(column) for column in zip(*normals, strict=True)))
        return [self.ceiling(row) for row in normals]

    def comparison(self, relations=("<=", ">=", "=")):
        row = self.random.choice((self.unit(), self.row(2)))
        if self.random.random() < 0.2:
            relation = self.random.choice(
                [each for each in relations if each.endswith("=") and each[0] in "=!"]
            )
            return self.near(row, relation, self.random.randint(0, 1), self.random.randint(2, 5))
        return self.near(row, self.random.choice(relations), self.random.randint(-2, 2))

    def add_variable(self, ends, value):
        """The rules so far do not use it."""
        self.rules = [rule.mapped(lambda row: ((*row, 0), 0)) for rule in self.rules]
        self.ranges.append(ends)
        self.centre.append(value)
        self.width += 1


def boxed(draw):
    draw.ranges = [(c - draw.random.randint(0, 3), c + draw.random.randint(0, 3)) for c in draw.centre]
    draw.rules += [draw.ceiling(draw.row()) for _ in range(draw.random.randint(1, 3))]
    draw.perhaps_an_equation()


def polytope(draw):
    """Mostly only a linear program finds its bounds."""
    draw.half_open_ranges()
    if draw.random.random() < 0.2:
        draw.ranges[0] = (draw.centre[0], draw.centre[0] + draw.random.randint(0, 1))
    draw.rules += draw.simplex()
    draw.perhaps_an_equation()


def thin(draw):
    polytope(draw)
    row = draw.row(7 * draw.top - 11)
    draw.rules.append(draw.near(row, "<=", draw.random.randint(0, 2)))
    draw.rules.append(draw.near(row, ">=", draw.random.randint(-2, 1)))


def unbounded(draw):
    """It has no line."""
    draw.ranges = [draw.random.choice([(c - 2, None), (c - 2, None), (None, c + 3)]) for c in draw.centre]
    direction = [draw.random.randint(0, 2) * (1 if low is not None else -1) for low, _ in draw.ranges]
    for _ in range(draw.random.randint(1, 3)):
        row = draw.row()
        draw.rules.append(draw.ceiling(row if dot(row, direction) <= 0 else tuple(-a for a in row)))
    draw.perhaps_an_equation()


def free(draw):
    """The last variable makes a line of any bounded or unbounded model."""
    draw.random.choice((polytope, unbounded))(draw)
    step = draw.row(2)
    stated = Description(tuple(draw.ranges), ()).bounds() + tuple(draw.rules)
    draw.rules = [rule.mapped(lambda row: ((*row, dot(row, step)), 0)) for rule in stated]
    draw.ranges = [(None, None)] * (draw.width + 1)
    draw.centre.append(0)
    draw.width += 1


def any_linear(draw):
    draw.random.choice((boxed, polytope, polytope, unbounded, free))(draw)


def congruences(draw):
    any_linear(draw)
    for _ in range(draw.random.randint(1, 2)):
        draw.rules.append(draw.near(draw.row(), "=", draw.random.randint(0, 1), draw.random.randint(2, 6)))


def side_condition(draw):
    random = draw.random
    kind = random.randrange(6)
    if kind == 0:
        rule = draw.comparison(("!=",))
    elif kind == 1:
        rows = [random.choice((draw.unit(), draw.row(2))) for _ in range(random.randint(2, 3))]
        rule = Different(tuple((row, random.randint(-1, 1) - dot(row, draw.centre)) for row in rows))
    elif kind == 2:
        row = draw.unit()
        starts = sorted(random.sample(range(-4, 5), random.randint(2, 4)))
        stride, length = random.choice([(2, 0), (3, 1), (3, 1), (12, 0)])
        lows = [dot(row, draw.centre) + stride * start for start in starts]
        rule = Among(row, tuple((low, low + length) for low in lows))
    elif kind == 3:
        sizes = [random.randint(1, 2) for _ in range(random.randint(1, 3))]
        rule = AnyOf(tuple(tuple(draw.comparison() for _ in range(size)) for size in sizes))
    elif kind == 4:  # The rows of a table, which may repeat a key, each with one more rule.
        key, gaps = draw.unit(), random.choices(range(-2, 3), k=3)
        key = random.choice((key, tuple(-a for a in key)))
        rule = AnyOf(tuple((draw.near(key, "=", gap), draw.comparison()) for gap in gaps))
    else:
        rule = draw.comparison()
    if draw.booleans and (kind == 5 or random.random() < 0.4):
        chosen = random.choices(draw.booleans, k=random.randint(1, 2))
        return Guarded(rule, tuple((unit(j, draw.width), random.randrange(2)) for j in chosen))
    return rule


def sides(draw):
    any_linear(draw)
    for _ in range(draw.random.randint(0, 2) if draw.width < 5 else 0):
        draw.booleans.append(draw.width)
        draw.add_variable((0, 1), draw.random.randrange(2))
    draw.rules += [side_condition(draw) for _ in range(draw.random.randint(1, 3))]


def bounded_by_sides(draw):
    """A union of polytopes. Its linear rows have directions without end."""
    draw.width = min(draw.width, 4 if draw.size == "large" else 3)
    draw.centre = draw.centre[: draw.width]
    draw.top = 2 if draw.width > 2 else 5
    draw.gap = 4
    draw.half_open_ranges()
    pieces = []
    for _ in range(2):
        pieces.append(tuple(draw.simplex()))
        draw.centre = [c + draw.random.randint(-2, 4) for c in draw.centre]
    draw.rules.append(AnyOf(tuple(pieces)))
    if draw.random.random() < 0.5:
        draw.rules.append(side_condition(draw))


def huge(draw):
    """It lies far from the origin, or a row's coefficients outgrow the machine's, or both."""
    size = 10 ** draw.random.choice((6, 9, 15, 18, 19, 30))
    if is_far := draw.random.random() < 0.7:
        draw.centre = [c * size + 1 for c in draw.centre]
    if is_far and draw.random.random() < 0.6:
        return draw.random.choice((any_linear, congruences, sides))(draw)
    draw.random.choice((boxed, polytope))(draw)
    relation = draw.random.choice(("<=", ">=", "=", "!="))
    row = tuple(size * a + b for a, b in zip(draw.row(), draw.row(), strict=True))
    return draw.rules.append(draw.near(row, relation))


def wide(draw):
    """It has too many points to list, and its objectives have many values."""
    draw.gap *= 30
    polytope(draw)


def no_integer_point(draw):
    """Its real solutions lie between those of the integers."""
    if draw.width > 3:
        return missed_subset_sum(draw)
    if draw.random.random() < 0.15:
        return frobenius_gap(draw)
    draw.random.choice((boxed, polytope, unbounded, free))(draw)
    draw.add_variable((None, None), 0)
    draw.add_variable((None, None), 0)
    # Two forms that take every pair of integers, and a region of the plane that has no integer point.
    u = (*draw.row(2)[:-2], 1, 0)
    v = (*draw.row(2)[:-1], 1)
    square = [((1, 1), ">=", 1), ((1, 1), "<=", 1), ((1, -1), "=", 0)]
    triangle = [((3, 1), ">=", 2), ((-1, 3), ">=", 1), ((3, 2), "<=", 4), ((1, 2), "<=", 2)]
    parities = [((1, 1), "=", 0, 2), ((1, -1), "=", 1, 4)]
    for (a, b), *rest in draw.random.choice((square, triangle, triangle, parities)):
        draw.rules.append(draw.near(tuple(a * p + b * q for p, q in zip(u, v, strict=True)), *rest))
    return None


def frobenius_gap(draw):
    a = draw.random.randint(3, 9)
    draw.width = 3
    draw.centre = [0] * draw.width
    draw.ranges = [(0, None)] * draw.width
    draw.rules.append(Row((a, a + 1, 2 * a + 1), "=", a * (a + 1) - 2 * a - 1))


def missed_subset_sum(draw):
    """No rounding shows that it is empty, so it takes a search."""
    draw.width += 4
    draw.centre = [0] * draw.width
    draw.ranges = [(0, 1)] * draw.width
    weights = tuple(draw.random.randint(20, 200) for _ in draw.ranges)
    sums = {dot(weights, point) for point in product((0, 1), repeat=draw.width)}
    draw.rules.append(
        Row(weights, "=", next(total for total in count(sum(weights) // 2) if total not in sums))
    )


def reducible(draw):
    """Presolve finds fixed variables, pairs, totals, empty and repeated rows, and independent parts."""
    random = draw.random
    random.choice((boxed, polytope, unbounded, sides))(draw)
    for _ in range(random.randint(1, 3 if draw.width < 4 else 1)):
        value = random.randint(-3, 3)
        ends = [(None, None), (value - 3, None), (None, value + 2), (value - 4, value + 5), (value, value)]
        others = random.choice((draw.unit(), draw.unit(), draw.row(1), (0,) * draw.width))
        draw.add_variable(random.choice(ends), value)
        scale = random.choice((1, -1, 2, -3))
        row = (*(scale * a for a in others), random.choice((1, 1, -1, -1, 2, -3, 0)))
        draw.rules.append(draw.near(row, random.choice(("=", "=", "=", "<=")), random.choice((0, 0, 0, 1))))
    if random.random() < 0.3:
        draw.rules.append(random.choice(draw.rules))


def short_row(draw, lengths, entries):
    used = draw.random.sample(range(draw.width), min(draw.width, draw.random.choice(lengths)))
    return tuple(draw.random.choice(entries) if j in used else 0 for j in range(draw.width))


def near_table(draw):
    """Alternatives that begin alike, though perhaps not enough so to exclude each other."""
    random = draw.random
    key = short_row(draw, (1, 1, 1, 2), (1, 1, -1, 2))
    relation, modulus = random.choice([("=", 0), ("=", 0), ("=", 0), ("=", 2), ("<=", 0)])
    alternatives = []
    for gap in random.sample(range(-2, 3), random.randint(1, 3)):
        first = draw.near(key, relation, gap, modulus)
        if random.random() < 0.25:
            first = random.choice((draw.near(draw.unit(), "=", gap), draw.near(key, ">=", gap)))
        alternatives.append((first, *(draw.comparison() for _ in range(random.randint(0, 2)))))
    return AnyOf(tuple(alternatives))


def uneven_set(draw):
    """Its sum may have no term, and an interval may lie past the machine's numbers."""
    row = short_row(draw, (0, 1, 1, 1, 2, 2), (1, 1, -1, 2))
    far = 15 if None in draw.ranges[0] else 10**20  # A lattice would list all the points up to it.
    gaps = sorted(draw.random.sample((-far, -7, -3, 0, 3, 6, 10, far), draw.random.randint(1, 3)))
    lows = [dot(row, draw.centre) + gap for gap in gaps]
    return Among(row, tuple((low, low + draw.random.randint(0, 1)) for low in lows))


def scaled_difference(draw):
    rows = [short_row(draw, (0, 1, 1, 1, 1, 2), (1, 1, 1, -1, 2)) for _ in range(draw.random.randint(2, 4))]
    return Different(tuple((row, draw.random.randint(0, 1) - dot(row, draw.centre)) for row in rows))


def other_remainder(draw):
    """The modulus may divide a coefficient."""
    return draw.near(draw.row(3), "!=", draw.random.randint(0, 1), draw.random.randint(2, 3))


def logic(draw):
    """Few values, and side conditions in their odd forms. Most are under one or two Booleans."""
    random = draw.random
    draw.width = random.randint(1, 3)
    draw.centre = [random.randint(-1, 2) for _ in range(draw.width)]
    draw.ranges = [(c - random.randint(0, 2), c + random.randint(1, 2)) for c in draw.centre]
    if random.random() < 0.3:
        draw.ranges[0] = random.choice([(None, None), (draw.centre[0], None), (None, draw.centre[0])])
    for _ in range(random.randint(0, 2)):
        draw.booleans.append(draw.width)
        draw.add_variable((0, 1), random.randrange(2))
    for _ in range(random.randint(1, 2)):
        rule = random.choice((near_table, near_table, uneven_set, scaled_difference, other_remainder))(draw)
        if chosen := [j for j in draw.booleans if random.random() < 0.6]:
            rule = Guarded(rule, tuple((unit(j, draw.width), random.randrange(2)) for j in chosen))
        draw.rules.append(rule)


def substitutions(draw):
    """Short rows, mostly equations, so that each step of presolve leads to another. A range may be empty."""
    random = draw.random
    draw.width = random.randint(2, 4)
    draw.centre = [random.randint(-3, 3) for _ in range(draw.width)]
    draw.ranges = []
    for c in draw.centre:
        low, high = c - random.choice((0, 1, 3, 9)), c + random.choice((0, 1, 3, 9))
        ends = [(low, high), (low, high), (low, None), (None, high), (None, None)]
        draw.ranges.append((c + 1, c) if random.random() < 0.03 else random.choice(ends))
    entries = random.choice([(1, -1), (1, -1, 1, -1, 2, -3), (1, -2, 3, 5, -5, 7, -7)])
    for _ in range(random.randint(1, 3)):
        row = short_row(draw, (0, 1, 2, 2, 2, 3, 3, 3), entries)
        relation = random.choice(("=", "=", "=", "<=", ">="))
        draw.rules.append(draw.near(row, relation, random.choice((0, 0, 0, 1, -2))))


SHAPES = {
    shape.__name__: shape
    for shape in (
        *(boxed, polytope, thin, unbounded, free, congruences),
        *(sides, bounded_by_sides, huge, wide, no_integer_point, reducible),
    )
}
# These are quick to solve and have many rare forms, so they get more draws and fewer routes.
SMALL_SHAPES = {shape.__name__: shape for shape in (logic, substitutions)}


def described(shape, seed, size="any", with_sides=False):
    draw = Draw(f"{shape} {seed}", size)
    (SHAPES | SMALL_SHAPES)[shape](draw)
    if with_sides:
        draw.rules.append(side_condition(draw))
    return Description(tuple(draw.ranges), tuple(draw.rules), tuple(draw.booleans))
