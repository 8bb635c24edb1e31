"""Checks in integers the multipliers that a linear program gives as the reason for its answer.

If nonnegative multiples of some rows add up to a constant, then wherever none of the rows is negative, none
exceeds the constant divided by its multiplier. A negative constant shows that there is no such point.
"""

from __future__ import annotations

from collections.abc import Iterable

from ..errors import failed_check

# A multiplier, and its row: the (position, coefficient) terms and a constant.
Multiple = tuple[int, Iterable[tuple[int, int]], int]


def constant_sum(multiples: Iterable[Multiple]) -> int:
    """Return the sum. Raise `SlopesError` if a multiplier is negative or a variable does not cancel."""
    total = 0
    coefficients: dict[int, int] = {}
    for multiplier, terms, constant in multiples:
        if multiplier < 0:
            raise failed_check("a linear program gave a negative multiplier")
        total += multiplier * constant
        for j, coefficient in terms:
            coefficients[j] = coefficients.get(j, 0) + multiplier * coefficient
    if any(coefficients.values()):
        raise failed_check("the multipliers of a linear program leave a variable over")
    return total
