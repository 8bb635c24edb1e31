"""Arrays of expressions with two or more axes, indexed and broadcast as in NumPy."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from ..errors import ModelError
from .constraints import ConstraintVector
from .expressions import Broadcasting, Expression
from .vectors import ExpressionVector, entries_of, reflected

Objects = np.ndarray[Any, Any]


def as_objects(value: object) -> Objects:
    """Return nested sequences as an array. Unlike `numpy.array` it converts no number."""
    if isinstance(value, ExpressionArray):
        return value._items
    entries = entries_of(value)
    if entries is None:
        return np.fromiter([value], dtype=object).reshape(())
    parts = [as_objects(entry) for entry in entries]
    if len({part.shape for part in parts}) > 1:
        raise ModelError("the rows of an array have different lengths")
    return np.stack(parts) if parts else np.empty(0, dtype=object)


def shaped(items: Any) -> Any:
    """Return an expression, a vector or an array, by the number of axes."""
    if not isinstance(items, np.ndarray):
        return items
    if items.ndim < 2:
        return ExpressionVector(items) if items.ndim else items[()]
    return ExpressionArray(items)


def _broadcast(operation: Callable[[Any, Any], Any], left: Objects, other: object) -> Objects:
    right = as_objects(other)
    try:
        pairs = np.broadcast(left, right)
    except ValueError:
        raise ModelError(f"an array of shape {left.shape} meets one of shape {right.shape}") from None
    results = np.empty(pairs.shape, dtype=object)
    for index, pair in zip(np.ndindex(pairs.shape), pairs, strict=True):
        try:
            results[index] = operation(*pair)
        except ModelError as error:
            raise ModelError(f"entry {index}: {error}") from None
    return results


def _compared(relation: Callable[[Any, Any], Any], left: Objects, other: object) -> ConstraintVector:
    return ConstraintVector(_broadcast(relation, left, other).ravel())


class ExpressionArray(Broadcasting):
    """Expressions in rows and columns. An index gives an expression, an `ExpressionVector` or an array.

    >>> import slopes_constraints as sc
    >>> grid = sc.Model().naturals("g", (2, 2))
    >>> grid[:, 1]
    [g[0][1], g[1][1]]
    >>> (grid * [[1, 2], [3, 4]]).sum(axis=1)
    [g[0][0] + 2*g[0][1], 3*g[1][0] + 4*g[1][1]]
    """

    __slots__ = ("_items",)
    __array_ufunc__ = None  # So that `costs * array` reaches __rmul__.

    def __init__(self, items: Objects) -> None:
        self._items = items

    @property
    def shape(self) -> tuple[int, ...]:
        """The length of each axis."""
        return tuple(self._items.shape)

    @property
    def T(self) -> ExpressionArray:
        """The array with its axes reversed."""
        return ExpressionArray(self._items.T)

    @property
    def rows(self) -> list[Any]:
        """The slices along the first axis."""
        return list(self)

    @property
    def columns(self) -> list[Any]:
        """The slices along the second axis."""
        return [shaped(column) for column in self._items.swapaxes(0, 1)]

    @property
    def flat(self) -> ExpressionVector:
        """All the entries, row after row."""
        return ExpressionVector(self._items.ravel())

    def diagonal(self, offset: int = 0) -> Any:
        """Return the entries `[i, i + offset]`. The other diagonal is that of `array[:, ::-1]`.

        >>> import slopes_constraints as sc
        >>> sc.Model().naturals("g", (2, 2)).diagonal()
        [g[0][0], g[1][1]]
        """
        return shaped(self._items.diagonal(offset))

    def sum(self, axis: int | tuple[int, ...] | None = None, out: None = None) -> Any:
        """Add the entries up, all of them or along an axis. `numpy.sum` calls this.

        >>> import slopes_constraints as sc
        >>> sc.Model().naturals("g", (2, 2)).sum(axis=0)
        [g[0][0] + g[1][0], g[0][1] + g[1][1]]
        """
        zero: Any = Expression(())
        return self.flat.sum() if axis is None else shaped(self._items.sum(axis, initial=zero))

    def __len__(self) -> int:
        return len(self._items)

    def __iter__(self) -> Iterator[Any]:
        return map(shaped, self._items)

    def __getitem__(self, index: Any) -> Any:
        return shaped(self._items[index])

    def __array__(self, dtype: object = None, copy: object = None) -> Objects:
        return self._items.copy()

    def __add__(self, other: object) -> ExpressionArray:
        return ExpressionArray(_broadcast(operator.add, self._items, other))

    __radd__ = __add__

    def __sub__(self, other: object) -> ExpressionArray:
        return ExpressionArray(_broadcast(operator.sub, self._items, other))

    def __rsub__(self, other: object) -> ExpressionArray:
        return -self + other

    def __neg__(self) -> ExpressionArray:
        return self * -1

    def __invert__(self) -> ExpressionArray:
        return ExpressionArray(~self._items)

    def __mul__(self, other: object) -> ExpressionArray:
        return ExpressionArray(_broadcast(operator.mul, self._items, other))

    __rmul__ = __mul__

    def __truediv__(self, other: object) -> ExpressionArray:
        return ExpressionArray(_broadcast(operator.truediv, self._items, other))

    def __floordiv__(self, other: object) -> ExpressionArray:
        return ExpressionArray(_broadcast(operator.floordiv, self._items, other))

    def __rfloordiv__(self, other: object) -> ExpressionArray:
        return ExpressionArray(_broadcast(reflected(operator.floordiv), self._items, other))

    def __mod__(self, other: object) -> ExpressionArray:
        return ExpressionArray(_broadcast(operator.mod, self._items, other))

    def __rmod__(self, other: object) -> ExpressionArray:
        return ExpressionArray(_broadcast(reflected(operator.mod), self._items, other))

    def __pow__(self, other: object) -> ExpressionArray:
        return ExpressionArray(_broadcast(operator.pow, self._items, other))

    def __abs__(self) -> ExpressionArray:
        return ExpressionArray(np.abs(self._items))

    def __matmul__(self, other: object) -> Any:
        return shaped(as_objects([row @ other for row in self._as_matrix().rows]))

    def __rmatmul__(self, other: object) -> Any:
        return shaped(as_objects([column.__rmatmul__(other) for column in self._as_matrix().columns]).T)

    def _as_matrix(self) -> ExpressionArray:
        if len(self.shape) != 2:
            raise ModelError(f"@ takes an array of two axes, not one of shape {self.shape}")
        return self

    def __eq__(self, other: object) -> ConstraintVector:  # type: ignore[override]
        return _compared(operator.eq, self._items, other)

    def __ne__(self, other: object) -> ConstraintVector:  # type: ignore[override]
        return _compared(operator.ne, self._items, other)

    def __le__(self, other: object) -> ConstraintVector:
        return _compared(operator.le, self._items, other)

    def __ge__(self, other: object) -> ConstraintVector:
        return _compared(operator.ge, self._items, other)

    def __lt__(self, other: object) -> ConstraintVector:
        return _compared(operator.lt, self._items, other)

    def __gt__(self, other: object) -> ConstraintVector:
        return _compared(operator.gt, self._items, other)

    def __repr__(self) -> str:
        return repr(self._items.tolist())
