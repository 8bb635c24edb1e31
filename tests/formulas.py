"""Random constraints in three forms that share no code: our Python, our text, and plain evaluation."""

import operator
from fractions import Fraction
from itertools import product
from typing import NamedTuple

import slopes_constraints as sc

RELATIONS = {"==": operator.eq, "!=": operator.ne, "<=": operator.le, ">": operator.gt}
OPERATORS = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "//": operator.floordiv,
    "%": operator.mod,
}
NAMES = "xyzab"


class Formula(NamedTuple):
    """`python` builds it from variables, and `plain` evaluates it on numbers. Both take them by name."""

    text: str
    python: object
    plain: object


def combined(template, parts, python, plain=None):
    return Formula(
        template.format(*(part.text for part in parts)),
        lambda v: python(*(part.python(v) for part in parts)),
        lambda v: (plain or python)(*(part.plain(v) for part in parts)),
    )


def failing_without_value(formula):
    def plain(v):
        try:
            return formula.plain(v)
        except (ZeroDivisionError, KeyError):
            return False

    return formula._replace(plain=plain)


def variable(name):
    return Formula(name, operator.itemgetter(name), operator.itemgetter(name))


def places(count):
    return ", ".join(["{}"] * count)


class Drawing:
    def __init__(self, random):
        self.random = random
        self.domains = [self.domain() for _ in range(3)] + [[0, 1]] * 2

    def domain(self):
        low = self.random.randint(-3, 1)
        return self.random.choice([list(range(low, low + 4)), sorted(self.random.sample(range(-4, 6), 4))])

    def model(self):
        model = sc.Model()
        for name, domain in zip("xyz", self.domains, strict=False):
            model.integer(name, values=domain)
        model.boolean("a")
        model.boolean("b")
        return model

    def declarations(self):
        sets = (f"integer {n} in {{{str(d)[1:-1]}}}" for n, d in zip("xyz", self.domains, strict=False))
        return f"{'; '.join(sets)}; boolean a, b"

    def solutions(self, rules):
        points = product(*self.domains)
        return [p for p in points if all(rule.plain(dict(zip(NAMES, p, strict=True))) for rule in rules)]

    def term(self, depth, is_whole=False):
        random = self.random
        kind = random.choice(
            [*OPERATORS, *OPERATORS, "abs", "extreme", "element", "power", "cancel", "number"]
        )
        if depth <= 0 or random.random() < 0.25:
            return variable(random.choice("xxyyzza"))
        one, other, third = (self.term(depth - 1, is_whole) for _ in range(3))
        if kind in OPERATORS:
            if random.random() < 0.6:
                return combined(f"({{}} {kind} {{}})", [one, other], OPERATORS[kind])
            k = random.choice([-2, 2, 3] if is_whole else [-2, 2, 3, Fraction(1, 2), Fraction(-2, 3)])
            if random.random() < 0.3:
                return combined(f"(({k}) {kind} {{}})", [one], lambda e: OPERATORS[kind](k, e))
            return combined(f"({{}} {kind} ({k}))", [one], lambda e: OPERATORS[kind](e, k))
        if kind == "abs":
            return combined("abs({})", [one], abs)
        if kind == "extreme":
            ours, plain = random.choice([(sc.maximum, max), (sc.minimum, min)])
            return combined(f"{ours.__name__}({places(3)})", [one, other, third], ours, plain)
        if kind == "element":
            return combined(
                "element([{}, 2, {}], {})",
                [one, other, self.term(depth - 1, True)],
                lambda a, b, i: sc.element([a, 2, b], i),
                lambda a, b, i: {0: a, 1: 2, 2: b}[i],
            )
        if kind == "power":
            n = random.randint(0, 3)
            return combined(f"({{}}^{n})", [one], lambda e: e**n)
        if kind == "cancel":
            return combined("({0} - {0})", [one], lambda e: e - e)
        return combined("(0*{} + 2)", [one], lambda e: 0 * e + 2)

    def simple_rule(self, depth):
        random = self.random
        kind = random.choice(["compare"] * 4 + ["congruence", "different", "table"])
        if kind == "compare":
            sign = random.choice(list(RELATIONS))
            # With 0 added, a remainder is never the side of a congruence.
            sides = [self.term(depth), self.term(depth - 1)]
            return combined(f"{{}} {sign} {{}}", sides, lambda a, b: RELATIONS[sign](a + 0, b + 0))
        if kind == "congruence":
            sign, r = random.choice(["==", "!="]), random.randint(-3, 4)
            return combined(
                f"{{}} % 3 {sign} {r}",
                [self.term(depth - 1)],
                lambda e: RELATIONS[sign](e % 3, r),
                lambda e: RELATIONS[sign](e % 3, r % 3),
            )
        if kind == "different":
            parts = [self.term(depth - 1) for _ in range(random.randint(2, 4))]
            template = f"all_different({places(len(parts))})"
            return combined(template, parts, sc.all_different, lambda *e: len(set(e)) == len(e))
        rows = [[random.randint(-2, 3), random.randint(-2, 3)] for _ in range(random.choice([0, 2, 9]))]
        allowed = random.random() < 0.5
        return combined(
            f"table([{{}}, {{}}], {rows}, allowed={allowed})",
            [self.term(depth - 1, True), self.term(0)],
            lambda *e: sc.table(e, rows, allowed=allowed),
            lambda *e: (list(e) in rows) == allowed,
        )

    def automaton(self, depth):
        moves = [move for move in product(range(2), range(-3, 5), range(2)) if self.random.random() < 0.6]

        def accepts(*word):
            states = {0}
            for value in word:
                states = {after for state, letter, after in moves if state in states and letter == value}
            return 1 in states

        parts = [self.term(depth - 1, True) for _ in range(self.random.randint(0, 3))]
        template = f"automaton([{places(len(parts))}], 0, {moves}, [1])"
        return combined(template, parts, lambda *e: sc.automaton(e, 0, moves, [1]), accepts)

    def literal(self):
        name = self.random.choice("ab")
        negated = Formula(f"not {name}", lambda v: ~v[name], lambda v: not v[name])
        return self.random.choice([variable(name), negated])

    def any_of(self, depth):
        def item():
            chance = self.random.random()
            if chance < 0.15:
                return self.literal()
            if chance < 0.35 and depth > 0:
                return self.any_of(depth - 1)
            return failing_without_value(self.simple_rule(depth))

        def alternative():
            items = [item() for _ in range(self.random.choice([1, 1, 2, 3]))]
            brackets = self.random.choice(["[{}]", "{{{{{}}}}}", "{}" if len(items) == 1 else "[{}]"])
            return combined(brackets.format(places(len(items))), items, lambda *c: c, lambda *c: all(c))

        return combined("any_of({}, {})", [alternative(), alternative()], sc.any_of, lambda *c: any(c))

    def rule(self, depth):
        kind = self.random.choice([self.simple_rule] * 4 + [self.any_of] * 3 + [self.automaton])
        rule = failing_without_value(kind(depth))
        if self.random.random() < 0.7:
            return rule
        return combined(
            "{} if {}", [rule, self.literal()], lambda c, b: c.only_if(b), lambda c, b: c or not b
        )
