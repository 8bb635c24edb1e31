"""Vectors of expressions, for `A @ x == b`."""

from __future__ import annotations

import operator
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Set
from typing import Any, TypeVar, overload

import numpy as np

from ..errors import ModelError
from ..matrices import doubt_frame
from ..numerals import Rational
from ..problem import model_number
from .constraints import ConstraintVector
from .expressions import Broadcasting, Expression, as_expression

_Result = TypeVar("_Result")


def entries_of(value: Any) -> list[Any] | None:
    """Return the entries of a vector or the rows of a matrix, and None for anything else."""
    if hasattr(value, "toarray"):
        value = value.toarray()
    if hasattr(value, "itertuples"):  # Iterating a DataFrame gives its labels.
        doubt_frame(value)
        return list(value.itertuples(index=False))
    if isinstance(value, np.ndarray):
        # Not tolist(): a float32 must be judged at its own precision.
        return list(np.asarray(value)) if value.ndim else None
    if getattr(value, "is_Matrix", False):
        return list(value.tolist())
    if isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping | Set):
        return list(value)
    return None


def _is_sparse_matrix(value: Any) -> bool:
    return hasattr(value, "tocoo") and len(value.shape) == 2


def _paired(operation: Callable[[Any, Any], Any], left: tuple[Any, ...], other: object) -> list[Any]:
    """Apply the operation entry by entry. A single value stands for every entry."""
    right = entries_of(other)
    if right is None:
        right = [other] * len(left)
    elif getattr(other, "is_Matrix", False):
        right = [entry for row in right for entry in row]
    if len(right) != len(left):
        raise ModelError(f"a vector of length {len(left)} meets one of length {len(right)}")
    results = []
    for position, pair in enumerate(zip(left, right, strict=True)):
        try:
            results.append(operation(*pair))
        except ModelError as error:
            raise ModelError(f"entry {position}: {error}") from None
    return results


def reflected(operation: Callable[[Any, Any], Any]) -> Callable[[Any, Any], Any]:
    return lambda entry, other: operation(as_expression(other), entry)


