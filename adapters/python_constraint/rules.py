"""A python-constraint constraint as a *rule*: a test of some values, and what else is known of it."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping, Sequence
from functools import reduce
from math import prod
from numbers import Integral
from operator import add, eq, ge, le, mul
from typing import Any, Literal, NamedTuple

import constraint as host

from slopes_constraints.errors import InputError
from slopes_constraints.problem import LinearConstraint, Opaque

from .system_constraint import SystemConstraint

_KINDS = (("Exact", "="), ("Max", "<="), ("Min", ">="))
_COMPARISONS = {"=": eq, "<=": le, ">=": ge}
# For each sum and product: how it compares, and the attribute that holds its bound, unless that is a
# variable.
_TOTALS = {
    getattr(host, name): (relation, total, None if prefix else f"_{kind}{total}".lower())
    for kind, relation in _KINDS
    for total in ("Sum", "Prod")
    for prefix in ("", "Variable")
    if hasattr(host, name := f"{prefix}{kind}{total}Constraint")
}


class Rule(NamedTuple):
    """`test` takes a value for each variable of `scope`, which may repeat one. What `kind` adds:

    - "function": `detail` may be a twin of the test for tracing, which is the same on ints and floats.
    - "partial": the test also takes `Opaque.UNASSIGNED`.
    - "rows": `detail` holds linear constraints on the places in the scope, which say the same.
    - "different", "equal": that of all the values.
    - "some": `detail` is a test of one value, and the least and the most values that pass it.
    """

    scope: list[Hashable]
    test: Callable[..., Any]
    kind: Literal["function", "partial", "rows", "different", "equal", "some"] = "function"
    detail: Any = None


def has_integers(values: Sequence[object]) -> bool:
    return all(issubclass(kind, Integral) for kind in set(map(type, values)))


def is_built_in(constraint: object) -> bool:
    """Whether we know its meaning. A subclass may have any."""
    kind = type(constraint)
    if kind is host.FunctionConstraint:
        return bool(constraint._assigned)  # type: ignore[attr-defined]
    return kind in _TOTALS or kind in _READERS or kind is SystemConstraint


def rules_of(
    constraint: Any, scope: list[Hashable], domains: Mapping[Hashable, Any], integers: set[Hashable]
) -> list[Rule]:
    """`integers` names the variables whose values all are."""
    kind = type(constraint)
    if not is_built_in(constraint):
        return [_called_as_it_is(constraint, scope, domains)]
    if kind is host.FunctionConstraint:
        return [Rule(scope, constraint._func)]
    if kind is SystemConstraint:
        constraint._check_scope(scope, domains)
        listed = constraint._listed
        return [_of_rows(scope, constraint._rows)] + [Rule(scope, lambda *row: row in listed)] * (
            listed is not None
        )
    if kind not in _TOTALS:
        return _READERS[kind](constraint, scope)
    relation, total, attribute = _TOTALS[kind]
    if attribute is None:
        scope = [*(constraint.sum_vars if total == "Sum" else constraint.product_vars), constraint.target_var]
    bound = getattr(constraint, attribute) if attribute else None
    if total == "Prod":
        return [_of_product(scope, relation, bound, domains)]
    return [_of_sum(scope, constraint._multipliers, relation, bound, integers.issuperset(scope))]


def _called_as_it_is(constraint: Any, scope: list[Hashable], domains: Mapping[Hashable, Any]) -> Rule:
    def test(*values: object) -> Any:
        pairs = zip(scope, values, strict=True)
        return constraint(scope, domains, {name: x for name, x in pairs if x is not Opaque.UNASSIGNED}, False)

    return Rule(scope, test, "partial")


def _of_rows(scope: list[Hashable], rows: Sequence[LinearConstraint]) -> Rule:
    return Rule(scope, lambda *values: all(row.holds(list(map(int, values))) for row in rows), "rows", rows)


def _is_whole(number: object) -> bool:
    return isinstance(number, Integral) or (isinstance(number, float) and number.is_integer())


def _of_sum(
    scope: list[Hashable], multipliers: Any, relation: Any, bound: Any, has_only_integers: bool
) -> Rule:
    """Without a bound, the last variable is one.

    The library's own sums lose solutions, so they are not called.
    """
    count = len(scope) - (bound is None)
    weights = list(multipliers or [1] * count)[:count]
    if len(weights) < count:
        raise InputError(f"a sum of {count} variables has only {len(weights)} multipliers")
    if has_only_integers and all(map(_is_whole, [*weights, bound or 0])):
        terms = tuple((k, int(w)) for k, w in enumerate([*weights, -1][: len(scope)]) if w)
        return _of_rows(scope, [LinearConstraint(terms, relation, int(bound or 0))])
    compare, has_target = _COMPARISONS[relation], bound is None

    def twin(*values: Any) -> Any:
        total = 0
        for weight, value in zip(weights, values, strict=False):
            total += value * weight
        return compare(round(total, 10), values[-1] if has_target else bound)

    def test(*values: Any) -> Any:
        return compare(
            _rounded(reduce(add, map(mul, values, weights), 0)), values[-1] if has_target else bound
        )

    return Rule(scope, test, detail=twin)


def _rounded(total: Any) -> Any:
    return round(total, 10) if isinstance(total, float) else total


def _of_product(scope: list[Hashable], relation: str, bound: Any, domains: Mapping[Hashable, Any]) -> Rule:
    compare = _COMPARISONS[relation]
    if bound is None:
        return Rule(scope, lambda *values: compare(_rounded(prod(values[:-1])), values[-1]))
    if relation == ">=" or len(scope) < 3 or any(x < 1 for name in scope for x in domains[name]):
        return Rule(scope, lambda *values: compare(_rounded(prod(values)), bound))

    def test(*values: Any) -> Any:
        given = [x for x in values if x is not Opaque.UNASSIGNED]
        return (compare if len(given) == len(values) else le)(_rounded(prod(given)), bound)

    return Rule(scope, test, "partial")


def _all_different(_: Any, scope: list[Hashable]) -> list[Rule]:
    return [Rule(scope, lambda *values: len(set(values)) == len(values), "different")]


def _all_equal(_: Any, scope: list[Hashable]) -> list[Rule]:
    return [Rule(scope, lambda first, *values: all(x == first for x in values), "equal")]


def _each_in_set(constraint: Any, scope: list[Hashable]) -> list[Rule]:
    members, wanted = constraint._set, type(constraint) is host.InSetConstraint
    return [Rule([name], lambda x: (x in members) == wanted) for name in scope]


def _some_in_set(constraint: Any, scope: list[Hashable]) -> list[Rule]:
    members, wanted = constraint._set, type(constraint) is host.SomeInSetConstraint
    least, most = constraint._n, constraint._n if constraint._exact else len(scope)

    def passes(value: object) -> bool:
        return (value in members) == wanted

    return [
        Rule(scope, lambda *values: least <= sum(map(passes, values)) <= most, "some", (passes, least, most))
    ]


_READERS = {
    host.AllDifferentConstraint: _all_different,
    host.AllEqualConstraint: _all_equal,
    host.InSetConstraint: _each_in_set,
    host.NotInSetConstraint: _each_in_set,
    host.SomeInSetConstraint: _some_in_set,
    host.SomeNotInSetConstraint: _some_in_set,
}
