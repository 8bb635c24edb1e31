"""A python-constraint constraint as a *rule*: a test of some values, and what else is known of it."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping, Sequence
from fractions import Fraction
from functools import reduce
from itertools import combinations, starmap
from math import prod
from operator import add, eq, ge, le, mul
from typing import Any, Literal, NamedTuple

import constraint as host
import numpy as np

from slopes_constraints.errors import InputError
from slopes_constraints.problem import LinearConstraint
from slopes_constraints.problem.conditions import Opaque

from .formulas import Formula, formula_of_product
from .strings import Expression
from .system_constraint import SystemConstraint
from .values import DOUBLES, EXACT_IN_DOUBLES, INTEGERS, NUMPY_INTEGERS, PYTHON_INTEGERS, TRACED, kinds_of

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


class HostRule(NamedTuple):
    """`test` takes a value for each variable of `scope`, which may repeat one. What `kind` adds:

    - "function": `detail` may be a twin of the test for tracing, which is the same on ints and floats.
    - "partial": the test also takes `Opaque.UNASSIGNED`.
    - "rows": `detail` holds linear constraints on the places in the scope, which say the same.
    - "different", "equal": that of all the values. `detail` is the test of a pair.
    - "some": `detail` is a test of one value, and the least and the most values that pass it.

    A `formula` says the same as the test, wherever its value is known.
    """

    scope: list[Hashable]
    test: Callable[..., Any]
    kind: Literal["function", "partial", "rows", "different", "equal", "some"] = "function"
    detail: Any = None
    formula: Formula | None = None

    def compiled(self) -> HostRule:
        """Return it with a plain function for a test, which can be traced and is faster to call."""
        return self._replace(test=self.test.function) if type(self.test) is Expression else self


def is_built_in(constraint: object) -> bool:
    """Whether we know its meaning. A subclass may have any."""
    kind = type(constraint)
    if kind is host.FunctionConstraint:
        return bool(constraint._assigned)  # type: ignore[attr-defined]
    return kind in _TOTALS or kind in _READERS or kind is SystemConstraint


def rules_of(
    constraint: Any, scope: list[Hashable], domains: Mapping[Hashable, Any], integers: set[Hashable]
) -> list[HostRule]:
    """`integers` names the variables whose values all compute as the types in `INTEGERS` do."""
    kind = type(constraint)
    if not is_built_in(constraint):
        return [_called_as_it_is(constraint, scope, domains)]
    if kind is host.FunctionConstraint:
        test = constraint._func
        return [HostRule(scope, test, "function", None, test.formula if type(test) is Expression else None)]
    if kind is SystemConstraint:
        constraint._check_scope(scope, domains)
        rules = [_of_rows(scope, constraint._rows)]
        if (listed := constraint._listed) is not None:
            rules.append(HostRule(scope, lambda *values: tuple(map(int, values)) in listed))
        return rules
    if kind not in _TOTALS:
        return _READERS[kind](constraint, scope)
    relation, total, attribute = _TOTALS[kind]
    if attribute is None:
        scope = [*(constraint.sum_vars if total == "Sum" else constraint.product_vars), constraint.target_var]
    bound = getattr(constraint, attribute) if attribute else None
    if total == "Prod":
        rule = _of_product(scope, relation, bound, domains)
        # A product of floats is rounded.
        if all(kinds_of(domains[name]) <= PYTHON_INTEGERS for name in scope):
            return [rule._replace(formula=formula_of_product(len(scope), relation, bound))]
        return [rule]
    weights = _weights_of(constraint._multipliers, len(scope) if attribute else len(scope) - 1)
    if integers.issuperset(scope) and _is_whole_sum(weights, bound, [domains[name] for name in scope]):
        return [_of_whole_sum(scope, weights, relation, bound)]
    rule = _of_sum(scope, weights, bool(constraint._multipliers), relation, bound)
    if kinds_of(weights) <= INTEGERS and any(kinds_of(domains[name]) & NUMPY_INTEGERS for name in scope):
        return [rule._replace(test=_without_wrapping(rule.test))]
    return [rule]


def _called_as_it_is(constraint: Any, scope: list[Hashable], domains: Mapping[Hashable, Any]) -> HostRule:
    def test(*values: object) -> Any:
        pairs = zip(scope, values, strict=True)
        return constraint(scope, domains, {name: x for name, x in pairs if x is not Opaque.UNASSIGNED}, False)

    return HostRule(scope, test, "partial")


def _of_rows(scope: list[Hashable], rows: Sequence[LinearConstraint]) -> HostRule:
    return HostRule(
        scope, lambda *values: all(row.holds(list(map(int, values))) for row in rows), "rows", rows
    )


def _weights_of(multipliers: Any, count: int) -> list[Any]:
    weights = list(multipliers or [1] * count)[:count]
    if len(weights) < count:
        raise InputError(f"a sum of {count} variables has only {len(weights)} multipliers")
    return weights


def _is_whole_sum(weights: list[Any], bound: Any, domains: list[Any]) -> bool:
    """Whether a sum of integers with these weights and this bound is computed without rounding."""
    numbers = weights if bound is None else [*weights, bound]
    if kinds_of(numbers) <= INTEGERS:
        return True
    if not all(type(x) in INTEGERS or (type(x) in DOUBLES and x.is_integer()) for x in numbers):
        return False
    size = sum(abs(int(w)) * _largest(values) for w, values in zip([*weights, 1], domains, strict=False))
    return size < EXACT_IN_DOUBLES


def _largest(values: Any) -> int:
    return max(map(abs, map(int, values)), default=0)


def _of_whole_sum(scope: list[Hashable], weights: list[Any], relation: Any, bound: Any) -> HostRule:
    terms = tuple((k, int(w)) for k, w in enumerate([*weights, -1][: len(scope)]) if w)
    return _of_rows(scope, [LinearConstraint(terms, relation, int(bound or 0))])


def _of_sum(
    scope: list[Hashable], weights: list[Any], is_weighted: bool, relation: str, bound: Any
) -> HostRule:
    """Without a bound, the last variable is one.

    The library's own sums lose solutions, so they are not called.
    """
    compare = _COMPARISONS[relation]
    has_target = bound is None

    def twin(*values: Any) -> Any:
        total = 0
        for weight, value in zip(weights, values, strict=False):
            total += value * weight
        return compare(round(total, 10), values[-1] if has_target else bound)

    def test(*values: Any) -> Any:
        terms = map(mul, values, weights) if is_weighted else values[: len(weights)]
        return compare(_rounded(reduce(add, terms, 0)), values[-1] if has_target else bound)

    return HostRule(scope, test, detail=twin)


def _without_wrapping(test: Callable[..., Any]) -> Callable[..., Any]:
    """A sum of integers is the same, whatever else their domains hold."""
    return lambda *values: test(*map(int, values)) if kinds_of(values) <= INTEGERS else test(*values)


def _rounded(total: Any) -> Any:
    return round(total, 10) if isinstance(total, float) else total


def _of_product(
    scope: list[Hashable], relation: str, bound: Any, domains: Mapping[Hashable, Any]
) -> HostRule:
    compare = _COMPARISONS[relation]
    if bound is None and relation == "=":
        return HostRule(scope, lambda *values: _rounded(prod(values[:-1])) == values[-1])
    if bound is None:  # The library does not round these.
        return HostRule(scope, lambda *values: compare(prod(values[:-1]), values[-1]))
    if relation == ">=" or len(scope) < 3 or not _only_grows([domains[name] for name in scope]):
        return HostRule(scope, lambda *values: compare(_rounded(prod(values)), bound))

    def test(*values: Any) -> Any:
        given = [x for x in values if x is not Opaque.UNASSIGNED]
        return (compare if len(given) == len(values) else le)(_rounded(prod(given)), bound)

    return HostRule(scope, test, "partial")


def _only_grows(domains: list[Any]) -> bool:
    """Whether a product is at least that of any of its factors: none is below 1, and nothing wraps round."""
    kinds = {kind for values in domains for kind in kinds_of(values)}
    is_exact = kinds <= PYTHON_INTEGERS | {Fraction}
    if not (is_exact or kinds <= TRACED | {np.int64}):
        return False
    if not all(x >= 1 and (is_exact or x < EXACT_IN_DOUBLES) for values in domains for x in values):
        return False
    return is_exact or prod(_largest(values) + 1 for values in domains) < EXACT_IN_DOUBLES


def _differ(a: object, b: object) -> bool:
    """The library asks a dictionary. Values that have no hash are compared as a list would."""
    try:
        return len({a, b}) == 2
    except TypeError:
        return a not in [b]


def _agree(first: object, other: object) -> bool:
    return not other != first  # noqa: SIM202


def _all_different(_: Any, scope: list[Hashable]) -> list[HostRule]:
    def test(*values: object) -> bool:
        try:
            return len(set(values)) == len(values)
        except TypeError:
            return all(starmap(_differ, combinations(values, 2)))

    return [HostRule(scope, test, "different", _differ)]


def _all_equal(_: Any, scope: list[Hashable]) -> list[HostRule]:
    return [HostRule(scope, lambda first, *values: all(_agree(first, x) for x in values), "equal", _agree)]


def _each_in_set(constraint: Any, scope: list[Hashable]) -> list[HostRule]:
    members, wanted = constraint._set, type(constraint) is host.InSetConstraint
    return [HostRule([name], lambda x: (x in members) == wanted) for name in scope]


def _some_in_set(constraint: Any, scope: list[Hashable]) -> list[HostRule]:
    members, wanted = constraint._set, type(constraint) is host.SomeInSetConstraint
    least, most = constraint._n, constraint._n if constraint._exact else len(scope)

    def passes(value: object) -> bool:
        return (value in members) == wanted

    return [
        HostRule(
            scope, lambda *values: least <= sum(map(passes, values)) <= most, "some", (passes, least, most)
        )
    ]


_READERS = {
    host.AllDifferentConstraint: _all_different,
    host.AllEqualConstraint: _all_equal,
    host.InSetConstraint: _each_in_set,
    host.NotInSetConstraint: _each_in_set,
    host.SomeInSetConstraint: _some_in_set,
    host.SomeNotInSetConstraint: _some_in_set,
}