class ExpressionVector(Broadcasting):
    """A fixed sequence of expressions. Arithmetic and comparisons go entry by entry; `@` multiplies.

    >>> import slopes_constraints as sc
    >>> x = sc.Model().naturals("x", 2)
    >>> [[1, 2], [0, 3]] @ x + 1
    [x[0] + 2*x[1] + 1, 3*x[1] + 1]
    """

    __slots__ = ("_items",)
    __array_ufunc__ = None  # So that `array @ vector` reaches __rmatmul__.

    def __init__(self, items: Iterable[Expression]) -> None:
        self._items = tuple(items)

    @property
    def shape(self) -> tuple[int, ...]:
        """Its length, as NumPy states one."""
        return (len(self),)

    def __len__(self) -> int:
        return len(self._items)

    def __iter__(self) -> Iterator[Expression]:
        return iter(self._items)

    def __array__(self, dtype: object = None, copy: object = None) -> Any:
        # These two convert the right operand of @ without asking it. SciPy defers to a 0-d array of objects.
        caller = sys._getframe(1).f_globals.get("__name__", "")
        if caller == "pandas.core.frame":
            raise ModelError("pandas cannot hold constraints; write frame.to_numpy() @ x")
        return (
            np.empty((), dtype=object)
            if caller.startswith("scipy.sparse")
            else np.array(self._items, dtype=object)
        )

    def sum(self, axis: int | None = None, out: None = None) -> Expression:
        """Add the entries up. `numpy.sum` calls this.

        >>> import slopes_constraints as sc
        >>> x = sc.Model().naturals("x", 2)
        >>> x.sum()
        x[0] + x[1]
        """
        return Expression(tuple((1, item) for item in self._items))

    @overload
    def __getitem__(self, index: int) -> Expression: ...
    @overload
    def __getitem__(self, index: slice | Sequence[int] | np.ndarray[Any, Any]) -> ExpressionVector: ...
    def __getitem__(self, index: Any) -> Expression | ExpressionVector:
        if isinstance(index, slice):
            return ExpressionVector(self._items[index])
        if isinstance(index, list | range | np.ndarray) and np.ndim(index) == 1:
            return ExpressionVector(self._items[j] for j in np.arange(len(self))[index])
        if isinstance(index, Expression):
            raise ModelError(f"{index!r:.60} is no fixed index; write sc.element(vector, index)")
        item: Expression = self._items[index]
        return item

    def _entrywise(
        self, kind: Callable[[list[Any]], _Result], operation: Callable[[Any, Any], Any], other: object
    ) -> _Result:
        if isinstance(other, Broadcasting) and not isinstance(other, ExpressionVector):
            return NotImplemented  # type: ignore[no-any-return]  # An array spreads the vector over its rows.
        return kind(_paired(operation, self._items, other))

    def __add__(self, other: object) -> ExpressionVector:
        return self._entrywise(ExpressionVector, operator.add, other)

    __radd__ = __add__

    def __sub__(self, other: object) -> ExpressionVector:
        return self._entrywise(ExpressionVector, operator.sub, other)

    def __rsub__(self, other: object) -> ExpressionVector:
        return -self + other

    def __neg__(self) -> ExpressionVector:
        return ExpressionVector(-item for item in self._items)

    def __invert__(self) -> ExpressionVector:
        return ExpressionVector(~item for item in self._items)

    def __mul__(self, other: object) -> ExpressionVector:
        return self._entrywise(ExpressionVector, operator.mul, other)

    __rmul__ = __mul__

    def __truediv__(self, other: object) -> ExpressionVector:
        return self._entrywise(ExpressionVector, operator.truediv, other)

    def __floordiv__(self, other: object) -> ExpressionVector:
        return self._entrywise(ExpressionVector, operator.floordiv, other)

    def __rfloordiv__(self, other: object) -> ExpressionVector:
        return self._entrywise(ExpressionVector, reflected(operator.floordiv), other)

    def __mod__(self, other: object) -> ExpressionVector:
        return self._entrywise(ExpressionVector, operator.mod, other)

    def __rmod__(self, other: object) -> ExpressionVector:
        return self._entrywise(ExpressionVector, reflected(operator.mod), other)

    def __pow__(self, other: object) -> ExpressionVector:
        return self._entrywise(ExpressionVector, operator.pow, other)

    def __abs__(self) -> ExpressionVector:
        return ExpressionVector(map(abs, self._items))

    def _dot(self, row: list[Any] | None, where: str) -> Expression:
        if row is None or len(row) != len(self):
            found = "is not a sequence" if row is None else f"has {len(row)} entries"
            raise ModelError(f"{where} {found}, but the vector it multiplies has {len(self)}")
        if any(isinstance(entry, Expression) for entry in row):
            return Expression(tuple((1, product) for product in self * row))
        factors = (model_number(entry, f"entry {j} of {where}") for j, entry in enumerate(row))
        return Expression(tuple(part for part in zip(factors, self._items, strict=True) if part[0]))

    def __rmatmul__(self, other: object) -> Any:
        """Return a vector for a matrix, and an expression for a vector."""
        if _is_sparse_matrix(other):
            return self._sparse_product(other)
        rows = entries_of(other)
        if rows is None or (entries_of(rows[0]) is None if rows else getattr(other, "ndim", 0) == 1):
            return self._dot(rows, "the operand of @")
        return ExpressionVector(self._dot(entries_of(row), f"row {i}") for i, row in enumerate(rows))

    def _sparse_product(self, matrix: Any) -> ExpressionVector:
        """Multiply by a SciPy matrix on the left, at the cost of its nonzero entries."""
        height, width = matrix.shape
        if width != len(self):
            raise ModelError(
                f"the matrix takes {width} entries, but the vector it multiplies has {len(self)}"
            )
        # Duplicate entries add up here, where SciPy would add them in a type that can wrap.
        entries = matrix.copy().tocoo()
        rows: list[list[tuple[Rational, Expression]]] = [[] for _ in range(height)]
        for i, j, entry in zip(entries.row.tolist(), entries.col.tolist(), entries.data, strict=True):
            rows[i].append((model_number(entry, f"entry {j} of row {i}"), self._items[j]))
        return ExpressionVector(Expression(tuple(row)) for row in rows)

    def __matmul__(self, other: Any) -> Any:
        if _is_sparse_matrix(other):
            return self._sparse_product(other.T)
        rows = entries_of(other)
        if not rows or entries_of(rows[0]) is None:
            return self._dot(rows, "the operand of @")
        matrix = [entries_of(row) or [] for row in rows]
        if len({len(row) for row in matrix}) > 1:
            raise ModelError("the rows of the operand of @ have different lengths")
        columns = zip(*matrix, strict=True)
        return ExpressionVector(self._dot(list(column), f"column {j}") for j, column in enumerate(columns))

    def __eq__(self, other: object) -> ConstraintVector:  # type: ignore[override]
        return self._entrywise(ConstraintVector, operator.eq, other)

    def __le__(self, other: object) -> ConstraintVector:
        return self._entrywise(ConstraintVector, operator.le, other)

    def __ge__(self, other: object) -> ConstraintVector:
        return self._entrywise(ConstraintVector, operator.ge, other)

    def __lt__(self, other: object) -> ConstraintVector:
        return self._entrywise(ConstraintVector, operator.lt, other)

    def __gt__(self, other: object) -> ConstraintVector:
        return self._entrywise(ConstraintVector, operator.gt, other)

    def __ne__(self, other: object) -> ConstraintVector:  # type: ignore[override]
        return self._entrywise(ConstraintVector, operator.ne, other)

    def __repr__(self) -> str:
        return repr(list(self._items))
