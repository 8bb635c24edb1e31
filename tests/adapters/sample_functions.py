"""Functions of x, y and z that must be traced on every Python, and some that must not be.

It needs only the standard library, as `inspection.py` does, so the two can be run on any Python.
"""

import math
import operator
from itertools import combinations, pairwise

WEIGHTS = [3, 5, 7]
PRICES = {"a": 2, "b": 3, "c": 4}


def loop(x, y, z):
    total = 0
    for weight, value in zip(WEIGHTS, (x, y, z), strict=True):
        total += weight * value
    return total == 30


def early_exit(*values):
    for k, value in enumerate(values):
        if k == 1:
            continue
        if value > 4:
            break
    else:
        return True
    return False


def while_loop(*values):
    k = total = 0
    while k < len(values):
        total -= values[k]
        k += 1
    return total >= -4


def local_list(x, y, z):
    terms = [x]
    terms += [y, z]
    return sum(terms) == 5


def closure_on(limit):
    def test(x, y, z):
        def scaled(value, factor=2, *, shift=limit):
            return factor * value + shift + z

        return scaled(x) + scaled(y, shift=0) <= limit + 6

    return test


def own_cell(x, y, z):
    total = 0

    def add_in(value):
        nonlocal total
        total += value

    add_in(x)
    add_in(y)
    return total == z


def unpacking(*values):
    first, *rest = values
    second, third = rest
    return max(*rest, first) <= 3 and sum((*rest, second)) == third + 2


def delegating(x, y, z):
    def terms():
        yield x
        yield from (y, z)

    return sum(terms()) == 4


def asserting(x, y, z):
    assert len(WEIGHTS) == 3, "three weights"
    return x + y == z


def matching(x, y, z):
    match x:
        case 0 | 1:
            return y == z
        case _:
            return False


def optional(x, y, z, limit=None):
    if limit is not None:
        return x <= limit
    return x + y == z


def long_sum():
    """It is long enough for its jumps to need a second byte."""
    return eval("lambda x, y, z: x < y and " + " + ".join(f"{k} * z" for k in range(300)) + " == 0")


ORDINARY = {
    "any": lambda x, y, z: not any(v > 3 for v in (x, y, z)),
    "all": lambda *values: all(a < b for a, b in pairwise(values)),
    "tuple": lambda *values: sum(tuple(2 * v for v in values)) == 8,
    "sum": lambda *values: sum(w * v for w, v in zip(WEIGHTS, values, strict=True)) == 30,
    "list comprehension": lambda *values: sum([v + 1 for v in values if v is not None]) == 7,
    "dict comprehension": lambda *values: sum({k: k * v for k, v in enumerate(values)}.values()) == 4,
    "set comprehension": lambda x, y, z: x + y + z == len({k % 3 for k in WEIGHTS}),
    "nested": lambda *values: all(a + b <= 5 for a, b in combinations([+v for v in values], 2)),
    "chained": lambda x, y, z: 1 <= x + y < z <= 5,
    "defaults": lambda x, y, z, k=2, *, m=3: k * x + m * y == z,
    "slices": lambda *values: sum(values[1:]) == values[::-1][2] + sum(values[: len(WEIGHTS) - 2]),
    "conditional": lambda x, y, z: (x if x > y else y) <= 3 and z > 0,
    "and as a value": lambda x, y, z: [x > 1 and y > 1, z > 1 or x > 9] == [True, True],
    "none as a value": lambda x, y, z: (x is None) + (y is not None) + z == 3,
    "dictionary": lambda x, y, z: {"a": x, "b": y}["a"] * PRICES["a"] + {**PRICES}.get("c") * y == z,
    "membership": lambda x, y, z: x + y in (3, 5) and z not in [1, 2],
    "modules": lambda x, y, z: operator.le(operator.add(x, y), math.prod([z, 2])),
    "assignment": lambda x, y, z: (total := x + y) > 2 and total < z,
    "remainder": lambda x, y, z: divmod(x + y, 4)[1] == 1 and -z // 2 == -1,
    "text": lambda x, y, z: x + y + z == len(f"{WEIGHTS[0]!r:>2}{WEIGHTS[1]}"),
    "keywords": lambda x, y, z: sum([x, y], **{"start": z}) == 4,  # noqa: PIE804
    "closure": closure_on(4),
    "long": long_sum(),
    **{f.__name__: f for f in (loop, early_exit, while_loop, local_list, own_cell, unpacking)},
    **{f.__name__: f for f in (delegating, asserting, matching, optional)},
}


def catching(x, y, z):
    try:
        return WEIGHTS[x] == y
    except:  # noqa: E722
        return False


def finishing(x, y, z):
    try:
        return WEIGHTS[x] == y
    finally:
        del z


def storing(x, y, z):
    PRICES["a"] = x


def setting_a_global(x, y, z):
    global LAST
    LAST = x


def importing(x, y, z):
    import math

    return math.prod([x, y]) == z


def matching_a_shape(x, y, z):
    match x:
        case [_]:
            return True


def counting():
    calls = 0

    def test(x, y, z):
        nonlocal calls
        calls += 1

    return test


UNSAFE = {
    "identity": lambda x, y, z: x is y,
    "is True": lambda x, y, z: (x < y) is True,
    "None after a jump": lambda x, y, z: x is (y if z else None),
    "None after a jump, as a term": lambda x, y, z: [x is (y if z else None), x, y, z, x + y, x * z][0],
    "None after or": lambda x, y, z: x is (y or None),
    "identity with a builtin": lambda x, y, z: x is any,
    "identity in a generator": lambda x, y, z: any(v is x for v in (y, z)),
    "type": lambda x, y, z: type(x) is int,
    "attribute": lambda x, y, z: x.real == y,
    "nonlocal": counting(),
    **{f.__name__: f for f in (catching, finishing, storing, setting_a_global, importing, matching_a_shape)},
}
