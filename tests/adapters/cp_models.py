"""Random CpModels with every kind of constraint that is read, and their solutions by exhaustive search."""

from itertools import permutations, product
from random import Random

import ortools
from ortools.sat.python import cp_model
from slopes_constraints.adapters.cpsat.proto import snapshot
from test_cpsat import DOMAINS


def toward_zero(a, b):
    return abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1)


def on_values(cp, random):
    """What posts a constraint on three expressions, and what tests their values."""
    k, signed = random.randint(1, 3), random.choice([-3, -2, -1, 2, 3])
    rows = [tuple(random.choices(range(-1, 4), k=3)) for _ in range(random.choice([0, 8, 40]))]
    moves = {(s, v): random.randrange(3) for s in range(3) for v in range(-2, 5) if random.random() < 0.8}
    triples = [(*key, state) for key, state in moves.items()]
    holes = cp_model.Domain.from_values([-3, 0, 1, 4, 7])

    def accepts(*word):
        state = 0
        for letter in word:
            state = moves.get((state, letter))
        return state in (0, 2)

    return {
        "all different": (lambda *v: cp.add_all_different(v), lambda *v: len(set(v)) == 3),
        "unequal": (lambda a, b, c: cp.add(a + b != c), lambda a, b, c: a + b != c),
        "inequality": (lambda a, b, c: cp.add(a + 2 * b <= c), lambda a, b, c: a + 2 * b <= c),
        "equation": (lambda a, b, c: cp.add(a == b + k), lambda a, b, c: a == b + k),
        "value": (lambda a, b, c: cp.add(a == k), lambda a, b, c: a == k),
        "domain": (
            lambda a, b, c: cp.add_linear_expression_in_domain(a - b, holes),
            lambda a, b, c: holes.contains(a - b),
        ),
        "maximum": (lambda a, b, c: cp.add_max_equality(a, [b, c, 1]), lambda a, b, c: a == max(b, c, 1)),
        "minimum": (lambda a, b, c: cp.add_min_equality(a, [b, c]), lambda a, b, c: a == min(b, c)),
        "abs": (lambda a, b, c: cp.add_abs_equality(a, b - c), lambda a, b, c: a == abs(b - c)),
        "product": (lambda a, b, c: cp.add_multiplication_equality(a, [b, c]), lambda a, b, c: a == b * c),
        "cube": (
            lambda a, b, c: cp.add_multiplication_equality(a, [b, c, b]),
            lambda a, b, c: a == b * c * b,
        ),
        "modulo k": (
            lambda a, b, c: cp.add_modulo_equality(a, b, k),
            lambda a, b, c: a == b - k * toward_zero(b, k),
        ),
        "modulo": (
            lambda a, b, c: cp.add_modulo_equality(a, b, c),
            lambda a, b, c: a == b - c * toward_zero(b, c),
        ),
        "division by k": (
            lambda a, b, c: cp.add_division_equality(a, b, signed),
            lambda a, b, c: a == toward_zero(b, signed),
        ),
        "division": (
            lambda a, b, c: cp.add_division_equality(a, b, c),
            lambda a, b, c: a == toward_zero(b, c),
        ),
        "element": (
            lambda a, b, c: cp.add_element(a, [2, c, 0], b),
            lambda a, b, c: 0 <= a < 3 and b == [2, c, 0][a],
        ),
        "table": (lambda *v: cp.add_allowed_assignments(v, rows), lambda *v: v in rows),
        "forbidden": (lambda *v: cp.add_forbidden_assignments(v, rows), lambda *v: v not in rows),
        "automaton": (lambda *v: cp.add_automaton(v, 0, [0, 2], triples), accepts),
    }


