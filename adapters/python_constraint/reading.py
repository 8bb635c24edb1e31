"""A Problem taken apart into domains, linear constraints and the rest. The Problem is not changed.

The linear constraints go through the lattice. The rest can only be called, as `host`, the library, would.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from copy import copy
from dataclasses import replace
from numbers import Integral
from operator import eq, ge, le
from typing import Any

import constraint as host

from slopes_constraints.errors import InputError
from slopes_constraints.model import Model, problem_of
from slopes_constraints.problem import LinearConstraint, integer_constraint

from .strings import as_function, conjuncts, linear
from .system_constraint import SystemConstraint

# A constraint as the library calls it, with its variables.
Check = tuple[Callable[..., Any], list[Hashable]]

# For each kind of sum: how it compares, and the attribute that holds its bound, unless that is a variable.
_SUMS = {
    getattr(host, f"{prefix}{name}SumConstraint"): (compare, None if prefix else f"_{name.lower()}sum")
    for name, compare in (("Exact", eq), ("Max", le), ("Min", ge))
    for prefix in ("", "Variable")
    if hasattr(host, f"{prefix}{name}SumConstraint")
}


def _is_whole(number: object) -> bool:
    return isinstance(number, Integral) or (isinstance(number, float) and number.is_integer())


class Parts:
    """A Problem in the form that the search takes.

    Attributes:
        domains: A copy of each variable's domain, without the values that its own constraints rule out.
        integers: The variables whose values are all integers. Their domains are sorted.
        rows: The linear constraints, on positions in `integers`.
        checks: The other constraints.
    """

    def __init__(self, problem: Any) -> None:
        if not isinstance(problem, host.Problem):
            raise InputError(f"expected a python-constraint Problem, not {type(problem).__name__}")
        self.domains: dict[Hashable, Any] = {}
        self.integers: list[Hashable] = []
        for name, domain in problem._variables.items():
            values = [*domain, *getattr(domain, "_hidden", ())]
            if all(issubclass(kind, Integral) for kind in set(map(type, values))):
                self.integers.append(name)
                values = sorted(set(values))
            self.domains[name] = host.Domain(values if self.integers[-1:] == [name] else _distinct(values))
        self._model = Model()
        self._symbols = {name: self._model.integer(f"x{j}") for j, name in enumerate(self.integers)}
        self._direct: list[LinearConstraint] = []
        self.checks: list[Check] = []
        for constraint, variables in problem._constraints:
            self._read(constraint, list(variables or self.domains))
        for text in getattr(problem, "_str_constraints", ()):
            self._read_string(text)
        self.rows = [*problem_of(self._model).constraints, *self._direct]
        # A constraint such as x > 0 may be what keeps a function from dividing by zero.
        for row in self.rows:
            if len(row.terms) == 1:
                alone, domain = (
                    replace(row, terms=((0, row.terms[0][1]),)),
                    self.domains[self.integers[row.terms[0][0]]],
                )
                domain[:] = [x for x in domain if alone.holds([int(x)])]
        self.rows = [row for row in self.rows if len(row.terms) != 1]
        self._preprocess()

    def _read(self, constraint: Any, scope: list[Hashable]) -> None:
        if unknown := [name for name in scope if name not in self.domains]:
            raise InputError(f"a constraint is put on {unknown[0]!r:.60}, which is not a variable")
        if type(constraint) in _SUMS:
            self._read_sum(constraint, scope)
        elif type(constraint) is SystemConstraint:
            constraint._check_scope(scope, self.domains)
            for row in constraint._rows:
                terms: dict[int, int] = defaultdict(int)
                for j, c in row.terms:
                    terms[self._symbols[scope[j]]._position] += c
                self._direct.append(integer_constraint(terms, row.relation, row.rhs, row.modulus))
            if constraint._listed is not None:
                self.checks.append((host.FunctionConstraint(lambda *row: row in constraint._listed), scope))
        elif type(constraint) in (host.InSetConstraint, host.NotInSetConstraint):
            wanted = type(constraint) is host.InSetConstraint
            for name in scope:
                self.domains[name][:] = [x for x in self.domains[name] if (x in constraint._set) == wanted]
        else:
            self.checks.append((copy(constraint), scope))

    def _read_sum(self, constraint: Any, scope: list[Hashable]) -> None:
        """The library's own sums lose solutions where terms are negative, so they are never called."""
        compare, attribute = _SUMS[type(constraint)]
        summed = scope if attribute else list(constraint.sum_vars)
        weights = list(constraint._multipliers or [1] * len(summed))[: len(summed)]
        if len(weights) < len(summed):
            raise InputError(f"a sum of {len(summed)} variables has only {len(weights)} multipliers")
        target = [] if attribute else [constraint.target_var]
        bound = getattr(constraint, attribute) if attribute else 0
        if all(map(_is_whole, [*weights, bound])) and all(name in self._symbols for name in summed + target):
            total = sum(int(w) * self._symbols[name] for w, name in zip(weights, summed, strict=True))
            self._model.add(compare(total, self._symbols[target[0]] if target else int(bound)))
            return

        def holds(*values: Any) -> bool:
            total = sum(w * value for w, value in zip(weights, values, strict=False))
            return bool(
                compare(
                    round(total, 10) if isinstance(total, float) else total, values[-1] if target else bound
                )
            )

        self.checks.append((host.FunctionConstraint(holds), summed + target))

    def _read_string(self, text: str) -> None:
        """Take the linear parts of a string as rows. If one is not linear, check the whole string too."""
        found = [linear(node, self._symbols) for node in conjuncts(text)]
        self._model.add(constraint for constraint in found if constraint is not None)
        if any(constraint is None for constraint in found):
            check, scope = as_function(text, self.domains)
            if scope:
                self.checks.append((check, list(scope)))
            elif not check([], {}, {}):
                self._model.add(False)

    def _preprocess(self) -> None:
        """Let the remaining constraints prepare themselves, on our copies of the domains."""
        watching = watchers(self.checks, list(self.domains))
        for constraint, scope in list(self.checks):
            if not all(self.domains.values()):
                return
            prepare: Any = getattr(type(constraint), "preProcess", None)
            if prepare is not host.Constraint.preProcess:
                prepare(constraint, scope, self.domains, self.checks, watching)
            elif len(scope) == 1:  # The library's filter takes quadratic time.
                domain = self.domains[scope[0]]
                domain[:] = [x for x in domain if constraint(scope, self.domains, {scope[0]: x})]
                self.checks.remove((constraint, scope))
        for name, domain in self.domains.items():
            domain.resetState()
            if name in self._symbols:
                domain.sort()


def watchers(checks: Sequence[Check], variables: Sequence[Hashable]) -> dict[Hashable, list[Check]]:
    """Return the checks on each variable, which the library calls `vconstraints`."""
    watching: dict[Hashable, list[Check]] = {name: [] for name in variables}
    for check in checks:
        for name in check[1]:
            if name in watching:
                watching[name].append(check)
    return watching


def _distinct(values: list[Any]) -> list[Any]:
    """Drop repeated values, which need not be hashable."""
    try:
        return list(dict.fromkeys(values))
    except TypeError:
        return [value for i, value in enumerate(values) if value not in values[:i]]
