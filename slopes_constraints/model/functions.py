"""The greatest and the least of some expressions, and the entry of a list at an index."""

from __future__ import annotations

from collections.abc import Callable, Sequence, Set
from typing import Any

import numpy as np

from ..errors import ModelError
from ..problem.conditions import Element, Function, Maximum, Minimum
from .arrays import as_objects, shaped
from .expressions import Call, as_linear
from .relations import flat_sums
from .vectors import entries_of


def maximum(*items: object) -> Any:
    """Return the greatest of some expressions.

    Args:
        items: Expressions and numbers. One list, vector or array stands for its entries, as in `max`.
            Several go entry by entry, as in `numpy.maximum`.

    Returns:
        An expression, or entry by entry a vector or an array.

    Raises:
        ModelError: There is no item, one is no expression or exact number, or their shapes differ.

    >>> import slopes_constraints as sc
    >>> x = sc.Model().integers("x", 2)
    >>> sc.maximum(x), sc.maximum(x, 0)
    (maximum(x[0], x[1]), [maximum(x[0], 0), maximum(x[1], 0)])
    """
    return _extreme(Maximum, items)


def minimum(*items: object) -> Any:
    """Return the least of some expressions.

    Args:
        items: Expressions and numbers. One list, vector or array stands for its entries, as in `min`.
            Several go entry by entry, as in `numpy.minimum`.

    Returns:
        An expression, or entry by entry a vector or an array.

    Raises:
        ModelError: There is no item, one is no expression or exact number, or their shapes differ.

    >>> import slopes_constraints as sc
    >>> x = sc.Model().integers("x", 2)
    >>> sc.minimum(x[0], x[1] + 1, 3)
    minimum(x[0], x[1] + 1, 3)
    """
    return _extreme(Minimum, items)


def element(values: object, index: object) -> Any:
    """Return the entry of a list at an index that may be unknown.

    Args:
        values: A sequence or a vector of expressions and numbers.
        index: An expression with whole coefficients, or a vector or an array of them. It counts from 0.
            Outside the list, also below 0, the entry has no value, and the constraint around it fails.

    Returns:
        An expression, or for several indices a vector or an array.

    Raises:
        ModelError: `values` is no flat sequence of expressions and exact numbers.

    >>> import slopes_constraints as sc
    >>> model = sc.Model()
    >>> i = model.integer("i")
    >>> model.add(sc.element([4, 9, 2], i) <= 5)
    >>> sorted(model.points())
    [(0,), (2,)]
    """
    listed = entries_of(values)
    if listed is None:
        raise ModelError(
            f"element takes a sequence and then an index, but its first argument is {values!r:.60}"
        )
    entries = [as_linear(entry, "an entry of element") for entry in listed]
    return _entrywise(lambda each: Call(Element, [as_linear(each[0], "the index"), *entries]), [index])


def _extreme(kind: type[Function], items: Sequence[object]) -> Any:
    def call(each: Sequence[object]) -> Call:
        if not (sums := list(flat_sums(each, kind.word))):
            raise ModelError(f"{kind.word} needs at least one expression")
        return Call(kind, sums)

    if len(items) < 2:
        return call(items)
    if any(isinstance(item, Set) for item in items):
        raise ModelError(f"a set has no order to go by; write {kind.word}(*items)")
    return _entrywise(call, items)


def _entrywise(call: Callable[[Sequence[object]], Call], operands: Sequence[object]) -> Any:
    arrays = list(map(as_objects, operands))
    shapes = list(dict.fromkeys(array.shape for array in arrays))
    try:
        shape = np.broadcast_shapes(*shapes)
    except ValueError:
        raise ModelError(f"the shapes {' and '.join(map(str, shapes))} do not fit together") from None
    columns = (np.broadcast_to(array, shape).flat for array in arrays)
    calls = map(call, zip(*columns, strict=True))
    return shaped(np.fromiter(calls, dtype=object).reshape(shape))
