"""Sums of terms with a constant, which most conditions speak of."""

from __future__ import annotations

from collections.abc import Sequence

from ...geometry import Ends, Terms, as_array, exact_product, exact_sum, negated
from ...matrices import Matrix
from ..constraints import Comparator, LinearConstraint, integer_constraint, sum_text

# Terms and a constant.
Sum = tuple[Terms, int]
# The range of each variable.
Box = Sequence[Ends]


def variable_sum(position: int) -> Sum:
    return ((position, 1),), 0


def combination(*parts: tuple[int, Sum]) -> Sum:
    """Add up sums, each times a number."""
    total: dict[int, int] = {}
    for times, (terms, _) in parts:
        for j, c in terms:
            total[j] = total.get(j, 0) + times * c
    constant = sum(times * own for times, (_, own) in parts)
    return tuple(sorted(term for term in total.items() if term[1])), constant


def opposite(each: Sum) -> Sum:
    terms, constant = each
    return negated(terms), -constant


def compared(
    left: Sum, comparison: Comparator, right: Sum | int, modulus: int | None = None
) -> LinearConstraint:
    terms, constant = combination((1, left), (-1, ((), right) if isinstance(right, int) else right))
    return integer_constraint(dict(terms), comparison, -constant, modulus)


def rows_between(each: Sum, ends: Ends) -> list[LinearConstraint]:
    low, high = ends
    rows = [] if low is None else [compared(each, ">=", low)]
    return rows if high is None else [*rows, compared(each, "<=", high)]


def ends_of(each: Sum, box: Box) -> Ends:
    terms, constant = each
    least: int | None = constant
    most: int | None = constant
    for j, c in terms:
        low, high = box[j] if c > 0 else box[j][::-1]
        least = None if least is None or low is None else least + c * low
        most = None if most is None or high is None else most + c * high
    return least, most


def fixed_value(each: Sum, box: Box) -> int | None:
    low, high = ends_of(each, box)
    return low if low == high else None


def text_of(each: Sum, names: Sequence[str]) -> str:
    terms, constant = each
    return sum_text(((names[j], c) for j, c in terms), constant)


def list_text(sums: Sequence[Sum], names: Sequence[str]) -> str:
    return f"[{', '.join(text_of(each, names) for each in sums)}]"


def sums_at(points: Matrix, terms: Terms, constant: int) -> Matrix:
    """Return the value of a sum at each row."""
    sums = exact_product(points[:, [j for j, _ in terms]], as_array([[c] for _, c in terms], 1))
    return exact_sum(sums, as_array([[constant]], 1))[:, 0]
