"""Random terms, and equality modulo the theory by code that shares nothing with the product.

A plain term is a tuple of its head and its arguments.
"""

from slopes_constraints.unification import Theory

AC, ACU, C = ["f", "m"], {"g": "e", "t": "u", "w": "e"}, ["h"]
THEORY = Theory(AC, ACU, C)
MIXES = ["f", "fk", "fm", "fhk", "g", "gk", "gf", "gt", "gw", "gtk", "gtfhkp"]


def random_term(random, symbols, leaves, depth):
    if not depth or random.random() < 0.3:
        return (random.choice(leaves),)
    head = random.choice(symbols)
    arity = {"k": 1, "p": 2, "h": 2}.get(head) or random.choice([2, 2, 3])
    return (head, *(random_term(random, symbols, leaves, depth - 1) for _ in range(arity)))


def text(term):
    return term[0] + (f"({','.join(map(text, term[1:]))})" if term[1:] else "")


def plain(term):
    return (term.head, *map(plain, term.args))


def normal(term, bindings=None):
    head = term[0]
    if bindings and head in bindings:
        return normal(bindings[head])
    args = [normal(argument, bindings) for argument in term[1:]]
    if head in AC or head in ACU:
        args = [part for a in args for part in (a[1:] if a[0] == head else [a]) if part != (ACU.get(head),)]
        if len(args) < 2:
            return args[0] if args else (ACU[head],)
    return (head, *(sorted(args) if head in AC or head in ACU or head in C else args))


def solves(answer, pairs):
    bindings = {str(name): plain(value) for name, value in answer.items()}
    return all(normal(left, bindings) == normal(right, bindings) for left, right in pairs)


def generalised(random, term, planted):
    """Return a term that gives this one under `planted`, to which new variables are added."""
    head, args = term[0], list(term[1:])
    known = [name for name, value in planted.items() if value == normal(term)]
    if known and random.random() < 0.6:
        return (random.choice(known),)
    if len(planted) < 5 and random.random() < 0.3:
        planted[name := f"X{len(planted)}"] = normal(term)
        return (name,)
    if len(args) > 2:
        random.shuffle(args)
        args = [(head, *args[:2]), *args[2:]]
    return (head, *(generalised(random, argument, planted) for argument in args))


def padded(random, term, symbols):
    """Return an equal term with some units put in."""
    term = (term[0], *(padded(random, argument, symbols) for argument in term[1:]))
    heads = [symbol for symbol in symbols if symbol in ACU]
    if heads and random.random() < 0.2:
        return (head := random.choice(heads), term, (ACU[head],))
    return term


def planted_problem(random):
    """Return equations and a solution of them."""
    symbols, planted, pairs = random.choice(MIXES), {}, []
    for _ in range(random.choice([1, 1, 2])):
        ground = normal(random_term(random, symbols, "aab", 2))
        pairs.append(tuple(generalised(random, padded(random, ground, symbols), planted) for _ in range(2)))
    return pairs, planted
