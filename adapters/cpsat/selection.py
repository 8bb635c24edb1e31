"""Which of a CpModel's equations are worth solving for, judged from their coefficients and ranges alone.

CP-SAT propagates bounds. That fails where few of the integer points near some equations lie on them, and the
ranges leave many to try. Anywhere else, new variables only hide the model's structure.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import log2
from typing import Any

import numpy as np

from slopes_constraints.problem import Declaration, LinearConstraint, Problem
from slopes_constraints.problem.conditions import compared
from slopes_constraints.problem.presolve import Part, independent_parts
from slopes_constraints.runs import no_tick
from slopes_constraints.search import LARGE_COEFFICIENT

from .meanings import sum_of
from .proto import declarations_of
from .tuning import tuning


@dataclass(frozen=True, slots=True)
class Decision:
    """What `reformulate` does with some equations, which are given by their indices in the model."""

    constraints: tuple[int, ...]
    is_rewritten: bool
    reason: str

    def __str__(self) -> str:
        shown = ", ".join(map(str, self.constraints[:8])) + (", ..." if len(self.constraints) > 8 else "")
        return f"{'rewrites' if self.is_rewritten else 'keeps'} constraints {shown}: {self.reason}"


def decisions_on(proto: Any, everything: bool) -> Iterator[tuple[Decision, Part | None]]:
    """Yield a decision for each group of unenforced equations, with the part that is to be rewritten."""
    equations, small = {}, []
    for index, constraint in enumerate(proto.constraints):
        linear = constraint.linear
        if (
            len(linear.vars) < 2
            or constraint.enforcement_literal
            or len(ends := linear.domain) != 2
            or ends[0] != ends[1]
        ):
            continue
        if everything or max(map(abs, linear.coeffs)) >= LARGE_COEFFICIENT:
            equations[index] = compared(sum_of(linear.vars, linear.coeffs), "=", ends[0])
        else:
            small.append(index)
    if small:
        yield Decision(tuple(small), False, "their coefficients are small, so bounds propagate well"), None
    variables = declarations_of(proto) if equations else []
    defining = () if everything else [i for i, c in equations.items() if _defines_a_variable(c, variables)]
    if defining:
        yield Decision(tuple(defining), False, "each only defines a variable"), None
    indices = [i for i in sorted(equations.keys() - set(defining)) if equations[i].terms]
    problem = Problem(tuple(variables), tuple(equations[i] for i in indices))
    for part in independent_parts(problem, no_tick) if indices else ():
        if part.rows:
            helps, reason = _forced_verdict(part.problem) if everything else _verdict(part.problem)
            yield Decision(tuple(indices[i] for i in part.rows), helps, reason), part if helps else None


def _span(variable: Declaration) -> int:
    return (variable.upper or 0) - (variable.lower or 0)


def _defines_a_variable(equation: LinearConstraint, variables: Sequence[Declaration]) -> bool:
    """Some variable with a unit coefficient has a range that is wide beside the other terms."""
    spans = [(abs(c), abs(c) * _span(variables[j])) for j, c in equation.terms]
    widest = max((span for c, span in spans if c == 1), default=0)
    return widest >= max((c for c, _ in spans), default=0) and 16 * widest >= max(
        (span for _, span in spans), default=0
    )


def _forced_verdict(problem: Problem) -> tuple[bool, str]:
    has_only_units = all(abs(a) == 1 for equation in problem.constraints for _, a in equation.terms)
    if len(problem.variables) > tuning.large_group and has_only_units:
        return False, "they are a large flow or assignment"
    return True, "every equation was asked for"


def _verdict(problem: Problem) -> tuple[bool, str]:
    width, spans = len(problem.variables), list(map(_span, problem.variables))
    if width > tuning.most_variables:
        return False, f"a lattice on {width:,} variables would be dense and slow"
    singular = np.linalg.svd(
        np.array([c.dense(width) for c in problem.constraints], dtype=float), compute_uv=False
    )
    singular = singular[singular > 1e-12 * singular[0]]
    sparsity = float(np.log2(singular).sum())
    if sparsity < tuning.sparse_bits:
        return (
            False,
            f"about one point in {2**sparsity:,.0f} near them is a solution, which CP-SAT soon finds",
        )
    if max(_search_bits(c, spans) for c in problem.constraints) < tuning.search_bits:
        return False, "bounds leave few values to try"
    spreads = (sum((a * spans[j]) ** 2 for j, a in c.terms) for c in problem.constraints)
    expected = sum(log2(span + 1) for span in spans) - sum(log2(1 + spread) / 2 for spread in spreads)
    if width - len(singular) > tuning.few_dimensions and expected > tuning.plenty_bits:
        return False, "they have many variables and plenty of solutions"
    return (
        True,
        f"only about one point in 2^{sparsity:.0f} near them is a solution, and bounds leave many to try",
    )


def _search_bits(equation: LinearConstraint, spans: list[int]) -> float:
    """Return the logarithm of the choices that bounds leave, when variables go by falling coefficient."""
    bits, reach = 0.0, 0
    for size, span in sorted((abs(c), spans[j]) for j, c in equation.terms):
        bits += log2(1 + min(span, reach // size))
        reach += size * span
    return bits
