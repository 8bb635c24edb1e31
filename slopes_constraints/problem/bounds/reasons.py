"""Holds what a linear program says of a problem to the problem's own rows, before it rules anything out.

Nothing here knows how a reason was found.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from ...errors import failed_check
from ...geometry import Ends, Terms, constant_sum, signed
from ..constraints import LinearConstraint
from ..problem import Problem


class Reason(NamedTuple):
    """`scale` times `terms`, plus each row's left side less its right times its multiplier, is constant.

    The rows are numbered as in the problem's `all_rows`.
    """

    multipliers: Terms
    terms: Terms = ()
    scale: int = 0


def check_emptiness(problem: Problem, reason: Reason) -> None:
    rows = problem.all_rows()
    if reason.scale or _constant(rows, reason) >= 0:
        raise failed_check("a model was found infeasible without a valid reason")


def check_ranges(problem: Problem, ranges: Iterable[tuple[Terms, Ends, Ends]], reasons: list[Reason]) -> None:
    """Each entry is a sum, the range that it was known to have, and the one that is to be used."""
    ceilings = _proved_ceilings(problem.all_rows(), reasons)
    for terms, known, used in ranges:
        for sign, old, new in zip((-1, 1), known, used, strict=True):
            if new is None or new == old:
                continue
            if not any(ceiling <= sign * new for ceiling in ceilings.get(signed(terms, sign), ())):
                raise failed_check("a range was narrowed without a valid reason")


def _proved_ceilings(rows: list[LinearConstraint], reasons: list[Reason]) -> dict[Terms, list[int]]:
    ceilings: dict[Terms, list[int]] = {}
    for reason in reasons:
        constant = _constant(rows, reason)
        if reason.scale:
            ceilings.setdefault(reason.terms, []).append(constant // reason.scale)
            continue
        for number, multiplier in reason.multipliers:
            row = rows[number]
            sign = 1 if multiplier > 0 else -1
            greatest_slack = constant // abs(multiplier)
            ceilings.setdefault(signed(row.terms, sign), []).append(sign * row.rhs + greatest_slack)
    return ceilings


def _constant(rows: list[LinearConstraint], reason: Reason) -> int:
    multiples = [(reason.scale, reason.terms, 0)]
    for number, multiplier in reason.multipliers:
        row = rows[number]
        sign = 1 if multiplier > 0 else -1
        if row.modulus or not multiplier or row.relation == ("<=" if sign > 0 else ">="):
            raise failed_check("a linear program used a row in a way that does not follow from it")
        multiples.append((abs(multiplier), signed(row.terms, sign), -sign * row.rhs))
    return constant_sum(multiples)
