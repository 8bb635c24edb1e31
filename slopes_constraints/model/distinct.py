"""The all-different constraint."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping

from ..errors import ModelError
from .constraints import Distinct, Statement
from .expressions import Expression, as_expression, linear_terms


def all_different(*items: object) -> Distinct:
    """Require that no two of the expressions have the same value.

    Args:
        items: Expressions and numbers, or vectors, arrays and other iterables of them.

    Returns:
        A constraint for `Model.add`. It has `only_if`.

    Raises:
        ModelError: An item is neither an expression nor an exact number.

    >>> import slopes_constraints as sc
    >>> model = sc.Model()
    >>> x = model.naturals("x", 2, upper=2)
    >>> model.add(sc.all_different(x, 1))
    >>> sorted(model.points())
    [(0, 2), (2, 0)]
    """
    return Distinct(tuple(map(linear_terms, _expressions(items))))


def _expressions(items: Iterable[object]) -> Iterator[Expression]:
    for item in items:
        if isinstance(item, Mapping | Statement):
            raise ModelError(f"all_different takes expressions, not {item!r:.60}")
        if isinstance(item, Iterable) and not isinstance(item, str | bytes):
            yield from _expressions(getattr(item, "flat", item))
        else:
            yield as_expression(item, "an item of all_different")