def on_literals(cp, random):
    """The same for six literals."""
    nodes = random.sample(range(9), 3)
    arcs = random.sample(list(product(nodes, nodes)), 6)
    used = sorted({node for arc in arcs for node in arc})
    tours = [tour for size in range(4) for tour in permutations(used, size)]
    covers = [{*zip(t, t[1:] + t[:1], strict=True), *((k, k) for k in used if k not in t)} for t in tours]
    size = random.randint(0, 4)
    return {
        "or": (lambda *v: cp.add_bool_or(v[:size]), lambda *v: any(v[:size])),
        "and": (lambda *v: cp.add_bool_and(v[:size]), lambda *v: all(v[:size])),
        "xor": (lambda *v: cp.add_bool_xor(v[:size]), lambda *v: sum(v[:size]) % 2 == 1),
        "at most one": (lambda *v: cp.add_at_most_one(v[:size]), lambda *v: sum(v[:size]) <= 1),
        "exactly one": (lambda *v: cp.add_exactly_one(v[:size]), lambda *v: sum(v[:size]) == 1),
        "circuit": (
            lambda *v: cp.add_circuit([(*arc, each) for arc, each in zip(arcs, v, strict=True)]),
            lambda *v: {arc for arc, each in zip(arcs, v, strict=True) if each} in covers,
        ),
    }


KINDS = [*on_values(None, Random(0)), *on_literals(None, Random(0)), "inverse"]


def add_random(cp, x, kind, random, may_repeat):
    """Return the constraint, and a test of a point."""
    if kind == "inverse":
        places = random.choices(range(6), k=4) if may_repeat else random.sample(range(6), 4)
        posted = cp.add_inverse([x[j] for j in places[:2]], [x[j] for j in places[2:]])
        return posted, lambda p: [p[j] for j in places] in ([0, 1, 0, 1], [1, 0, 1, 0])
    if kind in (kinds := on_literals(cp, random)):
        post, test = kinds[kind]
        literals = [(random.randrange(3, 6), random.random() < 0.4) for _ in range(6)]
        posted = post(*(~x[j] if negated else x[j] for j, negated in literals))
        return posted, lambda p: test(*(p[j] != negated for j, negated in literals))
    post, test = on_values(cp, random)[kind]
    places = random.choices(range(4), k=3) if may_repeat else random.sample(range(3), 3)
    forms = [(j, *random.choice([(1, 0), (1, 0), (1, 0), (-1, 1), (2, -1), (1, 6), (1, -7)])) for j in places]
    if kind in ("minimum", "abs") and ortools.__version__.startswith(
        "9.12."
    ):  # It misstates their constants.
        forms = [(j, a, 0) for j, a, _ in forms]
    return post(*(a * x[j] + b for j, a, b in forms)), lambda p: test(*(a * p[j] + b for j, a, b in forms))


def random_model(kind, seed):
    """It has a constraint of this kind, and is one that the installed CP-SAT finds valid."""
    random = Random(f"{kind} {seed}")
    while True:
        cp = cp_model.CpModel()
        domains = [list(random.choice([*DOMAINS, range(-5, 6), [-2, -1, 1, 3]])) for _ in range(3)]
        x = [cp.new_int_var_from_domain(cp_model.Domain.from_values(each), "") for each in domains]
        x += [cp.new_bool_var(name) for name in "abc"]
        rules = []
        for name in [kind, *random.sample(KINDS, random.randint(0, 1))]:
            posted, test = add_random(cp, x, name, random, may_repeat=not seed % 4)
            count = 0 if name == "circuit" else random.choice([0, 0, 0, 1, 1, 2])
            guards = [(random.randrange(3, 6), random.randint(0, 1)) for _ in range(count)]
            if guards:
                posted.only_enforce_if([x[j] if value else ~x[j] for j, value in guards])
            rules.append((guards, test))
        if not cp.validate():
            break

    def holds(point):
        return all(test(point) for guards, test in rules if all(point[j] == value for j, value in guards))

    return cp, x, list(filter(holds, product(*domains, *[range(2)] * 3)))


def may_fool_the_host(cp):
    """CP-SAT 9.15 both loses and invents solutions of an enforced division or modulo.

    Of an enforced product or automaton, it lists each very many times.
    """
    constraints = snapshot(cp).constraints
    return any(
        c.enforcement_literal
        and c.WhichOneof("constraint") in ("int_div", "int_mod", "int_prod", "automaton")
        for c in constraints
    )
